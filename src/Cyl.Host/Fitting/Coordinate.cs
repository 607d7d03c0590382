namespace Cyl.Host;

/// <summary>
/// How the search sees one parameter. An open bound is pushed to infinity by a logarithm, a closed one stays a side of the box,
/// and an amplitude takes either sign.
/// </summary>
internal sealed class Coordinate
{
    // Where floating point ends: e^690 is near the largest double, and 1 − e^−34 the last number before 1.
    private const double LogWall = 690, NearBoundWall = 34, LinearWall = 1e100;

    // No unit of measurement explains a factor of e^150, nor a pure number of 1e12.
    private const double AbsurdLog = 150, AbsurdSize = 1e12;

    private readonly Map map;
    private readonly double origin, unit, natural;

    /// <param name="parameter">The parameter.</param>
    /// <param name="valueScale">The spread of the values.</param>
    /// <param name="limits">The plugin's search limits, or the declared bounds.</param>
    public Coordinate(Parameter parameter, double valueScale, (double Lower, double Upper) limits)
    {
        Parameter = parameter;
        natural = parameter.Unit switch { ParameterUnit.Value => valueScale, ParameterUnit.InverseValue => 1 / valueScale, _ => 1 };
        (map, origin, unit) = MapOf(parameter, natural);
        (Lower, Upper) = Walls();
        if (IsAngle)
            return;

        bool isCutAbove = limits.Upper < parameter.Upper;
        if (isCutAbove || parameter.IncludesUpper)
        {
            Upper = Math.Min(Upper, ToSearch(limits.Upper));
            UpperSide = isCutAbove ? Side.PluginLimit : Side.Edge;
        }
        bool isCutBelow = limits.Lower > parameter.Lower;
        if (IsAmplitude)
        {
            Lower = -Upper;
            LowerSide = UpperSide;
        }
        else if (isCutBelow || parameter.IncludesLower)
        {
            Lower = Math.Max(Lower, ToSearch(limits.Lower));
            LowerSide = isCutBelow ? Side.PluginLimit : Side.Edge;
        }
    }

    /// <summary>What a side of the box stands for.</summary>
    public enum Side
    {
        FloatingPoint,
        PluginLimit,
        Edge,
    }

    private enum Map
    {
        Linear,
        Exp,
        Tanh,
    }

    public Parameter Parameter { get; }

    public double Lower { get; }

    public double Upper { get; }

    public Side LowerSide { get; }

    public Side UpperSide { get; }

    public bool IsAngle => Parameter.Period is not null;

    public bool IsAmplitude => Parameter.Phase is not null;

    /// <summary>Whether the coordinate is the parameter's logarithm.</summary>
    public bool IsLog => map == Map.Exp && origin == 0 && unit > 0;

    /// <summary>Whether the parameter can run off: toward infinity, or toward a bound that it may not reach.</summary>
    public bool CanRunOff => !IsAngle && (LowerSide != Side.Edge || UpperSide != Side.Edge);

    /// <summary>A long stride from <paramref name="z"/>: over more than this, the local quadratic means little.</summary>
    public double Stride(double z)
    {
        if (Parameter.Period is double period)
            return period / 8;

        // Far out, the strides grow with the distance, so that a parameter that runs off reaches its wall in a few dozen steps.
        if (map != Map.Linear)
            return Math.Max(1, Math.Abs(z) / 32);
        return CanRunOff ? Math.Max(1, Math.Abs(z) / 2) : (Upper - Lower) / 2;
    }

    /// <summary>The nearest point of the box.</summary>
    public double Clamp(double z) => Math.Clamp(z, Lower, Upper);

    /// <summary>Whether the parameter is far beyond any size that the data's scale explains.</summary>
    public bool IsAbsurd(double z) => CanRunOff && (IsLog ? Math.Abs(z - Math.Log(natural)) > AbsurdLog : Math.Abs(z) > AbsurdSize);

    /// <summary>The side of the box that a point on one of them lies on.</summary>
    public Side SideAt(double z) => z > Lower ? UpperSide : LowerSide;

    public double ToParameter(double z)
    {
        double value = origin + unit * map switch { Map.Linear => z, Map.Tanh => Math.Tanh(z), _ => Math.Exp(unit * z) };
        if (IsAngle)
            return value;

        // Rounding must neither miss an edge nor pass it.
        double lowest = IsAmplitude ? -Parameter.Upper : Parameter.Lower;
        if (z <= Lower && LowerSide == Side.Edge)
            return lowest;
        if (z >= Upper && UpperSide == Side.Edge)
            return Parameter.Upper;
        return Math.Clamp(value, lowest, Parameter.Upper);
    }

    public double ToSearch(double value)
    {
        double scaled = (value - origin) / unit;
        return map switch { Map.Linear => scaled, Map.Tanh => Math.Atanh(scaled), _ => unit * Math.Log(scaled) };
    }

    /// <summary>The first and second derivatives of the parameter.</summary>
    public (double Slope, double Curvature) Derivatives(double z)
    {
        if (map == Map.Linear)
            return (unit, 0);
        if (map == Map.Exp)
            return (Math.Exp(unit * z), Math.Exp(unit * z) * unit);
        double slope = unit / (Math.Cosh(z) * Math.Cosh(z));
        return (slope, slope * (-2 * Math.Tanh(z)));
    }

    // The parameter is origin + unit · map(z). For an exponential map the unit is only a sign.
    private static (Map Map, double Origin, double Unit) MapOf(Parameter parameter, double natural)
    {
        (double lower, double upper) = (parameter.Lower, parameter.Upper);
        bool isOpenBelow = double.IsFinite(lower) && !parameter.IncludesLower;
        bool isOpenAbove = double.IsFinite(upper) && !parameter.IncludesUpper;
        if (parameter.Period is not null)
            return (Map.Linear, 0, 1);
        if (!isOpenBelow && !isOpenAbove)
            return (Map.Linear, 0, double.IsFinite(upper - lower) ? 1 : natural);
        if (parameter.Phase is not null)
            return (Map.Tanh, 0, upper);
        if (isOpenBelow && isOpenAbove)
            return (Map.Tanh, (lower + upper) / 2, (upper - lower) / 2);
        return isOpenBelow ? (Map.Exp, lower, 1) : (Map.Exp, upper, -1);
    }

    private (double Lower, double Upper) Walls()
    {
        double far = map switch { Map.Linear => LinearWall, Map.Tanh => NearBoundWall / 2, _ => LogWall };

        // Beside a bound other than zero, the digits run out long before the exponent does.
        double near = map == Map.Exp && origin != 0 ? Math.Log(Math.Abs(origin)) - NearBoundWall : -far;
        return unit < 0 ? (-far, -near) : (near, far);
    }
}
