using System.CommandLine;
using Cyl.Cli.Commands;
using Cyl.Host;

namespace Cyl.Cli.Flags;

/// <summary>The flags that say where plugins come from and how long they may take.</summary>
internal sealed class PluginFlags
{
    private readonly Option<string[]> plugins =
        Flag.Repeatable("--plugins", "DIR", "A folder or file of plugins, which run with your rights.");
    private readonly Option<string> timeout =
        Flag.Single("--timeout", "SECONDS", "The longest a model may take. Default: 300 for your plugins.");

    public void AddTo(CylCommand command)
    {
        command.AddGroup(Help.Models, plugins);
        command.AddGroup(Help.Running, timeout);
    }

    public TimeSpan? Timeout(ParseResult parsed) =>
        parsed.GetValue(timeout) is not { } text ? null
        : Flag.Number(text, timeout.Name) is var seconds and > 0 ? TimeSpan.FromSeconds(Math.Min(seconds, 2e6))
        : throw new InputException("--timeout must be above zero.");

    /// <summary>The tool's parts, with the plugins that these flags name.</summary>
    public Services Compose(ParseResult parsed, Terminal terminal) =>
        new(new PluginOptions { Paths = parsed.GetValue(plugins) ?? [], Timeout = Timeout(parsed) }, terminal);
}
