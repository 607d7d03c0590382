namespace Cyl.Host;

/// <summary>
/// How the search sees one parameter. An open bound is pushed to infinity by a logarithm, a closed one stays a side of the box,
/// and an amplitude takes either sign.
/// </summary>
internal sealed class Coordinate
{
    // Where floating point ends: e^690 is near the largest double, and 1 − e^−34 the last number before 1.
    private const double LogWall = 690, NearBoundWall = 34, LinearWall = 1e100;

    private readonly Map map;
    private readonly double origin, unit, natural;

    /// <param name="parameter">The parameter.</param>
    /// <param name="valueScale">The spread of the values.</param>
    /// <param name="limits">The plugin's search limits, or the declared bounds.</param>
    public Coordinate(Parameter parameter, double valueScale, (double Lower, double Upper) limits)
    {
        Parameter = parameter;
        (double lower, double upper) = (parameter.Lower, parameter.Upper);
        bool openLower = double.IsFinite(lower) && !parameter.IncludesLower, openUpper = double.IsFinite(upper) && !parameter.IncludesUpper;
        natural = parameter.Unit switch { ParameterUnit.Value => valueScale, ParameterUnit.InverseValue => 1 / valueScale, _ => 1 };
        (map, origin, unit) = (openLower, openUpper) switch
        {
            _ when IsAngle => (Map.Linear, 0.0, 1.0),
            (false, false) => (Map.Linear, 0, double.IsFinite(upper - lower) ? 1 : natural),
            _ when parameter.Phase is not null => (Map.Tanh, 0, upper),
            (true, true) => (Map.Tanh, (lower + upper) / 2, (upper - lower) / 2),
            (true, false) => (Map.Exp, lower, 1),
            (false, true) => (Map.Exp, upper, -1),
        };

        double wall = map switch { Map.Linear => LinearWall, Map.Tanh => NearBoundWall / 2, _ => LogWall };
        double nearWall = map == Map.Exp && origin != 0 ? Math.Log(Math.Abs(origin)) - NearBoundWall : -wall;
        (Lower, Upper) = unit < 0 ? (-wall, -nearWall) : (nearWall, wall);
        if (parameter.Period is not null)
            return;
        if (limits.Upper < upper || parameter.IncludesUpper)
            (Upper, UpperSide) = (Math.Min(Upper, ToSearch(limits.Upper)), limits.Upper < upper ? Side.PluginLimit : Side.Edge);
        if (parameter.Phase is not null)
            (Lower, LowerSide) = (-Upper, UpperSide);
        else if (limits.Lower > lower || parameter.IncludesLower)
            (Lower, LowerSide) = (Math.Max(Lower, ToSearch(limits.Lower)), limits.Lower > lower ? Side.PluginLimit : Side.Edge);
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

    /// <summary>Whether the coordinate is the parameter's logarithm.</summary>
    public bool IsLog => map == Map.Exp && origin == 0 && unit > 0;

    /// <summary>Whether the parameter can run off: toward infinity, or toward a bound that it may not reach.</summary>
    public bool CanRunOff => !IsAngle && (LowerSide != Side.Edge || UpperSide != Side.Edge);

    /// <summary>A long stride from <paramref name="z"/>: over more than this, the local quadratic means little.</summary>
    public double Stride(double z) =>
        Parameter.Period is double period ? period / 8
        : map != Map.Linear ? Math.Max(1, Math.Abs(z) / 32)
        : CanRunOff ? Math.Max(1, Math.Abs(z) / 2)
        : (Upper - Lower) / 2;

    /// <summary>Whether the parameter is far beyond any size that the data's scale explains.</summary>
    public bool IsAbsurd(double z) => CanRunOff && (IsLog ? Math.Abs(z - Math.Log(natural)) > 150 : Math.Abs(z) > 1e12);

    /// <summary>The side of the box that a point on one of them lies on.</summary>
    public Side SideAt(double z) => z > Lower ? UpperSide : LowerSide;

    public double ToParameter(double z)
    {
        double value = origin + unit * map switch { Map.Linear => z, Map.Tanh => Math.Tanh(z), _ => Math.Exp(unit * z) };

        // Rounding must neither miss an edge nor pass it.
        double lowest = Parameter.Phase is null ? Parameter.Lower : -Parameter.Upper;
        return IsAngle ? value
            : z <= Lower && LowerSide == Side.Edge ? lowest
            : z >= Upper && UpperSide == Side.Edge ? Parameter.Upper
            : Math.Clamp(value, lowest, Parameter.Upper);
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
        double slope = map == Map.Exp ? Math.Exp(unit * z) : unit / (Math.Cosh(z) * Math.Cosh(z));
        return (slope, slope * (map == Map.Exp ? unit : -2 * Math.Tanh(z)));
    }
}
