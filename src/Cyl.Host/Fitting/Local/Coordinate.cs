using Cyl.Host.Models;

namespace Cyl.Host.Fitting.Local;

/// <summary>
/// The scale on which the optimizer moves one parameter. An open bound is sent to infinity by a logarithm or an inverse
/// tanh, a closed one stays a box constraint, and an amplitude takes either sign.
/// </summary>
internal sealed class Coordinate
{
    // The range of floating point: e^690 is near the largest double, and 1 − e^−34 is the last number before 1.
    private const double LogLimit = 690, NearBoundLimit = 34, LinearLimit = 1e100;

    // Half the logit of the smallest probability whose inverse square is still far from overflowing.
    private const double SmallProbabilityLimit = 120;

    private readonly Map map;
    private readonly double origin, unit, typicalSize;

    /// <param name="parameter">The parameter.</param>
    /// <param name="valueScale">The spread of the values.</param>
    /// <param name="limits">The plugin's search limits, or the declared bounds.</param>
    public Coordinate(Parameter parameter, double valueScale, (double Lower, double Upper) limits)
    {
        Parameter = parameter;
        typicalSize = parameter.SizeAt(valueScale);
        (map, origin, unit) = MapOf(parameter, typicalSize);
        (Lower, Upper) = FloatingPointRange();
        if (IsAngle)
            return;
        bool isCutAbove = limits.Upper < parameter.Upper;
        if (isCutAbove || parameter.IncludesUpper)
        {
            Upper = Math.Min(Upper, ToSearch(limits.Upper));
            UpperKind = isCutAbove ? BoundKind.PluginLimit : BoundKind.Edge;
        }
        bool isCutBelow = limits.Lower > parameter.Lower;
        if (IsAmplitude)
        {
            Lower = -Upper;
            LowerKind = UpperKind;
        }
        else if (isCutBelow || parameter.IncludesLower)
        {
            Lower = Math.Max(Lower, ToSearch(limits.Lower));
            LowerKind = isCutBelow ? BoundKind.PluginLimit : BoundKind.Edge;
        }
    }

    /// <summary>Why the search stops at a bound.</summary>
    public enum BoundKind
    {
        /// <summary>The parameter could go further, but a double cannot.</summary>
        FloatingPoint,

        /// <summary>The parameter could go further, but the plugin cannot compute the density there.</summary>
        PluginLimit,

        /// <summary>The parameter's own range ends there, and includes that end.</summary>
        Edge,
    }

    private enum Map
    {
        Linear,
        Exp,
        Tanh,

        /// <summary>The same curve between 0 and 1, which keeps the digits of a small probability.</summary>
        Logistic,
    }

    public Parameter Parameter { get; }

    public double Lower { get; }

    public double Upper { get; }

    public bool IsAngle => Parameter.Period is not null;

    public bool IsAmplitude => Parameter.Phase is not null;

    /// <summary>Whether the coordinate is the parameter's logarithm.</summary>
    public bool IsLog => map == Map.Exp && origin == 0 && unit > 0;

    /// <summary>Whether it is half the logit of the parameter's place, with any edge at the end of its box.</summary>
    public bool IsLogit => map == Map.Logistic;

    /// <summary>Whether the parameter can tend to infinity, or to a bound that it may not reach.</summary>
    public bool CanDiverge => !IsAngle && (IsLogit || LowerKind != BoundKind.Edge || UpperKind != BoundKind.Edge);

    private BoundKind LowerKind { get; }

    private BoundKind UpperKind { get; }

    /// <summary>The size of a long step from <paramref name="z"/>. Beyond it, a quadratic model means little.</summary>
    public double StepScale(double z)
    {
        if (Parameter.Period is double period)
            return period / 8;

        // It grows with the distance, so that a diverging parameter reaches its bound in a few dozen steps.
        if (map is Map.Exp or Map.Tanh)
            return Math.Max(1, Math.Abs(z) / 32);
        return CanDiverge ? Math.Max(1, Math.Abs(z) / 2) : (Upper - Lower) / 2;
    }

    /// <summary>The nearest point within the bounds.</summary>
    public double Clamp(double z) => Math.Clamp(z, Lower, Upper);

    /// <summary>The bound that a point lies on; null if it lies between the two.</summary>
    public BoundKind? BoundAt(double z)
    {
        if (z <= Lower)
            return LowerKind;
        return z >= Upper ? UpperKind : null;
    }

    /// <summary>
    /// The log of the factor between the parameter and the size that the data's scale suggests for it.
    /// </summary>
    public double LogMagnitude(double z) => IsLog ? Math.Abs(z - Math.Log(typicalSize)) : Math.Log(1 + Math.Abs(z));

    public double ToParameter(double z)
    {
        double mapped = map switch
        {
            Map.Linear => z,
            Map.Tanh => Math.Tanh(z),
            Map.Logistic => 1 / (1 + Math.Exp(-2 * z)),
            _ => Math.Exp(unit * z),
        };
        double value = origin + unit * mapped;
        if (IsAngle)
            return value;

        // Rounding must neither miss an edge nor pass it.
        double lowest = IsAmplitude ? -Parameter.Upper : Parameter.Lower;
        if (BoundAt(z) == BoundKind.Edge)
            return z <= Lower ? lowest : Parameter.Upper;
        return Math.Clamp(value, lowest, Parameter.Upper);
    }

    public double ToSearch(double value)
    {
        double scaled = (value - origin) / unit;
        return map switch
        {
            Map.Linear => scaled,
            Map.Tanh => Math.Atanh(scaled),
            Map.Logistic => Math.Log(scaled / (1 - scaled)) / 2,
            _ => unit * Math.Log(scaled),
        };
    }

    /// <summary>The derivatives of the parameter in the coordinate.</summary>
    public (double First, double Second) Derivatives(double z)
    {
        if (map == Map.Linear)
            return (unit, 0);
        if (map == Map.Exp)
            return (Math.Exp(unit * z), Math.Exp(unit * z) * unit);
        double first = (IsLogit ? unit / 2 : unit) / (Math.Cosh(z) * Math.Cosh(z));
        return (first, first * (-2 * Math.Tanh(z)));
    }

    // The parameter is origin + unit · map(z). For an exponential map the unit is only a sign.
    private static (Map Map, double Origin, double Unit) MapOf(Parameter parameter, double typicalSize)
    {
        (double lower, double upper) = (parameter.Lower, parameter.Upper);
        bool isOpenBelow = double.IsFinite(lower) && !parameter.IncludesLower;
        bool isOpenAbove = double.IsFinite(upper) && !parameter.IncludesUpper;
        if (parameter.Period is not null)
            return (Map.Linear, 0, 1);
        if (parameter.IsSearchedInLogit)
            return (Map.Logistic, lower, upper - lower);
        if (!isOpenBelow && !isOpenAbove)
            return (Map.Linear, 0, double.IsFinite(upper - lower) ? 1 : typicalSize);
        if (parameter.Phase is not null)
            return (Map.Tanh, 0, upper);
        if (isOpenBelow && isOpenAbove)
            return (Map.Tanh, (lower + upper) / 2, (upper - lower) / 2);
        return isOpenBelow ? (Map.Exp, lower, 1) : (Map.Exp, upper, -1);
    }

    private (double Lower, double Upper) FloatingPointRange()
    {
        double far = map switch { Map.Linear => LinearLimit, Map.Exp => LogLimit, _ => NearBoundLimit / 2 };

        // Beside a bound other than zero, the digits run out long before the exponent does.
        double near = map == Map.Exp && origin != 0 ? Math.Log(Math.Abs(origin)) - NearBoundLimit : -far;
        near = IsLogit && origin == 0 ? -SmallProbabilityLimit : near;
        return unit < 0 ? (-far, -near) : (near, far);
    }
}
