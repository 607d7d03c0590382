using System.CommandLine;
using System.Globalization;
using Cyl.Host;

namespace Cyl.Cli;

internal sealed class DescribeCommand : CylCommand
{
    private readonly Argument<string?> file =
        new("FILE") { Description = "Data to set beside the model.", Arity = ArgumentArity.ZeroOrOne };
    private readonly ModelFlags model = new();
    private readonly Option<string[]> moments =
        Flag.Repeatable("--moments", "N:M,...", "The moments E[X^N cos M*angle] and E[X^N sin M*angle].");
    private readonly Option<string[]> quantiles = Flag.Repeatable("--quantiles", "P,...", "Quantiles of the value, such as 0.05,0.95.");
    private readonly Option<string[]> atAngle = Flag.Repeatable("--at-angle", "A,...", "The angle's density and cdf here, in radians.");
    private readonly Option<string[]> atValue = Flag.Repeatable("--at-value", "X,...", "The value's density and cdf here.");
    private readonly Option<string> format = Flag.OneOf("--format", "The form of the output.", "table", "json");
    private readonly InputFlags input = new();

    public DescribeCommand() : base(
        "describe", "Show a model's moments, correlations and marginal laws.",
        "cyl describe --model WeiSSVM --parameters alpha=2,beta=0.5,mu=1,kappa=1.2,lambda=0.6",
        "cyl describe --from result.json examples/periwinkle.csv --moments 3:0,2:1")
    {
        Arguments.Add(file);
        model.AddTo(this);
        this.AddOptions(moments, quantiles, atAngle, atValue, format);
        input.AddTo(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string chosen = parsed.Word(format);
        (int Power, int Harmonic)[] orders = parsed.Entries(moments) is [_, ..] given
            ? [.. given.Select(Orders)]
            : [(0, 1), (0, 2), (1, 1), (2, 0)];
        double[] shares = parsed.Numbers(quantiles) is [_, ..] asked ? asked : [0.025, 0.25, 0.5, 0.75, 0.975];
        (double[] angles, double[] values) = (parsed.Angles(atAngle, terminal), parsed.Numbers(atValue));
        using Services services = model.Plugins.Compose(parsed, terminal);
        Distribution distribution = model.Read(parsed, services, terminal, out DataSummary? fittedTo);
        var properties = new DistributionProperties(distribution);
        DataSet? data = ReadData(parsed, services.Reader, terminal)?.Beside(distribution.Model.Support, fittedTo);

        Figures Collect(MomentSummary summary, Func<int, int, JointMoment> moment, Func<double, double> quantile) => new(
            summary, [.. orders.Select(order => moment(order.Power, order.Harmonic))],
            [.. shares.Select(p => new QuantilePoint(p, quantile(p)))]);
        Description description = model.Guarded(parsed, terminal, distribution, () => new Description(
            distribution,
            Collect(properties.Summary(), properties.Moment, properties.Value.Quantile),
            [.. angles.Select(angle => new DensityPoint(angle, properties.Angle.Density(angle), properties.Angle.Cdf(angle)))],
            [.. values.Select(value => new DensityPoint(value, properties.Value.Density(value), properties.Value.Cdf(value)))]));
        if (data is not null && new SampleProperties(data.Observations) is var sample)
            description = description with { Data = data.Summary, Sample = Collect(sample.Summary(), sample.Moment, sample.Quantile) };

        string[] notes = [.. data?.Notes ?? [], .. properties.Warnings];
        terminal.Out.Write(chosen == "json" ? description.ToJson(notes) : description.ToTables());
        foreach (string note in notes)
            terminal.Warn(note);
        return Exit.Done;
    }

    private static (int Power, int Harmonic) Orders(string entry) =>
        entry.Split(':') is [string n, string m]
        && int.TryParse(n, CultureInfo.InvariantCulture, out int power) && int.TryParse(m, CultureInfo.InvariantCulture, out int harmonic)
            ? (power, harmonic)
            : throw new InputException($"--moments takes POWER:HARMONIC with whole numbers, such as 2:1, not '{entry}'.");

    private DataSet? ReadData(ParseResult parsed, IDataSetReader reader, Terminal terminal)
    {
        ReadOptions options = input.Read(parsed);
        if (parsed.GetValue(file) is not { } path)
            return options == new ReadOptions() ? null : throw new InputException("Flags that say how to read data need a FILE.");
        return reader.Read(path, options, terminal.Cancellation);
    }
}
