using Cyl.Host.Fitting.Verification;
using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// Refuses a component that is responsible for too few rows, or mostly for tied ones. Such a component can have a true
/// maximum, which is spurious: it owes its likelihood to chance or to rounding. <see cref="Spikes"/> finds a density
/// that has collapsed entirely, as in any model.
/// </summary>
internal static class DegenerateComponents
{
    private const int RowsPerParameter = 2;

    // A component with this share of its rows on one number is collapsing onto it.
    private const double MaxTiedShare = 0.8;

    /// <summary>The form that a collapse takes under <c>--rounded</c>, where the likelihood is bounded.</summary>
    public static Cause WithinCells { get; } =
        Objection("a component is too narrow or too steep for its cells to be integrated");

    /// <summary>The fewest rows that a component may be responsible for.</summary>
    public static int MinRows(Model component) => RowsPerParameter * component.Parameters.Count;

    /// <summary>The objection to these free parameters of a mixture or a chain, or null.</summary>
    public static Cause? In(Problem problem, double[] parameters)
    {
        var model = (RegimeModel)problem.Model.Plugin;
        var filter = StateFilter.Of(model, problem.Summed);
        RegimeParameters regimes = model.Layout.Unpack(problem.Model.Restriction.Expand(parameters));
        return double.IsFinite(filter.Run(regimes))
            ? In(filter, model.Component, regimes, new double[filter.Sample.Count])
            : null;
    }

    /// <summary>The same after a filter's run on these regimes. <paramref name="counts"/> is working space.</summary>
    public static Cause? In(StateFilter filter, Model component, RegimeParameters regimes, double[] counts)
    {
        for (int k = 0; k < filter.Count; k++)
        {
            double total = filter.Responsibilities(k, counts);
            if (!(total >= MinRows(component)))
                return Objection(Text.Invariant($"a component rests on fewer than {MinRows(component)} rows"));
            if (HasMostlyTies(filter.Sample, counts, total))
                return Objection("a component collapses onto tied rows");
            var guard = component.Plugin as IFitGuard;
            if (guard?.Objection(regimes.Components[k], Members(filter.Sample.Points, counts)) is { } objection)
                return new Cause(CauseCode.Objection, objection);
        }
        return null;
    }

    /// <summary>Whether some component of a filter's last run has mostly tied rows.</summary>
    public static bool HasTies(StateFilter filter, double[] counts) => Enumerable.Range(0, filter.Count)
        .Any(k => HasMostlyTies(filter.Sample, counts, filter.Responsibilities(k, counts)));

    private static Cause Objection(string clause) => new(CauseCode.Spike, $"at every maximum found, {clause}");

    private static bool HasMostlyTies(Sample sample, double[] counts, double total)
    {
        // Only a density can grow without bound, so a coordinate that lies in a cell is never a tie.
        double[] Exact(Func<RowCell, Interval> coordinate) => sample.Cells is null
            ? counts
            : [.. counts.Select((count, row) =>
                sample.CellOf(row) is var cell && cell != RowCell.Zero && coordinate(cell).IsExact ? count : 0)];

        Observations rows = sample.Points;
        return MajorityWeight(rows.Values, Exact(cell => cell.Value)) > MaxTiedShare * total
            || MajorityWeight(Spikes.Directions(rows), Exact(cell => cell.Angle)) > MaxTiedShare * total;
    }

    // The weight on the one number that holds a majority, if any does: a weighted Boyer-Moore vote, then a count.
    private static double MajorityWeight(ReadOnlySpan<double> column, double[] weights)
    {
        double leader = 0, lead = 0, total = 0;
        for (int row = 0; row < column.Length; row++)
        {
            lead += column[row] == leader ? weights[row] : -weights[row];
            if (!(lead >= 0))
                (leader, lead) = (column[row], -lead);
        }
        for (int row = 0; row < column.Length; row++)
            total += column[row] == leader ? weights[row] : 0;
        return total;
    }

    // A plugin's guard takes whole rows, so it is shown a draw of as many as the component has.
    private static Observations Members(Observations rows, double[] counts)
    {
        (int[] members, double[] times) = EvenRows.Systematic(counts, (int)Vectors.Sum(counts));
        return rows.Take(members, times);
    }
}
