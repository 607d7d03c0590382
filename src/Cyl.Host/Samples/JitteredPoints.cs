namespace Cyl.Host.Samples;

/// <summary>
/// Points scattered evenly over a sample's cells. Their likelihood has about the same maxima as that of the cells, at a
/// small part of the cost, so a search begins on them. They are never reported.
/// </summary>
internal static class JitteredPoints
{
    // The steps of Roberts's sequence in two dimensions: the powers of the plastic number.
    private const double AngleIncrement = 0.7548776662466927, ValueIncrement = 0.5698402909980532;

    // A small sample gets several points for each row, so that their places within the cells make no maxima of their
    // own.
    private const int MinPoints = 200;

    // A point next to zero would rule the shape of a model of positive values, so none goes more than this share of the
    // way there.
    private const double TowardZero = 0.9;

    public static Sample Of(Sample sample, int max)
    {
        int count = (int)Math.Min(max, Math.Ceiling(sample.Size) * Math.Ceiling(MinPoints / sample.Size));
        int[] rows = [.. EvenRows.Proportional(sample.Points, count), .. sample.ExtremeRows()];
        return Like(sample, new Sample(Scatter(sample, rows)).WithCovariates(sample.Covariates?.Take(rows)));
    }

    /// <summary>One point for each row, which keeps its place in time.</summary>
    public static Sample RowByRow(Sample sample) => Like(sample,
        new Sample(Scatter(sample, [.. Enumerable.Range(0, sample.Count)]), sample.Order)
            .WithCovariates(sample.Covariates));

    private static Sample Like(Sample sample, Sample points) => sample.CountsZeros ? points.WithZeros() : points;

    private static Observations Scatter(Sample sample, int[] rows)
    {
        double[] angles = new double[rows.Length], values = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            RowCell cell = sample.CellOf(rows[i]);
            double representative = sample.Points.Values[rows[i]];
            double reach = Math.Min(representative - cell.Value.Lower, cell.Value.Upper - representative);

            reach = representative > 0 ? Math.Min(reach, TowardZero * representative) : reach;
            angles[i] = cell.Angle.Lower + cell.Angle.Width * ((0.5 + i * AngleIncrement) % 1);
            values[i] = representative + reach * (2 * ((0.5 + i * ValueIncrement) % 1) - 1);

            // Half of the calms go to a mass at zero, so that the search starts inside its range.
            if (sample.CountsZeros && cell.MayBeZero && (cell == RowCell.Zero || i % 2 == 0))
                values[i] = 0;
        }
        return Observations.Own(angles, values);
    }
}
