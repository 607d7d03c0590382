namespace Cyl.Host;

/// <summary>
/// A log-likelihood as a function of the search coordinates. Wherever the plugin gives no number, it is negative infinity.
/// </summary>
internal sealed class Objective
{
    // A plugin may throw at a few wild points. One that throws this often is broken, and each throw is slow.
    private const int MostExceptions = 300;

    // A sum is good to about fourteen digits of itself, or of its terms where they cancel; a term is seldom above ten.
    private const double RelativeNoise = 1e-14, TypicalTerm = 10;

    private readonly ILikelihood likelihood;
    private readonly CancellationToken cancellation;
    private readonly int[] sources;
    private readonly bool[] isLogScaled;
    private readonly double[] free, signs, all, allGradient, allHessian, slopes, lastPoint;
    private FiniteDifferences? differences;
    private double lastValue = double.NaN;
    private bool lastHasDerivatives;
    private int exceptions;

    public Objective(SearchSpace space, ILikelihood likelihood, double sampleSize, CancellationToken cancellation, bool mayProfile = true)
    {
        (Space, this.likelihood, SampleSize, this.cancellation) = (space, likelihood, sampleSize, cancellation);
        sources = space.Model.Restriction.Sources;
        isLogScaled = [.. space.Model.Plugin.Parameters.Select(parameter => parameter.IsLogScaled)];
        int size = space.Size, count = sources.Length;
        (free, signs, lastPoint) = (new double[size], new double[size], new double[size]);
        (all, allGradient, allHessian, slopes) = (new double[count], new double[count], new double[count * count], new double[count]);
        DerivativeOrder = likelihood.DerivativeOrder;
        int profiled = mayProfile && likelihood is IProfiledLikelihood { ProfiledIndex: int index } ? sources[index] : -1;
        Profiled = profiled >= 0 && sources.AsSpan().Count(profiled) == 1 ? profiled : -1;
    }

    public SearchSpace Space { get; }

    public double SampleSize { get; }

    public int DerivativeOrder { get; }

    /// <summary>The coordinate that the plugin sets itself and the search leaves alone, or −1.</summary>
    public int Profiled { get; }

    /// <summary>The latest parameters at which the plugin threw or gave NaN, with what happened.</summary>
    public Cause? Trouble { get; private set; }

    public bool HasThrown => exceptions > 0;

    /// <summary>The rounding error to expect in a value.</summary>
    public double Noise(double value) => RelativeNoise * (Math.Abs(value) + TypicalTerm * SampleSize);

    /// <summary>A second-order likelihood brings its derivatives along, since most points that are tried are also taken.</summary>
    public double Value(ReadOnlySpan<double> z) => Evaluate(z, withDerivatives: DerivativeOrder == 2);

    /// <summary>The free parameters at a point, with the profiled one filled in.</summary>
    public double[] Parameters(ReadOnlySpan<double> z)
    {
        if (Profiled < 0)
            return Space.ToParameters(z);
        Value(z);
        return [.. free];
    }

    /// <summary>The plugin's own gradient. Returns the value.</summary>
    public double Gradient(ReadOnlySpan<double> z, Span<double> gradient)
    {
        double value = Evaluate(z, withDerivatives: true);
        Chain(z, gradient, []);
        return value;
    }

    /// <summary>Both derivatives, by the best means at hand. False if some are not finite.</summary>
    public bool Derivatives(double[] z, double value, double[] gradient, double[] hessian)
    {
        if (DerivativeOrder == 2)
        {
            Value(z);
            Chain(z, gradient, hessian);
        }
        else
        {
            (differences ??= new FiniteDifferences(this)).Derivatives(z, value, gradient, hessian);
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
                Record(new Cause(CauseCode.NoNumber, double.IsNaN(lastValue) ? "it returned NaN" : "it returned an infinite density"));
        }
        catch (Exception error) when (error is not OperationCanceledException && ++exceptions < MostExceptions)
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
        string point = string.Join(", ", Space.Model.Parameters.Zip(free, (p, value) => Text.Invariant($"{p.Name}={value:G4}")));
        Trouble = what with { Text = $"{what} at {point}" };
        lastValue = double.NegativeInfinity;
    }

    // The first two derivatives of one of the plugin's variables in the coordinate that supplies it.
    private (double Slope, double Curvature) VariableDerivatives(int j, double z)
    {
        Coordinate coordinate = Space.Coordinates[sources[j]];
        double sign = signs[sources[j]];
        if (isLogScaled[j] && coordinate.IsLog)
            return (sign, 0);
        (double slope, double curvature) = coordinate.Derivatives(z);
        (slope, curvature) = (sign * slope, sign * curvature);
        return isLogScaled[j] ? (slope / all[j], curvature / all[j] - slope * slope / (all[j] * all[j])) : (slope, curvature);
    }

    // From the plugin's variables (logs of positive parameters, otherwise the parameters) to the search coordinates.
    private void Chain(ReadOnlySpan<double> z, Span<double> gradient, Span<double> hessian)
    {
        gradient.Clear();
        hessian.Clear();
        int size = Space.Size, count = sources.Length;
        for (int j = 0; j < count; j++)
        {
            int i = sources[j];
            if (i < 0 || i == Profiled)
                continue;
            (double slope, double curvature) = VariableDerivatives(j, z[i]);
            slopes[j] = slope;
            gradient[i] += slope * allGradient[j];
            if (hessian.IsEmpty)
                continue;
            hessian[i * size + i] += curvature * allGradient[j] + slope * slope * allHessian[j * count + j];
            for (int k = 0; k < j; k++)
            {
                if (sources[k] < 0 || sources[k] == Profiled)
                    continue;
                double term = slope * allHessian[j * count + k] * slopes[k];
                hessian[i * size + sources[k]] += term;
                hessian[sources[k] * size + i] += term;
            }
        }
    }
}
