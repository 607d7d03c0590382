using Cyl.Host.Reading.Tables;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>
/// A frequency table with a row for each cell. It shows in the rows: each pair of a sector and a class occurs once, and
/// the pairs fill most of their grid, which observations never do.
/// </summary>
/// <param name="Angle">The sectors.</param>
/// <param name="Value">The classes.</param>
/// <param name="Amounts">The columns that may say how often each cell occurred, the most likely first.</param>
internal sealed record ClassList(TableColumn Angle, TableColumn Value, TableColumn[] Amounts)
{
    // So many pairs without a tie, on a grid of at most twice their number, arise by chance in one sample of a hundred.
    private const int MinRows = 16, MaxColumns = 10;

    public bool HasShares => !Amounts[0].Sample.All(entry => !entry.IsNumber || double.IsInteger(entry.Number));

    /// <summary>Null if the rows are no such list.</summary>
    /// <param name="layout">The table.</param>
    /// <param name="free">The columns that have no purpose yet.</param>
    /// <param name="angle">If the user named it.</param>
    /// <param name="value">If the user named it.</param>
    public static ClassList? Find(TableLayout layout, TableColumn[] free, TableColumn? angle, TableColumn? value)
    {
        if (layout.Columns.Count is < 3 or > MaxColumns || layout.Columns[0].Sample.Length < MinRows)
            return null;
        foreach (TableColumn sectors in angle is null ? Array.FindAll(free, HoldsSectors) : [angle])
        {
            foreach (TableColumn classes in value is null ? free : [value])
            {
                if (classes == sectors || !FormGrid(sectors, classes))
                    continue;
                TableColumn[] rest = [.. free.Except([sectors, classes])];
                if (value is null && !MayBeClasses(classes, rest))
                    continue;
                IEnumerable<TableColumn> amounts = rest.Where(HoldsAmounts);
                return new(sectors, classes, [.. amounts.OrderByDescending(one => ColumnNames.IsCount(one.Header))]);
            }
        }
        return null;
    }

    /// <summary>Says how to read it.</summary>
    public string Advice(TableLayout layout)
    {
        var advice = new ColumnAdvice(layout);
        string flags = $"--angle {advice.Argument(Angle)} --value {advice.Argument(Value)} "
            + $"--weight {advice.Argument(Amounts[0])} --rounded auto";
        string count = HasShares ? ", and --count N for the number of observations behind the shares" : "";
        string others = Amounts.Length > 1 ? $" Other possible weights: {ColumnAdvice.WithValues(Amounts[1..])}." : "";
        return $"Each pair of {Messages.Quote(Angle.Name)} and {Messages.Quote(Value.Name)} has one row, so these look "
            + $"like classes, and {Messages.Quote(Amounts[0].Name)} like how often each occurred. "
            + $"Pass {flags}{count}.{others}";
    }

    private static int Levels(TableColumn column) => column.Sample.DistinctBy(field => field.Text).Count();

    private static bool HoldsSectors(TableColumn column)
    {
        if (2 * Levels(column) > column.Sample.Length)
            return false;
        TableLabel[] labels =
            [.. column.Sample.Select(field => field.Text).Distinct().Select(text => new TableLabel(text, mark: null))];
        return ColumnNames.IsAngle(column.Header)
            || Sectors.Of(labels, column.Header, flag: null) is { IsComplete: true };
    }

    private static bool FormGrid(TableColumn first, TableColumn second)
    {
        int rows = first.Sample.Length;
        int pairs = first.Sample.Zip(second.Sample, (a, b) => $"{a.Text}\n{b.Text}").Distinct().Count();
        return pairs == rows && Levels(first) >= Sectors.Min && Levels(second) > 1
            && Levels(first) * Levels(second) <= 2 * rows;
    }

    // Sectors also form a grid with the trials of an experiment, or with sites or months, beside a measured value.
    private static bool MayBeClasses(TableColumn column, TableColumn[] rest) =>
        column.HoldsRanges
        || (column.IsNumeric && ColumnNames.IsValue(column.Header))
        || (column.IsNumeric && !ColumnNames.IsIndex(column.Header) && !ColumnNames.IsIdentity(column.Header)
            && Array.Exists(rest, other => ColumnNames.IsCount(other.Header)));

    private static bool HoldsAmounts(TableColumn column) => column.IsNumeric
        && !ColumnGuess.CountsRows(column)
        && !column.Sample.Any(field => field.Number < 0)
        && Levels(column) > 2;
}
