using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tables;

/// <summary>
/// A table with headings. Its grid has the classes in rows and the sectors in columns, whichever way the file has them.
/// </summary>
internal sealed class CrossTable(
    TableGrid grid, Sectors? sectors, List<SampleLine> lines, string label, ReadOptions options) : TableForm
{
    private const string ClassWords =
        " class classes bin bins range limit limits edge edges upper lower sector sectors ";

    public static CrossTable? Find(TableGrid grid, List<SampleLine> lines, string label, ReadOptions options)
    {
        TableGrid[] ways = [grid, grid.Transposed()];
        foreach (TableGrid way in ways)
        {
            TableLabel[] classes = Data(way.Rows);
            bool areRanges = ValueClasses.AreRanges(classes) || ValueClasses.FaultyRange(classes) is not null;
            if ((areRanges || ValueClasses.AreLimits(classes))
                && Sectors.Of(Data(way.Columns), way.Corner, options.Unit) is { } sectors
                && (areRanges || (sectors.IsComplete && HoldsFrequencies(way, classes, options))))
                return new CrossTable(way, sectors, lines, label, options);
        }
        TableGrid? uneven = Array.Find(ways, way => ValueClasses.AreRanges(Data(way.Rows))
            && (GoRound(Data(way.Columns)) || AreNumbered(Data(way.Columns), way.Corner)));
        return uneven is null ? null : new CrossTable(uneven, null, lines, label, options);
    }

    public override FrequencyTable Read(List<Note> notes)
    {
        if (Array.Find([.. grid.Rows, .. grid.Columns], (TableStrip strip) => strip.Label.Role == LabelRole.Unknown)
            is { } unknown)
        {
            throw Messages.At(label, unknown.Line,
                $"this is a table of classes by sectors, but {Messages.Quote(unknown.Label.Text)} is not a class (2-4, "
                    + "<2, 12+), a sector, the calms or a total. Correct it, or remove it.");
        }
        if (ValueClasses.FaultyRange(Data(grid.Rows)) is { } faulty)
        {
            throw Messages.At(label, Array.Find(grid.Rows, strip => strip.Label == faulty)!.Line,
                $"the class {Messages.Quote(faulty.Text)} is no range from a lower to a higher limit, as the other "
                    + "classes of this table are. Correct it.");
        }
        if (sectors is null && AreNumbered(Data(grid.Columns), grid.Corner))
        {
            throw Messages.At(label, grid.Columns[0].Line,
                "this is a table of classes by sectors, but the sectors' numbers do not say where they lie. "
                    + "Head each by its centre in degrees, or by its point of the compass.");
        }
        if (sectors is null)
        {
            throw Messages.At(label, grid.Columns[0].Line,
                "this is a table of classes by sectors, but its sectors do not divide the circle into equal parts, "
                    + $"each listed once: {Messages.Some(Data(grid.Columns).Select(sector => sector.Text))}.");
        }
        if (grid.ShortLine > 0)
            throw Messages.At(
                label, grid.ShortLine, "the row has fewer cells than the table has columns. Write 0 in an empty cell.");
        if (options.Unit is { } unit && sectors.Scale.Factor == 1 && unit != sectors.Scale.Unit)
            throw new InputException($"{label}: the sectors are points of the compass, but --unit says otherwise.");

        // Only a workbook's cells that are merged over several rows are read more than once.
        bool mayBeMerged = grid.Columns[0].Line > grid.Rows[0].Line
            && lines.Exists(line => line.Text.Contains((char)RecordStream.Separator));
        var cells = new TableAmounts(grid, label, options.DecimalMark, mayBeMerged, notes);
        var margins = new TableSurroundings(grid, lines, notes);
        double threshold = grid.Rows.Concat(grid.Columns)
            .FirstOrDefault(strip => strip.Label.Role == LabelRole.Calm)?.Label.Range?.Upper
            ?? double.NaN;
        TableLabel[] headings = Data(grid.Rows);
        Interval[] classes = new ValueClasses(headings, grid.Corner, options.Calm ?? threshold, notes).Read();
        RequireNoOverlap(classes);
        var table = new FrequencyTable(sectors, classes, cells.ByClass(sectors), cells.Lines)
        {
            Calms = cells.Calms,
            CalmThreshold = threshold,
            Unusable = cells.Unusable,
            ValueName = ColumnNames.IsSpeed(grid.Corner) || ColumnNames.IsSpeed(Unit(headings) ?? "")
                ? "speed"
                : "value",
            ValueUnit = Unit(headings),
            HasBearings = sectors.Scale.Unit == AngleUnit.Degrees && !ColumnNames.IsRelative(grid.Corner),
        };
        table = table with { HasShares = cells.HasShares || margins.SayShares(table.Sum) };
        new TableTotals(grid, cells, table.HasShares || options.Count is not null, label).Check();
        RequirePlainAmounts(table, headings);
        return margins.WithCalms(table);
    }

    private static TableLabel[] Data(TableStrip[] strips) =>
        [.. strips.Select(strip => strip.Label).Where(heading => heading.Role == LabelRole.Data)];

    private static bool GoRound(TableLabel[] labels) => labels.Length >= Sectors.Min
        && labels.DistinctBy(heading => heading.Text).Count() >= labels.Length - 1
        && (Array.TrueForAll(labels, heading => heading.IsCompass)
            || (Array.TrueForAll(labels, heading => heading.Arc is not null)
                && labels.Any(heading => heading.Arc!.Value.Lower > 180))
            || (labels[0].Number == 0 && labels[^1].Number == 360));

    private static bool AreNumbered(TableLabel[] labels, string corner) => labels.Length >= Sectors.Min
        && labels[0].Number is 0 or 1
        && (ColumnNames.IsAngleName(corner) || TableLabel.Has(corner, " sector sectors "))
        && labels.Index().All(heading => heading.Item.Number == labels[0].Number + heading.Index);

    // Plain numbers beside sectors may also be years, sites or heights, with measurements in the cells.
    private static bool HoldsFrequencies(TableGrid grid, TableLabel[] classes, ReadOptions options)
    {
        string corner = grid.Corner;
        bool namesClasses = ColumnNames.IsValue(corner) || ColumnNames.IsSpeed(corner) || UnitNames.IsUnit(corner)
            || TableLabel.Has(corner, ClassWords);
        bool countsRows = !ColumnNames.IsAngleName(corner)
            && classes.Index().All(heading => heading.Item.Number == heading.Index + 1);
        if (!namesClasses && corner.Length > 0
            && (countsRows || ColumnNames.IsIndex(corner) || ColumnNames.IsIdentity(corner)))
            return false;
        bool IsCounted(TableStrip strip) => strip.Label.Role is LabelRole.Data or LabelRole.Calm;
        string[] cells = [.. grid.Cells.Where((_, row) => IsCounted(grid.Rows[row]))
            .SelectMany(row => row.Where((_, column) => IsCounted(grid.Columns[column])))];
        double[] numbers = Array.ConvertAll(cells, new TableNumbers(cells, options.DecimalMark).Read);
        return options.Count is not null || (numbers.All(number => number >= 0)
            && (numbers.All(double.IsInteger) || Shares.WholeOf(numbers.Sum()) is not null));
    }

    private string? Unit(TableLabel[] headings) =>
        headings.Select(heading => heading.Unit).OfType<string>().FirstOrDefault()
            ?? grid.Corner.Split(' ', '(', ')', '[', ']', ',')
                .FirstOrDefault(word => UnitNames.IsUnit(word) && ColumnNames.IsSpeed(word));

    private void RequireNoOverlap(Interval[] classes)
    {
        TableStrip[] strips = Array.FindAll(grid.Rows, strip => strip.Label.Role == LabelRole.Data);
        int[] rising = [.. Enumerable.Range(0, classes.Length).OrderBy(i => classes[i].Lower)];
        for (int i = 0; i < rising.Length; i++)
        {
            TableStrip strip = strips[rising[i]];
            if (!(classes[rising[i]].Width > 0) || (i > 0 && classes[rising[i]].Lower < classes[rising[i - 1]].Upper))
                throw Messages.At(label, strip.Line, $"the class {Messages.Quote(strip.Label.Text)} overlaps another.");
        }
    }

    private void RequirePlainAmounts(FrequencyTable table, TableLabel[] headings)
    {
        double[][] bySector = [.. Enumerable.Range(0, table.Sectors.Count)
            .Select(sector => Array.ConvertAll(table.Amounts, row => row[sector]))];
        bool Run(int sign) => Array.TrueForAll(
            bySector, column => column.Zip(column[1..]).All(pair => sign * (pair.Second - pair.First) >= 0));
        if (ValueClasses.AreOneSided(headings) && Run(double.IsInfinity(headings[1].Range!.Value.Lower) ? 1 : -1))
            throw new InputException(
                $"{label}: the table seems to hold running totals. Give each class its own count, as under 2-4.");

        static bool EachIsWhole(double[][] parts) => parts.Select(part => part.Sum()).Where(sum => sum > 0)
            .Select(Shares.WholeOf).ToArray() is [{ } whole, _, _, ..] wholes
            && Array.TrueForAll(wholes, other => other == whole);
        if ((table.HasShares || options.Count is not null) && (EachIsWhole(bySector) || EachIsWhole(table.Amounts)))
        {
            throw new InputException(
                $"{label}: the shares add up to the whole within each {(EachIsWhole(bySector) ? "sector" : "class")}, "
                    + "so they do not say how often each occurs. Give shares of all the observations, or counts.");
        }
    }
}
