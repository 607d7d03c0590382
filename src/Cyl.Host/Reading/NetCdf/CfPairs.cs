using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>Finds the angle and the value, or the components: by their standard names, or else by their own.</summary>
internal sealed class CfPairs(CfColumns columns, string label)
{
    // The words of a standard name that say which part of a quantity it is, and not of what.
    private const string RoleWords =
        " from to direction of velocity speed significant height mean eastward northward x y ";

    // A variable that is no larger is read to see whether it is all missing.
    private const int InspectedElements = 1_000_000;

    private enum Role
    {
        None,
        Angle,
        Value,
        Eastward,
        Northward,
    }

    /// <summary>Null if its names do not say.</summary>
    public static DirectionSense? SenseOf(CfColumn angle)
    {
        string words =
            $" {string.Join(' ', ColumnNames.Words($"{angle.StandardName} {angle.Variable.Text("long_name")}"))} ";
        bool Has(params string[] phrases) =>
            phrases.Any(phrase => words.Contains($" {phrase} ", StringComparison.OrdinalIgnoreCase));
        if (Has("from direction", "coming from", "from which", "blowing from"))
            return DirectionSense.From;
        bool isOfVelocity = angle.StandardName.StartsWith("direction_of_", StringComparison.Ordinal);
        return isOfVelocity || Has("to direction", "going to", "toward", "towards") ? DirectionSense.Toward : null;
    }

    /// <summary>The options with the columns that they leave open.</summary>
    /// <exception cref="InputException">No one pair is clear.</exception>
    public ReadOptions Complete(ReadOptions given)
    {
        bool hasDirection = (given.Angle ?? given.Longitude) is not null || given.Vector is not null;
        if (given.U is not null || given.Positions is not null || (hasDirection && given.Value is not null))
            return given;

        CfColumn? angle = given.Angle is null ? null : columns.Find(given.Angle, "--angle");
        CfColumn? value = given.Value is null ? null : columns.Find(given.Value, "--value");
        List<Pair> pairs = hasDirection && angle is null
            ? []
            : Pairs().FindAll(pair => (angle ?? pair.First) == pair.First && (value ?? pair.Second) == pair.Second);
        pairs = pairs.Count > 1 ? pairs.FindAll(pair => HasData(pair.First) && HasData(pair.Second)) : pairs;
        pairs = pairs.FindAll(pair => !ColumnNames.IsExtreme($"{pair.Second.Name} {pair.Second.StandardName}"))
            is [_, ..] means
            ? means
            : pairs;

        // A speed and a direction are the same quantity as its components.
        if (pairs is [{ AreComponents: false } polar, { AreComponents: true } components]
            && SubjectOf(polar.First) == SubjectOf(components.First) && polar.First.StandardName != "")
            pairs = [polar];
        return pairs switch
        {
            [{ AreComponents: true } only] => given with { U = only.First.Name, V = only.Second.Name },
            [var only] => given with { Angle = only.First.Name, Value = only.Second.Name },
            [] when given is { Auto: true, Value: null } && !hasDirection && Positions() is { } track =>
                given with { TrackLonLat = track },
            _ => throw Unclear(pairs),
        };
    }

    private static bool HasData(CfColumn column) =>
        column.Dimensions.Aggregate(1.0, (product, dimension) => product * dimension.Length) > InspectedElements
        || Hyperslab.Whole(column).Numbers().Any(number => !double.IsNaN(number));

    private static Role StandardRole(CfColumn column)
    {
        string[] words = column.StandardName.Split('_');
        bool isFlow = words.Contains("wind") || words.Contains("velocity");
        return words switch
        {
            _ when column.StandardName.Contains(' ', StringComparison.Ordinal) || words.Contains("spread")
                || words.Contains("shear") => Role.None,
            _ when words.Contains("direction") => Role.Angle,
            _ when words.Contains("speed") || (words.Contains("significant") && words.Contains("height")) => Role.Value,
            _ when isFlow && (words.Contains("eastward") || words.Contains("x")) => Role.Eastward,
            _ when isFlow && (words.Contains("northward") || words.Contains("y")) => Role.Northward,
            _ => Role.None,
        };
    }

    private static Role RoleOf(CfColumn column)
    {
        string name = column.Name;
        return column switch
        {
            { IsText: true } or { IsCoordinate: true } or { Dimensions: [] } => Role.None,
            { StandardName: not ("" or "unknown") } => StandardRole(column),
            _ when ColumnNames.IsAside(name) => Role.None,
            _ when ColumnNames.IsAngleName(name) => Role.Angle,
            _ when ColumnNames.IsEastward(name) => Role.Eastward,
            _ when ColumnNames.IsNorthward(name) => Role.Northward,
            _ => ColumnNames.IsValue(name) ? Role.Value : Role.None,
        };
    }

    private static string SubjectOf(CfColumn column) => column.StandardName is "" or "unknown"
        ? ""
        : string.Join(' ', column.StandardName.Split("_at_")[0].Split('_')
            .Where(word => !ColumnNames.IsAmong(word, RoleWords)).Order(StringComparer.Ordinal));

    // What is left of a name without its role: 10 for u10 and for wind_speed_10.
    private static string OwnerOf(CfColumn column) => string.Join(' ', ColumnNames.Subject(column.Name).Split(' ')
        .Where(word => !ColumnNames.IsEastward(word) && !ColumnNames.IsNorthward(word)));

    private List<Pair> Pairs()
    {
        ILookup<Role, CfColumn> roles = columns.All.ToLookup(RoleOf);
        IEnumerable<Pair> Of(Role first, Role second) =>
            from one in roles[first]
            let alike = roles[second].Where(
                other => SubjectOf(other) == SubjectOf(one) && other.Dimensions.SequenceEqual(one.Dimensions))
                .ToList()
            let kin = alike.FindAll(other => OwnerOf(other) == OwnerOf(one))
            from other in kin.Count > 0 ? kin : alike
            select new Pair(one, other, first == Role.Eastward);
        return [.. Of(Role.Angle, Role.Value), .. Of(Role.Eastward, Role.Northward)];
    }

    // A longitude and a latitude that change with the time.
    private string[]? Positions() =>
    (
        from east in columns.All
        where east.IsLongitude && columns.TimeOf(east.Dimensions) is not null
        from north in columns.All
        where north.IsLatitude && north.Dimensions.SequenceEqual(east.Dimensions)
        select (string[])[east.Name, north.Name]
    ).FirstOrDefault();

    private InputException Unclear(List<Pair> pairs)
    {
        string track = Positions() is { } names
            ? $" For the steps and turns of a track, pass --track-lonlat {string.Join(',', names)}."
            : "";
        IEnumerable<string> described = columns.All.Where(column => !column.IsText && !column.IsCoordinate)
            .Select(column => column.Variable.Text("long_name") is [_, ..] text
                ? $"{column.Name} ({Messages.Shorten(text, 40)})"
                : column.Name);
        return new InputException(pairs.Count > 1
            ? $"{label}: the file has several pairs of variables. Choose one: {string.Join("; ", pairs.Take(12))}."
            : $"{label}: it is not clear which variables to use. Name them with --angle and --value, or --u and --v. "
                + $"They are {Messages.Some(described, 30)}.{track}");
    }

    private sealed record Pair(CfColumn First, CfColumn Second, bool AreComponents)
    {
        public override string ToString() =>
            (AreComponents ? $"--u {First.Name} --v {Second.Name}" : $"--angle {First.Name} --value {Second.Name}")
                + (Second.StandardName is "" or "unknown"
                    ? ""
                    : $" ({Messages.Shorten(Second.StandardName).Replace('_', ' ')})");
    }
}
