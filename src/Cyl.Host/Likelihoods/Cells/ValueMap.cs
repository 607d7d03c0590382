using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods.Cells;

/// <summary>
/// A range of values as a function of a coordinate t from 0 up, in which a density is easy to integrate.
/// </summary>
internal sealed class ValueMap
{
    // A range whose ends are further apart than this factor is integrated in the logarithm of the value, since a pole
    // at zero could be near enough to spoil the rule.
    private const double WideRatio = 4;

    private const double SmallestValue = 1e-305;

    // Beyond these t, the values of the two open maps would soon underflow or overflow.
    private const double ZeroLimit = 7.2, OutwardLimit = 6;

    // The first patches. They reach e⁻¹² of the edge toward zero, and 36 scales outward; more are added where mass lies
    // beyond.
    private static readonly double[] Whole = [0, 1];
    private static readonly double[] ZeroEdges = [0, 0.5, 1, 1.6, 2.3, 3.2];
    private static readonly double[] OutwardEdges = [0, 0.4, 0.8, 1.3, 2];

    private readonly Shape shape;
    private readonly double edge, scale;

    private ValueMap(Shape shape, double edge, double scale) =>
        (this.shape, this.edge, this.scale) = (shape, edge, scale);

    private enum Shape
    {
        Exact,
        Linear,
        Logarithmic,
        TowardZero,
        Outward,
    }

    public bool IsExact => shape == Shape.Exact;

    /// <summary>Whether t has no end, so that the patches must stop where the mass does.</summary>
    public bool IsOpen => shape >= Shape.TowardZero;

    public double[] Edges => shape switch { Shape.TowardZero => ZeroEdges, Shape.Outward => OutwardEdges, _ => Whole };

    /// <summary>The t beyond which the value would underflow or overflow.</summary>
    public double Limit => shape == Shape.TowardZero ? ZeroLimit : OutwardLimit;

    /// <summary>
    /// The maps that together cover the part of a range inside the support; none if there is no such part.
    /// </summary>
    /// <param name="range">Has at least one finite end.</param>
    /// <param name="support">The model's.</param>
    /// <param name="scale">A rough width for an open tail.</param>
    public static ValueMap[] Covering(Interval range, Support support, double scale)
    {
        (double lower, double upper) = range;
        bool isPositive = support == Support.Positive;
        if (isPositive && upper <= 0)
            return [];
        if (range.IsExact)
            return [new(Shape.Exact, lower, 0)];
        if (isPositive && lower <= 0)
        {
            return double.IsFinite(upper)
                ? [new(Shape.TowardZero, upper, 0)]
                : [new(Shape.TowardZero, scale, 0), new(Shape.Outward, scale, scale)];
        }
        if (double.IsInfinity(lower))
            return [new(Shape.Outward, upper, -scale)];
        if (double.IsInfinity(upper))
            return [new(Shape.Outward, lower, scale)];
        return isPositive && upper > WideRatio * lower
            ? [new(Shape.Logarithmic, lower, Math.Log(upper / lower))]
            : [new(Shape.Linear, lower, upper - lower)];
    }

    /// <summary>
    /// The value at t, and the log of the size of its derivative. Open ends get the double exponential transformation
    /// (Takahasi and Mori 1974).
    /// </summary>
    public double At(double t, out double logJacobian)
    {
        switch (shape)
        {
            case Shape.Exact:
                logJacobian = 0;
                return edge;
            case Shape.Linear:
                logJacobian = Math.Log(scale);
                return edge + scale * t;
            case Shape.Logarithmic:
                logJacobian = Math.Log(edge * scale) + scale * t;
                return edge * Math.Exp(scale * t);
            case Shape.TowardZero:
                logJacobian = Math.Log(edge * Math.Cosh(t)) - Math.Sinh(t);
                return Math.Max(edge * Math.Exp(-Math.Sinh(t)), SmallestValue);
            default:
                logJacobian = Math.Log(Math.Abs(scale) * Math.Cosh(t)) + Math.Sinh(t);
                return edge + scale * (Math.Exp(Math.Sinh(t)) - 1);
        }
    }
}
