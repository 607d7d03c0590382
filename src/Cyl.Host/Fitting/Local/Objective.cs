using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Local;

/// <summary>
/// A log-likelihood as a function of the search coordinates. Wherever the plugin gives no number, it is negative
/// infinity. For one thread.
/// </summary>
internal sealed class Objective
{
    // A plugin may throw at a few extreme points. One that throws this often is broken, and each throw is slow.
    private const int MaxExceptions = 300;

    // A sum is good to about fourteen digits of itself, or of its terms where they cancel. A term is seldom above ten.
    private const double RelativeNoise = 1e-14, TypicalTerm = 10;

    private readonly ILikelihood likelihood;
    private readonly CancellationToken cancellation;
    private readonly int[] sources;
    private readonly bool[] isLogScaled;
    private readonly double[] free, signs, all, allGradient, allHessian, jacobian, lastPoint;
    private FiniteDifferences? differences;
    private double lastValue = double.NaN;
    private bool lastHasDerivatives;
    private int exceptions;

    /// <summary>A problem's own likelihood, over its own search space.</summary>
    public Objective(Problem problem, CancellationToken cancellation)
        : this(new SearchSpace(problem), problem.Likelihood(), problem.Size, cancellation)
    {
    }

    public Objective(
        SearchSpace space, ILikelihood likelihood, double sampleSize, CancellationToken cancellation,
        bool mayProfile = true)
    {
        (Space, this.likelihood, SampleSize, this.cancellation) = (space, likelihood, sampleSize, cancellation);
        sources = space.Model.Restriction.Sources;
        isLogScaled = [.. space.Model.Plugin.Parameters.Select(parameter => parameter.IsLogScaled)];
        int size = space.Size, count = sources.Length;
        (free, signs, lastPoint) = (new double[size], new double[size], new double[size]);
        (all, allGradient, jacobian) = (new double[count], new double[count], new double[count]);
        allHessian = new double[count * count];
        DerivativeOrder = likelihood.DerivativeOrder;
        int profiled = mayProfile && likelihood is IProfiledLikelihood { ProfiledIndex: int index }
            ? sources[index]
            : -1;
        Profiled = profiled >= 0 && sources.AsSpan().Count(profiled) == 1 ? profiled : -1;
    }

    public SearchSpace Space { get; }

    public double SampleSize { get; }

    public int DerivativeOrder { get; }

    /// <summary>
    /// Whether the Hessian owes nothing to finite differences, so that the likelihood is known to be smooth.
    /// </summary>
    public bool HasExactHessian =>
        DerivativeOrder == 2 && likelihood is not IComposedLikelihood { HasExactDerivatives: false };

    /// <summary>
    /// The coordinate that the plugin maximizes over in closed form, and the search leaves alone; or −1.
    /// </summary>
    public int Profiled { get; }

    /// <summary>What happened at the latest parameters at which the plugin threw or gave NaN.</summary>
    public Cause? Trouble { get; private set; }

    public bool HasThrown => exceptions > 0;

    /// <summary>The rounding error to expect in a value.</summary>
    public double Noise(double value) => RelativeNoise * (Math.Abs(value) + TypicalTerm * SampleSize);

    /// <summary>
    /// Exact derivatives are computed along with it and kept, since most points that are tried are taken.
    /// </summary>
    public double Value(ReadOnlySpan<double> z) => Evaluate(z, withDerivatives: DerivativeOrder == 2);

    /// <summary>The number of times that the likelihood has been called.</summary>
    public long Evaluations { get; private set; }

    /// <summary>The same for a point whose derivatives will not be needed.</summary>
    public double ValueAlone(ReadOnlySpan<double> z) => Evaluate(z, withDerivatives: false);

    /// <summary>The free parameters at a point, with the profiled one filled in.</summary>
    public double[] Parameters(ReadOnlySpan<double> z)
    {
        if (Profiled < 0)
            return Space.ToParameters(z);
        Value(z);
        return [.. free];
    }

    /// <summary>A copy of a point with the profiled coordinate filled in.</summary>
    public double[] Completed(double[] z)
    {
        double[] completed = [.. z];
        if (Profiled >= 0)
            completed[Profiled] = Space.ToSearch(Parameters(z))[Profiled];
        return completed;
    }

    /// <summary>Writes the plugin's own gradient, and returns the value.</summary>
    public double Gradient(ReadOnlySpan<double> z, Span<double> gradient)
    {
        double value = Evaluate(z, withDerivatives: true);
        ApplyChainRule(z, gradient, []);
        return value;
    }

    /// <summary>Writes both derivatives, exact or from finite differences. False if some are not finite.</summary>
    public bool Derivatives(double[] z, double value, double[] gradient, double[] hessian)
    {
        if (DerivativeOrder == 2)
        {
            Value(z);
            ApplyChainRule(z, gradient, hessian);
        }
        else
        {
            differences ??= new FiniteDifferences(this);
            differences.Derivatives(z, value, gradient, hessian);
        }
        double sum = 0;
        foreach (double entry in hessian)
            sum += entry;
        foreach (double entry in gradient)
            sum += entry;
        return double.IsFinite(sum);
    }

    private double Evaluate(ReadOnlySpan<double> z, bool withDerivatives)
    {
        if (!double.IsNaN(lastValue) && (lastHasDerivatives || !withDerivatives) && z.SequenceEqual(lastPoint))
            return lastValue;
        cancellation.ThrowIfCancellationRequested();
        Evaluations++;
        z.CopyTo(lastPoint);
        lastHasDerivatives = withDerivatives;
        Space.ToParameters(z, free, signs);
        foreach (double parameter in free)
        {
            if (!double.IsFinite(parameter))
                return lastValue = double.NegativeInfinity;
        }
        Space.Model.Restriction.Expand(free, all);
        Span<double> gradient = withDerivatives ? allGradient : [];
        Span<double> hessian = withDerivatives && DerivativeOrder == 2 ? allHessian : [];
        try
        {
            lastValue = Profiled < 0 ? likelihood.Evaluate(all, gradient, hessian) : EvaluateProfile(gradient, hessian);
            if (!(lastValue < double.PositiveInfinity))
                Record(new(
                    CauseCode.NoNumber, $"it returned {(double.IsNaN(lastValue) ? "NaN" : "an infinite density")}"));
        }
        catch (Exception error) when (error is not OperationCanceledException && ++exceptions < MaxExceptions)
        {
            Record(PluginFailure.Cause(error));
        }
        return lastValue;
    }

    private double EvaluateProfile(Span<double> gradient, Span<double> hessian)
    {
        var profiled = (IProfiledLikelihood)likelihood;
        double value = profiled.EvaluateProfile(all, gradient, hessian);
        free[Profiled] = all[profiled.ProfiledIndex];
        return Space.Coordinates[Profiled].Parameter.Allows(free[Profiled]) ? value : double.NegativeInfinity;
    }

    private void Record(Cause what)
    {
        var values =
            Space.Model.Parameters.Zip(free, (parameter, value) => Text.Invariant($"{parameter.Name}={value:G4}"));
        Trouble = what with { Text = $"{what} at {string.Join(", ", values)}" };
        lastValue = double.NegativeInfinity;
    }

    // The derivatives of one of the plugin's variables in the coordinate that supplies it.
    private (double First, double Second) VariableDerivatives(int j, double z)
    {
        Coordinate coordinate = Space.Coordinates[sources[j]];
        double sign = signs[sources[j]];
        if (isLogScaled[j] && coordinate.IsLog)
            return (sign, 0);
        (double first, double second) = coordinate.Derivatives(z);
        (first, second) = (sign * first, sign * second);
        return isLogScaled[j] ? (first / all[j], second / all[j] - first * first / (all[j] * all[j])) : (first, second);
    }

    // From the plugin's variables (logs of positive parameters, otherwise the parameters) to the search coordinates.
    private void ApplyChainRule(ReadOnlySpan<double> z, Span<double> gradient, Span<double> hessian)
    {
        gradient.Clear();
        hessian.Clear();
        int size = Space.Size, count = sources.Length;
        for (int j = 0; j < count; j++)
        {
            int i = sources[j];
            if (i < 0 || i == Profiled)
                continue;
            (double first, double second) = VariableDerivatives(j, z[i]);
            jacobian[j] = first;
            gradient[i] += first * allGradient[j];
            if (hessian.IsEmpty)
                continue;
            hessian[i * size + i] += second * allGradient[j] + first * first * allHessian[j * count + j];
            for (int k = 0; k < j; k++)
            {
                if (sources[k] < 0 || sources[k] == Profiled)
                    continue;
                double term = first * allHessian[j * count + k] * jacobian[k];
                hessian[i * size + sources[k]] += term;
                hessian[sources[k] * size + i] += term;
            }
        }
    }
}
