using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>Makes the data of a NetCDF file: of its one chosen series, or of each group of them.</summary>
internal sealed class NetCdfReader(
    NetCdfFile file, DataSummary summary, ReadOptions options, string? group, bool arePoints,
    CancellationToken cancellation, long? slabBytes = null) : IDataBuilder
{
    private readonly SeriesChoice choice = new(file, options, group, slabBytes);

    private SeriesGrid Grid => choice.Grid;

    public DataSet Build() => Whole().Build();

    public DataSet BuildPoints() => Whole().BuildPoints();

    public RowGroups BuildGroups()
    {
        if (!Array.TrueForAll(choice.Groups, Grid.IsConstant))
            return Whole().BuildGroups();

        List<int> filled = Filled();
        string[] KeysOf(int series) => Array.ConvertAll(choice.Groups, column => Grid.Strip(column, series).Text(0));
        List<int[]> members =
            [.. filled.GroupBy(series => GroupKeys.Join(KeysOf(series))).Select(same => same.ToArray())];
        RowGroups groups = RowGroups.Of(
            Array.ConvertAll(choice.Groups, column => column.Name), members.ConvertAll(series => KeysOf(series[0])),
            summary.Source, (place, source) => () => Table(members[place], source, by: null, []).Build());
        return groups with { AreSeries = true, Empty = choice.Series.Count - filled.Count };
    }

    private DataSetBuilder Whole()
    {
        List<int> filled = Filled();
        List<Note> notes = [];
        if (filled.Count < choice.Series.Count)
        {
            notes.Add(NoteCode.SeriesFolded, Text.Invariant($"Of {choice.Series.Count:N0} series along ")
                + $"{Text.List(Grid.Across.Select(dimension => dimension.Name))}, "
                + $"{Text.Invariant($"{choice.Series.Count - filled.Count:N0}")} had no data.");
        }
        return Table([.. filled], summary.Source, group, notes);
    }

    // The chosen series that have data. It stops at the first two that no column of --by or --id can tell apart.
    private List<int> Filled()
    {
        Dimension[] told = [.. choice.Groups.Append(choice.Id).SelectMany(column => column?.Dimensions ?? [])];
        int[] Untold(int series) => [.. Grid.PlaceOf(series)
            .Select((index, axis) => told.Contains(Grid.Across[axis]) ? 0 : index)];
        Dictionary<string, int> firstOf = [];
        List<int> filled = [];
        foreach (int series in choice.Series)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!choice.HasData(series))
                continue;
            if (!firstOf.TryAdd(
                string.Join(',', Grid.PlaceOf(series).Zip(Untold(series), (index, untold) => index - untold)), series))
                throw Several(series, told);
            filled.Add(series);
        }
        return filled.Count > 0 ? filled : throw choice.NoData();
    }

    private InputException Several(int example, Dimension[] told)
    {
        int Distinct(int axis) => choice.Series.Select(series => Grid.PlaceOf(series)[axis]).Distinct().Count();
        (CfColumn Column, int Count)[] open =
        [
            .. from axis in Enumerable.Range(0, Grid.Across.Length)
               where !told.Contains(Grid.Across[axis]) && Distinct(axis) > 1
               select (choice.NameOf(Grid.Across[axis]), Distinct(axis)),
        ];
        string Range((CfColumn Column, int Count) axis)
        {
            string[] values = [.. choice.Series.Select(series => Grid.Strip(axis.Column, series).Text(0)).Distinct()];
            const int MaxListed = 8;
            return values.Length <= MaxListed
                ? $"{axis.Column.Name} ({string.Join(", ", values)})"
                : Text.Invariant($"{axis.Column.Name} ({axis.Count:N0} from {values[0]} to {values[^1]})");
        }
        string where = string.Join(' ', open.Select(
            axis => $"--where {Shell.QuoteHere($"{axis.Column.Name}={Grid.Strip(axis.Column, example).Text(0)}")}"));
        string by =
            string.Join(',', choice.Groups.Concat(open.Select(axis => axis.Column)).Select(column => column.Name));
        return new InputException($"{file.Label}: there are several series, along {Text.List(open.Select(Range))}. "
            + $"Choose one, as with {where}, or rank each with 'cyl batch' and --by {by}.");
    }

    private DataSetBuilder Table(int[] series, string source, string? by, List<Note> notes)
    {
        if ((long)series.Length * Grid.Rows.Length > ReadLimits.Rows)
            throw new InputException(
                $"{source}: the series have more than the limit of {Text.Count(ReadLimits.Rows, "row")}.");
        CfColumn[] columns = by is null ? choice.Columns : [.. choice.Columns.Union(choice.Groups)];
        var table = new SeriesTable(Grid, columns, Array.ConvertAll(series, one => (one, choice.RowsOf(one))));
        var chosen = new ChosenTable(table.Layout(source, [.. choice.Notes, .. notes]), choice.Options, by, arePoints);
        DataSetBuilder builder = chosen.Interpret(table.Fields(chosen.Choice, choice.FlagsOf), summary with
        {
            Source = source,
            Where = choice.Where,
            Sense = choice.Sense,
            AutoFlags = options.Auto ? AutoReading.Added(options, chosen.Options) : null,
        });
        if (choice.Position is var (latitude, longitude) && !chosen.Choice.IsTrack)
            builder.PlaceOf = table.PlaceOf(latitude, longitude);
        return builder;
    }
}
