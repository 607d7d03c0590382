using System.CommandLine;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;
using static Cyl.Cli.Commands.PropertyOutput;

namespace Cyl.Cli.Commands;

internal sealed class PredictCommand : CylCommand
{
    private const double TailShare = 0.025;

    private readonly Argument<string?> file = new("FILE")
    {
        Description =
            "New rows in the fit's own columns: each gets the value given its angle, or the reverse, or its means.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> unit =
        Flag.Single("--unit", "deg|rad|hours|deg10", "The unit of the FILE's angles. Default: the fit's.");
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
        "predict", "Predict the value from the angle, the angle from the value, or both from covariates.",
        "cyl predict --from result.json --at-angle=0,1.5708 --quantiles 0.5,0.9",
        "cyl predict --from result.json --given temp=10,site=north",
        "cyl predict --from result.json new_rows.csv --format csv",
        "cyl predict --model JohnsonWehrly --parameters beta=0.5,mu=1,kappa=1.2 --at-value=2,10")
    {
        Arguments.Add(file);
        model.AddTo(this);
        this.AddOptions(atAngle, atValue, quantiles, densityAt, unit, format);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string chosen = parsed.Word(format);
        double[] angles = parsed.Angles(atAngle, terminal);
        double[] values = parsed.Numbers(atValue);
        double[] shares = parsed.Numbers(quantiles);
        bool ofValue = angles.Length > 0;
        double[] points = ofValue ? parsed.Numbers(densityAt) : parsed.Angles(densityAt, terminal);
        const string Either =
            "Give either --at-angle=A,... to predict the value, or --at-value=X,... to predict the angle.";
        if (ofValue && values.Length > 0)
            throw new InputException(Either);

        using Services services = model.Plugins.Compose(parsed, terminal);
        ChosenModel fit = model.Read(parsed, services, terminal);
        NewRows? rows = ReadRows(parsed, fit, hasPoints: angles.Length + values.Length > 0);
        double[]? own = rows?.Angles ?? rows?.Values;
        (int Setting, double At)[] asked;
        if (rows is null)
        {
            double[] given = ofValue ? angles : values;
            asked = [.. Enumerable.Range(0, fit.Settings.Count).SelectMany(_ => given, (setting, at) => (setting, at))];
        }
        else
        {
            (fit, asked) = Complete(fit, rows, own);
            ofValue = rows.Angles is not null;
        }
        bool wantsMeans = rows is null ? asked.Length == 0 : own is null;
        if (wantsMeans && (!fit.HasCovariates || shares.Length + points.Length > 0))
            throw new InputException(Either);

        List<string> notes = fit.Notes();
        IEnumerable<Prediction> At(IGrouping<int, (int Setting, double At)> wanted)
        {
            Distribution law = fit.At(wanted.Key);
            var properties = new DistributionProperties(law);

            // An interval for each of many rows would cost several predictions.
            ParameterResult? Fitted(Func<DistributionProperties, double?> centre) => fit.HasCovariates && rows is null
                ? FittedMeans.OfFigure(
                    law, fit.Row, moved => centre(new DistributionProperties(moved)), isAngle: !ofValue)
                : null;
            Prediction One(double at) => ofValue
                ? OfValue(at, properties.ValueGiven(at), shares, points) with
                {
                    Fitted = Fitted(moved => moved.ValueGiven(at).Mean),
                }
                : OfAngle(at, properties.AngleGiven(at), shares, points) with
                {
                    Fitted = Fitted(moved => moved.AngleGiven(at).MeanDirection),
                };
            Dictionary<double, Prediction> found =
                wanted.Select(pair => pair.At).Distinct().ToDictionary(at => at, One);
            notes.AddRange([.. properties.Warnings.Except(notes)]);
            return wanted.Select(pair => found[pair.At] with { Setting = wanted.Key });
        }

        T Guarded<T>(Func<T> work) => model.Guarded(parsed, terminal, fit.Fitted, work);
        MeansOutput? means = wantsMeans ? Guarded(() => new MeansOutput(fit)) : null;
        Prediction[] predictions = wantsMeans
            ? []
            : Guarded(() => asked.GroupBy(pair => pair.Setting).SelectMany(At).ToArray());
        Table TableOf(bool isCsv) => means?.ToTable(isCsv) ?? Tabulate(predictions, fit, ofValue, isCsv);
        terminal.Out.Write(chosen switch
        {
            "json" => Json.Write(new
            {
                Model = fit.Fitted.Model.Name,
                fit.Fitted.Parameters,
                Predictions = predictions.Select(
                    (prediction, place) => Fields(prediction, fit, ofValue, fit.Lines?[place]))
                    .ToArray(),
                Means = means?.Fields(),
                Notes = notes,
            }),
            "csv" => CsvFormat.Write(TableOf(isCsv: true)),
            _ => TerminalFormat.Write(Heading(fit.Fitted), TableOf(isCsv: false)),
        });
        notes.ForEach(terminal.Warn);
        return Exit.Done;
    }

    // The rows that lack nothing. Without covariates they share one setting.
    private static (ChosenModel Fit, (int Setting, double At)[] Asked) Complete(
        ChosenModel fit, NewRows rows, double[]? own)
    {
        int[] complete = [.. Enumerable.Range(0, rows.Lines.Length).Where(row =>
            !double.IsNaN(own?[row] ?? 0) && rows.Covariates.Columns.All(column => !double.IsNaN(column.Values[row])))];
        if (complete.Length == 0)
            throw new InputException("Every row of the FILE lacks its angle, its value or a covariate.");
        bool hasOwn = rows.Covariates.Columns.Length > 0;
        ChosenModel onRows = fit with
        {
            Given = hasOwn ? rows.Covariates.Take(complete) : null,
            Lines = Array.ConvertAll(complete, row => rows.Lines[row]),
        };
        return (onRows, own is null ? [] : [.. complete.Select((row, place) => (hasOwn ? place : 0, own[row]))]);
    }

    private NewRows? ReadRows(ParseResult parsed, ChosenModel fit, bool hasPoints)
    {
        AngleUnit? stated = parsed.GetValue(unit) is { } name ? InputFlags.ParseUnit(name) : null;
        if (parsed.GetValue(file) is not { } path)
            return stated is null
                ? null
                : throw new InputException("--unit is for a FILE. Other angles are in radians.");
        if (hasPoints || fit.Given is not null)
            throw new InputException(
                "A FILE has its own rows, so it cannot go with --at-angle, --at-value or --given.");
        NewRows rows =
            DataReader.ReadNewRows(path, ModelCatalog.CovariatesIn(fit.Fitted.Model.Name), fit.Saved?.Data, stated);
        if (rows.Angles is not null && stated is null
            && fit.Saved?.NoteDetails.Any(note => note.Kind == NoteCode.UnitAssumed) == true)
            throw new InputException("The unit of the fit's own angles was in doubt, so that of the new ones is not "
                + "clear. Give --unit deg, or another.");
        return rows;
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

    private static OrderedDictionary<string, object?> Fields(Prediction row, ChosenModel fit, bool ofValue, int? line)
    {
        OrderedDictionary<string, object?> fields = new()
        {
            [ofValue ? "angle" : "value"] = row.Given,
            [ofValue ? "mean" : "meanDirection"] = row.Centre,
            [ofValue ? "variance" : "meanResultantLength"] = row.Spread,
            ["lower"] = row.Lower,
            ["upper"] = row.Upper,
        };
        if (ofValue)
            (fields["meanExists"], fields["varianceExists"]) = (row.Centre is not null, row.Spread is not null);
        (fields["quantiles"], fields["points"]) = (row.Quantiles, row.Points);
        if (fit.HasCovariates)
            (fields["given"], fields["fittedMean"]) = (fit.Entries(row.Setting), row.Fitted);
        if (line is not null)
            fields["line"] = line;
        return fields;
    }

    private static Table Tabulate(Prediction[] predictions, ChosenModel fit, bool ofValue, bool isCsv)
    {
        bool hasIntervals = Array.Exists(predictions, row => row.Fitted?.Interval is not null);
        string[] headings =
        [
            .. ofValue
                ? (string[])[isCsv ? "angle_rad" : "Angle", "Mean", "Variance"]
                : ["Value", "Mean direction", "Mean resultant length"],
            "Lower", "Upper",
            .. predictions[0].Quantiles.Select(point => $"Quantile {Label(point.Probability)}"),
            .. predictions[0].Points.SelectMany(
                point => (string[])[$"Density at {Label(point.At)}", $"Cdf at {Label(point.At)}"]),
        .. hasIntervals ? (string[])["Mean lower", "Mean upper"] : [],
        ];
        string title = ofValue ? "The value given the angle (radians)" : "The angle (radians) given the value";
        Column ColumnOf(string heading) => new(isCsv ? heading.ToLowerInvariant().Replace(' ', '_') : heading);
        var table = new Table(title, [.. MeansOutput.Columns(fit), .. headings.Select(ColumnOf)])
        {
            KeyColumns = MeansOutput.Columns(fit).Count() + 1,
        };
        foreach ((int place, Prediction row) in predictions.Index())
        {
            double?[] figures =
            [
                row.Centre, row.Spread, row.Lower, row.Upper,
                .. row.Quantiles.Select(point => point.Value),
                .. row.Points.SelectMany(point => (double[])[point.Density, point.Cdf]),
            ];
            Cell given = isCsv ? Cell.Exact(row.Given) : Label(row.Given);
            double?[] ends = hasIntervals ? [row.Fitted?.AsShown().Lower, row.Fitted?.AsShown().Upper] : [];
            table.Add(
            [
                .. MeansOutput.Cells(fit, row.Setting, place, isCsv),
                given,
                .. figures.Select(figure => isCsv ? Cell.Exact(figure) : Show(figure)),
                .. ends.Select(end => isCsv || end is null ? Cell.Exact(end) : Show(end)),
            ]);
        }
        string range = ofValue ? "between Lower and Upper" : "on the arc upward from Lower to Upper";
        table.Footnotes.Add($"95% of new observations fall {range}, if the parameters are exact.");
        if (hasIntervals)
            table.Footnotes.Add(
                $"Mean lower and Mean upper bound a {fit.Saved!.Options.LevelInWords} interval for the mean itself.");
        return table;
    }

    /// <summary>
    /// The centre and spread are the value's mean and variance, or the angle's mean direction and resultant length.
    /// </summary>
    private sealed record Prediction(
        double Given, double? Centre, double? Spread, double Lower, double Upper, QuantilePoint[] Quantiles,
        DensityPoint[] Points)
    {
        /// <summary>Its row among the given covariates.</summary>
        public int Setting { get; init; }

        /// <summary>The centre with its interval, for a model with covariates.</summary>
        public ParameterResult? Fitted { get; init; }
    }
}
