namespace Cyl.Host.Reading.Layout;

/// <summary>
/// Reads new rows as a saved fit's were read, as far as the options leave that open and the file has the columns.
/// </summary>
internal static class EarlierColumns
{
    public static ReadOptions Apply(IReadOnlyList<TableColumn> columns, ReadOptions given, DataSummary fit)
    {
        bool Has(params IEnumerable<string?> names) =>
            names.Any() && names.All(name => name is not null && TableColumn.Named(name, columns).Length == 1);
        bool namesColumns = (given.Angle ?? given.Value ?? given.U ?? given.Longitude) is not null
            || (given.Vector ?? given.Positions) is not null;
        ReadOptions options = namesColumns
            ? given
            : (fit.Positions, fit.DirectionColumns.ToArray(), fit.ValueColumn) switch
            {
                ({ } positions, _, _) when !Has(positions.Columns) => given,
                ({ IsOnGlobe: true } positions, _, _) => given with { TrackLonLat = positions.Columns },
                ({ } positions, _, _) => given with { Track = positions.Columns },
                (_, [string u, string v], null) when Has(u, v) => given with { U = u, V = v },
                (_, var direction, var value) when !Has([.. direction, value]) => given,
                (_, [string angle], var value) => given with { Angle = angle, Value = value },
                (_, [string east, string north], var value) when fit.SphereDimension == 3 =>
                    given with { Longitude = east, Latitude = north, Value = value },
                (_, var vector, var value) => given with { Vector = vector, Value = value },
            };
        string? time = options.Time
            ?? (fit.Times is { } times && Has(times.Columns) ? string.Join(',', times.Columns) : null);
        return options with
        {
            Unit = options.Unit ?? (fit.DirectionColumns is [string own] && options.Angle == own ? UnitOf(fit) : null),
            Weight = options.Weight ?? (Has(fit.WeightColumn) ? fit.WeightColumn : null),
            Id = options.Id ?? (Has(fit.IdColumn) ? fit.IdColumn : null),
            Time = time,
            Every = options.Every ?? (time is not null && fit.Times is { IsThinned: true, Step: double step } thinned
                ? Times.Thinning.Spell(step, thinned.IsCalendar)
                : null),
        };
    }

    // A few new rows could suggest another unit by their range. What a header or the fields say needs no help.
    private static AngleUnit? UnitOf(DataSummary fit) => fit.AngleUnitSource switch
    {
        string source when source.StartsWith(DataSummary.InTens, StringComparison.Ordinal) => AngleUnit.TensOfDegrees,
        "from --unit" or "from the range" => fit.AngleUnit,
        _ => null,
    };
}
