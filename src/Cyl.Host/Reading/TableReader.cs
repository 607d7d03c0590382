using Cyl.Host.Notes;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Reading.Tables;
using Cyl.Host.Reading.Times;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading;

/// <summary>One reading of one file: bytes, then layout, then fields, then their meaning.</summary>
internal sealed class TableReader(
    string label, ReadOptions options, string? group, bool arePoints, CancellationToken cancellation)
{
    private readonly string[] asked = ColumnChooser.Asked(options, group);

    public IDataBuilder Read(Stream stream)
    {
        options.Validate();
        cancellation.ThrowIfCancellationRequested();
        try
        {
            using var hashing = new HashingStream(stream);
            using var container = new Container(label);
            long start = stream.CanSeek ? stream.Position : 0;
            Stream content = container.Open(hashing);
            if (container.IsWorkbook)
                return ReadWorkbook(content, hashing);
            if (options.Sheet is not null)
                throw new InputException($"{label}: --sheet is for workbooks, and this is a file of text.");
            var head = new TextHead(content, label, asked);
            if (TableForm.Find(head, label, options, isSheet: false) is { } form)
                return ReadFrequencies(form, head, label, [], hashing, isSheet: false);
            Table table = Prepare(head, label, isSheet: false);
            bool worthCounting = stream.CanSeek && container.IsPlain && !head.IsWholeText;
            return ReadRows(table, worthCounting ? CountLines(stream, start) - table.Layout.FirstLine + 1 : 0, hashing);
        }
        catch (IOException error)
        {
            throw new InputException($"{label}: the file could not be read: {error.Message}", error);
        }
        catch (OutOfMemoryException error)
        {
            throw new InputException($"{label}: there is not enough memory for its rows.", error);
        }
    }

    // When each line is a row, the columns are then allocated once, at their final size. That saves more time than this
    // pass takes.
    private long CountLines(Stream stream, long start)
    {
        long resume = stream.Position, lines = 0;
        var buffer = new byte[1 << 16];
        bool endsLine = true;
        stream.Position = start;
        for (int count; (count = stream.Read(buffer)) > 0; endsLine = buffer[count - 1] == '\n')
        {
            cancellation.ThrowIfCancellationRequested();
            lines += buffer.AsSpan(0, count).Count((byte)'\n');
        }
        stream.Position = resume;
        return lines + (endsLine ? 0 : 1);
    }

    private IDataBuilder ReadWorkbook(Stream content, HashingStream hashing)
    {
        using var workbook = new Workbook(content, label);
        IReadOnlyList<string> sheets = workbook.Sheets(options.Sheet);
        List<string> failures = [];
        foreach (string sheet in sheets)
        {
            string place = $"{label}, sheet {Messages.Quote(sheet)}";
            TextHead head;
            TableForm? form;
            Table? table;
            try
            {
                head = new TextHead(workbook.Open(sheet), place, asked);
                form = TableForm.Find(head, place, options, isSheet: true);
                table = form is null ? Prepare(head, place, isSheet: true) : null;
            }
            catch (InputException error) when (sheets.Count > 1)
            {
                // A cover sheet or a legend often comes before the data.
                failures.Add(error.Message);
                continue;
            }
            List<Note> notes = table?.Notes ?? [];
            if (sheets.Count > 1)
                notes.Add(NoteCode.SheetChosen, $"The sheet {Messages.Quote(sheet)} was read, of "
                    + $"{Messages.Some(sheets)}. --sheet chooses another.");
            if (table is null)
                return ReadFrequencies(form!, head, place, notes, hashing, isSheet: true);
            if (workbook.MergedDown is [_, ..] merged)
                notes.Add(NoteCode.MergedCells,
                    $"Cells merged over several rows were read in each of them: {Messages.Some(merged, 4)}.");
            return ReadRows(table, 0, hashing);
        }
        string telling = failures.Find(message => message.Contains("--", StringComparison.Ordinal)) ?? failures[0];
        throw new InputException($"{telling} The sheets are {Messages.Some(sheets)}; --sheet chooses one.");
    }

    private TableDataBuilder ReadFrequencies(
        TableForm form, TextHead head, string place, List<Note> notes, HashingStream hashing, bool isSheet)
    {
        if (options.Covariates is not null)
            throw new InputException($"{place}: this is a table of classes by sectors, which has no covariates.");
        FrequencyTable table = form.Read(notes);
        var summary = new DataSummary
        {
            Source = label,
            AutoFlags = options.Auto ? [] : null,
            Lines = TableDataBuilder.Account(table, head, isSheet),
            Sha256 = hashing.Finish(),
        };
        return new TableDataBuilder(table, place, options, summary, notes);
    }

    private Table Prepare(TextHead head, string place, bool isSheet)
    {
        if (options is { Count: not null, Weight: null })
        {
            throw new InputException($"{place}: --count is for shares, and no table of classes by sectors was found. "
                + "If a column holds them, name it with --weight.");
        }
        if (options.Count is not null && group is not null)
            throw new InputException("--count is the size of one table, so it cannot go with --by.");
        TableLayout layout = new LayoutFinder(head, place, asked, isSheet).Find();
        List<Note> notes = [.. layout.Notes];
        ReadOptions chosen = options.Like is { } fit ? EarlierColumns.Apply(layout, options, fit) : options;
        AutoReading? auto = options.Auto && !arePoints ? AutoReading.Of(layout, chosen, group, notes) : null;
        chosen = auto?.Options ?? chosen;
        if (chosen is { Every: not null, Time: null })
            throw new InputException($"{place}: {Thinning.NeedsTimes}");

        ColumnChoice choice = new ColumnChooser(layout, chosen, notes).Choose(group, arePoints);
        return new Table(head, layout, choice, notes, chosen, auto);
    }

    private DataSetBuilder ReadRows(Table table, long expectedRows, HashingStream hashing)
    {
        (TextHead head, TableLayout layout, ColumnChoice choice, List<Note> notes, ReadOptions chosen, AutoReading? auto) = table;
        var scanner = new TableScanner(layout, choice, chosen, notes);
        FieldTable fields = scanner.Scan(head, expectedRows, cancellation);
        if (fields.Count == 0)
            throw new InputException($"{layout.Label}: there are no rows of data.");
        var meaning = new Interpreter(layout, choice, fields, chosen, arePoints, notes);
        meaning.Run();

        UsedColumn first = choice.Used[0];
        UsedColumn? value = choice.Value < 0 ? null : choice.Used[choice.Value];
        var summary = new DataSummary
        {
            Source = label,
            Lines = scanner.Account,
            Sha256 = hashing.Finish(),
            DirectionColumns = [.. choice.Used.Take(choice.DirectionCount).Select(column => column.Name)],
            ValueColumn = value?.Name,
            ValueUnit = (value ?? first).Column.Unit,
            WeightColumn = choice.HasWeight ? choice.Used[choice.Weight].Name : null,
            UnusedIdColumn = choice.UnusedId,
            AutoFlags = auto?.Flags,
            AngleUnit = meaning.Scale.Unit,
            AngleUnitSource = meaning.Scale.Source,
            IsBearing = Directions.AreBearings(choice, fields, meaning.Scale),
            SphereDimension = choice.Form == DirectionForm.Globe ? 3
                : choice.Form == DirectionForm.Vector ? choice.DirectionCount
                : null,
        };
        return new DataSetBuilder(
            choice, fields, meaning, chosen, choice.IsTrack ? OfSteps(summary, choice) : summary, notes)
        {
            RoundsOnlyIfItMatters = auto?.MayRound == true,
        };
    }

    private static DataSummary OfSteps(DataSummary read, ColumnChoice choice)
    {
        bool isOnGlobe = choice.Form == DirectionForm.TrackOnGlobe;
        return read with
        {
            Positions = new PositionSummary { Columns = read.DirectionColumns, IsOnGlobe = isOnGlobe },
            DirectionColumns = ["turn"],
            ValueColumn = "step",
            ValueUnit = isOnGlobe ? "km" : read.ValueUnit,
        };
    }

    private sealed record Table(
        TextHead Head, TableLayout Layout, ColumnChoice Choice, List<Note> Notes, ReadOptions Options, AutoReading? Auto);
}
