using Cyl.Host;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;
using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;
using MathNet.Numerics.Distributions;
using OxyPlot;

namespace Cyl.Reports.Figures;

/// <summary>A normal Q-Q plot of both Rosenblatt residuals.</summary>
internal sealed class ResidualFigure
{
    // Dots closer than this along the horizontal axis would only cover each other.
    private const double Spacing = 0.07;

    private static readonly Marker ofAngle = new(OxyColors.Undefined, Palette.Vermilion, 2.4),
        ofValue = new(Palette.Deep, OxyColors.Undefined, 1.8);
    private readonly ComparisonResult result;
    private readonly Sample sample;
    private readonly double seam, reach;
    private readonly int count;
    private readonly List<int> ranks = [];
    private readonly DataPoint[] band;

    public ResidualFigure(ComparisonResult result, Sample sample, AngleAxis angle)
    {
        (this.result, this.sample, seam) = (result, sample, angle.Start);
        count = (int)Math.Min(sample.Size, MaxRows);
        for (int rank = 0; rank < count; rank++)
        {
            if (rank == 0 || count <= 60 || Expected(rank) - Expected(ranks[^1]) >= Spacing)
                ranks.Add(rank);
        }
        reach = Expected(count - 1) + 1.6;

        // The i-th of n uniform numbers follows a beta law.
        DataPoint Bound(int rank, double probability) =>
            new(Expected(rank), NormalLaw.Quantile(Beta.InvCDF(rank + 1, count - rank, probability)));
        band = [.. ranks.Select(rank => Bound(rank, 0.025)), .. ranks.Select(rank => Bound(rank, 0.975)).Reverse()];
    }

    private int MaxRows => RowsFor(result);

    /// <summary>The most rows whose residuals are drawn. With covariates each needs integrals of its own.</summary>
    public static int RowsFor(ComparisonResult result) =>
        result.Models.Any(model => model.Design is not null) ? 2000 : 10_000;

    public string Explanation => "Normal Q-Q plots of the Rosenblatt residuals: of the angle, counted from the seam of "
        + "the angle axis, and of the value given "
        + "the angle. If the model is right, both follow the diagonal. The grey band holds 95% of independent "
            + "residuals at each place; "
        + "it is a guide, not a test."
        + (result.HasChain
            ? " Those of a hidden Markov model are one step ahead: of each row under its law given the rows before it."
            : "")
        + (sample.Size > MaxRows ? $" They are of {Numbers.Count(MaxRows)} rows, evenly spread." : "")
        + (result.Options.Bootstrap == 0 && !result.IsSeries ? " --bootstrap 999 gives a test." : "");

    public Figure Draw(DrawnModel model)
    {
        // Counted from the seam, the ends of the plot show the tails of the angle's law.
        RosenblattResiduals residuals = model.Residuals(sample, new(MaxRows, Circle.Wrap(seam), MayBeRough: false));
        double[] angles = Scores(residuals.Angle), values = Scores(residuals.Value);

        double end = reach - 1.3, edge = 0.97 * reach;
        var chart = new Chart(Scale.Linear(-end, end, "Normal quantile"),
            Scale.Linear(-reach, reach, "Residual, as a normal score"))
        { Title = model.ResidualTitle };
        chart.Polygon(band, Palette.Faint);
        chart.Line([new(-end, -end), new(end, end)], new Pen(Palette.Muted, 0.8));
        foreach ((double[] scores, Marker marker) in new[] { (angles, ofAngle), (values, ofValue) })
            chart.Dots(
                ranks.Select(rank => new DataPoint(Expected(rank), Math.Clamp(scores[rank], -edge, edge))), marker);
        chart.Keys.AddRange([new("Angle", Dot: ofAngle), new("Value given the angle", Dot: ofValue),
            new("95% band", Patch: Palette.Faint)]);

        int beyond = angles.Concat(values).Count(score => Math.Abs(score) > edge);
        string remark = string.Join(' ', residuals.Warnings.Take(1).Concat(beyond == 0
            ? []
            : [$"{Text.Count(beyond, "residual")} beyond the axis {(beyond == 1 ? "is" : "are")} drawn at its end."]));
        string rounding = residuals.IsRandomized ? " Rounded rows were spread at random over their cells." : "";
        return chart.Draw($"residuals-{model.Id}", $"{model.Name}. {Explanation}{rounding} {remark}".Trim())
            .WithRemark(remark);
    }

    private static double[] Scores(IEnumerable<double> shares) =>
        [.. shares.Select(share => NormalLaw.Quantile(Math.Clamp(share, 1e-15, 1 - 1e-15))).Order()];

    private double Expected(int rank) => NormalLaw.Quantile((rank + 0.625) / (count + 0.25));
}
