using System.CommandLine;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Pages;

namespace Cyl.Cli.Commands;

internal sealed class PluginNewCommand : CylCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "The new model's name." };
    private readonly Option<string> output =
        Flag.Single("--output", "DIR", "The folder to write to. Default: the current one.");
    private readonly Option<bool> project =
        Flag.Switch("--project", "Write a project, for a plugin with dependencies of its own.");

    public PluginNewCommand() : base(
        "new", "Write a working plugin to start from.",
        "cyl plugin new MyModel --output models",
        "cyl plugin new MyModel --output MyModel --project")
    {
        Arguments.Add(name);
        this.AddOptions(output, project);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        (string model, string folder, bool isProject) =
            (parsed.GetRequiredValue(name), parsed.GetValue(output) ?? ".", parsed.GetValue(project));
        using var services = new Services(new PluginOptions { IncludeInstalled = false }, terminal);
        IReadOnlyList<Model> known = services.Catalog.Models;
        if (known.FirstOrDefault(other => other.Name.Equals(model, StringComparison.OrdinalIgnoreCase)) is { } taken)
            throw new InputException($"Cyl already has a model called {taken.Name}. Choose another name.");
        string path = isProject ? PluginTemplate.WriteProject(model, folder) : PluginTemplate.WriteFile(model, folder);
        string word = RecordedCommand.Quote(path);
        terminal.Out.WriteLine($"Wrote {Text.Printable(path)}. Put your model in {model}.cs, then:");
        if (isProject)
            terminal.Out.WriteLine($"  dotnet build {word}");
        terminal.Out.WriteLine($"  cyl plugin check {word}");
        terminal.Out.WriteLine($"  cyl compare DATA.csv --plugins {word}");
        terminal.Out.WriteLine("A plugin is code that runs with your rights: load only those that you trust.");
        return Exit.Done;
    }
}
