namespace Cyl.Host;

/// <summary>Infers the columns that the user did not name, from among those still free. It takes only a clear choice.</summary>
internal sealed class ColumnGuess(TableLayout layout, TableColumn[] free, List<Note> notes)
{
    private readonly TableColumn[] candidates = Array.FindAll(free, column => column.IsNumeric || column.IsEmpty);

    /// <summary>The coordinates under the header x1,x2,...,value, in which samples on the sphere are written.</summary>
    public TableColumn[]? Coordinates()
    {
        TableColumn[] axes = Array.FindAll(free, column => column.Header != "value");
        bool numbered = axes.Length > 1 && axes.Select((column, i) => column.Header == Text.Invariant($"x{i + 1}")).All(match => match);
        return numbered && layout.Columns.Any(column => column.Header == "value") ? axes : null;
    }

    public void RefusePositions()
    {
        if (Angles().Length == 0 && Pair(name => name == "x", name => name == "y") is not null)
            throw new InputException($"{layout.Label}: x and y are positions.");
    }

    public TableColumn Angle(TableColumn? value, bool arePoints)
    {
        bool needsValueToo = value is null;
        TableColumn[] named = Angles(), rest = Measurements();
        if (named.Length == 1)
            return named[0];
        // No other column must stand in for angles that cannot be read: their own error says more.
        if (named.Length == 0 && Array.FindAll(free, column => ColumnNames.IsAngleName(column.Header)) is [var unreadable])
            return unreadable;
        if (named.Length > 1 || Pair(ColumnNames.IsEastward, ColumnNames.IsNorthward) is not null || rest.Length != (needsValueToo ? 2 : 1))
            throw Unclear();
        if (rest.Length == 1)
            return rest[0];
        if (Pair(ColumnNames.IsLongitude, ColumnNames.IsLatitude) is not null)
            throw Unclear();
        if (Array.FindAll(rest, HoldsTimesOfDay) is [var time])
            return time;
        TableColumn[] others = Array.FindAll(rest, column => !ColumnNames.IsValue(column.Header));
        if (others.Length == 0 || others.Any(column => ColumnNames.IsIndex(column.Header))
            || others.All(column => ColumnNames.IsCount(column.Header)))
            throw Unclear();
        TableColumn angle = others.Length == 1 ? others[0] : arePoints ? rest[0] : ByRange(rest[0], rest[1]);
        notes.Add(NoteCode.ColumnGuessed,
            $"No name marks the angle, so {Messages.Quote(angle.Name)} was taken. If that is wrong, pass --angle and --value.");
        return angle;
    }

    public TableColumn Value(UsedColumn[] direction)
    {
        bool Free(TableColumn column) => direction.All(used => used.Column != column);
        TableColumn[] named = Array.FindAll(Values(), Free), plain = Array.FindAll(named, column => !ColumnNames.IsExtreme(column.Header));
        // A gust must not stand in for a plain speed that cannot be read.
        if (named.Length == 1 && plain.Length == 0 && !ColumnNames.IsExtreme(direction[0].Name)
            && Array.Find(free, column => ColumnNames.IsValue(column.Header) && !ColumnNames.IsExtreme(column.Header)) is { } unreadable)
            return unreadable;
        if (named.Length == 1)
            return named[0];
        if (plain.Length == 1 && !ColumnNames.IsExtreme(direction[0].Name))
            return plain[0];
        return named.Length == 0 && Array.FindAll(Measurements(), Free) is [var only] && !NumbersRows(only)
            ? only
            : throw Unclear(direction);
    }

    private static bool HoldsTimesOfDay(TableColumn column) => column.IsMostly(CellKind.Clock)
        || (UnitNames.OfAngle(column.Unit) ?? UnitNames.OfAngle(column.Header)) is AngleUnit.Hours
        || (column.Header.Contains("time", StringComparison.OrdinalIgnoreCase) && Largest(column) <= 24);

    private bool NumbersRows(TableColumn column) =>
        (column.Header.Length == 0 ? layout.HasHeader : ColumnNames.IsIndex(column.Header)) && CountsRows(column);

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
        column.Sample.Where(cell => cell.IsNumber && !MissingCodes.IsUsual(cell.Number))
            .Select(cell => Math.Abs(cell.Number)).OrderDescending().ElementAtOrDefault(skip);

    private bool HoldsAngles(TableColumn column)
    {
        // DD is a direction to a meteorologist, but after MM it is the day.
        if (column is { Header: "DD" or "dd", Index: > 0 } && layout.Columns[column.Index - 1].Header is "MM" or "mm" or "MO" or "mo")
            return false;
        string? unit = column.IsMostly(CellKind.Degrees) ? "deg" : column.Unit;
        // Single letters may be flags or hemispheres.
        return ColumnNames.IsAngle(column.Header) || (unit is not null && ColumnNames.IsAngle($"{column.Header} ({unit})"))
            || (column.IsMostly(CellKind.Compass) && column.Sample.Any(cell => cell.Kind == CellKind.Compass && cell.Text.Length > 1));
    }

    private TableColumn[] Angles() => Array.FindAll(free.Length == 2 ? free : candidates, HoldsAngles);

    private TableColumn[] Values() => Array.FindAll(candidates, column => ColumnNames.IsValue(column.Header)) is [_, ..] named
        ? named
        : Array.FindAll(candidates, column => ColumnNames.HasSpeedUnit($"{column.Header} {column.Unit}") && !HoldsAngles(column));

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
        Array.Find(candidates, column => isFirst(column.Header)) is { } first
            && Array.Find(candidates, column => isSecond(column.Header)) is { } second
            ? [first, second]
            : null;

    private InputException Unclear(UsedColumn[]? direction = null)
    {
        TableColumn[] angles = direction is null ? Angles() : [.. direction.Select(used => used.Column)];
        TableColumn[] values = [.. Values().Except(angles)], others = [.. free.Except(angles).Except(values)];
        var advice = new ColumnAdvice(layout);
        string flags = direction is { Length: > 1 } ? $"--value {advice.Argument(values.FirstOrDefault())}"
            : angles.Length == 0 && Pair(ColumnNames.IsEastward, ColumnNames.IsNorthward) is [var u, var v]
                ? $"--u {advice.Argument(u)} --v {advice.Argument(v)} for components, or --angle and --value"
            : angles.Length == 0 && Pair(ColumnNames.IsLongitude, ColumnNames.IsLatitude) is [var east, var north]
                ? $"--angle and --value, or on the sphere --longitude {advice.Argument(east)} --latitude {advice.Argument(north)}"
            : advice.AngleAndValue(angles, values, [.. Measurements().Intersect(others)]);
        return advice.Unclear(direction is { Length: > 1 } ? [] : angles, values, others, flags);
    }
}
