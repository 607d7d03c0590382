using Cyl.Host;
using Cyl.Numerics;
using OxyPlot;

namespace Cyl.Reports;

/// <summary>The autocorrelation of both Rosenblatt residuals.</summary>
internal sealed class AutocorrelationFigure
{
    private const int MostRows = 10_000, FewestLags = 30, MostLags = 300;

    private readonly ComparisonResult result;
    private readonly Sample rows;
    private readonly int lags;

    public AutocorrelationFigure(ComparisonResult result, Sample sample)
    {
        this.result = result;
        rows = sample.Take([.. Enumerable.Range(0, Math.Min(sample.Count, MostRows))], null);
        double inflation = sample.Size / (result.Dependence?.EffectiveRows ?? sample.Size);
        lags = Math.Max(1, Math.Min((int)Math.Clamp(3 * inflation, FewestLags, MostLags), rows.Count / 4));
        Explanation = "How alike the residuals are of rows that lie so many steps apart in one track. Independent rows would mostly stay in "
            + "the grey band. The robust errors allow for what is seen here, unless it lasts for much of the record."
            + (sample.Count > MostRows ? $" They are of the first {Numbers.Count(MostRows)} rows." : "");
    }

    public string Explanation { get; }

    public Figure Draw(Subject model)
    {
        Recording recording = rows.Recording.AsSeenIn(rows.Count).For(model.Distribution.Model.Support);
        var residuals = RosenblattResiduals.Of(model.Distribution, rows, recording, RandomStream.Residuals.Open(result.Options.Seed));
        if (residuals.Angle.Concat(residuals.Value).Any(double.IsNaN))
            throw new InputException(residuals.Warnings is [var cause, ..] ? cause : "its residuals could not be computed");

        // The angle's residual lies on a circle, so its cosine and sine are taken together.
        DataPoint[] ofAngle = Curve([.. residuals.Angle.Select(u => Math.Cos(Math.Tau * u))], [.. residuals.Angle.Select(u => Math.Sin(Math.Tau * u))]);
        DataPoint[] ofValue = Curve([.. residuals.Value.Select(v => NormalLaw.Quantile(Math.Clamp(v, 1e-6, 1 - 1e-6)))]);
        if (ofValue.Length < 2)
            throw new InputException("no track has two rows close enough in time");
        double band = ChiSquare.NormalQuantile / Math.Sqrt(rows.Count), end = ofValue[^1].X;
        double lowest = Math.Min(ofAngle.Concat(ofValue).Min(point => point.Y), -band) - 0.05;
        var chart = new Chart(Scale.Linear(0, end, "Lag, in steps"), Scale.Linear(lowest, 1, "Autocorrelation")) { Title = model.Title };
        chart.Polygon([new(0, -band), new(end, -band), new(end, band), new(0, band)], Palette.Faint);
        chart.Line(ofAngle, Palette.Pens[1]);
        chart.Line(ofValue, Palette.Pens[0]);
        chart.Keys.AddRange([new("Angle", Palette.Pens[1]), new("Value given the angle", Palette.Pens[0]), new("95% band", Patch: Palette.Faint)]);
        return chart.Draw($"autocorrelation-{model.Id}", $"{model.Name}. {Explanation}");
    }

    private DataPoint[] Curve(params double[][] columns)
    {
        long spacing = rows.Order.UsualSpacing();
        double[] correlations = Autocorrelation.Of(columns, rows.Order, spacing, lags);
        return [.. correlations.Select((correlation, lag) => new DataPoint(lag * spacing, correlation)).Where(point => !double.IsNaN(point.Y))];
    }
}
