using Cyl.Host;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Numerics;
using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;
using OxyPlot;

namespace Cyl.Reports.Figures;

/// <summary>
/// The autocorrelation of both Rosenblatt residuals. The sphere has none, so there it is that of the rows themselves.
/// </summary>
internal sealed class AutocorrelationFigure
{
    // Between these, the lags span a few times the rows that are worth one independent row.
    private const int MinLags = 30, MaxLags = 300;

    private readonly ComparisonResult result;
    private readonly Sample rows;
    private readonly int lags;

    public AutocorrelationFigure(ComparisonResult result, Sample sample)
    {
        this.result = result;
        rows = sample.Take([.. Enumerable.Range(0, Math.Min(sample.Count, MaxRows))], null);
        double inflation = sample.Count / (result.Dependence?.EffectiveRows ?? sample.Count);
        lags = Math.Max(1, Math.Min((int)Math.Clamp(3 * inflation, MinLags, MaxLags), rows.Count / 4));
        Explanation = $"How alike {(rows.Points.IsSpherical ? "rows are" : "the residuals are of rows")} that lie so "
            + "many steps apart in one track. Independent rows would mostly stay in the grey band. "
            + "The robust errors allow for what is seen here, unless it lasts for much of the record."
            + (sample.Count > MaxRows ? $" The first {Numbers.Count(MaxRows)} rows are shown." : "");
    }

    public string Explanation { get; }

    private int MaxRows => ResidualFigure.RowsFor(result);

    /// <summary>Whether any track has two rows close enough in time.</summary>
    public bool HasPairs => Curve([.. Enumerable.Range(0, rows.Count).Select(row => (double)row)]).Length > 1;

    public Figure Draw(DrawnModel model)
    {
        RosenblattResiduals residuals = model.Residuals(rows, new ResidualOptions(MaxRows));
        DataPoint[] ofAngle = Curve(residuals.AngleCoordinates()), ofValue = Curve(residuals.ValueScores());
        Chart chart = Plot(model.ResidualTitle, ("Angle", ofAngle), ("Value given the angle", ofValue));
        return chart.Draw($"autocorrelation-{model.Id}", $"{model.Name}. {Explanation}").WithRemark("");
    }

    public Figure DrawRows()
    {
        Observations points = rows.Points;
        DataPoint[] ofDirection =
            Curve([.. Enumerable.Range(0, points.Dimension).Select(axis => points.Component(axis).ToArray())]);
        Chart chart = Plot("", ("Direction", ofDirection), ("Value", Curve(points.Values.ToArray())));
        return chart.Draw("autocorrelation", Explanation).WithRemark("");
    }

    private Chart Plot(
        string title, (string Name, DataPoint[] Points) direction, (string Name, DataPoint[] Points) value)
    {
        DataPoint[] all = [.. direction.Points, .. value.Points];
        double band = NormalLaw.Quantile(0.975) / Math.Sqrt(rows.Count);
        double end = all.Select(point => point.X).Append(1).Max();
        double lowest = all.Select(point => point.Y).Append(-band).Min() - 0.05;
        string step = result.Data.Times?.StepInWords is { } usual ? $" of {usual}" : "";
        var chart = new Chart(Scale.Linear(0, end, $"Lag, in steps{step}"), Scale.Linear(lowest, 1, "Autocorrelation"))
        {
            Title = title,
        };
        chart.Polygon([new(0, -band), new(end, -band), new(end, band), new(0, band)], Palette.Faint);
        chart.Line(direction.Points, Palette.Pens[1]);
        chart.Line(value.Points, Palette.Pens[0]);
        chart.Keys.AddRange([new(direction.Name, Palette.Pens[1]), new(value.Name, Palette.Pens[0]),
            new("95% band", Patch: Palette.Faint)]);
        return chart;
    }

    private DataPoint[] Curve(params double[][] columns)
    {
        long spacing = rows.Order.UsualSpacing();
        double[] correlations = Autocorrelation.Of(columns, rows.Order, spacing, lags);
        return [.. correlations.Select((height, lag) => new DataPoint(lag * spacing, height))
            .Where(point => !double.IsNaN(point.Y))];
    }
}
