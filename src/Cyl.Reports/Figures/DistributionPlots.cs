using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Numerics;
using Cyl.Reports.Drawing;
using OxyPlot;

namespace Cyl.Reports.Figures;

/// <summary>The figures of one distribution. They share their axes, on which the angle runs from −π to π.</summary>
internal sealed class DistributionPlots
{
    // The draws set the contours' heights and the axis, which leaves out this share of the mass at each end.
    private const int Draws = 40_000, Nodes = 241, MaxDots = 2000;
    private const double TailShare = 0.001, Margin = 0.1;

    // An axis is logarithmic if half of the mass would lie in this share of a linear one.
    private const double Crowded = 0.04;

    private static readonly Pen Main = Palette.Pens[0], Limit = new(Palette.Muted, 1, [4, 2]);
    private static readonly Scale AngleScale = new(-Math.PI, Math.PI, "angle (radians)",
        [[new(-Math.PI, "−π"), new(-Math.PI / 2, "−π/2"), new(0, "0"), new(Math.PI / 2, "π/2"), new(Math.PI, "π")]]);

    private readonly DistributionProperties properties;
    private readonly Distribution distribution;
    private readonly Observations draws;
    private readonly Scale valueScale;
    private readonly double[] angles = AngleScale.Grid(Nodes), values;
    private readonly string title;

    public DistributionPlots(DistributionProperties properties, (double From, double To)? range)
    {
        this.properties = properties;
        distribution = properties.Distribution.Continuous;
        draws = distribution.Simulate(Draws);
        title = Title(properties.Distribution.Model, properties.Distribution.Parameters);
        if (range is var (from, to) && !(from < to && double.IsFinite(to - from)))
            throw new InputException(Text.Invariant($"The value's axis must run upward, not from {from} to {to}."));
        valueScale = range is { } ends ? Scale.Linear(ends.From, ends.To, "value") : Covering();
        values = Contours.ValueNodes(valueScale, Nodes);
    }

    private bool IsPositive => distribution.Model.Support == Support.Positive;

    /// <summary>A model's name with some of its parameters.</summary>
    public static string Title(Host.Model model, IReadOnlyDictionary<string, double> parameters) => string.Join(", ",
        parameters.Select(pair => Scale.Signed(Text.Invariant($"{pair.Key}={pair.Value:G3}"))).Prepend(model.Name));

    public Figure Density(Observations? rows)
    {
        var chart = new Chart(AngleScale, valueScale) { Title = title };
        double Height(double angle, double value) =>
            distribution.LogDensity(angle, value) + (valueScale.IsLog ? Math.Log(value) : 0);
        if (rows is not null)
        {
            var dot = new Marker(Palette.Muted, OxyColors.Undefined, rows.Count > MaxDots / 10 ? 1 : 2);
            int stride = (rows.Count - 1) / MaxDots + 1;
            chart.Dots(Enumerable.Range(0, rows.Count).Where(row => row % stride == 0)
                .Select(row => new DataPoint(Circle.Wrap(rows.Angles[row]), rows.Values[row])), dot);
            chart.Keys.Add(new Key(stride == 1 ? "Rows" : Text.Invariant($"One row in {stride}"), Dot: dot));
        }
        double[] levels =
            Contours.Levels(Enumerable.Range(0, Draws).Select(i => Height(draws.Angles[i], draws.Values[i])));
        Contours.Add(chart, angles, values, Height, levels);
        return Finish(chart, "density", "The contours enclose 50%, 80% and 95% of the mass, where " +
            $"{(valueScale.IsLog ? "the density of the angle and the value's logarithm" : "the density")} is highest.");
    }

    public Figure OfAngle() => Marginal(AngleScale, angles, properties.Angle.Density, "density per radian", "angle");

    public Figure OfValue() => valueScale.IsLog
        ? Marginal(valueScale, values, value => value * properties.Value.Density(value),
            "density of the natural logarithm", "value")
        : Marginal(valueScale, values, properties.Value.Density, "density", "value");

    public Figure ValueGivenAngle()
    {
        ValueLaw[] laws = Array.ConvertAll(angles, properties.ValueGiven);
        DataPoint[] Curve(Func<ValueLaw, double?> of) =>
            [.. angles.Zip(laws, (angle, law) => new DataPoint(angle, of(law) ?? double.NaN))];
        bool hasMean = Array.Exists(laws, law => law.Mean is not null);
        var chart = new Chart(AngleScale, valueScale) { Title = title };
        chart.Line(Curve(law => law.Quantile(0.025)), Limit);
        chart.Line(Curve(law => law.Quantile(0.975)), Limit);
        chart.Line(Curve(law => hasMean ? law.Mean : law.Quantile(0.5)), Main);
        chart.Keys.AddRange(
            [new Key(hasMean ? "Mean" : "Median (there is no mean)", Main), new Key("95% of the values", Limit)]);
        return Finish(chart, "value-given-angle", "The value given the angle.");
    }

    public Figure AngleGivenValue()
    {
        double[] inside = Array.FindAll(values, value => value > 0 || !IsPositive);
        AngleLaw[] laws = Array.ConvertAll(inside, properties.AngleGiven);
        double[] directions = Array.ConvertAll(laws, law => law.MeanDirection ?? double.NaN);
        double[] Quantiles(double share) => [.. laws.Zip(directions, (law, mean) =>
            double.IsNaN(mean) ? mean : Circle.Wrap(law.Quantile(share, from: mean - Math.PI)))];
        var chart = new Chart(valueScale, AngleScale) { Title = title };
        chart.Line(BrokenAtSeam(inside, Quantiles(0.25)), Limit);
        chart.Line(BrokenAtSeam(inside, Quantiles(0.75)), Limit);
        chart.Line(BrokenAtSeam(inside, directions), Main);
        if (Array.TrueForAll(directions, double.IsNaN))
            chart.Label("No mean direction", new DataPoint(valueScale.At(0.5), 0));
        chart.Keys.AddRange([new Key("Mean direction", Main), new Key("50% of the angles", Limit)]);
        return Finish(chart, "angle-given-value", "The angle given the value.");
    }

    private static IEnumerable<DataPoint> BrokenAtSeam(double[] at, double[] directions)
    {
        for (int i = 0; i < at.Length; i++)
        {
            if (i > 0 && Math.Abs(directions[i] - directions[i - 1]) > Math.PI / 2)
                yield return DataPoint.Undefined;
            yield return new DataPoint(at[i], directions[i]);
        }
    }

    private Scale Covering()
    {
        double[] sorted = draws.Values.ToArray();
        Array.Sort(sorted);
        double low = sorted[(int)(TailShare * Draws)];
        double high = sorted[(int)((1 - TailShare) * Draws)];
        double margin = Margin * (high - low);
        if (IsPositive && sorted[Draws / 2] - low < Crowded * (high - low))
            return Scale.Log(low, high, "value");
        return Scale.Linear(IsPositive && low < high / 4 ? 0 : low - margin, high + margin, "value");
    }

    private Figure Marginal(Scale scale, double[] grid, Func<double, double> density, string label, string of)
    {
        double[] heights = Array.ConvertAll(grid, at => density(at));

        // The first node is passed over, so that a pole at zero does not flatten the rest.
        double top = heights.Skip(1).Where(height => height > 0 && double.IsFinite(height)).DefaultIfEmpty(1).Max();
        var chart = new Chart(scale, Scale.Linear(0, (1 + Margin) * top, label)) { Title = title };
        chart.Line(grid.Zip(heights, (at, height) => new DataPoint(at, height)), Main);
        return Finish(chart, $"marginal-{of}", $"The marginal density of the {of}.");
    }

    private Figure Finish(Chart chart, string name, string caption) => chart.Draw(name, $"{title}. {caption}");
}
