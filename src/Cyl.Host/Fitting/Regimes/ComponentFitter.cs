using Cyl.Host.Fitting.Local;
using Cyl.Host.Fitting.Search;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// Fits one component to its responsibilities, roughly. Parameters are all of the plugin's. For one thread.
/// </summary>
internal sealed class ComponentFitter(Model component, Sample sample, RowTerms terms, CancellationToken cancellation)
{
    // A start needs one good digit, which so many rows and steps give. One on a cluster must narrow much further.
    private const int StartRows = 128, StartIterations = 6, ClusterIterations = 20;
    private const double StartTolerance = 0.3;

    // A start's rows are mixed with this share of all rows, so that they are never all tied.
    private const double Contamination = 0.03;

    // A step of less than this many step scales stays where the quadratic model holds, and needs no line search.
    private const double SafeStep = 0.1;

    private const int MaxBacktracks = 4;

    private readonly SearchSpace space = new(Problem.Of(component, sample));

    /// <summary>
    /// From one of the plugin's starts, or from the parameters that it has; null if it has no rows or no density.
    /// </summary>
    public double[]? FitAnew(Responsibilities.Component part, Random random)
    {
        double total = part.Size;
        if (!(total >= 1))
            return null;
        var weights = new double[sample.Count];
        for (int row = 0; row < weights.Length; row++)
            weights[row] = part.Counts[row]
                + (part.IsCluster ? 0 : Contamination) * total * sample.Points.Weight(row) / sample.Size;
        (int[] rows, double[] times) = EvenRows.Systematic(weights, StartRows);
        var problem = Problem.Of(component, sample.Take(rows, times));
        var objective = new Objective(space, problem.Likelihood(), problem.Size, cancellation);
        List<double[]> starts = [.. Starts.Offered(problem, space), ToSearch(part.Parameters)];
        int choice = part.IsCluster ? 0 : random.Next(Math.Max(starts.Count, 2));
        double[] start = choice < starts.Count ? starts[choice] : Starts.Centre(objective, problem.Scale);
        int iterations = part.IsCluster ? ClusterIterations : StartIterations;
        LocalMaximum end = new Newton(objective).Maximize(start, StartTolerance, iterations);
        return double.IsFinite(end.LogLikelihood)
            ? component.Restriction.Expand(objective.Parameters(end.Point))
            : null;
    }

    /// <summary>The M-step as one Newton step, which is all that EM needs (Lange 1995).</summary>
    /// <param name="parameters">Where the step begins.</param>
    /// <param name="there">The terms at those parameters.</param>
    /// <param name="counts">The responsibilities.</param>
    /// <param name="relaxation">A second result lies so many times as far along the step.</param>
    public (double[] Plain, double[] Overrelaxed) Step(
        double[] parameters, TermsAt there, double[] counts, double relaxation)
    {
        double[] z = ToSearch(parameters);
        var atStart = new Objective(space, new Weighted(_ => there, counts), sample.Size, cancellation);
        var step = new NewtonStep(atStart);
        double value = atStart.Value(z);
        if (!double.IsFinite(value) || !atStart.Derivatives(z, value, step.Gradient, step.Hessian))
            return (parameters, parameters);
        step.Find(z, held: -1);
        double length = space.Length(z, step.Direction);
        Objective? alongLine = length < SafeStep && !step.IsShifted
            ? null
            : new Objective(space, new Weighted(terms.At, counts), sample.Size, cancellation);
        double[] At(double share) =>
            component.Restriction.Expand(space.ToParameters(space.Along(z, step.Direction, share)));
        double taken = Math.Min(1, 1 / length);
        for (int backtracks = 0; backtracks < MaxBacktracks; backtracks++, taken *= Newton.Backtracking)
        {
            if (alongLine is null || alongLine.ValueAlone(space.Along(z, step.Direction, taken)) > value)
                return (At(taken), At(Math.Min(relaxation * taken, 1 / length)));
        }
        return (parameters, parameters);
    }

    private double[] ToSearch(double[] parameters) => space.ToSearch(component.Restriction.Reduce(parameters));

    private sealed class Weighted(Func<ReadOnlySpan<double>, TermsAt> termsAt, double[] counts) : ILikelihood
    {
        public int DerivativeOrder => 2;

        public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
        {
            gradient.Clear();
            hessian.Clear();
            return termsAt(parameters).AddWeighted(0, counts, gradient, hessian);
        }
    }
}
