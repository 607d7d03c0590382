namespace Cyl.Host;

/// <summary>Picks one row from each of many equal shares of the weight, at a golden-ratio offset that no daily cycle can match.</summary>
internal static class EvenRows
{
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>The shares are exactly equal, so an observation on the border of two may be picked twice.</summary>
    public static int[] Proportional(Observations rows, int count) =>
        At(rows, count, share => (share + Offset(share)) * rows.TotalWeight / count);

    /// <summary>The shares are whole observations, so none is picked twice, and no false tie arises.</summary>
    public static int[] Distinct(Observations rows, int most)
    {
        int count = (int)Math.Min(rows.TotalWeight, most);
        double stride = rows.TotalWeight / count;
        return At(rows, count, share =>
        {
            double start = Math.Floor(share * stride);
            double length = Math.Floor((share + 1) * stride) - start;
            return start + Math.Floor(Offset(share) * length);
        });
    }

    /// <summary>A term of the sequence that fills [0, 1) most evenly.</summary>
    public static double Offset(int index) => index * GoldenRatio % 1;

    private static int[] At(Observations rows, int count, Func<int, double> positionOf)
    {
        var picked = new int[count];
        double passed = 0;
        for (int share = 0, row = 0; share < count; share++)
        {
            double position = positionOf(share);
            if (rows.Weights.IsEmpty)
                row = (int)Math.Min(position, rows.Count - 1);
            while (!rows.Weights.IsEmpty && row < rows.Count - 1 && passed + rows.Weight(row) <= position)
                passed += rows.Weight(row++);
            picked[share] = row;
        }
        return picked;
    }
}
