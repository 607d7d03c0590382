using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Cyl.Cli.Commands;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Cli;

/// <summary>
/// Parses the arguments, runs the command, and turns whatever goes wrong into one message and an exit code.
/// </summary>
internal static class App
{
    public static int Run(Terminal terminal)
    {
        try
        {
            int code = Dispatch(terminal);
            terminal.Out.Flush();
            return code;
        }
        catch (Exception error) when (terminal.Cancellation.IsCancellationRequested
            && error.GetBaseException() is OperationCanceledException)
        {
            terminal.Error.WriteLine("Stopped.");
            return Exit.Interrupted;
        }
        catch (OutputClosedException)
        {
            return Exit.Done;
        }
        catch (InputException error)
        {
            terminal.Fail(error.Message);
            return Exit.WrongInput;
        }
        catch (Exception error)
        {
            terminal.Fail(error is IOException or UnauthorizedAccessException ? error.Message
                : Environment.GetEnvironmentVariable("CYL_DEBUG") is not null ? error.ToString()
                : $"Cyl or a plugin failed: {PluginFailure.Describe(error)}. Set CYL_DEBUG=1 to see where.");
            return Exit.Failed;
        }
    }

    private static Command[] Commands() =>
    [
        new CompareCommand(),
        new ModelsCommand(),
        new Command(
            "plugin", "Write or check a model of your own.") { new PluginNewCommand(), new PluginCheckCommand() },

        new ShowCommand(),
        new SimulateCommand(),
        new DensityCommand(),
        new DescribeCommand(),
        new PredictCommand(),

        new BatchCommand(),
        new StudyCommand(),
        new MergeCommand(),
    ];

    private static int Dispatch(Terminal terminal)
    {
        var help = new HelpOption("--help", "-h");
        var version = new Option<bool>("--version") { Description = "Show the version." };
        var root = new Command(
            "cyl", "Fits and ranks models for cylindrical data: an angle paired with a value.") { help, version };
        foreach (Command command in Commands())
            root.Subcommands.Add(command);
        AllowBareCalls(root);

        // A file may be called @data.csv, so no argument names a response file.
        ParseResult parsed = root.Parse(terminal.Arguments is [] ? ["--help"] : terminal.Arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null });
        Command chosen = parsed.CommandResult.Command;
        if (parsed.GetResult(help) is not null)
        {
            terminal.Out.Write(Help.Of(chosen, PathOf(parsed.CommandResult)));
            return Exit.Done;
        }
        if (parsed.GetResult(version) is { Implicit: false })
        {
            terminal.Out.WriteLine(Product.Version);
            return Exit.Done;
        }
        if ((MissingValue.In(terminal.Arguments, chosen) ?? Mistake(parsed)) is { } mistake)
            throw new InputException($"{mistake} See '{PathOf(parsed.CommandResult)} --help'.");
        OpenSsl.Require();
        return chosen is CylCommand runnable
            ? runnable.Run(parsed, terminal)
            : throw new InputException($"'{PathOf(parsed.CommandResult)}' needs a command: "
                + $"{Text.List(chosen.Subcommands.Select(sub => sub.Name), "or")}.");
    }

    // Without an action the parser adds its own complaint about a missing command.
    private static void AllowBareCalls(Command command)
    {
        command.SetAction(_ => { });
        foreach (Command subcommand in command.Subcommands)
            AllowBareCalls(subcommand);
    }

    private static string? Mistake(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string[] loose = [.. parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens).Select(token => token.Value)];
        IEnumerable<string> suspects = parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash)
            ? parsed.UnmatchedTokens
            : loose.Concat(parsed.UnmatchedTokens);
        IEnumerable<string> flags = command.Options.Select(option => option.Name).Append("--help");
        if (suspects.FirstOrDefault(word => word.Length > 1 && word[0] == '-') is { } flag)
            return $"There is no flag '{flag}'.{Spelling.Suggestion(flag.Split('=')[0], flags)}";
        if (parsed.UnmatchedTokens is [string word, ..] && command.Subcommands.Count > 0)
            return "There is no command "
                + $"'{word}'.{Spelling.Suggestion(word, command.Subcommands.Select(sub => sub.Name))}";
        return parsed.Errors.Count == 0 ? null : parsed.Errors[0] switch
        {
            { SymbolResult: ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing } =>
                $"{missing.Argument.Name} is missing.",
            var error => error.Message,
        };
    }

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : result.Command.Name;
}
