using System.CommandLine;
using Cyl.Cli.Commands;
using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Formats;
using Cyl.Reports.Pages;

namespace Cyl.Cli.Flags;

/// <summary>The flag that asks for the state of each row.</summary>
internal sealed class StatesFlag
{
    private readonly Option<string> file = Flag.Single("--states", "FILE.csv",
        "Write each row's most likely state and its probabilities, under the best mixture or chain.");

    public void AddTo(CylCommand command) => command.AddGroup(Help.Output, file);

    /// <summary>The file's path, checked before any work; null if none is wanted.</summary>
    public string? Read(ParseResult parsed, IEnumerable<string> inputs)
    {
        if (parsed.GetValue(file) is not { } path)
            return null;
        ReportFiles.RequireTable(file.Name, path, inputs);
        return path;
    }

    /// <summary>Writes the table of a comparison, and tells whether there was one.</summary>
    public static bool Write(string path, ComparisonResult result, ModelCatalog catalog, Terminal terminal)
    {
        if (StateTable.Of(result, catalog) is not { } table)
        {
            terminal.Fail($"No mixture or hidden Markov model is ranked, so {path} was not written.");
            return false;
        }
        AtomicFile.Write(path, table.WriteCsv);
        string standing = table.Model == result.Best?.Name
            ? ""
            : $" It ranks below {result.Best?.Name}, which has no states.";
        terminal.Error.Write(TerminalFormat.Wrap($"Wrote the states of {table.Model} to {path}.{standing}"));
        return true;
    }

    public static void Write(string path, Batch batch, Terminal terminal)
    {
        long stateless = 0;
        AtomicFile.Write(path, writer => stateless = batch.WriteStates(writer, terminal.Cancellation));
        terminal.Error.Write(TerminalFormat.Wrap($"Wrote the states of each item's best mixture or chain to {path}."));
        if (stateless > 0)
            terminal.Warn(
                $"{Text.Count(stateless, "item")} had no fitted mixture or chain, or no rows, and so no states.");
    }
}
