using Cyl.Host;
using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;
using OxyPlot;

namespace Cyl.Reports.Maps;

/// <summary>
/// Some places on an equirectangular map: as the cells of a grid if they form one, and otherwise as dots.
/// </summary>
internal sealed class MapFrame
{
    // A grid may be mostly land, but stations at random have nearly a row and a column each.
    private const double MinFilled = 0.02;

    // The latitudes of a Gaussian grid are not quite evenly spaced.
    private const double OffGrid = 0.05;

    // A map is at most so flat or so tall, and gets a margin to that end.
    private const double MinAspect = 0.3, MaxAspect = 1.1;

    // Arrows stand at least this share of the map's width apart.
    private const double ArrowSpacing = 1.0 / 14;

    private readonly DataPoint[] places;
    private readonly (double Width, double Height)? cell;
    private readonly Scale east, north;
    private readonly double aspect;

    public MapFrame(IReadOnlyList<SiteSummary> sites)
    {
        double west = WesternEnd(sites);
        places = [.. sites.Select(site => new DataPoint(west + Eastward(west, site.Longitude), site.Latitude))];
        double[] columns = [.. places.Select(place => place.X).Distinct().Order()];
        double[] rows = [.. places.Select(place => place.Y).Distinct().Order()];
        (double? across, double? up) = (Spacing(columns), Spacing(rows));
        if (across * up is double && places.Length >= MinFilled * columns.Length * rows.Length
            && places.Length > Math.Max(columns.Length, rows.Length))
            cell = (across!.Value, up!.Value);

        double parallel = Math.Max(0.1, double.CosPi((rows[0] + rows[^1]) / 360));
        double margin = 0.08 * Math.Max((columns[^1] - columns[0]) * parallel, rows[^1] - rows[0]) + 1e-4;
        double width = columns[^1] - columns[0] + (cell?.Width ?? 2 * margin / parallel);
        double height = rows[^1] - rows[0] + (cell?.Height ?? 2 * margin);
        (width, height) =
            (Math.Max(width, height / MaxAspect / parallel), Math.Max(height, width * parallel * MinAspect));
        aspect = height / (width * parallel);
        east = Axis((columns[0] + columns[^1]) / 2, width, "E", "W");
        north = Axis((rows[0] + rows[^1]) / 2, height, "N", "S");
    }

    /// <param name="title">What it shows.</param>
    /// <param name="classes">The class of each place.</param>
    /// <param name="bearings">An arrow for each place, clockwise from north in radians; null for none.</param>
    public Chart Draw(string title, MapClasses classes, IReadOnlyList<double>? bearings = null)
    {
        var chart = new Chart(east, north) { Title = title, PlotHeight = null, Aspect = aspect };
        foreach (IGrouping<int, int> members in Enumerable.Range(0, places.Length).GroupBy(classes.ClassOf)
            .OrderBy(same => same.Key))
        {
            Key key = members.Key < 0 ? new Key("none", Patch: Palette.Bars) : classes.Keys[members.Key];
            IEnumerable<DataPoint> own = members.Select(place => places[place]);
            if (cell is null)
                chart.Dots(own,
                    new Marker(key.Patch!.Value, Palette.Muted, Math.Clamp(60 / Math.Sqrt(places.Length), 1.5, 5.5)));
            else
                chart.Boxes(Runs(own, cell.Value), key.Patch!.Value, new Pen(key.Patch.Value, 0.4));
            if (members.Key < 0)
                chart.Keys.Add(key);
        }
        chart.Keys.InsertRange(0, classes.Keys);
        if (bearings is not null)
        {
            (DataPoint, DataPoint)[] arrows = [.. Arrows(bearings)];
            chart.Strokes(arrows, new Pen(OxyColors.White, 2.6));
            chart.Strokes(arrows, new Pen(Palette.Ink, 1));
        }
        return chart;
    }

    private static double Eastward(double from, double to) => ((to - from) % 360 + 360) % 360;

    // The map begins after the widest gap, so it crosses the date line or the prime meridian where the places do.
    private static double WesternEnd(IReadOnlyList<SiteSummary> sites)
    {
        double[] longitudes =
            [.. sites.Select(site => site.Longitude).Distinct().OrderBy(longitude => Eastward(-180, longitude))];
        double GapBefore(int i) =>
            Math.Round(Eastward(longitudes[(i + longitudes.Length - 1) % longitudes.Length], longitudes[i]), 3);
        return longitudes[Enumerable.Range(0, longitudes.Length).MaxBy(GapBefore)];
    }

    // Null unless all gaps are multiples of the smallest.
    private static double? Spacing(double[] ordered)
    {
        double[] gaps = [.. ordered.Zip(ordered.Skip(1), (low, high) => high - low)];
        double least = gaps.DefaultIfEmpty().Min();
        return least > 0
            && Array.TrueForAll(gaps, gap =>
                Math.Abs(gap / least - Math.Round(gap / least)) < OffGrid * gap / least && gap < 1000 * least)
            ? least
            : null;
    }

    private static Scale Axis(double middle, double length, string positive, string negative)
    {
        string Label(double degrees, int place)
        {
            double signed = Math.Round(Math.IEEERemainder(degrees, 360), 9);
            string side = Math.Abs(signed) is 0 or 180 ? "" : signed > 0 ? positive : negative;
            return $"{Numbers.Fixed(Math.Abs(signed), Math.Max(0, -place))}°{side}";
        }
        (double low, double high) = (middle - length / 2, middle + length / 2);
        return new Scale(low, high, "", Scale.RoundTicks(low, high, Label));
    }

    // Neighbours in a row become one box, which keeps a large grid's page small.
    private static List<Box> Runs(IEnumerable<DataPoint> centres, (double Width, double Height) size)
    {
        List<Box> boxes = [];
        foreach (DataPoint at in centres.OrderBy(centre => centre.Y).ThenBy(centre => centre.X))
        {
            var box =
                new Box(at.X - size.Width / 2, at.X + size.Width / 2, at.Y - size.Height / 2, at.Y + size.Height / 2);
            if (boxes is [.., var last] && last.Y0 == box.Y0 && box.X0 - last.X1 < size.Width / 2)
                boxes[^1] = last with { X1 = box.X1 };
            else
                boxes.Add(box);
        }
        return boxes;
    }

    private IEnumerable<(DataPoint, DataPoint)> Arrows(IReadOnlyList<double> bearings)
    {
        const double Half = 0.33, Barb = 0.25, BarbAngle = 0.5;
        double wide = ArrowSpacing * (east.High - east.Low), tall = ArrowSpacing * (north.High - north.Low) / aspect;
        double Bin(double offset, double least, double? step) => step is double size
            ? Math.Floor(Math.Floor(offset / size) / Math.Ceiling(least / size))
            : Math.Floor(offset / least);
        (double, double) BinOf(int i) =>
            (Bin(places[i].X - east.Low, wide, cell?.Width), Bin(places[i].Y - north.Low, tall, cell?.Height));
        DataPoint Moved(DataPoint from, double bearing, double length) =>
            new(from.X + length * wide * Math.Sin(bearing), from.Y + length * tall * Math.Cos(bearing));
        foreach (int[] near in Enumerable.Range(0, places.Length).GroupBy(BinOf).Select(same => same.ToArray()))
        {
            var middle = new DataPoint(near.Average(i => places[i].X), near.Average(i => places[i].Y));
            int chosen =
                near.MinBy(i => double.Hypot((places[i].X - middle.X) / wide, (places[i].Y - middle.Y) / tall));
            DataPoint centre = cell is null ? places[chosen] : middle, tip = Moved(centre, bearings[chosen], Half);
            yield return (Moved(centre, bearings[chosen], -Half), tip);
            yield return (tip, Moved(tip, bearings[chosen] + BarbAngle, -Barb));
            yield return (tip, Moved(tip, bearings[chosen] - BarbAngle, -Barb));
        }
    }
}
