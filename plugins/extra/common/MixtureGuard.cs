namespace Cyl.Plugins;

/// <summary>Refuses a maximum whose height comes from a component that has shrunk onto a few rows, or onto tied ones.</summary>
internal static class MixtureGuard
{
    // Two rows for each of a component's parameters.
    private const int FewestRows = 2 * Mixture.Width;
    private const double LargestTie = 0.8;

    public static string? Objection(MixtureDistribution mixture, Observations data)
    {
        // Each row is shared among the components in proportion to their densities there.
        double[][] shares = [.. Enumerable.Range(0, mixture.Count).Select(_ => new double[data.Count])];
        Span<double> parts = stackalloc double[mixture.Count];
        for (int row = 0; row < data.Count; row++)
        {
            double top = double.NegativeInfinity, total = 0;
            for (int k = 0; k < parts.Length; k++)
                top = Math.Max(top, parts[k] = mixture.LogPart(k, data.Angles[row], data.Values[row]));
            foreach (ref double part in parts)
                total += part = Math.Exp(part - top);
            for (int k = 0; k < parts.Length; k++)
                shares[k][row] = data.Weight(row) * parts[k] / total;
        }
        foreach (double[] share in shares)
        {
            double rows = share.Sum();
            if (!(rows >= FewestRows))
                return $"at every maximum found, a component rests on fewer than {FewestRows} rows";
            if (Heaviest(data.Values, share) > LargestTie * rows || Heaviest(data.Angles, share) > LargestTie * rows)
                return "at every maximum found, a component collapses onto tied rows";
        }
        return null;
    }

    // The weight on the one number that holds a majority, if any does: a weighted Boyer-Moore vote, then a count.
    private static double Heaviest(ReadOnlySpan<double> column, double[] weights)
    {
        double leader = 0, lead = 0, total = 0;
        for (int row = 0; row < column.Length; row++)
        {
            lead += column[row] == leader ? weights[row] : -weights[row];
            if (lead < 0)
                (leader, lead) = (column[row], -lead);
        }
        for (int row = 0; row < column.Length; row++)
            total += column[row] == leader ? weights[row] : 0;
        return total;
    }
}
