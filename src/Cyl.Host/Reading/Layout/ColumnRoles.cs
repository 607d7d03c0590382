using Cyl.Host.Reading.Fields;

namespace Cyl.Host.Reading.Layout;

/// <summary>
/// The columns that their names and units mark as angles or as values, and which of them go together.
/// </summary>
internal sealed class ColumnRoles
{
    private readonly TableLayout layout;

    public ColumnRoles(TableLayout layout, TableColumn[] free)
    {
        this.layout = layout;
        TableColumn[] candidates = Array.FindAll(free, column => column.IsNumeric || column.IsEmpty);
        Angles = Array.FindAll(free.Length == 2 ? free : candidates, HoldsAngles);
        TableColumn[] named =
            Array.FindAll(candidates, column => ColumnNames.IsValue(column.Header) || IsShortForValue(column));
        // Classes such as 2-4 are values too, and the count beside them must not be taken in their place.
        if (named.Length == 0)
        {
            named = Array.FindAll(free, column => column.HoldsRanges && !ColumnNames.IsAngle(column.Header));
            candidates = [.. candidates, .. named];
        }
        // Beside a plain speed, a column with nothing but its unit is a component or the like. Beside a gust, it may be
        // the mean.
        Values =
            Array.Exists(named, column => ColumnNames.IsSpeed(column.Header) && !ColumnNames.IsExtreme(column.Header))
                ? named
                : Array.FindAll(candidates, column => Array.IndexOf(named, column) >= 0 || HasSpeedUnit(column));
    }

    public TableColumn[] Angles { get; }

    public TableColumn[] Values { get; }

    private bool IsOfDwd => layout.Columns.Any(column => column.Header == "MESS_DATUM");

    /// <summary>
    /// The one of several columns that the names set beside <paramref name="partner"/>; null if they do not settle it.
    /// A mean goes with a mean and a gust with a gust, and wind_speed goes with wind_dir rather than with heading.
    /// </summary>
    public static TableColumn? Settle(TableColumn[] rivals, string? partner)
    {
        if (rivals.Length == 1)
            return rivals[0];
        bool isExtreme = partner is not null && ColumnNames.IsExtreme(partner);
        TableColumn[] alike = Array.FindAll(rivals, column => ColumnNames.IsExtreme(column.Header) == isExtreme);
        if (alike.Length == 1)
            return alike[0];
        string subject = partner is null ? "" : ColumnNames.Subject(partner);
        TableColumn[] kin = Array.FindAll(alike, column => ColumnNames.Subject(column.Header) == subject);
        return subject.Length > 0 && kin.Length == 1 ? kin[0] : null;
    }

    private bool HasSpeedUnit(TableColumn column) =>
        ColumnNames.HasSpeedUnit($"{column.Header} {column.Unit}") && !HoldsAngles(column);

    private bool HoldsAngles(TableColumn column)
    {
        // DD is a direction to a meteorologist, but after MM it is the day.
        if (column is { Header: "DD" or "dd", Index: > 0 }
            && layout.Columns[column.Index - 1].Header is "MM" or "mm" or "MO" or "mo")
            return false;
        string? unit = column.IsMostly(FieldKind.Degrees) ? "deg" : column.Unit;
        // Single letters may be flags or hemispheres.
        return ColumnNames.IsAngle(column.Header)
            || (unit is not null && ColumnNames.IsAngle($"{column.Header} ({unit})"))
            || (column.IsMostly(FieldKind.Compass)
                && column.Sample.Any(field => field.Kind == FieldKind.Compass && field.Text.Length > 1))
            || IsShortForAngle(column);
    }

    // Alone, Dp is as likely a dew point, ta an air temperature and sl a sea level. D and F are the DWD's.
    private bool IsShortForAngle(TableColumn column) => (Starts(column, " dp dm ") && HasColumn(" hs hm0 hsig swh "))
        || (Starts(column, " ta ") && HasColumn(" sl "))
        || (column.Header == "D" && IsOfDwd);

    private bool IsShortForValue(TableColumn column) =>
        (Starts(column, " sl ") && HasColumn(" ta ")) || (column.Header == "F" && IsOfDwd);

    private bool HasColumn(string words) => layout.Columns.Any(column => Starts(column, words));

    private static bool Starts(TableColumn column, string words) =>
        ColumnNames.IsAmong(column.Header.Split(' ', '_', '(', '[')[0], words) && !ColumnNames.IsAside(column.Header);
}
