using System.CommandLine;
using System.Globalization;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Cli.Commands;

internal sealed class DensityCommand : CylCommand
{
    private readonly Argument<string?> file =
        new("FILE") { Description = "A file of points, instead of --at.", Arity = ArgumentArity.ZeroOrOne };
    private readonly ModelFlags model = new();
    private readonly Option<string[]> at =
        Flag.Repeatable("--at", "ANGLE,VALUE", "A point, in radians. On the sphere: X1,X2,...,VALUE.");
    private readonly Option<string> format = Flag.OneOf("--format", "The form of the output.", "table", "json", "csv");
    private readonly InputFlags input = new();

    public DensityCommand() : base(
        "density", "Evaluate a model's log-density, per radian and per unit of the value.",
        "cyl density --model JohnsonWehrly --parameters beta=0.5,mu=1,kappa=1.2 --at=1.5,2",
        "cyl density --from result.json examples/periwinkle.csv --format csv")
    {
        Arguments.Add(file);
        model.AddTo(this);
        this.AddOptions(at, format);
        input.AddTo(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string chosen = parsed.Word(format);
        using Services services = model.Plugins.Compose(parsed, terminal);
        ChosenModel fit = model.Read(parsed, services, terminal);
        Distribution distribution = fit.At(0);
        (Observations points, Covariates? covariates) = (parsed.GetValue(file), parsed.GetValue(at) ?? []) switch
        {
            (null, [_, ..] given) => AtEachSetting(Points(given, distribution.Model.SphereDimension), fit.Settings),
            (string path, []) => FromFile(path, fit, services.Reader, parsed, terminal),
            _ => throw new InputException("Give either --at=ANGLE,VALUE or a FILE of points."),
        };
        distribution.Model.CheckGiven(covariates ?? fit.Settings).ForEach(terminal.Warn);
        double[] densities =
            model.Guarded(parsed, terminal, distribution, () => distribution.LogDensities(points, covariates));
        CovariateColumn[] shown = fit.Settings.Count > 1 ? covariates!.OwnColumns() : [];
        if (Array.Exists(densities, double.IsNaN))
            terminal.Warn(
                $"{distribution.Model.Name} returned NaN at {Text.Count(densities.Count(double.IsNaN), "point")}.");

        if (chosen == "json")
        {
            OrderedDictionary<string, object?> Point(double logDensity, int row)
            {
                OrderedDictionary<string, object?> fields = new()
                {
                    [points.IsSpherical ? "direction" : "angle"] =
                        points.IsSpherical ? PointColumns.Direction(points, row) : points.Angles[row],
                    ["value"] = points.Values[row],
                    ["logDensity"] = logDensity,
                };
                if (shown.Length > 0)
                    fields["given"] = shown.ToDictionary(column => column.Name, column => column.EntryAt(row));
                return fields;
            }

            var answer = new { Model = distribution.Model.Name, Points = densities.Select(Point).ToArray() };
            terminal.Out.Write(Json.Write(answer));
            return Exit.Done;
        }
        void Line(IEnumerable<string> cells) => terminal.Out.WriteLine(
            chosen == "csv" ? string.Join(',', cells) : string.Concat(cells.Select(cell => $" {cell,15}")));
        Line([.. PointColumns.Names(points), "log_density", .. shown.Select(column => Csv.Row(column.Name))]);
        for (int row = 0; row < points.Count; row++)
        {
            double[] numbers = [.. PointColumns.Direction(points, row), points.Values[row], densities[row]];
            Line(numbers.Select(number => number.ToString(chosen == "csv" ? "R" : "G9", CultureInfo.InvariantCulture))
                .Concat(shown.Select(column => Csv.Row([column.EntryAt(row)]))));
        }
        return Exit.Done;
    }

    private static Observations Points(string[] given, int? dimension)
    {
        string form = dimension is null ? "ANGLE,VALUE" : $"{dimension} coordinates and a value";
        double[] Parse(string point) => point.Split(',') is var parts && parts.Length == (dimension ?? 1) + 1
            ? Array.ConvertAll(parts, part => Flag.Number(part, "--at"))
            : throw new InputException($"--at takes {form}, not '{point}'.");
        double[][] rows = Array.ConvertAll(given, Parse);
        double[] Column(int index) => Array.ConvertAll(rows, row => row[index]);
        if (dimension is not int size)
            return Observations.OnCircle(Column(0), Column(1));
        double[] lengths = Array.ConvertAll(rows, row => row[..size].Aggregate(0.0, double.Hypot));
        double[] Normalized(int axis) => [.. Column(axis).Zip(lengths, (x, length) => x / length)];
        return lengths.Contains(0)
            ? throw new InputException("--at has a direction of length zero.")
            : Observations.OnSphere([.. Enumerable.Range(0, size).Select(Normalized)], Column(size));
    }

    private static (Observations, Covariates?) AtEachSetting(Observations points, Covariates settings)
    {
        int[] pairs = [.. Enumerable.Range(0, points.Count * settings.Count)];
        return settings.Count == 1
            ? (points, null)
            : (new Sample(points).Take(Array.ConvertAll(pairs, pair => pair % points.Count), null).Points,
                settings.Take(Array.ConvertAll(pairs, pair => pair / points.Count)));
    }

    private (Observations, Covariates?) FromFile(
        string path, ChosenModel fit, IDataSetReader reader, ParseResult parsed, Terminal terminal)
    {
        ReadOptions options = fit.ToRead(input.Read(parsed));
        if (options.Rounded is not null)
            throw new InputException("--rounded is for fitting: a density is evaluated at exact points.");
        DataSet data = reader.ReadPoints(path, options, terminal.Cancellation);
        foreach (string note in data.Notes)
            terminal.Warn(note);
        return (data.Observations, data.Sample.Covariates);
    }
}
