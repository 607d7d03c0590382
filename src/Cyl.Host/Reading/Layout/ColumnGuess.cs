using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Reading.Tracks;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>
/// Infers the columns that the user did not name, from among those still free. It takes only a clear choice.
/// </summary>
internal sealed class ColumnGuess(TableLayout layout, TableColumn[] free, List<Note> notes)
{
    private readonly TableColumn[] candidates = Array.FindAll(free, column => column.IsNumeric || column.IsEmpty);
    private readonly ColumnRoles roles = new(layout, free);

    /// <summary>The eastward and the northward component; null if there are not both.</summary>
    public TableColumn[]? Components => Pair(ColumnNames.IsEastward, ColumnNames.IsNorthward);

    /// <summary>The same if no column holds angles, and no other could be a component.</summary>
    public TableColumn[]? OnlyComponents =>
        roles.Angles.Length == 0 && candidates.Count(column => ColumnNames.IsEastward(column.Header)) == 1
            ? Components
            : null;

    /// <summary>The coordinates under the header x1,x2,...,value, in which samples on the sphere are written.</summary>
    public TableColumn[]? Coordinates()
    {
        TableColumn[] axes = Array.FindAll(free, column => column.Header != "value");
        bool numbered = axes.Length > 1
            && axes.Select((column, i) => column.Header == Text.Invariant($"x{i + 1}")).All(match => match);
        return numbered && layout.Columns.Any(column => column.Header == "value") ? axes : null;
    }

    /// <exception cref="InputException">No name marks an angle, and two columns are coordinates.</exception>
    public void RefusePositions()
    {
        var track = new TrackColumns(layout);
        if (IsTrack(track) && track.Positions[0] is [var x, var y] && track.Flags() is { } flags)
            throw new ColumnAdvice(layout).Positions(x, y, free, flags);
    }

    /// <summary>Whether the file is about its positions, and has no angles of its own.</summary>
    public bool IsTrack(TrackColumns track)
    {
        bool hasAngles =
            Array.Exists(roles.Angles, column => !column.IsNumeric || column.Sample.Any(field => field.IsDatum));
        if ((hasAngles && !Array.TrueForAll(roles.Angles, column => column.IsEmpty)) || Coordinates() is not null)
            return false;

        // Measurements often carry the place where they were taken.
        bool hasMeasurements = roles.Values.Length > 0 || Components is not null;
        return (!hasMeasurements || track.IsMovebank || track.Planar.Count > 0)
            && track.Positions is [var pair, ..] && pair.All(free.Contains);
    }

    public TableColumn Angle(TableColumn? value, bool arePoints)
    {
        TableColumn[] named = roles.Angles, rest = Measurements();
        if (named.Length > 0)
        {
            string? partner = (value ?? ColumnRoles.Settle(roles.Values, null))?.Header;
            return ColumnRoles.Settle(named, partner) is { } settled && RivalOfAngle(settled) is null
                ? settled
                : throw Unclear();
        }
        // No other column must stand in for angles that cannot be read: their own error says more.
        if (Array.FindAll(free, column => ColumnNames.IsAngleName(column.Header)) is [var unreadable])
            return unreadable;
        if (Components is not null || rest.Length != (value is null ? 2 : 1)
            || rest.Any(column => ColumnNames.IsFlag(column.Header) || ColumnNames.IsSpread(column.Header)))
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
        notes.Add(NoteCode.ColumnGuessed, $"No name marks the angle, so {Messages.Quote(angle.Name)} was taken. "
            + "If that is wrong, pass --angle and --value.");
        return angle;
    }

    public TableColumn Value(UsedColumn[] direction)
    {
        bool Free(TableColumn column) => direction.All(used => used.Column != column);
        TableColumn[] named = Array.FindAll(roles.Values, Free), rest = Array.FindAll(Measurements(), Free);
        if (named.Length == 0)
            return rest is [var only] && MayBeValue(only) ? only : throw Unclear(direction);
        TableColumn value = ColumnRoles.Settle(named, direction[0].Name) ?? throw Unclear(direction);
        if (!ColumnNames.IsExtreme(value.Header) || ColumnNames.IsExtreme(direction[0].Name))
            return value;
        // A gust must not stand in for a plain speed that cannot be read, or whose name is unknown.
        return Array.Find(free, column => ColumnNames.IsValue(column.Header) && !ColumnNames.IsExtreme(column.Header))
            ?? (RivalOfGust(value, rest) is null ? value : throw Unclear(direction));
    }

    private TableColumn[] Unknown(TableColumn[] columns) =>
        Array.FindAll(columns, column => !roles.Angles.Contains(column) && !roles.Values.Contains(column)
            && !ColumnNames.IsOtherQuantity(column.Header));

    // A mean lies below its gust.
    private TableColumn? RivalOfGust(TableColumn gust, TableColumn[] rest) => Array.Find(
        Unknown(rest), column => Largest(column) > 0 && Largest(column) <= Largest(gust) && !CountsRows(column));

    // A unit alone, or the name of a gust's direction, is weak evidence beside an unknown column that fills the circle.
    private TableColumn? RivalOfAngle(TableColumn angle)
    {
        bool isWeak = ColumnNames.IsExtreme(angle.Header)
            || (!ColumnNames.IsAngleName(angle.Header) && Largest(angle) is > 24 and <= 180);
        return isWeak ? Array.Find(Unknown(Measurements()), column => Largest(column) is > 270 and <= 360) : null;
    }

    private static bool HoldsTimesOfDay(TableColumn column) => column.IsMostly(FieldKind.Clock)
        || (UnitNames.OfAngle(column.Unit) ?? UnitNames.OfAngle(column.Header)) is AngleUnit.Hours
        || (column.Header.Contains("time", StringComparison.OrdinalIgnoreCase) && Largest(column) <= 24);

    // Beside a third column, counts are weights.
    private bool MayBeValue(TableColumn column) => !NumbersRows(column) && !ColumnNames.IsFlag(column.Header)
        && !(ColumnNames.IsCount(column.Header) && free.Any(other => other.HoldsRanges));

    private bool NumbersRows(TableColumn column) =>
        (column.Header.Length == 0 ? layout.HasHeader : ColumnNames.IsIndex(column.Header)) && CountsRows(column);

    /// <summary>Whether the fields count up by one.</summary>
    public static bool CountsRows(TableColumn column)
    {
        SampleField[] fields = column.Sample;
        for (int i = 0; i < fields.Length; i++)
        {
            if (fields[i].Kind != FieldKind.Whole || fields[i].Number != fields[0].Number + i)
                return false;
        }
        return fields.Length > 3;
    }

    private static double Largest(TableColumn column, int skip = 0) =>
        column.Sample.Where(field => field.IsNumber && !MissingCodes.IsUsual(field.Number))
            .Select(field => Math.Abs(field.Number)).OrderDescending().ElementAtOrDefault(skip);

    // With more than two columns, those that only number or date the rows are left out.
    private TableColumn[] Measurements()
    {
        TableColumn[] filled = Array.FindAll(free, column => !column.IsEmpty);
        if (layout.Columns.Count(column => !column.IsEmpty || column.Header.Length > 0) == 2)
            return Array.FindAll(free, column => !column.IsEmpty || column.Header.Length > 0);
        return Array.FindAll(filled, column => column.IsNumeric
            && !column.IsMostly(FieldKind.Clock)
            && !ColumnNames.IsIndex(column.Header)
            && !(column.Header.Length == 0 && (layout.HasHeader || CountsRows(column))));
    }

    // The first column is the angle, unless the numbers speak against it. One wild field must not decide.
    private TableColumn ByRange(TableColumn first, TableColumn second)
    {
        if (Array.FindAll([first, second], column => column.IsMostly(FieldKind.Compass)) is [var compass])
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
        TableColumn[] angles = direction is null ? roles.Angles : [.. direction.Select(used => used.Column)];
        TableColumn[] values = [.. roles.Values.Except(angles)];
        if (direction is null && angles is [var weak] && RivalOfAngle(weak) is { } fuller)
            angles = [fuller, weak];
        if (values is [var gust] && ColumnNames.IsExtreme(gust.Header)
            && RivalOfGust(gust, [.. Measurements().Except(angles)]) is { } mean)
            values = [mean, gust];
        TableColumn[] others = [.. free.Except(angles).Except(values)];
        var advice = new ColumnAdvice(layout);
        string flags = direction is { Length: > 1 } ? $"--value {advice.Argument(values.FirstOrDefault())}"
            : angles.Length == 0 && Components is [var u, var v]
                ? $"--u {advice.Argument(u)} --v {advice.Argument(v)} for components, or --angle and --value"
            : angles.Length == 0 && Pair(ColumnNames.IsLongitude, ColumnNames.IsLatitude) is [var east, var north]
                ? "--angle and --value, or for positions on the sphere "
                    + $"--longitude {advice.Argument(east)} --latitude {advice.Argument(north)}"
            : Pair(ColumnNames.IsDeclination, ColumnNames.IsInclination) is [var declination, var inclination]
                ? $"--longitude {advice.Argument(declination)} --latitude {advice.Argument(inclination)} and a --value "
                    + "for directions on the sphere, or --angle and --value"
            : advice.AngleAndValue(angles, values, [.. Measurements().Intersect(others)]);
        if (direction is not { Length: > 1 } && new TrackColumns(layout).Flags() is { } trackFlags)
            flags += $"; or, for the steps and turns of a track, {trackFlags}";
        return advice.Unclear(direction is { Length: > 1 } ? [] : angles, values, others, flags);
    }
}
