using System.CommandLine;
using Cyl.Cli.Commands;
using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Formats;
using Cyl.Reports.Pages;

namespace Cyl.Cli.Flags;

/// <summary>The flags that ask for a table with a row for each line of the input.</summary>
internal sealed class LineFlags
{
    private readonly Option<string> states = Flag.Single("--states", "FILE.csv",
        "Write each row's most likely state and its probabilities, under the best mixture or chain.");

    private readonly Option<string> residuals = Flag.Single(
        "--residuals", "FILE.csv", "Write each row's log-density, fitted means and residuals, under the best model.");

    public void AddTo(CylCommand command) => command.AddGroup(Help.Output, states, residuals);

    /// <summary>The files' paths, checked before any work.</summary>
    public Files Read(ParseResult parsed, IEnumerable<string> inputs)
    {
        var files = new Files(parsed.GetValue(states), parsed.GetValue(residuals));
        foreach ((string flag, string path) in files.Wanted)
            ReportFiles.RequireTable(flag, path, inputs);
        return files is (string first, string second)
            && Path.GetFullPath(first).Equals(Path.GetFullPath(second), StringComparison.OrdinalIgnoreCase)
            ? throw new InputException("--states and --residuals each need a file of their own.")
            : files;
    }

    /// <summary>The paths; null for a table that is not wanted.</summary>
    internal sealed record Files(string? States, string? Residuals)
    {
        public IEnumerable<(string Flag, string Path)> Wanted =>
            from pair in ((string Flag, string? Path)[])[("--states", States), ("--residuals", Residuals)]
            where pair.Path is not null
            select (pair.Flag, pair.Path!);

        /// <summary>Writes the tables of a comparison, and tells whether it had them all.</summary>
        public bool Write(ComparisonResult result, ModelCatalog catalog, Terminal terminal)
        {
            if (Residuals is not null)
            {
                var figures = ResidualTable.Of(result, catalog);
                AtomicFile.Write(Residuals, figures.WriteCsv);
                figures.Warnings.ToList().ForEach(terminal.Warn);
                terminal.Error.Write(TerminalFormat.Wrap($"Wrote the residuals of {figures.Model} to {Residuals}."));
            }

            if (States is null)
                return true;
            if (StateTable.Of(result, catalog) is not { } table)
            {
                terminal.Fail($"No mixture or hidden Markov model is ranked, so {States} was not written.");
                return false;
            }

            AtomicFile.Write(States, table.WriteCsv);
            string standing = table.Model == result.Best?.Name
                ? ""
                : $" It ranks below {result.Best?.Name}, which has no states.";
            terminal.Error.Write(TerminalFormat.Wrap($"Wrote the states of {table.Model} to {States}.{standing}"));
            return true;
        }

        public void Write(Batch batch, Terminal terminal)
        {
            void One(string path, Func<TextWriter, CancellationToken, long> write, string what, string model)
            {
                long lacking = 0;
                AtomicFile.Write(path, writer => lacking = write(writer, terminal.Cancellation));
                terminal.Error.Write(TerminalFormat.Wrap($"Wrote the {what} of each item's best {model} to {path}."));
                if (lacking > 0)
                    terminal.Warn(
                        $"{Text.Count(lacking, "item")} had no fitted {model}, or no rows, and so no {what}.");
            }

            if (States is not null)
                One(States, batch.WriteStates, "states", "mixture or chain");
            if (Residuals is not null)
                One(Residuals, batch.WriteResiduals, "residuals", "model");
        }
    }
}
