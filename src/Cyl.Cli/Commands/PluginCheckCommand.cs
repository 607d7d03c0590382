using System.CommandLine;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Formats;

namespace Cyl.Cli.Commands;

internal sealed class PluginCheckCommand : CylCommand
{
    private const int OutcomeWidth = 9, NameWidth = 14;

    private readonly Argument<string> path =
        new("PATH") { Description = "A .cs file, a .dll file, a project or a folder; or a model's name." };
    private readonly Option<string> seed =
        Flag.Single("--seed", "N", "Chooses the parameter values and the draws. Default: 1.");
    private readonly Option<string> format = Flag.OneOf("--format", "The form of the output.", "table", "json");
    private readonly PluginFlags plugins = new();

    public PluginCheckCommand() : base(
        "check", "Test a plugin's density, sampler, nestings and capabilities.",
        "cyl plugin check models/MyModel.cs",
        "cyl plugin check WeiSSVM --seed 2")
    {
        Arguments.Add(path);
        this.AddOptions(seed, format);
        plugins.AddTo(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        bool isJson = parsed.Word(format) == "json";
        using Services services = plugins.Compose(parsed, terminal);
        var options = new CheckOptions
        {
            Seed = parsed.Seed(seed),
            Timeout = plugins.Timeout(parsed),
            Catalog = services.Catalog,
        };
        CheckReport report;
        using (ProgressBar progress = terminal.Progress())
            report = PluginCheck.RunOn(
                parsed.GetRequiredValue(path), options with { Progress = progress }, terminal.Cancellation);
        if (isJson)
            terminal.Out.Write(Json.Write(new { FormatVersion = 1, report.Passed, report.Results }));
        else
            Print(report, terminal.Out);
        return report.Passed ? Exit.Done : Exit.Failed;
    }

    private static void Print(CheckReport report, TextWriter output)
    {
        string indent = new(' ', 2 + OutcomeWidth + NameWidth);
        foreach (var results in report.Results.GroupBy(result => (result.Model, result.SphereDimension)))
        {
            string geometry = results.Key.SphereDimension is int length
                ? $", for directions with {length} coordinates"
                : "";
            output.WriteLine(Text.Printable(results.Key.Model) + geometry);
            foreach (CheckResult result in results)
            {
                string outcome = result.Outcome switch
                {
                    CheckOutcome.Passed => "ok",
                    CheckOutcome.Failed => "FAILED",
                    CheckOutcome.Warning => "warning",
                    _ => "skipped",
                };
                string[] lines = result.Detail.Split('\n', StringSplitOptions.TrimEntries);
                output.Write(TerminalFormat.Wrap(lines[0], $"  {outcome,-OutcomeWidth}{result.Check,-NameWidth}"));
                foreach (string line in lines[1..])
                    output.Write(TerminalFormat.Wrap(line, indent));
                output.Write(TerminalFormat.Wrap(result.Place ?? "", indent + "at "));
                output.Write(TerminalFormat.Wrap(
                    result.LikelyCause is null ? "" : $"Likely cause: {result.LikelyCause}.", indent));
            }
            output.WriteLine();
        }
        int Count(CheckOutcome outcome) => report.Results.Count(result => result.Outcome == outcome);
        output.WriteLine(!report.Passed ? $"{Text.Count(Count(CheckOutcome.Failed), "check")} failed."
            : Count(CheckOutcome.Warning) > 0 ? $"Passed, with {Text.Count(Count(CheckOutcome.Warning), "warning")}."
            : "Passed.");
    }
}
