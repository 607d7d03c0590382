using Cyl.Host;
using Cyl.Reports.Figures;

namespace Cyl.Reports;

/// <summary>Figures of a model itself, at given parameters.</summary>
public static class DistributionFigures
{
    /// <summary>The density's contours, both marginal densities and both regressions.</summary>
    /// <param name="properties">The distribution's. Its warnings tell of any gap in a curve.</param>
    /// <param name="rows">Observations to show under the contours; null for none.</param>
    /// <param name="values">The ends of the value's axis; null to cover nearly all the mass.</param>
    /// <exception cref="InputException">The ends are wrong, or the density is not a number somewhere.</exception>
    public static IReadOnlyList<Figure> Draw(
        DistributionProperties properties, Observations? rows = null, (double From, double To)? values = null)
    {
        var portrait = new DistributionPlots(properties, values);
        return [portrait.Density(rows), portrait.OfAngle(), portrait.OfValue(), portrait.ValueGivenAngle(),
            portrait.AngleGivenValue()];
    }

    /// <summary>The squared correlation: a curve over one parameter, or contours over two.</summary>
    public static Figure Correlation(SummaryGrid grid) => CorrelationFigure.Draw(grid);
}
