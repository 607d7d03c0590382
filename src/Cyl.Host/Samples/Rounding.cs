using System.Globalization;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>
/// The steps to which rows were rounded, in the units of the input. A step of 0 is exact, and null is found from the
/// rows.
/// </summary>
/// <param name="AngleStep">In the unit of the file's angles; in radians for rows in memory.</param>
/// <param name="ValueStep">In the unit of the values.</param>
public sealed record Rounding(double? AngleStep, double? ValueStep)
{
    internal const string NotOnSphere = "--rounded is for a single angle: cells on the sphere are not supported. "
        + "Leave the flag out to take the directions as exact.";

    /// <summary>Finds both steps and the calm threshold.</summary>
    public static Rounding Auto { get; } = new(null, null);

    /// <summary>
    /// Exact rows as a station would write them: at multiples of the steps, and with an angle and a value of 0 for a
    /// calm.
    /// </summary>
    /// <param name="exact">With angles in radians, as the angle's step is here.</param>
    /// <param name="calm">Values up to this one are calms; null for none but those that round to zero.</param>
    /// <exception cref="InputException">
    /// The rows are spherical, or a step is not given, or it or the threshold is negative.
    /// </exception>
    public Observations Apply(Observations exact, double? calm = null)
    {
        Validate();
        if (exact.IsSpherical)
            throw new InputException(NotOnSphere);
        if (InRadians(Math.Tau) is not (double angleStep, double valueStep))
            throw new InputException("To round simulated rows, give both steps, as in --rounded 10,1 --unit deg.");
        if (calm is not (null or >= 0))
            throw new InputException("--calm takes a number that is zero or more.");
        double[] angles = new double[exact.Count], values = new double[exact.Count];
        for (int row = 0; row < exact.Count; row++)
        {
            if (exact.Values[row] <= calm)
                continue;
            angles[row] = Circle.Wrap(Nearest(exact.Angles[row], angleStep));
            values[row] = valueStep == 0 ? exact.Values[row] : Tidy(Nearest(exact.Values[row], valueStep));
        }
        return Observations.OnCircle(angles, values, exact.Weights);
    }

    /// <summary>Without the stray last digits of a product, so that three steps of 0.1 are 0.3.</summary>
    internal static double Tidy(double number) =>
        double.IsInteger(number)
            ? number + 0.0
            : double.Parse(number.ToString("G13", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <exception cref="InputException">A step is negative or not finite.</exception>
    internal void Validate()
    {
        if (AngleStep is < 0 || ValueStep is < 0 || !double.IsFinite((AngleStep ?? 0) + (ValueStep ?? 0)))
            throw new InputException("--rounded takes auto, or two steps that are zero or more, as in --rounded 10,1.");
    }

    /// <summary>The same with the angle's step in radians.</summary>
    /// <exception cref="InputException">The step is more than half a turn.</exception>
    internal Rounding InRadians(double turn)
    {
        if (AngleStep > turn / 2 * (1 + 1e-3))
            throw new InputException(Text.Invariant($"--rounded: an angle step of {AngleStep} is more than half a ")
                + Text.Invariant($"turn, which is {turn / 2:G6} in the unit of these angles."));
        return this with { AngleStep = AngleStep * (Math.Tau / turn) };
    }

    private static double Nearest(double number, double step) => step == 0 ? number : step * Math.Round(number / step);
}

/// <summary>How rows were taken that count by the probability of their cells.</summary>
public sealed record RoundingSummary
{
    /// <summary>The usual width of an angle's cell, in radians; 0 for exact angles.</summary>
    public double AngleStep { get; init; }

    /// <summary>The usual width of a value's cell; 0 for exact values, and where every value is a range.</summary>
    public double ValueStep { get; init; }

    /// <summary>Values up to this one are calms; null if none can be.</summary>
    public double? CalmThreshold { get; init; }

    /// <summary>The rows that count as calms.</summary>
    public long Calms { get; init; }

    /// <summary>The other rows that count through their value alone.</summary>
    public long WithoutAngle { get; init; }

    /// <summary>The rows whose value is a range, calms apart.</summary>
    public long Ranges { get; init; }
}
