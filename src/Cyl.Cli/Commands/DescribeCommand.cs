using System.CommandLine;
using System.Globalization;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports;
using Cyl.Reports.Formats;
using Cyl.Reports.Pages;

namespace Cyl.Cli.Commands;

internal sealed class DescribeCommand : CylCommand
{
    private const string Averaged = "The model's figures are averaged over the covariates of these rows, and good to "
        + "two or three digits. Those of its states are at the covariates' means. --given takes it at one setting.";

    private readonly Argument<string?> file =
        new("FILE") { Description = "Data to set beside the model.", Arity = ArgumentArity.ZeroOrOne };
    private readonly ModelFlags model = new();
    private readonly Option<string[]> moments =
        Flag.Repeatable("--moments", "N:M,...", "The moments E[X^N cos M*angle] and E[X^N sin M*angle].");
    private readonly Option<string[]> quantiles =
        Flag.Repeatable("--quantiles", "P,...", "Quantiles of the value, such as 0.05,0.95.");
    private readonly Option<string[]> atAngle =
        Flag.Repeatable("--at-angle", "A,...", "The angle's density and cdf here, in radians.");
    private readonly Option<string[]> atValue =
        Flag.Repeatable("--at-value", "X,...", "The value's density and cdf here.");
    private readonly Option<string> sectors =
        Flag.Single("--sectors", "N", "Each sector's share, mean, mean cube and Weibull.");
    private readonly FigureFlags portrait = new();
    private readonly Option<string> format = Flag.OneOf("--format", "The form of the output.", "table", "json", "csv");
    private readonly InputFlags input = new();

    public DescribeCommand() : base(
        "describe", "Show a model's moments, marginal laws, sectors and figures.",
        "cyl describe --model WeiSSVM --parameters alpha=2,beta=0.5,mu=1,kappa=1.2,lambda=0.6",
        "cyl describe --from result.json examples/periwinkle.csv --moments 3:0,2:1",
        "cyl describe --from result.json examples/periwinkle.csv --sectors 12 --figures figures",
        "cyl describe --model JohnsonWehrly --parameters beta=1,mu=0 --over kappa=0:5")
    {
        Arguments.Add(file);
        model.AddTo(this);
        this.AddOptions(moments, quantiles, atAngle, atValue, sectors, format);
        portrait.AddTo(this);
        input.AddTo(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string chosen = parsed.Word(format);
        Sweep[] sweeps = portrait.Sweeps(parsed);
        ReportFiles? files = portrait.Files(parsed, parsed.GetValue(file));
        (double, double)? valueRange = portrait.ValueRange(parsed);
        using Services services = model.Plugins.Compose(parsed, terminal);
        ChosenModel fit = model.Read(parsed, services, terminal, sweeps);
        if (fit.Settings.Count > 1)
            return DescribeEach(parsed, terminal, fit, chosen, asksForMore: sweeps.Length > 0 || files is not null);
        if (chosen == "csv" && (parsed.Count(sectors) is null) == (sweeps.Length == 0))
            throw new InputException("--format csv writes one table, so it needs either --sectors or --over.");

        Distribution distribution = fit.At(0);
        DataSet? data = ReadData(parsed, fit, services.Reader, terminal);
        if (data is not null && (data.Observations.Count > 0 || parsed.Count(sectors) is null))
            data = data.Beside(distribution.Model.Support, fit.Saved?.Data);
        bool isAveraged = data is not null && fit is { HasCovariates: true, Given: null };
        bool hasPoint = HasPoint(parsed, sweeps);
        T Guarded<T>(Func<T> work) => model.Guarded(parsed, terminal, distribution, work);

        SummaryGrid? grid = sweeps.Length == 0
            ? null
            : Guarded(() => new SummaryGrid(distribution, sweeps, terminal.Cancellation));
        List<Figure> drawn = files is null || grid is null ? [] : [DistributionFigures.Correlation(grid)];
        string[] notes = [.. isAveraged ? [Averaged] : fit.Notes(), .. grid?.Warnings ?? []];
        if (grid is not null && !hasPoint)
        {
            terminal.Out.Write(GridOutput.Alone(grid, chosen));
        }
        else
        {
            var properties =
                new DistributionProperties(isAveraged ? Guarded(() => distribution.AveragedOver(data!)) : distribution);
            Description description = Guarded(() => Describe(parsed, terminal, distribution, properties, data)) with
            {
                Grid = grid,
                Means = fit.HasCovariates && !isAveraged ? Guarded(() => new MeansOutput(fit)) : null,
            };
            if (files is not null)
                drawn.AddRange(Guarded(() => DistributionFigures.Draw(properties, data?.Observations, valueRange)));
            notes = [.. data?.Notes ?? [], .. properties.Warnings, .. notes];
            terminal.Out.Write(description.Write(chosen, notes));
        }
        foreach (string note in notes)
            terminal.Warn(note);
        if (files is not null)
            terminal.Error.Write(TerminalFormat.Wrap($"Wrote {files.Write(drawn)}."));
        return Exit.Done;
    }

    private int DescribeEach(ParseResult parsed, Terminal terminal, ChosenModel fit, string chosen, bool asksForMore)
    {
        if (asksForMore || AsksForPoint(parsed))
            throw new InputException(
                "For a file of covariates, describe gives the fitted means. For more, give one row with --given.");

        List<string> notes = fit.Notes();
        MeansOutput means = model.Guarded(parsed, terminal, fit.Fitted, () => new MeansOutput(fit));
        terminal.Out.Write(chosen switch
        {
            "json" =>
                Json.Write(new { Model = fit.Fitted.Model.Name, fit.Fitted.Parameters, Means = means.Fields(), notes }),
            "csv" => CsvFormat.Write(means.ToTable(isCsv: true)),
            _ => TerminalFormat.Write(PropertyOutput.Heading(fit.Fitted), means.ToTable()),
        });
        notes.ForEach(terminal.Warn);
        return Exit.Done;
    }

    private bool AsksForPoint(ParseResult parsed) =>
        parsed.GetValue(file) is not null
        || portrait.ValueRange(parsed) is not null
        || ((Option[])[moments, quantiles, atAngle, atValue, sectors]).Any(flag => parsed.GetResult(flag) is not null);

    // Whether every parameter has a value of its own, beside any range.
    private bool HasPoint(ParseResult parsed, Sweep[] sweeps)
    {
        if (Array.Find(sweeps, sweep => !model.Gives(parsed, sweep.Parameter)) is not { } unset)
            return true;
        if (AsksForPoint(parsed))
            throw new InputException(
                $"All but --over describes the model at one point, so --parameters needs {unset.Parameter} too.");
        return false;
    }

    private Description Describe(
        ParseResult parsed, Terminal terminal, Distribution distribution, DistributionProperties properties,
        DataSet? data)
    {
        (int Power, int Harmonic)[] orders = parsed.Entries(moments) is [_, ..] given
            ? [.. given.Select(Orders)]
            : [(0, 1), (0, 2), (1, 1), (2, 0)];
        double[] shares = parsed.Numbers(quantiles) is [_, ..] asked ? asked : [0.025, 0.25, 0.5, 0.75, 0.975];
        (double[] angles, double[] values) = (parsed.Angles(atAngle, terminal), parsed.Numbers(atValue));
        Figures Collect(MomentSummary summary, Func<int, int, JointMoment> moment, Func<double, double> quantile) =>
            new(summary, [.. orders.Select(order => moment(order.Power, order.Harmonic))],
                [.. shares.Select(p => new QuantilePoint(p, quantile(p)))]);

        // A table of classes has sectors, but no points to take moments of.
        SampleProperties? sample = data?.Observations is { Count: > 0 } rows
            ? new SampleProperties(rows) { Zeros = data.Summary.Zeros ?? 0 }
            : null;
        return new Description(
            distribution, Collect(properties.Summary(), properties.Moment, properties.Value.Quantile),
            [.. angles.Select(
                angle => new DensityPoint(angle, properties.Angle.Density(angle), properties.Angle.Cdf(angle)))],
            [.. values.Select(
                value => new DensityPoint(value, properties.Value.Density(value), properties.Value.Cdf(value)))])
        {
            Data = data?.Summary,
            Sample = sample is null ? null : Collect(sample.Summary(), sample.Moment, sample.Quantile),
            Sectors = parsed.Count(sectors) is int count ? new SectorOutput(properties, data, count) : null,
        };
    }

    private static (int Power, int Harmonic) Orders(string entry) => entry.Split(':') is [string n, string m]
        && int.TryParse(n, CultureInfo.InvariantCulture, out int power)
        && int.TryParse(m, CultureInfo.InvariantCulture, out int harmonic)
        ? (power, harmonic)
        : throw new InputException($"--moments takes POWER:HARMONIC with whole numbers, such as 2:1, not '{entry}'.");

    private DataSet? ReadData(ParseResult parsed, ChosenModel fit, IDataSetReader reader, Terminal terminal)
    {
        ReadOptions options = input.Read(parsed);
        if (parsed.GetValue(file) is not { } path)
            return options == new ReadOptions()
                ? null
                : throw new InputException("Flags that say how to read data need a FILE.");
        return reader.Read(path, fit.ToRead(options), terminal.Cancellation);
    }
}
