using Cyl.Host.Properties;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>
/// The values in an arc of directions. A figure is null if it does not exist, and NaN if it could not be computed.
/// </summary>
/// <param name="Centre">The middle of the arc, in radians from 0 to 2π.</param>
/// <param name="Share">The probability of the arc.</param>
/// <param name="Mean">The mean of the values in it.</param>
/// <param name="MeanCube">The mean of their cubes, which a flow's energy follows.</param>
public sealed record Sector(double Centre, double Share, double? Mean, double? MeanCube)
{
    private const int Max = 360;

    // Below this the mean cube differs from the cubed mean by rounding alone.
    private const double MinLogRatio = 1e-12;

    // The logs of 1 / shape between which every ratio above that one, and within floating point, is met.
    private const double LowestLogPower = -16, HighestLogPower = 7;

    /// <summary>The shape k of the Weibull with this mean and mean cube; null if there is none.</summary>
    public double? WeibullShape
    {
        get
        {
            if (Mean is not double mean || MeanCube is not double cube || mean <= 0 || cube <= 0)
                return null;
            double logRatio = Math.Log(cube) - 3 * Math.Log(mean);
            if (double.IsNaN(logRatio))
                return double.NaN;
            return logRatio < MinLogRatio
                ? null
                : Math.Exp(-Bisection.Solve(LogRatioAt, logRatio, LowestLogPower, HighestLogPower));
        }
    }

    /// <summary>That Weibull's scale A, in the unit of the value.</summary>
    public double? WeibullScale =>
        WeibullShape is double shape ? Mean / Math.Exp(Special.LogGamma(1 + 1 / shape)) : null;

    /// <summary>
    /// A sample's equal sectors, the first centred on zero. A row on an edge is in the sector that begins there. A row
    /// in a cell is shared among the sectors that it overlaps, at the middle of its range; a sector with a row of an
    /// open class has no means.
    /// </summary>
    /// <exception cref="InputException">The count is not from 1 to 360, or the rows are spherical.</exception>
    public static IReadOnlyList<Sector> Of(DataSet data, int count) => data.Sample.Points.IsSpherical
        ? throw new InputException("Sectors are for rows with a single angle.")
        : SampleSectors.Of(data.Sample, count);

    /// <summary>The width of each of so many sectors.</summary>
    /// <exception cref="InputException">The count is out of range.</exception>
    internal static double Width(int count) => count is >= 1 and <= Max
        ? Math.Tau / count
        : throw new InputException(Text.Invariant($"The number of sectors must be from 1 to {Max}, not {count}."));

    private static double LogRatioAt(double logPower) =>
        Special.LogGamma(1 + 3 * Math.Exp(logPower)) - 3 * Special.LogGamma(1 + Math.Exp(logPower));
}
