using Cyl.Host;
using Cyl.Host.Samples;
using OxyPlot;

namespace Cyl.Reports.Figures.Effects;

/// <summary>The rows' own figures in the bins of a covariate. A bin with too few rows gets NaN.</summary>
/// <param name="sample">The rows.</param>
/// <param name="axis">Has the bins.</param>
/// <param name="states">Null for a model without states.</param>
/// <param name="isIncluded">Chooses the rows, such as those of one level of another covariate.</param>
internal sealed class BinnedRows(Sample sample, CovariateAxis axis, RowStates? states, Func<int, bool> isIncluded)
{
    private const double MinRows = 5;

    /// <param name="state">Counts each row by its probability of this state; null counts all alike.</param>
    public DataPoint[] Values(int? state) => Means(row => In(state, row), sample.ValueOf);

    /// <inheritdoc cref="Values"/>
    public DataPoint[] Directions(int? state)
    {
        double Weight(int row) => sample.CellOf(row).HasAngle ? In(state, row) : 0;
        return
        [
            .. Means(Weight, row => sample.Points.Sin[row]).Zip(Means(Weight, row => sample.Points.Cos[row]),
                (sin, cos) => new DataPoint(sin.X, Math.Atan2(sin.Y, cos.Y))),
        ];
    }

    public DataPoint[] Shares(int state) => Means(_ => 1, row => In(state, row));

    /// <summary>Along the most likely path. A row's covariates drive the transition into it.</summary>
    public DataPoint[] Transitions(int from, int to)
    {
        bool Follows(int row) => row > 0 && sample.Order.PlaceOf(row - 1) is var (track, step)
            && sample.Order.PlaceOf(row) == (track, step + 1);
        return Means(row => Follows(row) && states!.MostLikely[row - 1] == from ? 1 : 0, row =>
            states!.MostLikely[row] == to ? 1 : 0);
    }

    private double In(int? state, int row) => state is int k ? states!.Chances(k)[row] : 1;

    private DataPoint[] Means(Func<int, double> weightOf, Func<int, double> of) => Array.ConvertAll(axis.Bins, bin =>
    {
        double total = 0, place = 0, sum = 0;
        foreach (int row in bin.Where(isIncluded))
        {
            double weight = sample.Points.Weight(row) * weightOf(row);
            (total, place, sum) = (total + weight, place + weight * axis.Places[row], sum + weight * of(row));
        }

        return total >= MinRows ? new DataPoint(place / total, sum / total) : DataPoint.Undefined;
    });
}
