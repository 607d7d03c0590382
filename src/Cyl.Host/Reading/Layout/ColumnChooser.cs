using System.Globalization;
using Cyl.Host.Notes;
using Cyl.Host.Reading.Times;
using Cyl.Host.Reading.Tracks;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>Finds the columns that the options name, and has the others inferred.</summary>
internal sealed class ColumnChooser(TableLayout layout, ReadOptions options, List<Note> notes)
{
    /// <summary>Every column that the options name.</summary>
    public static string[] Asked(ReadOptions options, string? group) => [
        .. new[]
        {
            options.Angle,
            options.Value,
            options.U,
            options.V,
            options.Longitude,
            options.Latitude,
            options.Weight,
        }
            .Concat(group?.Split(',', StringSplitOptions.TrimEntries) ?? [])
            .Concat(Condition.Parse(options.Where).Select(condition => condition.Name))
            .Concat(options.Vector ?? options.Positions ?? []).Append(options.Id)
            .Concat((options.Covariates ?? []).Select(entry => CovariateChoice.Parse(entry).Name))
            .Concat(options.Time?.Split(',', StringSplitOptions.TrimEntries) ?? [])
            .OfType<string>()];

    public ColumnChoice Choose(string? groupName, bool arePoints)
    {
        CovariateChoice[]? covariates = Covariates();
        TableColumn[] groups = groupName is null ? [] : [.. FindAll(groupName, "--by").Distinct()];
        (TableColumn Column, Condition)[] conditions =
            Array.ConvertAll(Condition.Parse(options.Where), condition => (Find(condition.Name, "--where"), condition));
        TableColumn[] others =
            [.. (covariates ?? []).Select(one => one.Column), .. conditions.Select(pair => pair.Column)];
        ColumnChoice choice = Choose(groups, arePoints, others) with { Groups = groups, Conditions = conditions };
        IEnumerable<TableColumn> responses = choice.Used.Where(used => used.Part == 0).Select(used => used.Column);
        if (!choice.IsTrack && covariates?.FirstOrDefault(one => responses.Contains(one.Column)) is { } twice)
            throw NamedTwice(twice.Column.Name);
        return choice.With(covariates);
    }

    private CovariateChoice[]? Covariates()
    {
        TableLayout? wide = null;
        CovariateChoice Choice(IGrouping<string, (string Name, bool IsAngle, bool IsFactor)> uses)
        {
            TableColumn column = Find(uses.Key, "a covariate");
            bool isAngle = uses.First().IsAngle;
            if (uses.Any(use => use.IsAngle != isAngle))
                throw new InputException($"{layout.Label}: {Messages.Quote(uses.Key)} is an angle in toward(), so it "
                    + "cannot be in another term too.");
            UsedColumn numbers = Use(column, 0, isAngle);
            wide ??= layout.WithMoreRows();
            bool isText = !isAngle
                && CovariateChoice.HoldsText(wide.Columns[column.Index], uses.All(use => use.IsFactor));
            return new CovariateChoice(uses.Key, column, isText ? null : numbers, numbers.Missing);
        }
        return options.Covariates?.Select(CovariateChoice.Parse).GroupBy(use => use.Name).Select(Choice).ToArray();
    }

    private InputException NamedTwice(string name) =>
        new($"{layout.Label}: {Messages.Quote(name)} is named for two purposes. Each needs its own column.");

    private ColumnChoice Choose(TableColumn[] groups, bool arePoints, TableColumn[] others)
    {
        PlaceColumns? places = Places();
        if (options.Positions is [string x, string y])
        {
            return arePoints
                ? throw new InputException("--track and --track-lonlat do not apply to a file of points.")
                : ChooseTrack(x, y, groups, places);
        }
        UsedColumn? weight = options.Weight is null ? null : Use(options.Weight, "--weight");
        UsedColumn? value = options.Value is null ? null : Use(options.Value, "--value");
        (DirectionForm form, UsedColumn[] direction) = options switch
        {
            { U: { } u, V: { } v } => (DirectionForm.Components, [Use(u, "--u"), Use(v, "--v")]),
            { Longitude: { } east, Latitude: { } north } =>
                (DirectionForm.Globe, [Use(east, "--longitude", true), Use(north, "--latitude", true)]),
            { Vector: { } names } => (DirectionForm.Vector, [.. names.Select(name => Use(name, "--vector"))]),
            { Angle: { } name } => (DirectionForm.Angle, [Use(name, "--angle", true)]),
            _ => (DirectionForm.Angle, Array.Empty<UsedColumn>()),
        };
        TableColumn?[] taken =
        [
            .. places?.All ?? [], .. others, .. groups, weight?.Column, value?.Column,
            .. direction.Select(used => used.Column),
        ];
        TableColumn[] free = [.. layout.Columns.Where(column => !taken.Contains(column))];
        TableColumn? angle = direction.FirstOrDefault()?.Column;
        ClassList? list = form == DirectionForm.Angle && !arePoints
            ? ClassList.Find(layout, free, angle, value?.Column)
            : null;
        if (list is { Amounts.Length: > 0 } && weight is null)
        {
            if (angle is null || value is null)
                throw new InputException($"{layout.Label}: {list.Advice(layout)}");
            notes.Add(NoteCode.UnusedCounts, $"Each row counts once. {list.Advice(layout)}");
        }
        else if (list is not null && weight is not null)
        {
            direction = angle is null ? [Use(list.Angle, 0, isAngle: true)] : direction;
            value ??= Use(list.Value, 0, isAngle: false);
        }
        if (direction.Length == 0 || (value is null && form != DirectionForm.Components))
        {
            var guess = new ColumnGuess(layout, free, notes);
            if (direction.Length == 0 && value is null && options.Unit is null && !arePoints)
                guess.RefusePositions();
            if (direction.Length == 0 && options.Unit is null && guess.Coordinates() is { } coordinates)
                (form, direction) =
                    (DirectionForm.Vector, Array.ConvertAll(coordinates, column => Use(column, 0, false)));
            else if (direction.Length == 0)
                direction = [Use(guess.Angle(value?.Column, arePoints), 0, true)];
            value ??= Use(guess.Value(direction), 0, false);
        }

        UsedColumn[] used = [.. direction.Concat(new[] { value, weight }.OfType<UsedColumn>())];
        RequireOwnColumns(used, groups, places);
        if (used[0].Compass is { } compass)
            notes.Add(NoteCode.UnitAssumed,
                $"The O in the compass points of {Messages.Quote(used[0].Name)} was read as {compass.Meaning}.");
        if (weight is null && list is null && layout.Columns.Count <= 5)
            NoteUnusedCounts(used);
        if (options is { Angle: null, Value: null } && form == DirectionForm.Angle
            && new TrackColumns(layout) is { IsMovebank: true } track)
        {
            notes.Add(NoteCode.ColumnGuessed, "This looks like a Movebank file, of which "
                + $"{Messages.Quote(used[0].Name)} and {Messages.Quote(used[1].Name)} were taken. "
                + $"For the steps and turns between its positions, pass {track.Flags()}.");
        }
        return new ColumnChoice(form, used, direction.Length, weight is not null)
        {
            Places = places,
            UnusedId = places?.Id is null && groups.Length == 0 && IdGuess.ByName(free) is { } id
                ? new ColumnAdvice(layout).Argument(id)
                : null,
        };
    }

    private ColumnChoice ChooseTrack(string x, string y, TableColumn[] groups, PlaceColumns? places)
    {
        bool isOnGlobe = options.TrackLonLat is not null;
        string flag = isOnGlobe ? "--track-lonlat" : "--track";
        UsedColumn[] used = [Use(x, flag, isAngle: isOnGlobe), Use(y, flag, isAngle: isOnGlobe)];
        RequireOwnColumns(used, groups, places);
        var advice = new ColumnAdvice(layout);
        (TableColumn first, TableColumn second) = (used[0].Column, used[1].Column);
        string Doubt(string doubt) => $"{Messages.Quote(first.Name)} and {Messages.Quote(second.Name)} {doubt}";
        if (ColumnNames.IsLatitude(first.Header) && ColumnNames.IsLongitude(second.Header))
        {
            throw new InputException($"{layout.Label}: {Doubt("are in the wrong order")}. "
                + $"Pass --track-lonlat {advice.Arguments([second, first])}.");
        }
        if (!isOnGlobe && ColumnNames.IsLongitude(first.Header) && ColumnNames.IsLatitude(second.Header))
        {
            notes.Add(NoteCode.UnitAssumed,
                Doubt("were taken as planar. If they are degrees, that distorts the steps and turns: ") + "pass "
                    + $"--track-lonlat {advice.Arguments([first, second])}.");
        }
        PlaceColumns likely = places is { Id: not null, Time: not null }
            ? places
            : PlaceColumns.Guess(layout, [first, second], places);
        TableColumn? likelyId = places?.Id is null ? likely.Id : null;
        if (places?.Time is null && likely.Time is { } time)
        {
            notes.Add(NoteCode.IrregularTimes,
                "The positions were taken in the file's order, and as evenly spaced in time. "
                    + $"To have them sorted and their intervals checked, add --time {advice.Arguments(time.Columns)}.");
        }
        return new ColumnChoice(
            isOnGlobe ? DirectionForm.TrackOnGlobe : DirectionForm.Track, used, used.Length, HasWeight: false)
        {
            Places = places,
            LikelyId = likelyId,
            Labelled = [.. MovebankMarks.Columns(layout).Append(likelyId).OfType<TableColumn>().Distinct()],
        };
    }

    private void RequireOwnColumns(UsedColumn[] used, TableColumn[] groups, PlaceColumns? places)
    {
        foreach (UsedColumn column in used)
        {
            if (groups.Contains(column.Column) || column.Column == places?.Id
                || used.Count(other => other.Index == column.Index && other.Part == column.Part) > 1)
                throw NamedTwice(column.Name);
        }
    }

    private PlaceColumns? Places()
    {
        if (options is { Id: null, Time: null })
            return null;
        TableColumn? id = options.Id is null ? null : Find(options.Id, "--id");
        if (options.Time is not { } time)
            return new PlaceColumns(id, null);

        var times = new TimeColumns(FindAll(time, "--time"), options.DateOrder, layout.Label);
        times.NoteZone(notes);
        return new PlaceColumns(id, times);
    }

    private void NoteUnusedCounts(UsedColumn[] used)
    {
        IEnumerable<TableColumn> unused = layout.Columns.Except(used.Select(column => column.Column));
        if (unused.FirstOrDefault(column => column.IsNumeric && ColumnNames.IsCount(column.Header)) is { } counts)
            notes.Add(NoteCode.UnusedCounts, $"Each row counts once. If {Messages.Quote(counts.Name)} says how often "
                + "it occurred, name it with --weight.");
    }

    private UsedColumn Use(string name, string flag, bool isAngle = false)
    {
        int colon = name.LastIndexOf(':');
        return colon > 0 && Matches(name).Length == 0 && Position(name[(colon + 1)..]) is > 0 and int part
            ? Use(Find(name[..colon], flag), part, isAngle)
            : Use(Find(name, flag), 0, isAngle);
    }

    private UsedColumn Use(TableColumn column, int part, bool isAngle) =>
        new(column, part, isAngle, options.Missing is null ? null : CodesFor(column));

    // A code is for every column in use, or is written COLUMN=CODE.
    private List<string> CodesFor(TableColumn column)
    {
        List<string> codes = [];
        foreach (string code in options.Missing!)
        {
            int equals = code.LastIndexOf('=');
            if (equals <= 0 || Find(code[..equals], "--missing") == column)
                codes.Add(code[(equals <= 0 ? 0 : equals + 1)..].Trim());
        }
        return codes;
    }

    // A header may itself hold a comma.
    private TableColumn[] FindAll(string list, string flag) => Array.ConvertAll(
        Matches(list).Length > 0 ? [list] : list.Split(',', StringSplitOptions.TrimEntries), name => Find(name, flag));

    private TableColumn Find(string name, string flag)
    {
        TableColumn[] found = Matches(name);
        if (found.Length > 1)
        {
            string positions = Messages.Some(found.Select(column => Messages.Number(column.Index + 1)));
            throw new InputException(
                $"{layout.Label}: {Messages.Quote(name)} fits columns {positions}. Give {flag} the position of one.");
        }
        if (found.Length == 1)
            return found[0];
        if (Position(name) is > 0 and int position && position <= layout.Columns.Count)
            return layout.Columns[position - 1];

        string[] names = [.. layout.Columns.Select(column => column.Header).Where(header => header.Length > 0)];
        string columns = ColumnAdvice.WithValues(layout.Columns);
        string help = names.Length == 0
            ? $"The file has no header, so give a position from 1 to {layout.Columns.Count}: {columns}."
            : Position(name) >= 0 ? $"Positions run from 1 to {layout.Columns.Count}."
            : Spelling.Nearest(name, names) is { } nearest
                ? $"Did you mean {Messages.Quote(nearest)}? The columns are {columns}."
            : $"The columns are {columns}.";
        throw new InputException($"{layout.Label}: there is no column {Messages.Quote(name)} for {flag}. {help}");
    }

    private TableColumn[] Matches(string name) => TableColumn.Named(name, layout.Columns);

    private static int Position(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int position) ? position : -1;
}
