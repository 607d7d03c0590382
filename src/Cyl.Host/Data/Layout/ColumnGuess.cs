namespace Cyl.Host;

/// <summary>Infers the columns that the user did not name, from among those still free. It takes only a clear choice.</summary>
internal sealed class ColumnGuess(TableLayout layout, TableColumn[] free, List<string> notes)
{
    private readonly TableColumn[] candidates = Array.FindAll(free, column => column.IsNumeric || column.IsEmpty);

    /// <summary>The coordinates under the header x1,x2,...,value, in which samples on the sphere are written.</summary>
    public TableColumn[]? Coordinates()
    {
        TableColumn[] axes = Array.FindAll(free, column => column.Header != "value");
        bool numbered = axes.Length > 1 && axes.Select((column, i) => column.Header == Text.Invariant($"x{i + 1}")).All(match => match);
        return numbered && layout.Columns.Any(column => column.Header == "value") ? axes : null;
    }

    public TableColumn Angle(bool needsValueToo, bool arePoints)
    {
        TableColumn[] named = Angles(), rest = Measurements();
        if (named.Length == 1)
            return named[0];
        if (named.Length > 1 || Pair(ColumnNames.IsEastward, ColumnNames.IsNorthward) is not null || rest.Length != (needsValueToo ? 2 : 1))
            throw Unclear();
        if (rest.Length == 1)
            return rest[0];
        if (Pair(ColumnNames.IsLongitude, ColumnNames.IsLatitude) is not null)
            throw Unclear();
        if (Array.FindAll(rest, column => column.IsMostly(CellKind.Clock) || UnitNames.OfAngle(column.Unit ?? column.Header) is not null) is [var time])
            return time;
        TableColumn[] others = Array.FindAll(rest, column => !ColumnNames.IsValue(column.Header));
        if (others.Length == 0 || (others.Length == 1 && ColumnNames.IsIndex(others[0].Header) && !others[0].Header.Contains("time", StringComparison.OrdinalIgnoreCase)))
            throw Unclear();
        TableColumn angle = others.Length == 1 ? others[0] : arePoints ? rest[0] : ByRange(rest[0], rest[1]);
        if (others.Length == 2)
            notes.Add($"No name says which column is the angle, so {Messages.Quote(angle.Name)} was taken. If that is wrong, pass --angle and --value.");
        return angle;
    }

    public TableColumn Value(UsedColumn[] direction)
    {
        bool Free(TableColumn column) => direction.All(used => used.Column != column);
        TableColumn[] named = Array.FindAll(Values(), Free), plain = Array.FindAll(named, column => !ColumnNames.IsExtreme(column.Header));
        if (named.Length == 1)
            return named[0];
        if (plain.Length == 1 && !ColumnNames.IsExtreme(direction[0].Name))
            return plain[0];
        return named.Length == 0 && Array.FindAll(Measurements(), Free) is [var only] ? only : throw Unclear(direction);
    }

    private static bool CountsRows(TableColumn column)
    {
        SampleCell[] cells = column.Sample;
        for (int i = 0; i < cells.Length; i++)
        {
            if (cells[i].Kind != CellKind.Whole || cells[i].Number != cells[0].Number + i)
                return false;
        }
        return cells.Length > 3;
    }

    private static double Largest(TableColumn column, int skip = 0) =>
        column.Sample.Where(cell => cell.IsNumber && !MissingCodes.IsUsual(cell.Number)).Select(cell => Math.Abs(cell.Number)).OrderDescending().ElementAtOrDefault(skip);

    private bool HoldsAngles(TableColumn column)
    {
        // DD is a direction to a meteorologist, but after MM it is the day.
        if (ColumnNames.Loose(column.Header) == "DD" && column.Index > 0 && ColumnNames.Loose(layout.Columns[column.Index - 1].Header) is "MM" or "MO")
            return false;
        string? unit = column.IsMostly(CellKind.Degrees) ? "deg" : column.Unit;
        // Single letters may be flags or hemispheres.
        return ColumnNames.IsAngle(column.Header) || (unit is not null && ColumnNames.IsAngle($"{column.Header} ({unit})"))
            || (column.IsMostly(CellKind.Compass) && column.Sample.Any(cell => cell.Kind == CellKind.Compass && cell.Text.Length > 1));
    }

    private TableColumn[] Angles() => Array.FindAll(free.Length == 2 ? free : candidates, HoldsAngles);

    private TableColumn[] Values() => Array.FindAll(candidates, column => ColumnNames.IsValue(column.Header));

    // With more than two columns, those that only number or date the rows are left out.
    private TableColumn[] Measurements()
    {
        TableColumn[] filled = Array.FindAll(free, column => !column.IsEmpty);
        if (layout.Columns.Count(column => !column.IsEmpty || column.Header.Length > 0) == 2)
            return Array.FindAll(free, column => !column.IsEmpty || column.Header.Length > 0);
        return Array.FindAll(filled, column => column.IsNumeric && !column.IsMostly(CellKind.Clock) && !ColumnNames.IsIndex(column.Header)
            && !(column.Header.Length == 0 && (layout.HasHeader || CountsRows(column))));
    }

    // The first column is the angle, unless the numbers speak against it. One wild cell must not decide.
    private TableColumn ByRange(TableColumn first, TableColumn second)
    {
        if (Array.FindAll([first, second], column => column.IsMostly(CellKind.Compass)) is [var compass])
            return compass;
        double one = Largest(first), two = Largest(second);
        if (Largest(first, 1 + first.Sample.Length / 20) > 360 && two <= 360)
            return second;
        bool firstFillsCircle = one > 270, secondFillsCircle = two is > 270 and <= 360;
        if (secondFillsCircle && one is > AngleUnits.RoundedTurn and <= 90)
            return second;
        return secondFillsCircle && !firstFillsCircle ? throw Unclear() : first;
    }

    private TableColumn[]? Pair(Func<string, bool> isFirst, Func<string, bool> isSecond) =>
        Array.Find(candidates, column => isFirst(column.Header)) is { } first && Array.Find(candidates, column => isSecond(column.Header)) is { } second
            ? [first, second]
            : null;

    private InputException Unclear(UsedColumn[]? direction = null)
    {
        TableColumn[] angles = direction is null ? Angles() : [.. direction.Select(used => used.Column)];
        TableColumn[] values = [.. Values().Except(angles)], numeric = [.. (Measurements() is [_, _, ..] some ? some : free).Except(angles)];
        // Of several pairs, the example shows one whose names go together.
        TableColumn? angle = angles.FirstOrDefault(column => !column.IsEmpty) ?? angles.FirstOrDefault()
            ?? (numeric.Length == 2 ? numeric.Except(values).FirstOrDefault() : null);
        TableColumn? value = (values.Length > 0 || numeric.Length > 2 ? values : numeric).Where(column => column != angle)
            .MaxBy(column => column.Header.AsSpan().CommonPrefixLength(angle?.Header) - (column.IsEmpty ? 100 : 0));
        string example = direction is { Length: > 1 } ? $"--value {Argument(value)}" : $"--angle {Argument(angle)} --value {Argument(value)}";
        if (angles.Length == 0 && Pair(ColumnNames.IsEastward, ColumnNames.IsNorthward) is [var u, var v])
            example = $"--u {Argument(u)} --v {Argument(v)} for components, or --angle and --value";
        else if (angles.Length == 0 && Pair(ColumnNames.IsLongitude, ColumnNames.IsLatitude) is [var east, var north])
            example = $"--angle and --value, or on the sphere --longitude {Argument(east)} --latitude {Argument(north)} and --value";

        static string Listed(string title, TableColumn[] columns) => columns.Length == 0 ? "" : $" {title}: {Messages.Some(columns.Select(column => column.Name))}.";
        string lists = Listed("Angles", direction is null ? angles : []) + Listed("Values", values)
            + (angles.Length == 0 || values.Length == 0 ? Listed("Columns", [.. free.Where(column => !column.IsEmpty).Except(angles).Except(values)]) : "");
        return new InputException($"{layout.Label}: it is not clear which columns to use.{lists} Name them, such as {example}.");
    }

    // As it can be typed in any shell: the name if that is plain and unique, or else the position.
    private string Argument(TableColumn? column)
    {
        if (column is null)
            return "COLUMN";
        string name = column.Header;
        bool usable = name.Length is > 0 and <= 40 && name[0] != '-' && layout.Columns.Count(other => other.Header == name) == 1
            && name.All(letter => char.IsLetterOrDigit(letter) || " _-./()[]°".Contains(letter));
        return !usable ? Messages.Number(column.Index + 1) : name.AsSpan().ContainsAny(" ()[]") ? $"\"{name}\"" : name;
    }
}
