using Cyl.Host.Models;
using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods;

/// <summary>
/// The steps of finite differences in a parameter's variable, which is its logarithm if it is positive.
/// </summary>
internal static class DifferenceSteps
{
    /// <summary>
    /// About the cube root and the fourth root of the rounding error, which balance it against the truncation error of
    /// a first and of a second difference.
    /// </summary>
    public const double ForScore = 3e-6, ForHessian = 5e-5;

    /// <summary>This share of the distance over which the density changes.</summary>
    public static double Of(Parameter parameter, double value, double share, Sample sample)
    {
        if (parameter.IsLogScaled || parameter.Period is not null)
            return share;
        double natural = parameter.Unit == ParameterUnit.None
            ? Math.Max(1, Math.Abs(value))
            : parameter.Unit.SizeAt(sample.Scale.ValueSpread);

        // Near a bound that it may not reach, the density changes over the distance that is left.
        double below = parameter.IncludesLower ? parameter.Upper - parameter.Lower : value - parameter.Lower;
        double above = parameter.IncludesUpper ? parameter.Upper - parameter.Lower : parameter.Upper - value;
        return share * Math.Min(natural, Math.Min(below, above));
    }

    /// <summary>1 or −1 if a step to one side would leave the bounds, and otherwise 0.</summary>
    public static int Inward(Parameter parameter, double value, double step)
    {
        if (parameter.IsLogScaled)
            return 0;
        if (!parameter.Allows(value - step))
            return 1;
        return parameter.Allows(value + step) ? 0 : -1;
    }

    public static double Moved(Parameter parameter, double value, double offset) =>
        parameter.IsLogScaled ? value * Math.Exp(offset) : value + offset;
}
