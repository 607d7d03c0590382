using Cyl.Host.Notes;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Reading.NetCdf;
using Cyl.Host.Reading.Tables;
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
                throw new InputException($"{label}: --sheet is for workbooks, and this is "
                    + $"{(container.IsNetCdf ? "NetCDF" : "a file of text")}.");
            if (container.IsNetCdf)
                return ReadNetCdf(
                    stream.CanSeek && start == 0 && container.IsPlain ? stream : Workbook.Load(content, label),
                    hashing);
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

    private NetCdfReader ReadNetCdf(Stream bytes, HashingStream hashing)
    {
        var file = new DataSummary { Source = label, Sha256 = hashing.Finish() };
        return new NetCdfReader(NetCdfFile.Open(bytes, label), file, options, group, arePoints, cancellation);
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
            List<Note> notes = table?.Chosen.Notes ?? [];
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
        if ((options.Covariates ?? options.Where) is not null)
            throw new InputException(
                $"{place}: this is a table of classes by sectors, which has no covariates and no rows to choose.");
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
        TextLayout layout = new LayoutFinder(head, place, asked, isSheet).Find();
        return new Table(head, layout, new ChosenTable(layout, options, group, arePoints));
    }

    private DataSetBuilder ReadRows(Table table, long expectedRows, HashingStream hashing)
    {
        (TextHead head, TextLayout layout, ChosenTable chosen) = table;
        var scanner = new TableScanner(layout, chosen.Choice, chosen.Options, chosen.Notes);
        FieldTable fields = scanner.Scan(head, options.Where is null ? expectedRows : 0, cancellation);
        return chosen.Interpret(fields, new DataSummary
        {
            Source = label,
            Lines = scanner.Account,
            Sha256 = hashing.Finish(),
            Where = options.Where is null
                ? null
                : [.. chosen.Choice.Conditions.Select(pair => pair.Condition.ToString())],
        });
    }

    private sealed record Table(TextHead Head, TextLayout Layout, ChosenTable Chosen);
}
