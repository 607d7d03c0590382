using System.CommandLine;
using System.Globalization;
using Cyl.Cli.Commands;
using Cyl.Host;
using Cyl.Reports.Pages;

namespace Cyl.Cli.Flags;

/// <summary>The flags that draw a model, and vary its parameters.</summary>
internal sealed class FigureFlags
{
    // A grid over two parameters is coarser, since each of its points may need a double integral.
    private const int ValuesAlone = 51, ValuesInPair = 21;

    private readonly Option<string[]> over = Flag.Repeatable(
        "--over", "NAME=FROM:TO[:N]", "Tabulate the summary over N values of a parameter. Once or twice.");
    private readonly Option<string> figures = Flag.Single("--figures", "DIR", "Draw the model, as SVG files.");
    private readonly Option<string> valueRange =
        Flag.Single("--value-range", "FROM:TO", "The ends of the value's axis in figures.");

    public void AddTo(CylCommand command) => command.AddGroup("Grids and figures", over, figures, valueRange);

    public Sweep[] Sweeps(ParseResult parsed)
    {
        string[] entries = parsed.Entries(over);
        if (entries.Length > 2 || (entries.Length == 0 && parsed.GetResult(over) is not null))
            throw new InputException("--over takes one parameter or two, each as NAME=FROM:TO.");
        return Array.ConvertAll(entries, entry => SweepOf(entry, entries.Length == 1 ? ValuesAlone : ValuesInPair));
    }

    /// <summary>Where the figures go; null if none are wanted.</summary>
    public ReportFiles? Files(ParseResult parsed, string? input) =>
        parsed.GetValue(figures) is { } folder ? new ReportFiles(null, folder, input is null ? [] : [input]) : null;

    public (double From, double To)? ValueRange(ParseResult parsed)
    {
        if (parsed.GetValue(valueRange) is not { } text)
            return null;
        if (parsed.GetValue(figures) is null)
            throw new InputException("--value-range sets an axis, so it needs --figures.");
        return text.Split(':') is [string from, string to]
            ? (Flag.Number(from, valueRange.Name), Flag.Number(to, valueRange.Name))
            : throw new InputException($"--value-range takes FROM:TO, such as 0:5, not '{text}'.");
    }

    private static Sweep SweepOf(string entry, int count)
    {
        if (entry.Split('=', StringSplitOptions.TrimEntries) is not [string name, string range]
            || range.Split(':') is not [string from, string to, .. { Length: <= 1 } rest]
            || (rest is [string given] && !int.TryParse(given, CultureInfo.InvariantCulture, out count)))
            throw new InputException($"--over takes NAME=FROM:TO, or NAME=FROM:TO:N for N values, not '{entry}'.");
        return new Sweep(name, Flag.Number(from, $"--over {name}"), Flag.Number(to, $"--over {name}"), count);
    }
}
