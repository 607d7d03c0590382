using Cyl.Host;
using Cyl.Reports.Drawing;

namespace Cyl.Reports.Figures;

/// <summary>The regression of the value on the angle, and of the angle on the value.</summary>
internal sealed class RegressionFigures(Observations data, AngleAxis angle, ValueAxis value)
{
    private const string Bands = "The bands hold the central 50% and 95% of new observations under the fitted model; "
        + "they are not confidence bands.";

    private readonly Regression ofValue = new(
        (angle.Scale, value.Scale), angle.Angles, data.Values.ToArray(), data,
        angle.IsWholeTurn ? angle.Sectored(Bins(data)) : angle.Tally.Edges(angle.Scale, Bins(data)), isCircular: false);

    private readonly Regression ofAngle = new((value.Scale, angle.Scale), data.Values.ToArray(), angle.Angles, data,
        value.Tally.Edges(value.Scale, Bins(data)), isCircular: true);

    public string OfValueExplanation => $"The mean of {value.Name} at each angle. {Bands} {ofValue.Explanation}";

    public string OfAngleExplanation =>
        $"The mean direction at each value of {value.Name}. {Bands} {ofAngle.Explanation}";

    public Figure OfValue(DrawnModel model)
    {
        (double At, ValueLaw Law)[] laws = [.. angle.Scale.Grid(121)
            .Select(at => (at, model.Properties.ValueGiven(Numerics.Circle.Wrap(at))))];
        bool hasMean = laws.All(one => one.Law.Mean is not null);
        Spread[] curve =
        [
            .. laws.Select(one => new Spread(one.At, hasMean ? one.Law.Mean!.Value : one.Law.Quantile(0.5),
            Array.ConvertAll(Regression.Probabilities, one.Law.Quantile))),
        ];
        string remark = (hasMean ? "" : "The model has no mean, so the curve is its median. ")
            + Gaps(curve.Count(one => !one.IsKnown), curve.Length);
        return Finish(ofValue.Draw(model.Title, hasMean ? "Mean" : "Median", curve), $"value-on-angle-{model.Id}",
            model, OfValueExplanation, remark);
    }

    public Figure OfAngle(DrawnModel model)
    {
        int uniform = 0;
        Spread At(double at)
        {
            AngleLaw law = model.Properties.AngleGiven(at);
            uniform += law.MeanDirection is null ? 1 : 0;
            return law.MeanDirection is double mean && double.IsFinite(mean)
                ? new Spread(at, mean, Array.ConvertAll(
                    Regression.Probabilities, probability => law.Quantile(probability, mean - Math.PI)))
                : new Spread(at, double.NaN, []);
        }

        bool isPositive = model.Distribution.Model.Support == Support.Positive;
        List<Spread> curve = [.. value.Scale.Grid(101).Select(at => at == 0 ? value.Scale.High / 500 : at)
            .Where(at => at > 0 || !isPositive).Select(At)];

        // Where two modes trade places the mean direction swings fast, and needs more points.
        for (int i = 1; i < curve.Count; i++)
        {
            (double from, double to) = (value.Scale.Place(curve[i - 1].At), value.Scale.Place(curve[i].At));
            if (to - from > 5e-4 && Math.Abs(Numerics.Circle.Wrap(curve[i].Centre - curve[i - 1].Centre)) > 0.15)
                curve.Insert(i--, At(value.Scale.At((from + to) / 2)));
        }
        string remark = (uniform > 0 ? "Where the curve is missing, the model has no mean direction. " : "")
            + Gaps(curve.Count(one => !one.IsKnown) - uniform, curve.Count);
        return Finish(ofAngle.Draw(model.Title, "Mean direction", curve), $"angle-on-value-{model.Id}", model,
            OfAngleExplanation, remark);
    }

    private static int Bins(Observations data) => data.TotalWeight < 2000 ? 12 : 18;

    private static string Gaps(int unknown, int all) =>
        unknown == all ? throw new InputException("its regression could not be computed") : unknown > 0
            ? "The curve is missing where the model has too little density."
            : "";

    private static Figure Finish(Chart chart, string name, DrawnModel model, string explanation, string remark) =>
        chart.Draw(name, $"{model.Name}. {explanation} {remark}".Trim()).WithRemark(remark.Trim());
}
