using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Times;
using Cyl.Host.Reading.Tracks;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Meaning;

/// <summary>Gathers the rows that are kept into data sets: one for the file, or one for each group.</summary>
internal sealed class DataSetBuilder(
    ColumnChoice choice, FieldTable fields, Interpreter meaning, ReadOptions options, DataSummary file,
    List<Note> notes) : IDataBuilder
{
    private const double UnitLengthTolerance = 0.01;

    private readonly ushort[] verdicts = meaning.Verdicts.OfRow;
    private double[][]? ends;
    private bool isReadmitted;

    /// <summary>Whether rows count as points after all, if their cells prove too fine to change a fit.</summary>
    public bool RoundsOnlyIfItMatters { get; init; }

    /// <summary>
    /// The latitude and longitude of some rows, or of all for null, if the file gives them one place.
    /// </summary>
    public Func<int[]?, (double Latitude, double Longitude)?>? PlaceOf { get; set; }

    private bool CountsCalms => options is { ZeroMass: true, Calm: > 0 };

    private RowPlaces? Places => choice.Places is null
        ? null
        : field ??= new RowPlaces(choice.Places, fields, meaning.Verdicts, options.DateOrder, meaning.Label);

    private CovariateFields? Covariates => choice.Covariates is null
        ? null
        : field ??= new CovariateFields(choice, fields, meaning.Verdicts, Places);

    private TrackSteps? Track =>
        choice.IsTrack ? field ??= new TrackSteps(choice, fields, meaning.Verdicts, Places, options) : null;

    /// <summary>All the rows.</summary>
    public DataSet Build() => Build(null, 0, file.Source);

    /// <summary>All the rows, none of which may be set aside unless the user asked for that.</summary>
    public DataSet BuildPoints()
    {
        DataSet points = Build();
        int row = verdicts.AsSpan().IndexOfAnyExcept((ushort)0);
        if (row < 0)
            return points;
        string cause = $"the row is not a point ({meaning.Verdicts.Reasons[verdicts[row]]}).";
        if (!options.SkipBadRows)
            throw Messages.At(meaning.Label, fields.LineOf(row), $"{cause} {Messages.SkipHint}");
        string note = $"Skipped {Text.Count(points.Summary.Rows - points.Summary.Used, "row")}, so points and rows no "
            + "longer line up.";
        return points.Noting(NoteCode.BadRows, note);
    }

    public RowGroups BuildGroups()
    {
        List<int>[] members = [.. fields.GroupNames.Select(_ => new List<int>())];
        for (int row = 0; row < fields.Count; row++)
            members[fields.Groups[row]].Add(row);
        string[] columns = Array.ConvertAll(choice.Groups, column => column.Name);
        List<string[]> keys = fields.GroupNames.ConvertAll(GroupKeys.Split);

        // The groups share the verdicts, so they are built now, on this thread.
        return RowGroups.Of(columns, keys, file.Source, (group, source) =>
        {
            try
            {
                DataSet data = Build([.. members[group]], group, source);
                data = data.Summary.Site is null ? data.At(Sites.Named(columns, keys[group])) : data;
                return () => data;
            }
            catch (InputException error)
            {
                return () => throw new InputException(error.Message, error);
            }
        });
    }

    // Null stands for every row, which spares a large file a list of them.
    private DataSet Build(int[]? rows, int group, string source)
    {
        DataSet data = Gather(rows, group, source).At(PlaceOf?.Invoke(rows));
        if (options.ZeroMass && !meaning.ArePoints)
            return data.WithZeros();

        return options.Auto && choice.IsTrack && data.WithZeros() is { Summary.Zeros: > 0 } resting
            ? resting.Choosing("--zero-mass")
            : data;
    }

    private DataSet Gather(int[]? rows, int group, string source)
    {
        List<Note> told = [.. notes];
        if (Places is not null && !meaning.ArePoints)
            rows = Places.Arrange(rows, rows?.Length ?? fields.Count);
        if (meaning.Verdicts.FirstProblem(group) is { } problem)
        {
            int line = fields.LineOf(problem.Row);
            if (!options.SkipBadRows)
                throw Messages.At(meaning.Label, line, $"{problem.Cause} {Messages.SkipHint}");
            told.Add(NoteCode.BadRows,
                Text.Invariant($"Bad rows were set aside. The first is line {line}: {problem.Cause}"));
        }
        if (choice.Form == DirectionForm.Vector)
            NormaliseVectors(rows, told);
        FixTimes? fixTimes = Track?.Derive(rows, source, told);
        var partial = new PartialRows(choice, fields, meaning.Verdicts);
        if (options.Rounded is not null && !isReadmitted)
            partial.Readmit();
        else if (options.ZeroMass && !isReadmitted)
            partial.ReadmitCalms(options.Calm ?? 0, CountsCalms ? double.NaN : 0);
        isReadmitted = true;
        Covariates?.SetAsideIncomplete(rows);
        TimeGrid? grid = fixTimes?.Grid ?? Thin(rows);

        var counts = new long[meaning.Verdicts.Reasons.Count];
        int kept = Tally(rows, counts);
        var setAside = new Dictionary<string, long>();
        long total = counts[0];
        for (int reason = 1; reason < counts.Length; reason++)
        {
            total += counts[reason];
            if (counts[reason] > 0)
                setAside[meaning.Verdicts.Reasons[reason]] = counts[reason];
        }
        var columns = new double[choice.OwnCount][];
        for (int column = 0; column < columns.Length; column++)
            columns[column] = Gather(fields.Numbers[column], rows, kept);
        DataSummary summary = file with { Source = source, Rows = total, Used = counts[0], SetAside = setAside };
        Schedule? schedule = Places is null
            ? null
            : Schedule.Of(Places, fixTimes?.Rows ?? rows, verdicts, grid);
        schedule?.NoteOrder(told, fields);
        summary = schedule?.AddTo(summary) ?? summary;
        if (fixTimes is null)
        {
            schedule?.NoteIntervals(told, fields);
        }
        else
        {
            fixTimes.AddNotes(told);
            summary = summary with { Times = fixTimes.Grid.Summary() };
        }
        RowOrder? order = schedule?.Order ?? OrderOf(rows, kept);
        Observations? points = choice.IsTrack ? null : Directions.Observe(choice, columns, meaning.Scale);
        if (!meaning.ArePoints)
        {
            string name = file.ValueColumn is { } header ? Messages.Quote(header) : "the components' length";
            if (fields.Ranges is null)
                new WildValues(name, index => LineOfKept(rows, index), told)
                    .Inspect(points is null ? columns[1] : points.Values);
            Calms.Note(summary, told);
        }
        Covariates? covariates =
            Covariates?.OfKept(rows, order ?? RowOrder.Unbroken(kept), summary.Times?.Step, meaning.Label);
        IEnumerable<InputRow> inputs = new InputList(fields, meaning.Verdicts, Places, Track).Of(rows);

        // A track has steps without a turn, and so is always taken as recorded.
        if (points is null || options.Rounded is not null || CountsCalms)
        {
            Rounding steps = options.Rounded?.InRadians(meaning.Scale.Turn) ?? new Rounding(0, 0);
            DataSummary ofCells = RoundsOnlyIfItMatters
                ? summary with { AutoFlags = [.. summary.AutoFlags!, "--rounded", "auto"] }
                : summary;
            var recorded = DataSet.OfWritten(Written(columns, rows), order, steps, options.Calm, ofCells, told);
            if (!RoundsOnlyIfItMatters || recorded.NeedsCells)
                return recorded.WithCovariates(covariates).ReadFrom(inputs);
        }
        DataSet data = new DataSet(points!, order, summary, told, partial.Copy(rows), options.Calm)
            .WithCovariates(covariates, Covariates?.Of(partial.Find(rows)));
        return options is { Calm: { } calm, ZeroMass: false }
            ? data.ReadFrom(inputs).WithoutCalms(calm)
            : data.ReadFrom(inputs);
    }

    // Null unless the rows are to be thinned.
    private TimeGrid? Thin(int[]? rows)
    {
        if (options.Every is not { } every)
            return null;

        double interval = Thinning.IntervalOf(every, Places!);
        int[] usable = [.. (rows ?? Enumerable.Range(0, fields.Count)).Where(row => verdicts[row] == 0)];
        new Thinning(Places!, usable).Apply(interval, meaning.Verdicts);
        return new TimeGrid(Places!, interval, isThinned: true);
    }

    // By now the first two columns hold the angles in radians and the values.
    private WrittenRows Written(double[][] columns, int[]? rows)
    {
        double[]? weights = choice.HasWeight ? columns[choice.Weight] : null;
        if (fields.Ranges is null)
            return new WrittenRows(columns[0], columns[1], weights);
        ends ??= RangeEnds();
        int kept = columns[0].Length;
        return new WrittenRows(columns[0], Gather(ends[0], rows, kept), weights, Gather(ends[1], rows, kept));
    }

    private double[][] RangeEnds()
    {
        double[] lowers = fields.Numbers[choice.Value][..fields.Count], uppers = [.. lowers];
        foreach ((int row, Interval range) in fields.Ranges!)
        {
            if (row < fields.Count && fields.Kinds[choice.Value][row] == FieldKind.Range)
                (lowers[row], uppers[row]) = range;
        }
        return [lowers, uppers];
    }

    private int LineOfKept(int[]? rows, int index)
    {
        for (int i = 0; ; i++)
        {
            int row = rows is null ? i : rows[i];
            if (verdicts[row] == 0 && index-- == 0)
                return fields.LineOf(row);
        }
    }

    // Counts the rows by verdict, each as often as its weight says, and gives the number to store.
    private int Tally(int[]? rows, long[] counts)
    {
        int count = rows?.Length ?? fields.Count, kept = 0;
        if (!choice.HasWeight && counts.Length == 1)
            return (int)(counts[0] = count);
        for (int i = 0; i < count; i++)
        {
            int row = rows is null ? i : rows[i];
            double weight = choice.HasWeight ? fields.Numbers[choice.Weight][row] : 1;
            counts[verdicts[row]] += double.IsNaN(weight) ? 1 : (long)weight;
            // A row that occurs no times is neither kept nor counted.
            if (weight == 0)
                meaning.Verdicts.SetAside(row, ushort.MaxValue);
            kept += verdicts[row] == 0 ? 1 : 0;
        }
        return kept;
    }

    // A row that was set aside is a step at which nothing was seen.
    private RowOrder? OrderOf(int[]? rows, int kept)
    {
        int count = rows?.Length ?? fields.Count;
        if (kept == count)
            return null;
        var order = new RowOrder.Builder();
        for (int step = 0; step < count; step++)
        {
            if (verdicts[rows is null ? step : rows[step]] == 0)
                order.Add(track: 0, step);
        }
        return order.Finish();
    }

    private double[] Gather(double[] numbers, int[]? rows, int kept)
    {
        if (rows is null && kept == numbers.Length)
            return numbers;
        double[] gathered = GC.AllocateUninitializedArray<double>(kept);
        if (rows is null && kept == fields.Count)
        {
            Array.Copy(numbers, gathered, kept);
            return gathered;
        }
        for (int i = 0, next = 0; next < kept; i++)
        {
            int row = rows is null ? i : rows[i];
            if (verdicts[row] == 0)
                gathered[next++] = numbers[row];
        }
        return gathered;
    }

    private void NormaliseVectors(int[]? rows, List<Note> told)
    {
        double[][] axes = fields.Numbers[..choice.DirectionCount];
        double shortest = 1, longest = 1;
        for (int i = 0; i < (rows?.Length ?? fields.Count); i++)
        {
            int row = rows is null ? i : rows[i];
            if (verdicts[row] != 0)
                continue;
            double length = Directions.Normalise(axes, row);
            if (length == 0)
                meaning.Verdicts.SetAside(row, meaning.Verdicts.Reason("zero vector"));
            else
                (shortest, longest) = (Math.Min(shortest, length), Math.Max(longest, length));
        }
        double farthest = longest - 1 > 1 - shortest ? longest : shortest;
        if (Math.Abs(farthest - 1) > UnitLengthTolerance)
            told.Add(NoteCode.VectorsScaled, "The vectors were scaled to length 1, from lengths such as "
                + Text.Invariant($"{farthest:G4}. Only their directions are used."));
    }
}
