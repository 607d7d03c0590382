using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>
/// The law of the value, alone or given an angle. A figure that could not be computed is NaN, and leaves a warning.
/// </summary>
public sealed class ValueLaw
{
    private readonly Func<double, double> density, cdf, quantile;
    private readonly Func<double?> mean, variance;

    internal ValueLaw(
        Func<double, double> density, Func<double, double> cdf, Func<double, double> quantile, Func<double?> mean,
        Func<double?> variance) =>
        (this.density, this.cdf, this.quantile, this.mean, this.variance) = (density, cdf, quantile, mean, variance);

    /// <summary>The mean; null if it does not exist.</summary>
    public double? Mean => mean();

    /// <summary>The variance; null if it does not exist.</summary>
    public double? Variance => variance();

    /// <summary>The density per unit of the value; zero outside the support.</summary>
    public double Density(double value) => density(value);

    /// <summary>The probability of a value up to this one.</summary>
    public double Cdf(double value) => cdf(value);

    /// <summary>The value below which this probability lies.</summary>
    /// <exception cref="InputException">The probability is not strictly between 0 and 1.</exception>
    public double Quantile(double probability) => quantile(RequireProbability(probability));

    internal static double RequireProbability(double probability) => probability is > 0 and < 1
        ? probability
        : throw new InputException("A quantile needs a probability strictly between 0 and 1, such as 0.95, not "
            + Text.Invariant($"{probability}."));
}
