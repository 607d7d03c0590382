using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>
/// How rows were recorded: what they were rounded to, and below which value they were set aside as calms. It is the one place that
/// detects rounding, and the one that records simulated rows.
/// </summary>
/// <param name="Angles">Null for exact angles.</param>
/// <param name="Values">Null for exact values.</param>
/// <param name="Floor">No row lies below this value; negative infinity if any could.</param>
internal sealed partial record Recording(RoundingGrid? Angles, RoundingGrid? Values, double Floor)
{
    // Enough rows to fill every level that matters, and few enough to sort in a moment.
    private const int InspectedRows = 20_000;

    private const int MostDrawsPerRow = 100;

    /// <summary>Every row is kept, with all its digits.</summary>
    public static Recording Exact { get; } = new(null, null, double.NegativeInfinity);

    public bool IsRounded => Angles is not null || Values is not null;

    public bool IsTruncated => double.IsFinite(Floor);

    /// <summary>The step of the coarser grid, over its column's spread.</summary>
    public double Coarseness => Math.Max(Angles?.Coarseness ?? 0, Values?.Coarseness ?? 0);

    /// <summary>The lowest value that was kept, where calms were not.</summary>
    private double LowestKept { get; init; } = double.NegativeInfinity;

    /// <summary>Reads it from the rows. Use <see cref="Sample.Recording"/>, which does so once.</summary>
    public static Recording Of(Sample sample)
    {
        Observations some = sample.Spread(InspectedRows).Points;
        double lowest = sample.LacksCalms ? sample.Points.Values[sample.ExtremeRows()[0]] : double.NegativeInfinity;
        return Of(RoundingGrid.Find(some.Angles, isCircular: true), RoundingGrid.Find(some.Values, isCircular: false), lowest);
    }

    /// <summary>The same without the grids that are too fine to show in a statistic of this many rows.</summary>
    public Recording AsSeenIn(double rows) => Scheme is not null
        ? this
        : Of(Angles?.ShowsIn(rows) == true ? Angles : null, Values?.ShowsIn(rows) == true ? Values : null, LowestKept);

    /// <summary>The same for one model: one of positive values never sees a row that was rounded to zero.</summary>
    public Recording For(Support support)
    {
        if (support != Support.Positive || Values is null || Scheme is not null)
            return this;
        double nearest = Values.Round(0);
        Interval cell = Values.Cell(nearest);
        bool hasLevelAtZero = nearest < cell.Width / 8 && nearest < Values.Lowest;
        return hasLevelAtZero && cell.Upper > Floor ? this with { Floor = cell.Upper } : this;
    }

    /// <summary>All that would have been recorded as this point.</summary>
    public RowCell CellOf(double angle, double value) =>
        new(Angles?.Cell(angle) ?? Interval.Exactly(angle), Values?.Cell(value) ?? Interval.Exactly(value));

    /// <summary>Records draws until so many rows are kept. The calms on the way go to <paramref name="calms"/>.</summary>
    /// <returns>Null if nearly every draw is a calm.</returns>
    public Observations? Record(Func<(double Angle, double Value)> draw, int count, List<(double Angle, double Value)>? calms = null)
    {
        double[] angles = new double[count], values = new double[count];
        for (long kept = 0, drawn = 0; kept < count; drawn++)
        {
            if (drawn > (long)MostDrawsPerRow * count)
                return null;
            (double angle, double value) = draw();
            if (value < Floor)
            {
                calms?.Add((angle, value));
                continue;
            }
            angles[kept] = Circle.Wrap(Angles?.Round(angle) ?? angle);
            values[kept++] = Values?.Round(value) ?? value;
        }
        return Observations.OnCircle(angles, values);
    }

    private static Recording Of(RoundingGrid? angles, RoundingGrid? values, double lowestKept)
    {
        double floor = double.IsFinite(lowestKept) && values is not null ? values.Cell(lowestKept).Lower : lowestKept;
        return new Recording(angles, values, floor) { LowestKept = lowestKept };
    }
}
