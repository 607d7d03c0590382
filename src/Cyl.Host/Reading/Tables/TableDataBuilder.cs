using Cyl.Host.Notes;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tables;

/// <summary>Makes the data set of a frequency table, whose rows always count as cells.</summary>
internal sealed class TableDataBuilder(
    FrequencyTable table, string label, ReadOptions options, DataSummary file, List<Note> notes) : IDataBuilder
{
    private readonly int[] rising = [.. Enumerable.Range(0, table.Classes.Length).OrderBy(i => table.Classes[i].Lower)];

    private Interval Lowest => table.Classes[rising[0]];

    /// <summary>Says what became of each line. Totals count as footer.</summary>
    public static LineAccount Account(FrequencyTable table, TextHead head, bool isSheet)
    {
        var tally = new LineTally();
        int first = table.RowLines[0], next = 1;
        void AddBlanksBefore(long number)
        {
            for (; next < number; next++)
                tally.AddBlank([]);
        }

        foreach (SampleLine line in TableForm.LinesOf(head, isSheet))
        {
            AddBlanksBefore(line.Number);
            LineKind kind = line.Number < first ? LineKind.Heading : LineKind.Footer;
            string shown =
                line.Text.Trim().TrimEnd((char)RecordStream.Separator).Replace((char)RecordStream.Separator, ',');
            if (!table.RowLines.Contains(line.Number))
                tally.Add(line.IsComment && line.Number > first ? LineKind.Comment : kind, line.Number, shown);
            int continued = line.Text.ReplaceLineEndings("\n").Count('\n');
            for (int i = 0; i < continued; i++)
                tally.AddBlank([QuotedText.Continuation]);
            next += 1 + continued;
        }
        ReadOnlySpan<byte> text = head.Before(head.Length);
        int total = Lines.CountEnds(text) + (text[^1] is (byte)'\n' or (byte)'\r' ? 0 : 1);
        AddBlanksBefore(total + 1);
        return tally.Account(total, table.RowLines.Length);
    }

    public DataSet Build()
    {
        List<RowCell> cells = [];
        List<double> amounts = [];
        if (CalmCell() is { } calm)
        {
            cells.Add(new RowCell(Interval.Turn, calm));
            amounts.Add(table.Calms ?? 0);
        }
        Sectors sectors = table.Sectors;
        foreach (int row in rising.Where(row => table.Classes[row].Width > 0))
        {
            // An empty cell without an angle and open below would be taken for the calms' threshold.
            for (int sector = 0; sector < sectors.Count + (table.Amounts[row][^1] > 0 ? 1 : 0); sector++)
            {
                cells.Add(new RowCell(sector < sectors.Count ? sectors[sector] : Interval.Turn, RangeOf(row, sector)));
                amounts.Add(table.Amounts[row][sector]);
            }
        }
        double[] counts =
            Shares.ToCounts([.. amounts, .. table.Unusable.Values], table.HasShares, options.Count, label, notes);
        Describe();
        DataSummary summary = file with
        {
            DirectionColumns = ["the table's sectors"],
            ValueColumn = table.ValueName,
            ValueUnit = table.ValueUnit,
            WeightColumn = options.Count is null ? "the table's cells" : "the table's shares of --count",
            AngleUnit = sectors.Scale.Unit,
            AngleUnitSource = sectors.Scale.Source,
            IsBearing = table.HasBearings,
            Rows = (long)counts.Sum(),
            Used = (long)counts[..cells.Count].Sum(),
            SetAside = table.Unusable.Keys.Zip(counts[cells.Count..]).Where(pair => pair.Second > 0)
                .ToDictionary(pair => pair.First, pair => (long)pair.Second),
        };
        return DataSet.OfCells(cells, counts[..cells.Count], summary, notes).WithoutOrder();
    }

    public DataSet BuildPoints() =>
        throw new InputException($"{label}: this is a table of classes by sectors, not a list of points.");

    public RowGroups BuildGroups() =>
        throw new InputException($"{label}: this is a table of classes by sectors, which has no column for --by.");

    // Variable winds in a class such as <2 must not turn the rest of that class into calms.
    private Interval RangeOf(int row, int sector)
    {
        Interval range = table.Classes[row];
        bool sharesClass = sector == table.Sectors.Count && table.Amounts[row][..^1].Sum() > 0;
        return sharesClass && double.IsInfinity(range.Lower) && range.Upper > 0 ? range with { Lower = 0 } : range;
    }

    private Interval? CalmCell()
    {
        if (options.Calm is > 0 and double given)
        {
            bool splitsLowest = table.Calms is not null && Lowest.Contains(given);
            if (!splitsLowest && !Array.Exists(table.Classes, range => range.Upper == given || range.Lower == given))
            {
                throw new InputException($"{label}: --calm {Messages.Number(given)} must be a limit of one of the "
                    + "table's classes" + (table.Calms is null ? "." : ", or lie in the lowest."));
            }
            return Interval.UpTo(given);
        }
        if (table.Calms is not > 0)
            return null;
        if (Lowest.Lower > 0)
            return Interval.UpTo(Lowest.Lower);
        if (table.CalmThreshold > 0 && table.CalmThreshold <= Lowest.Upper)
            return Interval.UpTo(table.CalmThreshold);
        if (!(Lowest.Upper > 0))
            throw new InputException($"{label}: the table has both calms and classes below zero.");
        if (double.IsInfinity(Lowest.Lower) && table.Amounts[rising[0]].Sum() == 0)
            return Lowest;
        notes.Add(NoteCode.ClassesAssumed,
            "The table does not say where the calms end, so they count as values of the lowest class, up to "
                + $"{Messages.Number(Lowest.Upper)}, without a direction. Give their threshold with --calm.");
        return new Interval(0, Lowest.Upper);
    }

    private void Describe()
    {
        Sectors sectors = table.Sectors;
        Interval highest = table.Classes[rising[^1]];
        string from = double.IsFinite(Lowest.Lower)
            ? RoundingNotes.Number(Lowest.Lower)
            : $"below {RoundingNotes.Number(Lowest.Upper)}";
        string to = double.IsFinite(highest.Upper)
            ? RoundingNotes.Number(highest.Upper)
            : $"above {RoundingNotes.Number(highest.Lower)}";
        string overruled = options.Rounded is null || options.Rounded == Rounding.Auto
            ? ""
            : ", whatever --rounded says";
        notes.Add(NoteCode.FrequencyTable, Text.Invariant($"The file is a table of {table.Classes.Length} classes, ")
            + Text.Invariant($"from {from} to {to}, by {sectors.Count} sectors, the first centred on ")
            + $"{RoundingNotes.Angle(sectors[0].Middle, sectors.Scale.Unit)}. Each observation counts by the "
            + $"probability of its cell{overruled}.");
        if (!sectors.IsComplete)
            notes.Add(NoteCode.ClassesAssumed, "The table does not list every sector. The others were taken as empty.");
        if (Lowest.Lower > 0 && table.Calms is null)
        {
            notes.Add(NoteCode.ClassesAssumed, $"The lowest class starts at {from} and no calms are listed, so the "
                + "fits take it that no value was lower. If some were, the fits are biased: add a row for the calms.");
        }
    }
}
