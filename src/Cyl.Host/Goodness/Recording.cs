using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>How the rows were recorded: what they were rounded to, and below which value they were set aside as calms.</summary>
/// <param name="Angles">Null for exact angles.</param>
/// <param name="Values">Null for exact values.</param>
/// <param name="Floor">No row lies below this value; negative infinity if any could.</param>
internal sealed record Recording(RoundingGrid? Angles, RoundingGrid? Values, double Floor)
{
    private const int InspectedRows = 20_000, MostDrawsPerRow = 100;

    public bool IsRounded => Angles is not null || Values is not null;

    public bool IsTruncated => double.IsFinite(Floor);

    /// <summary>The step of the coarser grid, over its column's spread.</summary>
    public double Coarseness => Math.Max(Angles?.Coarseness ?? 0, Values?.Coarseness ?? 0);

    /// <summary>The number of rows that were set aside for their low value.</summary>
    public static long Calms(DataSummary summary) =>
        summary.SetAside.GetValueOrDefault(DataSet.Calm) + summary.SetAside.GetValueOrDefault(DataSet.ZeroValue);

    /// <summary>Reads it from the rows, for a statistic that will see at most <paramref name="mostRows"/> of them.</summary>
    public static Recording Of(Observations rows, DataSummary? summary, int mostRows)
    {
        Observations some = Spread(rows, Math.Min(mostRows, InspectedRows));
        double size = Math.Min(rows.TotalWeight, mostRows), lowest = double.PositiveInfinity;
        var values = RoundingGrid.Find(some.Values, isCircular: false, size);
        bool hasCalms = summary is not null && Calms(summary) > 0;
        for (int row = 0; hasCalms && row < rows.Count; row++)
            lowest = Math.Min(lowest, rows.Values[row]);
        double floor = !hasCalms ? double.NegativeInfinity : values?.Cell(lowest).Lower ?? lowest;
        return new Recording(RoundingGrid.Find(some.Angles, isCircular: true, size), values, floor);
    }

    /// <summary>Each row as often as its weight says; of more than <paramref name="most"/>, that many, evenly spread.</summary>
    public static Observations Spread(Observations rows, int most)
    {
        if (rows.Weights.IsEmpty && rows.Count <= most)
            return rows;
        var chosen = new int[(int)Math.Min(rows.TotalWeight, most)];
        double stride = rows.TotalWeight / chosen.Length, passed = 0;
        for (int i = 0, row = 0; i < chosen.Length; i++)
        {
            // The golden-ratio offset within each stretch matches no daily cycle.
            double start = Math.Floor(i * stride), length = Math.Floor((i + 1) * stride) - start;
            double position = start + Math.Floor(i * 0.6180339887498949 % 1 * length);
            while (!rows.Weights.IsEmpty && row < rows.Count - 1 && passed + rows.Weight(row) <= position)
                passed += rows.Weight(row++);
            chosen[i] = rows.Weights.IsEmpty ? (int)Math.Min(position, rows.Count - 1) : row;
        }
        return rows.Take(chosen, null);
    }

    /// <summary>The same for one model: one of positive values never sees a row that was rounded to zero.</summary>
    public Recording For(Model model)
    {
        if (model.Support != Support.Positive || Values is null)
            return this;
        double nearest = Values.Round(0);
        (double lower, double upper) = Values.Cell(nearest);
        return nearest < (upper - lower) / 8 && nearest < Values.Lowest && upper > Floor ? this with { Floor = upper } : this;
    }

    /// <summary>Draws rows as they would have been recorded. The calms on the way go to <paramref name="calms"/>.</summary>
    /// <exception cref="InputException">Nearly every draw is a calm.</exception>
    public Observations Simulate(Distribution truth, int count, Random random, List<(double Angle, double Value)>? calms = null)
    {
        if (!IsRounded && !IsTruncated)
            return truth.Simulate(count, random);
        double[] angles = new double[count], values = new double[count];
        for (long kept = 0, drawn = 0; kept < count; drawn++)
        {
            if (drawn > (long)MostDrawsPerRow * count)
                throw new InputException($"{truth.Model.Name} draws almost nothing but calms.");
            (double angle, double value) = truth.Cylindrical.Sample(random);
            if (value < Floor)
                calms?.Add((angle, value));
            else
                (angles[kept], values[kept++]) = (Circle.Wrap(Angles?.Round(angle) ?? angle), Values?.Round(value) ?? value);
        }
        return Observations.OnCircle(angles, values);
    }
}
