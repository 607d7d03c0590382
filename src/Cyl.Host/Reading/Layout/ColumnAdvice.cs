using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>Words the request to name the columns: the candidates, and flags that can be pasted.</summary>
internal sealed class ColumnAdvice(TableLayout layout)
{
    private const int ShownColumns = 12, ShownNumbers = 3, LongestShownCell = 20;

    /// <summary>
    /// The first few columns, each with some of its fields: "wd [238, 313, 121] and ws [4.3, 7.4, 9.1]".
    /// </summary>
    public static string WithValues(IEnumerable<TableColumn> columns)
    {
        TableColumn[] all = [.. columns];
        IEnumerable<string> shown = all.Take(ShownColumns).Select(WithValues);
        return Text.List(
            all.Length <= ShownColumns ? shown : shown.Append(Text.Count(all.Length - ShownColumns, "other")));
    }

    public InputException Unclear(TableColumn[] angles, TableColumn[] values, TableColumn[] others, string flags)
    {
        string rest = angles.Length > 0 && values.Length > 0
            ? ""
            : Listed(angles.Length + values.Length > 0 ? "Others" : "Columns", others);
        string lists = Listed("Angles", angles) + Listed("Values", values) + rest;
        return new InputException(
            $"{layout.Label}: it is not clear which columns to use.{lists} Name them, such as {flags}.");
    }

    /// <summary>For a file whose only likely data are two coordinates.</summary>
    public InputException Positions(TableColumn x, TableColumn y, TableColumn[] all, string trackFlags)
    {
        string otherwise = ColumnNames.IsLongitude(x.Header)
            ? $"For directions on the sphere, pass --longitude {Argument(x)} --latitude {Argument(y)} and a --value."
                + " For other columns, pass --angle and --value."
            : $"If they are an angle and a value, pass --angle {Argument(x)} --value {Argument(y)}.";
        return new($"{layout.Label}: {Messages.Quote(x.Name)} and {Messages.Quote(y.Name)} look like positions, not an "
            + $"angle and a value. For the steps and turns of a track, pass {trackFlags}. "
            + $"{otherwise}{Listed("Columns", all)}");
    }

    /// <summary>
    /// Flags for the most likely columns whose names go together. Nameless measurements are offered only if there are
    /// few.
    /// </summary>
    public string AngleAndValue(TableColumn[] angles, TableColumn[] values, TableColumn[] measurements)
    {
        TableColumn[] spare = measurements.Length <= 2
            ? Array.FindAll(measurements, column => !ColumnNames.IsAside(column.Header))
            : [];
        TableColumn? angle = angles.OrderBy(IsSparse).ThenBy(Doubts)
            .ThenByDescending(column => ColumnNames.IsTurn(column.Header)).FirstOrDefault()
            ?? spare.FirstOrDefault();
        bool isExtreme = angle is not null && ColumnNames.IsExtreme(angle.Header);
        int Kinship(TableColumn column) =>
            ColumnNames.Words(column.Header).Intersect(ColumnNames.Words(angle?.Header ?? "")).Count();
        TableColumn? value = values.OrderBy(IsSparse)
            .ThenBy(column => ColumnNames.IsExtreme(column.Header) != isExtreme)
            .ThenByDescending(Kinship)
            .ThenBy(Doubts)
            .Concat(spare)
            .FirstOrDefault(other => other != angle);
        return $"--angle {Argument(angle)} --value {Argument(value)}";
    }

    /// <summary>
    /// A column as it can be typed in any shell.
    /// </summary>
    public string Argument(TableColumn? column)
    {
        string name = column is null ? "COLUMN" : layout.NameOf(column);
        return name.Any(" ()[]".Contains) ? $"\"{name}\"" : name;
    }

    public string Arguments(TableColumn[] columns) => string.Join(',', columns.Select(Argument));

    // Mostly blank, or one number throughout, as a missing code or a setting is.
    private static bool IsSparse(TableColumn column) =>
        2 * column.Sample.Count(field => field.IsDatum) < column.Sample.Length
            || column.Sample.All(field => field.Text == column.Sample[0].Text);

    // The number of reasons to think that a column is not what the file is about.
    private static int Doubts(TableColumn column)
    {
        string name = column.Header;
        bool[] reasons =
        [
            ColumnNames.IsExtreme(name), ColumnNames.IsOfCarrier(name),
            ColumnNames.IsEastward(name) || ColumnNames.IsNorthward(name),
            ColumnNames.Subject(name).Length == 0 && name.Contains("height", StringComparison.OrdinalIgnoreCase),
        ];
        return reasons.Count(holds => holds);
    }

    private static string Listed(string title, TableColumn[] columns) =>
        columns.Length == 0 ? "" : $" {title}: {WithValues(columns.OrderBy(column => column.IsEmpty))}.";

    private static string WithValues(TableColumn column)
    {
        string[] fields = [.. column.Sample.Where(field => !field.IsBlank).Select(field => field.Text).Distinct()
            .Take(column.IsNumeric ? ShownNumbers : 1).Select(text => Messages.Shorten(text, LongestShownCell))];
        string separator = fields.Any(field => field.Contains(',')) ? "; " : ", ";
        return $"{Messages.Shorten(column.Name)} "
            + $"[{(fields.Length == 0 ? "blank at first" : string.Join(separator, fields))}]";
    }
}
