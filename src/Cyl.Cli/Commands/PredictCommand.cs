using System.CommandLine;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Numerics;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;
using static Cyl.Cli.Commands.PropertyOutput;

namespace Cyl.Cli.Commands;

internal sealed class PredictCommand : CylCommand
{
    private const double TailShare = 0.025;

    private readonly ModelFlags model = new();
    private readonly Option<string[]> atAngle =
        Flag.Repeatable("--at-angle", "A,...", "Predict the value at these angles, in radians.");
    private readonly Option<string[]> atValue =
        Flag.Repeatable("--at-value", "X,...", "Predict the angle at these values.");
    private readonly Option<string[]> quantiles =
        Flag.Repeatable("--quantiles", "P,...", "Quantiles of what is predicted, such as 0.5,0.9.");
    private readonly Option<string[]> densityAt =
        Flag.Repeatable("--density-at", "Y,...", "The density and cdf of what is predicted, here.");
    private readonly Option<string> format = Flag.OneOf("--format", "The form of the output.", "table", "json", "csv");

    public PredictCommand() : base(
        "predict", "Predict the value from the angle, or the angle from the value.",
        "cyl predict --from result.json --at-angle=0,1.5708 --quantiles 0.5,0.9",
        "cyl predict --model JohnsonWehrly --parameters beta=0.5,mu=1,kappa=1.2 --at-value=2,10")
    {
        model.AddTo(this);
        this.AddOptions(atAngle, atValue, quantiles, densityAt, format);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string chosen = parsed.Word(format);
        double[] angles = parsed.Angles(atAngle, terminal);
        double[] values = parsed.Numbers(atValue);
        double[] shares = parsed.Numbers(quantiles);
        bool ofValue = angles.Length > 0;
        if (ofValue == values.Length > 0)
            throw new InputException(
                "Give either --at-angle=A,... to predict the value, or --at-value=X,... to predict the angle.");
        double[] points = ofValue ? parsed.Numbers(densityAt) : parsed.Angles(densityAt, terminal);
        using Services services = model.Plugins.Compose(parsed, terminal);
        Distribution distribution = model.Read(parsed, services, terminal);
        var properties = new DistributionProperties(distribution);

        Prediction[] predictions = model.Guarded<Prediction[]>(parsed, terminal, distribution, () => ofValue
            ? [.. angles.Select(angle => OfValue(angle, properties.ValueGiven(angle), shares, points))]
            : [.. values.Select(value => OfAngle(value, properties.AngleGiven(value), shares, points))]);
        terminal.Out.Write(chosen switch
        {
            "json" => Json.Write(new
            {
                Model = distribution.Model.Name,
                distribution.Parameters,
                Predictions = Array.ConvertAll(predictions, prediction => Fields(prediction, ofValue)),
                Notes = properties.Warnings,
            }),
            "csv" => CsvFormat.Write(Tabulate(predictions, ofValue, isCsv: true)),
            _ => TerminalFormat.Write(Heading(distribution), Tabulate(predictions, ofValue, isCsv: false)),
        });
        foreach (string warning in properties.Warnings)
            terminal.Warn(warning);
        return Exit.Done;
    }

    private static Prediction OfValue(double angle, ValueLaw law, double[] shares, double[] points) =>
        Predict(angle, law.Mean, law.Variance, law.Quantile, shares,
            [.. points.Select(x => new DensityPoint(x, law.Density(x), law.Cdf(x)))]);

    // The angle's quantiles are counted from the point opposite its mean direction, so that the seam never splits the
    // range.
    private static Prediction OfAngle(double value, AngleLaw law, double[] shares, double[] points) =>
        Predict(value, law.MeanDirection, law.MeanResultantLength,
            share => Circle.Wrap(law.Quantile(share, (law.MeanDirection ?? 0) - Math.PI)), shares,
            [.. points.Select(angle => new DensityPoint(angle, law.Density(angle), law.Cdf(angle)))]);

    private static Prediction Predict(
        double given, double? centre, double? spread, Func<double, double> quantile, double[] shares,
        DensityPoint[] points) =>
        new(given, centre, spread, quantile(TailShare), quantile(1 - TailShare),
            [.. shares.Select(p => new QuantilePoint(p, quantile(p)))], points);

    private static object Fields(Prediction row, bool ofValue) => ofValue
        ? new
        {
            Angle = row.Given,
            Mean = row.Centre,
            Variance = row.Spread,
            row.Lower,
            row.Upper,
            MeanExists = row.Centre is not null,
            VarianceExists = row.Spread is not null,
            row.Quantiles,
            row.Points,
        }
        : new
        {
            Value = row.Given,
            MeanDirection = row.Centre,
            MeanResultantLength = row.Spread,
            row.Lower,
            row.Upper,
            row.Quantiles,
            row.Points,
        };

    private static Table Tabulate(Prediction[] predictions, bool ofValue, bool isCsv)
    {
        string[] headings =
        [
            .. ofValue
                ? (string[])[isCsv ? "angle_rad" : "Angle", "Mean", "Variance"]
                : ["Value", "Mean direction", "Mean resultant length"],
            "Lower", "Upper",
            .. predictions[0].Quantiles.Select(point => $"Quantile {Label(point.Probability)}"),
            .. predictions[0].Points.SelectMany(
                point => (string[])[$"Density at {Label(point.At)}", $"Cdf at {Label(point.At)}"]),
        ];
        string title = ofValue ? "The value given the angle (radians)" : "The angle (radians) given the value";
        Column ColumnOf(string heading) => new(isCsv ? heading.ToLowerInvariant().Replace(' ', '_') : heading);
        var table = new Table(title, [.. headings.Select(ColumnOf)]);
        foreach (Prediction row in predictions)
        {
            double?[] figures =
            [
                row.Centre, row.Spread, row.Lower, row.Upper,
                .. row.Quantiles.Select(point => point.Value),
                .. row.Points.SelectMany(point => (double[])[point.Density, point.Cdf]),
            ];
            Cell given = isCsv ? Cell.Exact(row.Given) : Label(row.Given);
            table.Add([given, .. figures.Select(figure => isCsv ? Cell.Exact(figure) : Show(figure))]);
        }
        string range = ofValue ? "between Lower and Upper" : "on the arc upward from Lower to Upper";
        table.Footnotes.Add($"95% of new observations fall {range}, if the parameters are exact.");
        return table;
    }

    /// <summary>
    /// The centre and spread are the value's mean and variance, or the angle's mean direction and resultant length.
    /// </summary>
    private sealed record Prediction(
        double Given, double? Centre, double? Spread, double Lower, double Upper, QuantilePoint[] Quantiles,
        DensityPoint[] Points);
}
