using Cyl.Host.Fitting.Local;
using Cyl.Host.Fitting.Verification;
using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>Where a local optimization of a mixture or a chain ended.</summary>
/// <param name="Regimes">Its parameters.</param>
/// <param name="LogLikelihood">At those parameters.</param>
/// <param name="Terms">That of each row, which tells two points apart whatever the order of their components.</param>
internal sealed record RegimeMaximum(RegimeParameters Regimes, double LogLikelihood, double[] Terms)
{
    public static Comparer<RegimeMaximum> HighestFirst { get; } =
        Comparer<RegimeMaximum>.Create((a, b) => b.LogLikelihood.CompareTo(a.LogLikelihood));
}

/// <summary>
/// Local optimization of a mixture or a chain on one sample. Each method gives null if a component becomes degenerate.
/// For one thread.
/// </summary>
internal sealed class RegimeOptimizer
{
    // Added to the count of every weight and transition, since EM never leaves a probability of zero.
    private const double PseudoCount = 0.05;

    // Each EM step that gains is overrelaxed so much more than the last, but changes no probability by more than a
    // factor.
    private const double RelaxationGrowth = 1.5, MaxProbabilityFactor = 3;

    // Enough to tell a maximum from the others.
    private const double Tolerance = 5e-3;

    // Cells are expensive, and start from a maximum of points within them. If they need more steps, a parameter
    // diverges.
    private const int Iterations = 48, IterationsOnCells = 16;

    // After so many steps, a run is given up if it gains less than this, or too little to catch up with the best.
    private const int StepsBetweenChecks = 8;
    private const double MinGainBetweenChecks = 0.1;

    private readonly Problem problem;
    private readonly RegimeModel model;
    private readonly StateFilter filter;
    private readonly ComponentFitter fitter;
    private readonly double[] counts;
    private readonly CancellationToken cancellation;

    /// <param name="problem">
    /// Only <see cref="RunNewton"/> respects the parameters that it holds beyond its component's.
    /// </param>
    /// <param name="cancellation">Stops an optimization.</param>
    public RegimeOptimizer(Problem problem, CancellationToken cancellation)
    {
        (this.problem, this.cancellation) = (problem, cancellation);
        model = (RegimeModel)problem.Model.Plugin;
        filter = StateFilter.Of(model, problem.Sample);
        fitter = new ComponentFitter(model.Component, problem.Sample, filter.Component, cancellation);
        counts = new double[problem.Sample.Count];
    }

    private ILikelihood Likelihood =>
        model.IsInterior ? new ConcaveLogits(problem.Likelihood(), model.Layout) : problem.Likelihood();

    private Newton Newton =>
        field ??= new(new Objective(new SearchSpace(problem), Likelihood, problem.Size, cancellation));

    /// <summary>The parameters that suit some responsibilities.</summary>
    public RegimeParameters? Start(Responsibilities start, Random random)
    {
        Responsibilities.Component[] parts = start.Components;
        var components = new double[parts.Length][];
        for (int k = 0; k < parts.Length; k++)
        {
            if ((parts[k].IsFitted ? parts[k].Parameters : fitter.FitAnew(parts[k], random)) is not { } parameters)
                return null;
            components[k] = parameters;
        }
        double Transitions(int from, int to) =>
            Vectors.Dot(parts[from].Counts.AsSpan(..^1), parts[to].Counts.AsSpan(1));
        double[] totals = model.Layout.IsChain
            ? SmallMatrix.Of(parts.Length, parts.Length, Transitions).Entries
            : Array.ConvertAll(parts, part => part.Size);
        return new RegimeParameters(components, Normalized(totals, PseudoCount));
    }

    /// <summary>
    /// Adaptive overrelaxed EM (Salakhutdinov and Roweis 2003). Its steps are cheap and safe far from a maximum, and
    /// slow near it.
    /// </summary>
    /// <param name="regimes">Where to begin.</param>
    /// <param name="steps">The most to take.</param>
    /// <param name="minGain">Two steps that gain less than this are the last.</param>
    public RegimeMaximum? RunEm(RegimeParameters regimes, int steps, double minGain = double.NegativeInfinity)
    {
        double value = filter.Run(regimes), relaxation = 1, lastGain = double.PositiveInfinity;
        for (int step = 0; step < steps && double.IsFinite(value); step++)
        {
            if (MStep(regimes, relaxation) is not var (plain, overrelaxed))
                return null;
            double before = value;
            (regimes, value) = (overrelaxed, filter.Run(overrelaxed));
            bool overshoots = relaxation > 1 && !(value > before);
            if (overshoots)
                (regimes, value) = (plain, filter.Run(plain));
            relaxation = overshoots ? 1 : relaxation * RelaxationGrowth;
            if (value - before + lastGain < minGain)
                break;
            lastGain = value - before;
        }

        // A run that collapses onto tied rows would beat all others, only to be refused in the end.
        bool isRegular = double.IsFinite(value) && !DegenerateComponents.HasTies(filter, counts);
        return isRegular ? new RegimeMaximum(regimes, value, filter.Terms.ToArray()) : null;
    }

    /// <summary>Newton steps to the maximum, or near enough to tell it from the others.</summary>
    /// <param name="regimes">Where to begin.</param>
    /// <param name="highest">The best log-likelihood that is known.</param>
    public RegimeMaximum? RunNewton(RegimeParameters regimes, double highest)
    {
        Restriction restriction = problem.Model.Restriction;
        Objective objective = Newton.Objective;
        double[] start = objective.Space.ToSearch(restriction.Reduce(model.Layout.Pack(regimes)));
        Cause? earlier = objective.Trouble;
        int iterations = problem.Sample.ExactRows is null ? IterationsOnCells : Iterations;
        LocalMaximum end = Newton.Maximize(start, Tolerance, StepsBetweenChecks);
        for (int left = iterations / StepsBetweenChecks - 1; left > 0 && end.PredictedIncrease >= Tolerance; left--)
        {
            double before = end.LogLikelihood;
            end = Newton.Maximize(end.Point, Tolerance, StepsBetweenChecks);
            double gain = end.LogLikelihood - before;
            if (gain < MinGainBetweenChecks || end.LogLikelihood + left * gain < highest)
                break;
        }

        // It was stopped by cells that could not be integrated, so a component was narrowing within them.
        bool isBlocked = problem.Sample.Cells is not null && !ReferenceEquals(earlier, objective.Trouble)
            && !(end.PredictedIncrease < Tolerance);
        if (!double.IsFinite(end.LogLikelihood) || isBlocked)
            return null;
        double[] parameters = objective.Parameters(end.Point);
        RegimeParameters found = model.Layout.Unpack(restriction.Expand(parameters));
        double value = filter.Run(found);
        bool isRegular = DegenerateComponents.In(filter, model.Component, found, counts) is null
            && WrappedLinks.In(problem, parameters) is null
            && (!end.MayBeSpike || Spikes.In(problem, parameters) is null);
        return isRegular ? new RegimeMaximum(found, value, filter.Terms.ToArray()) : null;
    }

    // From the filter's last run, which was the E-step.
    private (RegimeParameters Plain, RegimeParameters Overrelaxed)? MStep(RegimeParameters regimes, double relaxation)
    {
        double[][] plain = new double[regimes.Count][], overrelaxed = new double[regimes.Count][];
        var totals = new double[regimes.Count];
        for (int k = 0; k < regimes.Count; k++)
        {
            totals[k] = filter.Responsibilities(k, counts);
            if (!(totals[k] >= 1))
                return null;
            (plain[k], overrelaxed[k]) =
                fitter.Step(regimes.Components[k], filter.ComponentTerms[k], counts, relaxation);
        }
        if (model.Mixing is { } design)
        {
            (double[] atMeans, double[][] slopes) = SlopeFitter.Step(regimes, filter, design);
            return (new RegimeParameters(plain, atMeans, slopes), new RegimeParameters(overrelaxed, atMeans, slopes));
        }
        double[] mixing = Normalized((filter as ChainFilter)?.ExpectedTransitions() ?? totals, PseudoCount);
        var further = new double[mixing.Length];
        for (int i = 0; i < mixing.Length; i++)
        {
            double factor = Math.Pow(mixing[i] / regimes.Mixing[i], relaxation - 1);
            further[i] = mixing[i] * Math.Clamp(factor, 1 / MaxProbabilityFactor, MaxProbabilityFactor);
        }
        return (new RegimeParameters(plain, mixing), new RegimeParameters(overrelaxed, Normalized(further, 0)));
    }

    // In place, so that the weights, or each row of the transition matrix, sum to 1.
    private double[] Normalized(double[] totals, double pseudoCount)
    {
        int count = model.Layout.Count;
        for (int first = 0; first < totals.Length; first += count)
        {
            double sum = Vectors.Sum(totals.AsSpan(first, count)) + count * pseudoCount;
            for (int j = first; j < first + count; j++)
                totals[j] = (totals[j] + pseudoCount) / sum;
        }
        return totals;
    }
}
