using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Drawing;

namespace Cyl.Reports.Figures;

/// <summary>The picture of Abe and Ley: contours of a fitted density over the observations.</summary>
internal sealed class DensityFigure(DataLayer backdrop, AngleAxis angle, ValueAxis value)
{
    // The enclosed shares then have a standard error of at most a quarter of a percent.
    private const int Draws = 40_000, Nodes = 161;

    public DensityFigure(Observations data, AngleAxis angle, ValueAxis value)
        : this(
            new DataLayer(angle.Angles, data.Values.ToArray(), data,
                side => angle.Grid(side, value.Tally.Edges(value.Scale, side), value.Scale)),
            angle, value)
    {
    }

    public DataLayer Backdrop => backdrop;

    public string Explanation =>
        "The contours enclose 50%, 80% and 95% of the model's mass, where " +
        $"{(value.Scale.IsLog ? "the density of the angle and the value's logarithm" : "its density")} " +
        $"is highest. {backdrop.Explanation}{value.Beyond}";

    public Figure Draw(DrawnModel model)
    {
        Distribution fitted = model.Distribution.Continuous;
        Observations draws = fitted.Simulate(Draws);
        double[] levels = Levels(fitted, draws);
        var chart = new Chart(angle.Scale, value.Scale) { Title = model.Title };
        backdrop.AddTo(chart);

        Contours.Add(chart, angle.Scale.Grid(Nodes), ValueNodes(), (x, y) => Height(fitted, x, y), levels);

        double outside = (double)Enumerable.Range(0, Draws).Count(i => value.Scale.Place(draws.Values[i]) is < 0 or > 1
            || angle.Scale.Place(angle.Unwrap(draws.Angles[i])) is < 0 or > 1)
            / Draws;
        string remark = "";
        if (outside >= 0.02)
        {
            string[] lost =
                [.. DataLayer.Shares.Where((_, k) => !double.IsFinite(levels[k])).Select(DataLayer.Percent)];
            remark = $"{DataLayer.Percent(outside)} of the model's mass lies beyond the axes"
                + (lost is [] ? "." : $", so it has no {Text.List(lost, "or")} contour.");
        }
        return chart.Draw(
            $"density-{model.Id}", $"The fitted {model.Name} over the data. {Explanation} {remark}".Trim())
            .WithRemark(remark);
    }

    /// <summary>The heights of a law on the figure's grid, and those of its contours.</summary>
    public (double[,] Heights, double[] Levels) Relief(Distribution law)
    {
        double[] levels = Levels(law, law.Simulate(Draws));

        // A component is narrower than the whole, and may be drawn across a page.
        return (Contours.Heights(angle.Scale.Grid(2 * Nodes), ValueNodes(), (x, y) => Height(law, x, y), levels),
            levels);
    }

    private double[] ValueNodes() => Contours.ValueNodes(value.Scale, Nodes);

    /// <summary>The heights of the contours.</summary>
    private double[] Levels(Distribution fitted, Observations draws) =>
        Contours.Levels(Enumerable.Range(0, draws.Count).Select(i => Height(fitted, draws.Angles[i], draws.Values[i])));

    /// <summary>The log-density per unit of the figure's area, up to a constant.</summary>
    private double Height(Distribution fitted, double x, double y) =>
        !value.Scale.IsLog ? fitted.LogDensity(Numerics.Circle.Wrap(x), y)
        : y > 0 ? fitted.LogDensity(Numerics.Circle.Wrap(x), y) + Math.Log(y)
        : double.NegativeInfinity;
}
