using Cyl.Host;
using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;
using OxyPlot;

namespace Cyl.Reports.Figures;

/// <summary>
/// The figures of a model on the sphere, all about the data's mean direction. Its marginals come from its own draws and
/// density.
/// </summary>
internal sealed class SphereFigures
{
    private const int Draws = 200_000, MapNodes = 101, ValueNodes = 96;
    private readonly Observations data;
    private readonly ValueAxis value;
    private readonly double[] centre, east = [], north = [];
    private readonly double reach, labelSide;
    private readonly Scale distances;
    private readonly Regression regression;
    private readonly DataLayer? backdrop;

    public SphereFigures(Observations data, ValueAxis value)
    {
        (this.data, this.value) = (data, value);
        centre = [.. Enumerable.Range(0, data.Dimension)
            .Select(axis => Enumerable.Range(0, data.Count).Sum(row => data.Weight(row) * data.Component(axis)[row]))];
        double length = Math.Sqrt(Dot(centre, centre));
        centre = length > 1e-9 ? Array.ConvertAll(centre, part => part / length) : Direction(data, 0);
        double[] degrees = Distances(data);
        reach = Math.Clamp(1.15 * degrees.Max(), 1e-4, 180);
        distances = Scale.Linear(0, reach, "Distance from the mean direction (degrees)");
        distances = reach < 100
            ? distances
            : distances with { Choices = [Scale.Multiples(0, reach, 30, tick => Numbers.Fixed(tick, 0))] };
        regression = new Regression(
            (distances, value.Scale), degrees, data.Values.ToArray(), data, distances.Grid(13), isCircular: false);
        if (!HasMap)
            return;
        (double sin, double cos) = Math.SinCos(Math.Atan2(centre[1], centre[0]));
        (east, north) = ([-sin, cos, 0], [-centre[2] * cos, -centre[2] * sin, double.Hypot(centre[0], centre[1])]);
        DataPoint[] points = [.. Enumerable.Range(0, data.Count).Select(row => Project(Direction(data, row)))];
        double[] radii = [.. Rings.Select(Radius)];
        int Covered(int side) => points
            .Take(DataLayer.MaxDots)
            .Where(point => Math.Abs(point.X) < 0.12 * Radius(reach))
            .Count(point => radii.Any(radius => Math.Abs(point.Y - side * radius) < 0.06 * Radius(reach)));
        labelSide = Covered(-1) <= Covered(1) ? -1 : 1;
        backdrop = new DataLayer(
            [.. points.Select(point => point.X)], [.. points.Select(point => point.Y)], data,
            side => new CellGrid(MapAxis.Grid(side + 1), MapAxis.Grid(side + 1), MapAxis));
    }

    /// <summary>Only the ordinary sphere can be mapped.</summary>
    public bool HasMap => data.Dimension == 3;

    public string MapExplanation => "An equal-area map of the directions, centred on their mean (longitude "
        + $"{Degrees(Math.Atan2(centre[1], centre[0]))}, latitude {Degrees(Math.Asin(centre[2]))}), with higher "
        + "latitudes upward and higher longitudes to the right. Rings give the distance from the centre. "
        + $"The contours enclose 50%, 80% and 95% of the model's directions. {backdrop!.Explanation}";

    public string RegressionExplanation =>
        $"The mean of {value.Name} at each distance from the data's mean direction, from {Numbers.Count(Draws)} draws "
            + $"of the fitted model. The bands hold the central 50% and 95% of them. {regression.Explanation}";

    private IEnumerable<double> Rings =>
        (reach >= 100 ? [45, 90, 135] : distances.Ticks(110, isHorizontal: false).Select(tick => tick.Value))
            .Where(ring => ring > 0 && ring <= reach);

    private Scale MapAxis => Scale.Hidden(-1.04 * Radius(reach), 1.04 * Radius(reach));

    /// <summary>The density of the value, as a difference quotient of its draws' distribution function.</summary>
    public double[] ValueDensity(DrawnModel model, double[] grid)
    {
        var draws = new Tally(model.Distribution.Simulate(3 * Draws).Values, []);
        return Array.ConvertAll(grid, at =>
        {
            double place = value.Scale.Place(at);
            double from = value.Scale.At(Math.Max(place - 0.012, 0));
            double to = value.Scale.At(place + 0.012);
            return draws.Between(from, to) / draws.Total / (to - from);
        });
    }

    public Figure Regression(DrawnModel model)
    {
        Observations draws = model.Distribution.Simulate(Draws);
        double[] degrees = Distances(draws);
        IEnumerable<Spread> curve =
            from row in Enumerable.Range(0, Draws)
            where degrees[row] <= reach
            group row by (int)(degrees[row] / reach * 20) into ring
            where ring.Count() >= 200
            orderby ring.Key
            let values = ring.Select(row => draws.Values[row]).ToArray()
            select new Spread(ring.Average(row => degrees[row]), values.Average(),
                Array.ConvertAll(Figures.Regression.Probabilities, new Tally(values, []).Quantile));
        return regression.Draw(model.Title, "Mean", curve)
            .Draw($"value-on-distance-{model.Id}", $"{model.Name}. {RegressionExplanation}").WithRemark("");
    }

    public Figure Map(DrawnModel model)
    {
        Observations draws = model.Distribution.Simulate(10_000);
        Func<double[], double> height = DirectionDensity(model.Distribution, new Tally(draws.Values, []));
        double[] levels =
            Contours.Levels(Enumerable.Range(0, draws.Count).Select(row => height(Direction(draws, row))));
        var chart = new Chart(MapAxis, MapAxis) { Title = model.Title, PlotHeight = null };
        backdrop!.AddTo(chart);
        foreach (double ring in Rings)
            chart.Line(Ring(Radius(ring)), new Pen(Palette.Grey(0xC0), 0.8));
        Contours.Add(chart, MapAxis.Grid(MapNodes), MapAxis.Grid(MapNodes), (x, y) => height(Unproject(x, y)), levels);

        // A white ring hides what the square grid holds beyond the rim.
        chart.Polygon([.. Ring(1.012 * Radius(reach)), .. Ring(2 * Radius(reach)).Reverse()], OxyColors.White);
        chart.Line(Ring(Radius(reach)), new Pen(Palette.Muted, 0.8));
        foreach (double ring in Rings)
        {
            chart.Label(Numbers.Exact(Math.Round(ring, 8)) + "°", new DataPoint(0, labelSide * Radius(ring)),
                colour: Palette.Muted, isBacked: true);
        }
        double outside = (double)Distances(draws).Count(degrees => degrees > reach) / draws.Count;
        string remark = outside >= 0.02 ? $"{DataLayer.Percent(outside)} of the model's mass lies beyond the map." : "";
        return chart.Draw($"directions-{model.Id}", $"{model.Name}. {MapExplanation} {remark}".Trim())
            .WithRemark(remark);
    }

    /// <summary>
    /// The log of the density integrated over the value, by the trapezoid rule: in the value's logarithm, if it is
    /// positive.
    /// </summary>
    internal static Func<double[], double> DirectionDensity(Distribution fitted, Tally draws)
    {
        bool isLog = fitted.Model.Support == Support.Positive;
        (double low, double high) = isLog
            ? (Math.Log(draws.Lowest), Math.Log(draws.Highest))
            : (draws.Lowest, draws.Highest);
        double[] nodes = Scale.Hidden(low - 0.05 * (high - low), high + 0.05 * (high - low)).Grid(ValueNodes),
            values = isLog ? Array.ConvertAll(nodes, Math.Exp) : nodes;
        return direction => Math.Log(
            values.Sum(at => Math.Exp(fitted.LogDensity(direction, at)) * (isLog ? at : 1)) * (nodes[1] - nodes[0]));
    }

    private static string Degrees(double radians) =>
        Scale.Signed(Numbers.Fixed(double.RadiansToDegrees(radians), 1)) + "°";

    // Lambert's azimuthal projection.
    private static double Radius(double degrees) => 2 * Math.Sin(double.DegreesToRadians(degrees) / 2);

    private static IEnumerable<DataPoint> Ring(double radius) => Scale.Hidden(0, Math.Tau).Grid(145)
        .Select(turn => new DataPoint(radius * Math.Cos(turn), radius * Math.Sin(turn)));

    private static double[] Direction(Observations rows, int row) =>
        [.. Enumerable.Range(0, rows.Dimension).Select(axis => rows.Component(axis)[row])];

    private static double Dot(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum();

    private double[] Distances(Observations rows)
    {
        var cosines = new double[rows.Count];
        for (int axis = 0; axis < centre.Length; axis++)
        {
            for (int row = 0; row < cosines.Length; row++)
                cosines[row] += centre[axis] * rows.Component(axis)[row];
        }
        return Array.ConvertAll(cosines, cosine => double.RadiansToDegrees(Math.Acos(Math.Clamp(cosine, -1, 1))));
    }

    private DataPoint Project(double[] direction)
    {
        double turn = Math.Atan2(Dot(direction, north), Dot(direction, east)),
            radius = Math.Sqrt(Math.Max(0, 2 - 2 * Dot(direction, centre)));
        return new DataPoint(radius * Math.Cos(turn), radius * Math.Sin(turn));
    }

    // The whole rim is one point, opposite the centre. Beyond it the map repeats what lies just inside.
    private double[] Unproject(double x, double y)
    {
        double radius = double.Hypot(x, y), kept = Math.Min(radius, 1.99), squared = kept * kept;
        double across = radius == 0 ? 0 : Math.Sqrt(1 - squared / 4) * kept / radius;
        return [.. Enumerable.Range(0, 3)
            .Select(axis => (1 - squared / 2) * centre[axis] + across * (x * east[axis] + y * north[axis]))];
    }
}
