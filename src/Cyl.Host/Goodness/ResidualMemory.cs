using Cyl.Host.Samples;

namespace Cyl.Host.Goodness;

/// <summary>The serial correlation that a hidden Markov model leaves in its one-step residuals.</summary>
/// <param name="LagOne">The larger of the angle's and the value's, by size.</param>
/// <param name="Statistic">Box and Pierce's for both, which is χ² with 2 degrees of freedom if none is left.</param>
internal sealed record ResidualMemory(double LagOne, double Statistic)
{
    public double PValue => Math.Exp(-Statistic / 2);

    /// <summary>From the residuals of all rows in this order; null if no two rows are neighbours.</summary>
    public static ResidualMemory? Of(RosenblattResiduals residuals, RowOrder order)
    {
        long spacing = order.UsualSpacing();
        int breaks = Enumerable.Range(0, order.Segments.Length).Count(part => order.DistanceBefore(part) > spacing);
        double Correlation(params double[][] columns) => Autocorrelation.Of(columns, order, spacing, lags: 1)[1];

        double angle = Correlation(residuals.AngleCoordinates()), value = Correlation(residuals.ValueScores());

        // The angle's correlation is the mean of two, and so has half the variance.
        double statistic = (order.Count - breaks) * (2 * angle * angle + value * value);
        return double.IsFinite(statistic) ? new(Math.Abs(angle) > Math.Abs(value) ? angle : value, statistic) : null;
    }
}
