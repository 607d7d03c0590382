using Cyl.Host;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>
/// Angles as the user reads them. Bearings and hours run from zero to a full turn; other angles may be signed.
/// </summary>
internal sealed record AngleDisplay(AngleUnit Unit, bool IsSigned)
{
    public double Turn => Unit switch { AngleUnit.Degrees => 360, AngleUnit.Hours => 24, _ => Math.Tau };

    /// <summary>
    /// Whether the angles are the turns of a track, which readers expect with straight ahead in the middle.
    /// </summary>
    public bool IsTurn { get; private init; }

    public string Name => NameOf(Unit);

    /// <summary>Components come in no unit, and their bearings are read in degrees.</summary>
    public static AngleDisplay Of(DataSummary data) => new(
        data is { IsBearing: true, DirectionColumns.Count: 2, SphereDimension: null }
            ? AngleUnit.Degrees
            : data.AngleUnit,
        IsSigned: data.SphereDimension is not null || (!data.IsBearing && data.AngleUnit != AngleUnit.Hours))
    { IsTurn = data.Positions is not null };

    /// <summary>Signed only if the rows themselves are.</summary>
    public static AngleDisplay Of(ComparisonResult result)
    {
        AngleDisplay display = Of(result.Data);
        if (result.Observations is not { IsSpherical: false } data || !display.IsSigned || display.IsTurn)
            return display;
        foreach (double angle in data.Angles)
        {
            if (angle < 0)
                return display;
        }
        return display with { IsSigned = false };
    }

    public static string NameOf(AngleUnit unit) =>
        unit switch { AngleUnit.Degrees => "degrees", AngleUnit.Hours => "hours", _ => "radians" };

    /// <summary>Radians in this unit, not wrapped.</summary>
    public double Scale(double radians) => radians * Turn / Math.Tau;

    /// <summary>An angle in this unit and range, wrapped after rounding so that 359.99 does not become 360.0.</summary>
    public string Show(double radians, int decimals, double period = Math.Tau)
    {
        double turn = Scale(period);
        double start = IsSigned ? -turn / 2 : 0;
        double angle = Math.Round(Scale(radians), Math.Min(decimals, 15));
        return Numbers.Fixed(angle - turn * Math.Floor((angle - start) / turn), decimals);
    }
}
