using Cyl.Host;
using Cyl.Reports.Drawing;
using OxyPlot;

namespace Cyl.Reports.Figures.Effects;

/// <summary>One fitted figure along a covariate, and the same figure in bins of the rows.</summary>
/// <param name="Label">Its name in the legend.</param>
/// <param name="Colour">That of its state or level.</param>
/// <param name="Fitted">At each point of the axis; null where it does not exist.</param>
/// <param name="Observed">NaN for a bin that has none.</param>
internal sealed record EffectCurve(string Label, OxyColor Colour, ParameterResult?[] Fitted, DataPoint[] Observed);

/// <summary>Draws curves in their confidence bands, or for a factor as points with bars.</summary>
internal static class EffectChart
{
    private const byte BandOpacity = 48;

    // The points of several curves stand this share of a level apart in all, so that their bars do not hide one
    // another.
    private const double Dodge = 0.4;

    // Curves of one colour differ by their dashes.
    private static readonly double[]?[] Dashes = [null, [6, 3], [1.5, 2], [8, 2.5, 1.5, 2.5]];

    /// <param name="title">The heading.</param>
    /// <param name="axis">The covariate.</param>
    /// <param name="curves">In radians, for directions.</param>
    /// <param name="scaleOf">Makes the upright axis for a range.</param>
    public static Chart Of(string title, CovariateAxis axis, EffectCurve[] curves, Func<double, double, Scale> scaleOf)
    {
        double? centre = curves.SelectMany(curve => curve.Fitted).FirstOrDefault(found => found is not null)
            is { Period: not null } first
            ? first.Estimate
            : null;
        Band[][] bands = Array.ConvertAll(curves, curve => Bands(axis, curve, centre));
        DataPoint[][] dots = [.. curves.Zip(bands, (curve, band) => Dots(curve, band, isAngle: centre is not null))];

        // A band may widen without bound where the rows end, and must not flatten the curves.
        double[] heights = [.. bands.SelectMany(band => band.Select(point => point.Estimate))
            .Concat(dots.SelectMany(some => some.Select(dot => dot.Y))).Where(double.IsFinite)];
        (double low, double high) = (heights.Min(), heights.Max());
        double room = Math.Max(high - low, 0.05 * Math.Abs(high) + 1e-12);
        IEnumerable<Band> known = bands.SelectMany(band => band)
            .Where(point => double.IsFinite(point.Lower + point.Upper));
        low = Math.Max(low - room, known.Select(point => point.Lower).Append(low).Min());
        high = Math.Min(high + room, known.Select(point => point.Upper).Append(high).Max());
        double margin = 0.05 * Math.Max(high - low, room);
        var chart = new Chart(axis.Scale, scaleOf(low - margin, high + margin)) { Title = title };
        for (int i = 0; i < curves.Length; i++)
        {
            var pen = new Pen(curves[i].Colour, 1.8,
                Dashes[curves.Take(i).Count(other => other.Colour == curves[i].Colour) % Dashes.Length]);
            double shift = axis.Levels is null ? 0 : Dodge * ((i + 0.5) / curves.Length - 0.5);
            Add(chart, [.. bands[i].Select(point => point with { At = point.At + shift })], pen,
                isFactor: axis.Levels is not null);
            double beside = shift + (axis.Levels is null ? 0 : Dodge / 3 / curves.Length);
            chart.Dots(dots[i].Select(dot => new DataPoint(dot.X + beside, dot.Y)),
                new Marker(OxyColors.White, curves[i].Colour, 2.4));
            chart.Keys.Add(new Key(curves[i].Label, pen));
        }

        chart.Keys.Add(new Key("Data", Dot: new Marker(OxyColors.White, Palette.Ink, 2.4)));
        return chart;
    }

    private static void Add(Chart chart, Band[] band, Pen pen, bool isFactor)
    {
        if (isFactor)
        {
            chart.Line(
                band.SelectMany(point =>
                    (DataPoint[])[new(point.At, point.Lower), new(point.At, point.Upper), DataPoint.Undefined]),
                pen);
            chart.Dots(
                band.Select(point => new DataPoint(point.At, point.Estimate)).Where(dot => dot.IsDefined()),
                new Marker(pen.Colour, OxyColors.Undefined, 3));
            return;
        }

        chart.Polygon(
            [
                .. band.Select(point => new DataPoint(point.At, point.Lower)),
                .. band.Select(point => new DataPoint(point.At, point.Upper)).Reverse(),
            ],
            OxyColor.FromAColor(BandOpacity, pen.Colour));
        chart.Line(band.Select(point => new DataPoint(point.At, point.Estimate)), pen);
    }

    // A direction is followed across the seam, from the turn on which the first curve begins.
    private static Band[] Bands(CovariateAxis axis, EffectCurve curve, double? last)
    {
        var band = new Band[curve.Fitted.Length];
        for (int i = 0; i < band.Length; i++)
        {
            ParameterResult found = curve.Fitted[i]?.AsShown() ?? new() { Estimate = double.NaN };
            band[i] = new Band(axis.PlaceOf(i), found.Estimate, found.Lower ?? double.NaN, found.Upper ?? double.NaN);
            if (last is not double near || double.IsNaN(found.Estimate))
                continue;

            double arc = band[i].Upper - band[i].Lower, half = (arc < 0 ? arc + Math.Tau : arc) / 2;
            last = near + Numerics.Circle.Wrap(found.Estimate - near);
            band[i] = new Band(band[i].At, last.Value, last.Value - half, last.Value + half);
        }

        return band;
    }

    private static DataPoint[] Dots(EffectCurve curve, Band[] band, bool isAngle)
    {
        double Near(DataPoint dot) => band.Where(point => !double.IsNaN(point.Estimate))
            .OrderBy(point => Math.Abs(point.At - dot.X)).FirstOrDefault().Estimate;
        return
        [
            .. curve.Observed.Where(dot => dot.IsDefined()).Select(
                dot => isAngle ? new DataPoint(dot.X, Near(dot) + Numerics.Circle.Wrap(dot.Y - Near(dot))) : dot),
        ];
    }

    private readonly record struct Band(double At, double Estimate, double Lower, double Upper);
}
