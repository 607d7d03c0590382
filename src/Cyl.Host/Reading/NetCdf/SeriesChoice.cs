using Cyl.Host.Notes;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>The series of a NetCDF file that some options ask for, and the columns that they need of each.</summary>
internal sealed class SeriesChoice
{
    private const string Versions = "expver";

    // Far more points than any batch would fit.
    private const int MaxSeries = 20_000_000;

    private readonly string label;
    private readonly CfColumns all;
    private readonly CfColumn[] responses;
    private readonly CfColumn? time;
    private readonly (CfColumn Column, Condition Condition)[] conditions, onRows;
    private readonly Dictionary<CfColumn, QualityFlag[]> flags;

    /// <exception cref="InputException">The options do not fit the file.</exception>
    public SeriesChoice(NetCdfFile file, ReadOptions given, string? group, long? slabBytes)
    {
        (label, all) = (file.Label, new CfColumns(file));
        ReadOptions options = new CfPairs(all, label)
            .Complete(given.Like is { } fit ? EarlierColumns.Apply(all.Headers, given, fit) : given);
        responses = Responses(options);
        CfColumn[] covariates =
            [.. (options.Covariates ?? []).Select(entry => all.Find(CovariateChoice.Parse(entry).Name, "a covariate"))];
        Dimension[] own = [.. responses.SelectMany(column => column.Dimensions).Distinct()];
        CfColumn[] times = options.Time is null
            ? [.. ((CfColumn?[])[all.TimeOf(own)]).OfType<CfColumn>()]
            : all.FindAll(options.Time, "--time");
        time = times.FirstOrDefault();
        Groups = all.FindAll(group, "--by");
        conditions = NearestValues.Of(
            Array.ConvertAll(Condition.Parse(options.Where), one => (all.Find(one.Name, "--where"), one)), Notes);
        Grid = GridOf(own, covariates);
        file.RequirePlausible(Messages.Quote(responses[0].Name), (double)Grid.Count * Grid.Rows.Length);
        Id = options.Id is null ? ImpliedId(options) : all.Find(options.Id, "--id");
        Columns = [.. responses.Concat(covariates).Concat(times).Append(Id).OfType<CfColumn>().Distinct()];
        if (Columns.Concat(Choosing).FirstOrDefault(column => !Grid.Spans(column)) is { } stranger)
        {
            throw new InputException($"{label}: {Messages.Quote(stranger.Name)} lies along {Shape(stranger)}, "
                + $"but {Messages.Quote(responses[0].Name)} along {Shape(responses[0])}.");
        }

        flags = Columns.ToDictionary(column => column, column =>
            responses.Contains(column) || covariates.Contains(column) ? QualityFlag.Of(column, all) : []);
        onRows = Array.FindAll(conditions, pair => !Grid.IsConstant(pair.Column));
        Series = Chosen();
        Grid.Prepare(
            Series, Columns.Concat(Choosing).Concat(flags.Values.SelectMany(list => list).Select(flag => flag.Column)),
            slabBytes);
        Options = options with
        {
            Time = time is null ? null : string.Join(',', times.Select(column => column.Name)),
            Id = Id?.Name,
            Where = null,
            Like = null,
        };
        Sense = options.U is not null ? DirectionSense.Toward
            : options.Angle is not null ? CfPairs.SenseOf(responses[0])
            : null;
        if (options.Angle is not null && Sense is null && ColumnNames.IsBearing(responses[0].Name))
            Notes.Add(NoteCode.SenseUnknown, $"The file does not say whether {Messages.Quote(responses[0].Name)} is "
                + "the direction from which the flow comes, or toward which it goes.");
        if (time?.Time is { IsOfModel: true } calendar)
            Notes.Add(NoteCode.CalendarConverted, $"The calendar is {calendar.Calendar}. "
                + "Its days were spread over real years, and each day that it lacks counts as a gap.");
    }

    /// <summary>With every column named.</summary>
    public ReadOptions Options { get; }

    public List<Note> Notes { get; } = [];

    public SeriesGrid Grid { get; }

    /// <summary>Those that meet the conditions on whole series.</summary>
    public List<int> Series { get; }

    /// <summary>Those that <see cref="Options"/> name.</summary>
    public CfColumn[] Columns { get; }

    public CfColumn[] Groups { get; }

    public CfColumn? Id { get; }

    public DirectionSense? Sense { get; }

    /// <summary>The conditions as they were taken; null if there are none.</summary>
    public string[]? Where =>
        conditions.Length == 0 ? null : Array.ConvertAll(conditions, pair => pair.Condition.ToString());

    /// <summary>Null if the series have no latitude and longitude.</summary>
    public (CfColumn Latitude, CfColumn Longitude)? Position =>
        (Array.Find(all.All, column => column.IsLatitude && Grid.Spans(column)),
            Array.Find(all.All, column => column.IsLongitude && Grid.Spans(column))) is ({ } north, { } east)
            ? (north, east)
            : null;

    private IEnumerable<CfColumn> Choosing => Groups.Concat(conditions.Select(pair => pair.Column));

    public QualityFlag[] FlagsOf(CfColumn column) => flags.GetValueOrDefault(column, []);

    /// <summary>Whether some chosen row has all its numbers, and is not flagged as bad.</summary>
    public bool HasData(int series)
    {
        Strip[] strips = Array.ConvertAll(responses, column => Grid.Strip(column, series));
        (QualityFlag Flag, Strip Strip)[] marks =
            [.. responses.SelectMany(FlagsOf).Select(flag => (flag, Grid.Strip(flag.Column, series)))];
        bool IsUsable(int row)
        {
            foreach (Strip strip in strips)
            {
                if (double.IsNaN(strip.Number(row)))
                    return false;
            }
            return !marks.Any(mark => mark.Flag.MarksBad(mark.Strip.Number(row)));
        }
        return Meeting(series).Any(IsUsable);
    }

    /// <summary>Its chosen rows. Those without a time or a first number only pad a short series.</summary>
    public int[] RowsOf(int series)
    {
        if (time is null)
            return [.. Meeting(series)];
        (Strip times, Strip first) = (Grid.Strip(time, series), Grid.Strip(responses[0], series));
        return [.. Meeting(series).Where(row => (time.IsText ? times.Text(row) != "" : !double.IsNaN(times.Number(row)))
            || !double.IsNaN(first.Number(row)))];
    }

    /// <summary>The column by which a user would choose along a dimension.</summary>
    public CfColumn NameOf(Dimension dimension) =>
        all.Id is { Dimensions: [var only] } id && only == dimension ? id : all.Lookup(dimension.Name) ?? responses[0];

    /// <summary>Why no chosen series has data.</summary>
    public InputException NoData()
    {
        foreach ((CfColumn column, Condition condition) in onRows)
        {
            IEnumerable<string> texts =
                from series in Series
                let strip = Grid.Strip(column, series)
                from row in Enumerable.Range(0, Grid.Rows.Length)
                select strip.Text(row);
            string[] present = [.. texts.Distinct().Take(ReadLimits.Columns)];
            if (!Array.Exists(present, condition.Accepts))
                return condition.Unmet(label, present);
        }
        string place = Where is null ? "" : $" where {Text.List(Where)}";
        return new InputException(
            $"{label}: every row of {Text.List(responses.Select(column => Messages.Quote(column.Name)), "or")}{place} "
                + "is missing, or flagged as bad.");
    }

    private static string Shape(CfColumn column) => column.Dimensions.Length == 0
        ? "no dimension"
        : Text.List(column.Dimensions.Select(dimension => dimension.Name));

    private static bool Accepts(Condition condition, Strip strip, int row) =>
        strip.Hyperslab.Column is { IsText: false, Time: null }
            ? condition.Accepts(strip.Number(row))
            : condition.Accepts(strip.Text(row));

    private IEnumerable<int> Meeting(int series)
    {
        (Condition Condition, Strip Strip)[] tests =
            Array.ConvertAll(onRows, pair => (pair.Condition, Grid.Strip(pair.Column, series)));
        IEnumerable<int> rows = Enumerable.Range(0, Grid.Rows.Length);
        return tests.Length == 0
            ? rows
            : rows.Where(row => Array.TrueForAll(tests, test => Accepts(test.Condition, test.Strip, row)));
    }

    private CfColumn[] Responses(ReadOptions options)
    {
        (string Flag, IEnumerable<string?> Names)[] named =
        [
            ("--angle", [options.Angle]), ("--u", [options.U]), ("--v", [options.V]),
            ("--longitude", [options.Longitude]),
            ("--latitude", [options.Latitude]), ("--vector", options.Vector ?? []),
            ("--track", options.Positions ?? []),
            ("--value", [options.Value]), ("--weight", [options.Weight]),
        ];
        return [.. from flag in named from name in flag.Names.OfType<string>() select all.Find(name, flag.Flag)];
    }

    // The rows run along the time, or else along the longest dimension that nothing chooses from.
    private SeriesGrid GridOf(Dimension[] own, CfColumn[] covariates)
    {
        bool IsChosenFrom(Dimension dimension) =>
            Choosing.Any(column => column.Dimensions is [var only] && only == dimension);
        Dimension? rows = (time?.Dimensions.Intersect(own).DefaultIfEmpty().MaxBy(
            dimension => (dimension?.Length > 1, dimension is not null && !IsChosenFrom(dimension), dimension?.Length)))
            ?? own.MaxBy(dimension => (!IsChosenFrom(dimension) && dimension.Length > 1, dimension.Length));
        if (rows is null || Array.Exists(own, dimension => dimension.Length == 0))
            throw new InputException($"{label}: {Messages.Quote(responses[0].Name)} has no rows.");
        Dimension? versions =
            Array.Find(own, dimension => dimension.Name == Versions && dimension != rows && !IsChosenFrom(dimension));
        IEnumerable<Dimension> further = covariates.Where(column => column.Dimensions.Contains(rows))
            .SelectMany(column => column.Dimensions);
        Dimension[] across = [.. own.Union(further)
            .Where(dimension => dimension != rows && dimension != versions && dimension.Length > 1)];
        return across.Aggregate(1.0, (product, dimension) => product * dimension.Length) <= MaxSeries
            && rows.Length <= ReadLimits.Rows
            ? new SeriesGrid(rows, across, versions)
            : throw new InputException($"{label}: the header gives {Messages.Quote(responses[0].Name)} more than the "
                + $"limit of {Text.Count(ReadLimits.Rows, "row")} or of {Text.Count(MaxSeries, "point")}.");
    }

    // Tracks belong together, and so do the rows of a ragged array. Stations along a dimension are left to be chosen.
    private CfColumn? ImpliedId(ReadOptions options)
    {
        CfColumn? id = all.Instance is { Length: > 1 } instance ? all.Id ?? all.Lookup(instance.Name)
            : options.Positions is not null && Grid.Across is [var tracks] ? NameOf(tracks)
            : null;
        return id is not null && Grid.Spans(id) && !responses.Contains(id) ? id : null;
    }

    private List<int> Chosen()
    {
        List<int> chosen = [.. Enumerable.Range(0, Grid.Count)];
        foreach ((CfColumn column, Condition condition) in conditions.Except(onRows))
        {
            List<int> before = chosen;
            chosen = before.FindAll(series => Accepts(condition, Grid.Strip(column, series), 0));
            if (chosen.Count == 0)
                throw condition.Unmet(
                    label, [.. before.Select(series => Grid.Strip(column, series).Text(0)).Distinct()]);
        }
        return chosen;
    }
}
