using Cyl.Host.Batches.Running;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Files;

/// <summary>The columns of <c>--by</c>, with which each table of a batch's items ends.</summary>
internal sealed class KeyColumns(RunFolder folder)
{
    public IReadOnlyList<string> Names { get; } =
        folder.ReadEntries<BatchInput>().Select(input => input.Columns).FirstOrDefault(names => names is not null)
            ?? [];

    /// <summary>A table's own heading with these after it. One whose name is taken gets by_ before it.</summary>
    public string Heading(string own) => Names.Count == 0
        ? own
        : $"{own},{Csv.Row([.. Names.Select(name => own.Split(',').Contains(name) ? "by_" + name : name)])}";

    /// <summary>Each with a comma before it.</summary>
    public string CellsOf(BatchItem item) => Names.Count == 0
        ? ""
        : "," + Csv.Row([.. Names.Select((_, i) => Cell(item.Keys?.ElementAtOrDefault(i)))]);

    // As text, a negative coordinate would be guarded as if it were a formula.
    private static object? Cell(string? key) =>
        double.TryParse(key, System.Globalization.CultureInfo.InvariantCulture, out double number)
            && Messages.Number(number) == key
            ? number
            : key;
}
