using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Reading.Times;

namespace Cyl.Host.Reading;

/// <summary>
/// A table of any format whose columns have been chosen. Given their fields, it decides what they mean.
/// </summary>
internal sealed class ChosenTable
{
    private readonly TableLayout layout;
    private readonly AutoReading? auto;
    private readonly bool arePoints;

    /// <exception cref="InputException">The options do not fit the table.</exception>
    public ChosenTable(TableLayout layout, ReadOptions options, string? group, bool arePoints)
    {
        (this.layout, this.arePoints, Notes) = (layout, arePoints, [.. layout.Notes]);
        if (options is { Count: not null, Weight: null })
        {
            throw new InputException($"{layout.Label}: --count is for shares, and no table of classes by sectors was "
                + "found. If a column holds them, name it with --weight.");
        }
        if (options.Count is not null && group is not null)
            throw new InputException("--count is the size of one table, so it cannot go with --by.");
        options = options.Like is { } fit ? EarlierColumns.Apply(layout.Columns, options, fit) : options;
        auto = options.Auto && !arePoints ? AutoReading.Of(layout, options, group, Notes) : null;
        Options = auto?.Options ?? options;
        if (Options is { Every: not null, Time: null })
            throw new InputException($"{layout.Label}: {Thinning.NeedsTimes}");
        if (Options is { DateOrder: not null, Time: null, Auto: false })
            throw new InputException($"{layout.Label}: --date-order goes with --time.");
        Choice = new ColumnChooser(layout, Options, Notes).Choose(group, arePoints);
    }

    /// <summary>With whatever was inferred.</summary>
    public ReadOptions Options { get; }

    public ColumnChoice Choice { get; }

    public List<Note> Notes { get; }

    /// <param name="fields">Those of <see cref="Choice"/>.</param>
    /// <param name="file">What the format itself tells.</param>
    public DataSetBuilder Interpret(FieldTable fields, DataSummary file)
    {
        if (fields.Count == 0)
            throw new InputException($"{layout.Label}: there are no rows of data.");
        var meaning = new Interpreter(layout, Choice, fields, Options, arePoints, Notes);
        meaning.Run();

        UsedColumn? value = Choice.Value < 0 ? null : Choice.Used[Choice.Value];
        DataSummary summary = file with
        {
            DirectionColumns = [.. Choice.Used.Take(Choice.DirectionCount).Select(column => column.Name)],
            ValueColumn = value?.Name,
            ValueUnit = (value ?? Choice.Used[0]).Column.Unit,
            WeightColumn = Choice.HasWeight ? Choice.Used[Choice.Weight].Name : null,
            UnusedIdColumn = Choice.UnusedId,
            AutoFlags = file.AutoFlags ?? auto?.Flags,
            AngleUnit = meaning.Scale.Unit,
            AngleUnitSource = meaning.Scale.Source,
            IsBearing = file.Sense is not null || Directions.AreBearings(Choice, fields, meaning.Scale),
            SphereDimension = Choice.Form switch
            {
                DirectionForm.Globe => 3,
                DirectionForm.Vector => Choice.DirectionCount,
                _ => null,
            },
        };
        return new DataSetBuilder(Choice, fields, meaning, Options, Choice.IsTrack ? OfSteps(summary) : summary, Notes)
        {
            RoundsOnlyIfItMatters = auto?.MayRound == true,
        };
    }

    private DataSummary OfSteps(DataSummary read)
    {
        bool isOnGlobe = Choice.Form == DirectionForm.TrackOnGlobe;
        return read with
        {
            Positions = new PositionSummary { Columns = read.DirectionColumns, IsOnGlobe = isOnGlobe },
            DirectionColumns = ["turn"],
            ValueColumn = "step",
            ValueUnit = isOnGlobe ? "km" : read.ValueUnit,
        };
    }
}
