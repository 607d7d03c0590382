namespace Cyl.Host;

/// <summary>
/// Refuses a component that has too few rows to its name, or mostly tied ones. Such a one can have a true maximum, which owes its height
/// to chance or to rounding. A density that has gone all the way is for <see cref="Spikes"/> to find, as in any model.
/// </summary>
internal static class Collapse
{
    private const int RowsPerParameter = 2;

    // A component with this share of its rows on one number is on its way to a spike there.
    private const double LargestTie = 0.8;

    /// <summary>What a collapse looks like under <c>--rounded</c>, where it cannot raise the likelihood without bound.</summary>
    public static Cause WithinCells { get; } = Objection("a component is too narrow or too steep for its cells to be integrated");

    /// <summary>The fewest rows that a component may rest on.</summary>
    public static int FewestRows(Model component) => RowsPerParameter * component.Parameters.Count;

    /// <summary>The objection to these free parameters of a mixture or a chain, or null.</summary>
    public static Cause? In(Problem problem, RegimeModel model, double[] parameters)
    {
        var filter = StateFilter.Of(model, model.Layout.IsChain ? problem.Sample : problem.Sample.Pooled);
        Regimes regimes = model.Layout.Unpack(problem.Model.Restriction.Expand(parameters));
        return double.IsFinite(filter.Run(regimes)) ? In(filter, model.Component, regimes, new double[filter.Sample.Count]) : null;
    }

    /// <summary>The same for a filter that has been run on these regimes. <paramref name="counts"/> is room for a number a row.</summary>
    public static Cause? In(StateFilter filter, Model component, Regimes regimes, double[] counts)
    {
        Observations rows = filter.Sample.Points;
        for (int k = 0; k < filter.Count; k++)
        {
            double total = filter.Observed(k, counts);
            if (!(total >= FewestRows(component)))
                return Objection(Text.Invariant($"a component rests on fewer than {FewestRows(component)} rows"));

            if (HasMostlyTies(filter.Sample, counts, total))
                return Objection("a component collapses onto tied rows");
            if ((component.Plugin as IFitGuard)?.Objection(regimes.Components[k], Members(rows, counts)) is { } objection)
                return new Cause(CauseCode.Objection, objection);
        }
        return null;
    }

    /// <summary>Whether some component of a filter's last run has mostly tied rows.</summary>
    public static bool HasTies(StateFilter filter, double[] counts)
    {
        for (int k = 0; k < filter.Count; k++)
        {
            double total = filter.Observed(k, counts);
            if (HasMostlyTies(filter.Sample, counts, total))
                return true;
        }
        return false;
    }

    private static Cause Objection(string clause) => new(CauseCode.Spike, $"at every maximum found, {clause}");

    // On the sphere, rows that share their first coordinate exactly are as good as tied.
    private static bool HasMostlyTies(Sample sample, double[] counts, double total)
    {
        // Only a density can grow without bound, so a coordinate that lies in a cell is never a tie.
        double[] Exact(Func<RowCell, Interval> coordinate) => sample.Cells is null
            ? counts
            : [.. counts.Select((count, row) => coordinate(sample.CellOf(row)).IsExact ? count : 0)];

        Observations rows = sample.Points;
        return Heaviest(rows.Values, Exact(cell => cell.Value)) > LargestTie * total
            || Heaviest(rows.IsSpherical ? rows.Component(0) : rows.Angles, Exact(cell => cell.Angle)) > LargestTie * total;
    }

    // The weight on the one number that holds a majority, if any does: a weighted Boyer-Moore vote, then a count.
    private static double Heaviest(ReadOnlySpan<double> column, double[] weights)
    {
        double leader = 0, lead = 0, total = 0;
        for (int row = 0; row < column.Length; row++)
        {
            lead += column[row] == leader ? weights[row] : -weights[row];
            if (lead >= 0)
                continue;
            leader = column[row];
            lead = -lead;
        }
        for (int row = 0; row < column.Length; row++)
            total += column[row] == leader ? weights[row] : 0;
        return total;
    }

    // A plugin's guard takes whole rows, so it is shown a draw of as many as the component has.
    private static Observations Members(Observations rows, double[] counts)
    {
        (int[] members, double[] times) = RowDraws.Spread(counts, (int)StateVectors.Total(counts));
        return rows.Take(members, times);
    }
}
