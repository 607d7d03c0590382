using System.Runtime.CompilerServices;
using System.Text;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Tables;
using Cyl.Host.Reading.Times;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Fields;

/// <summary>Turns blocks of lines into fields. Each thread has its own.</summary>
internal sealed class BlockScanner
{
    private readonly TextLayout layout;
    private readonly ColumnChoice choice;
    private readonly ReadOptions options;
    private readonly UsedColumn[] used;
    private readonly LineSplitter splitter;
    private readonly (PlaceColumns Column, PlaceFields Fields)[] labelled;
    private readonly bool stopsAtProblem;
    private readonly HashSet<int> troubledGroups = [];
    private readonly byte[][] groupCells;
    private int group, unreadable;

    public BlockScanner(TextLayout layout, ColumnChoice choice, ReadOptions options, bool stopsAtProblem)
    {
        this.options = options;
        (this.layout, this.choice, this.stopsAtProblem, used) = (layout, choice, stopsAtProblem, choice.Used);
        int first = int.MaxValue, last = 0;
        foreach (UsedColumn column in used)
            (first, last) = (Math.Min(first, column.Index), Math.Max(last, column.Index));
        foreach (TableColumn column in (TableColumn[])[.. choice.Places?.All ?? [], .. choice.Labelled,
            .. choice.Choosing])
            last = Math.Max(last, column.Index);
        splitter = new LineSplitter(layout.Columns.Count, first, last, layout);
        Cells = new FieldTable(used.Length, choice.IsGrouped);
        groupCells = new byte[choice.Groups.Length][];
        Filter = choice.Conditions.Length == 0 ? null : new RowFilter(layout, choice.Conditions);
        labelled =
            Array.ConvertAll(choice.Labelled, column => (new PlaceColumns(column, null), Cells.LabelsOf(column)));
    }

    public RowFilter? Filter { get; }

    /// <summary>The rows of the block that was scanned last.</summary>
    public FieldTable Cells { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scan(ReadOnlySpan<byte> text, byte separator, int lineNumber)
    {
        Begin();
        for (int expected = 0; !text.IsEmpty; lineNumber++)
        {
            ReadOnlySpan<byte> line = Lines.Take(ref text);
            if (line.IsEmpty)
            {
                Cells.Skipped.AddBlank(line);
                continue;
            }
            if (line.Length > ReadLimits.LineBytes)
                throw ReadLimits.LongLine(layout.Label, lineNumber);
            int row = Cells.Count;
            if (row == Cells.Capacity)
                Cells.Reserve(row + 1024);
            bool whole = splitter.Split(line, separator), readable = whole && ReadCells(line, row);
            bool suspect = !readable || MayBeMarked(line) || Cells.Kinds[0][row] == FieldKind.Missing;
            if (suspect
                && IsNoRow(line, separator, lineNumber, readable, followsGap: expected > 0 && lineNumber != expected))
                continue;
            if (Filter?.Keeps(splitter, line) == false)
            {
                Cells.Skipped.AddUnchosen();
                continue;
            }
            if (line[0] is (byte)'A' or (byte)'M' or (byte)'S' or (byte)'T' && IsSummaryLabel(splitter.Cell(line, 0)))
                Cells.Summaries++;
            if (choice.IsGrouped)
                ReadGroup(line, row);
            if (choice.Places is not null)
                Cells.Places.Read(choice.Places, layout, splitter, line);
            foreach ((PlaceColumns column, PlaceFields labels) in labelled)
                labels.Read(column, layout, splitter, line);
            if (lineNumber != expected)
                Cells.Runs.Start(row, lineNumber);
            expected = lineNumber + 1;
            Cells.Count++;
            if (!readable && !Refuse(line, separator, row, whole))
                return;
        }
    }

    private static bool IsSummaryLabel(ReadOnlySpan<byte> field) =>
        Ascii.EqualsIgnoreCase(field, "Mean"u8) || Ascii.EqualsIgnoreCase(field, "Average"u8)
        || Ascii.EqualsIgnoreCase(field, "Total"u8) || Ascii.EqualsIgnoreCase(field, "Subtotal"u8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool MayBeMarked(ReadOnlySpan<byte> line)
    {
        int at = 0;
        while (line[at] == ' ' && at + 1 < line.Length)
            at++;
        return line[at] is (byte)'#' or (byte)'%' or (byte)'/';
    }

    private void Begin()
    {
        troubledGroups.Clear();
        group = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReadCells(ReadOnlySpan<byte> line, int row)
    {
        for (int i = 0; i < used.Length; i++)
        {
            UsedColumn column = used[i];
            ReadOnlySpan<byte> field = splitter.Cell(line, column.Index);
            FieldKind kind = NumberParser.Parse(field, out double number);
            if (kind == FieldKind.Text || column.Part > 0)
                kind = column.Parse(field, out number);
            if (kind == FieldKind.Text && i == choice.Value && options.Rounded is not null)
                kind = ReadRange(field, row);
            else if (kind == FieldKind.Text && choice.Form == DirectionForm.Angle && i == 0
                && options.Rounded is not null)
                kind = ReadArc(field, out number);
            if (kind == FieldKind.Text)
            {
                unreadable = i;
                return false;
            }
            Cells.Numbers[i][row] = number;
            Cells.Kinds[i][row] = kind;
            Cells.KindsSeen[i] |= 1 << (int)kind;
        }
        return true;
    }

    private FieldKind ReadRange(ReadOnlySpan<byte> field, int row)
    {
        if (RangeIn(layout.Decode(field)) is not { } range)
            return FieldKind.Text;
        Cells.AddRange(row, range);
        return FieldKind.Range;
    }

    // A sector is read as its centre, and --rounded finds its width. Only one in degrees is written across north.
    private FieldKind ReadArc(ReadOnlySpan<byte> field, out double centre)
    {
        Interval? arc = new TableLabel(layout.Decode(field), options.DecimalMark).Arc;
        centre = arc is { } ends ? (ends.Middle + (ends.Width < 0 ? 180 : 0)) % 360 : double.NaN;
        return arc is null ? FieldKind.Text : FieldKind.Point;
    }

    private Interval? RangeIn(string field)
    {
        string? unit = used[choice.Value].Column.Suffix;
        var bare = unit is not null && field.EndsWith(unit, StringComparison.Ordinal) ? field[..^unit.Length] : field;
        return RangeParser.Parse(bare, options.DecimalMark);
    }

    private string Complaint(ReadOnlySpan<byte> line)
    {
        UsedColumn column = used[unreadable];
        string field = layout.Decode(splitter.Cell(line, column.Index));
        bool isRange = choice.Form == DirectionForm.Angle && unreadable <= choice.Value && RangeIn(field) is not null;
        return column.Complaint(field) + (isRange ? " To count it as a range, pass --rounded auto." : "");
    }

    private void ReadGroup(ReadOnlySpan<byte> line, int row)
    {
        bool isNew = group < 0;
        for (int i = 0; i < groupCells.Length; i++)
        {
            ReadOnlySpan<byte> field = splitter.Cell(line, choice.Groups[i].Index);
            if (group < 0 || !field.SequenceEqual(groupCells[i]))
                (groupCells[i], isNew) = (field.ToArray(), true);
        }
        if (isNew)
            group = Cells.GroupNamed(GroupKeys.Join(groupCells.Select(cell => layout.Decode(cell).Trim())));
        Cells.Groups[row] = group;
    }

    private bool IsNoRow(ReadOnlySpan<byte> line, byte separator, int lineNumber, bool readable, bool followsGap)
    {
        if (LineTally.IsBlank(line, separator))
        {
            Cells.Skipped.AddBlank(line);
            return true;
        }
        if (readable && !MayBeMarked(line))
            return false;
        var stray = new SampleLine(layout.Decode(line).TrimStart('\uFEFF'), lineNumber, 0, layout.Comments);
        if (readable && !stray.IsComment)
        {
            Cells.MarkedRows += !layout.IsSheet && CommentRule.IsMarked(stray.Text) ? 1 : 0;
            return false;
        }
        if (layout.Headings.IsRepeatedIn(stray, (char)separator, used, followsGap))
            Cells.Skipped.Add(LineKind.RepeatedHeading, lineNumber, line, layout);
        else if (stray.IsComment)
            Cells.Skipped.Add(LineKind.Comment, lineNumber, line, layout);
        else if (stray.IsBlankOrRule)
            Cells.Skipped.AddBlank(line);
        else
            return false;
        return true;
    }

    // Marks the row as unreadable, and tells whether to go on.
    private bool Refuse(ReadOnlySpan<byte> line, byte separator, int row, bool whole)
    {
        for (int i = 0; i < used.Length; i++)
        {
            Cells.Numbers[i][row] = double.NaN;
            Cells.Kinds[i][row] = FieldKind.Text;
            Cells.KindsSeen[i] |= 1 << (int)FieldKind.Text;
        }
        if (troubledGroups.Add(Cells.GroupOf(row)))
            Cells.Problems.Add(new RowProblem(row, whole ? Complaint(line) : Ragged(line, separator)));
        return !stopsAtProblem;
    }

    private string Ragged(ReadOnlySpan<byte> line, byte separator)
    {
        string hint = splitter.Count > layout.Columns.Count && separator == ','
            ? " A comma inside a number needs quotes around the number."
            : "";
        return $"{Messages.Quote(layout.Show(line))} has {Text.Count(splitter.Count, "field")}, but the table has"
            + $" {Text.Count(layout.Columns.Count, "column")}.{hint}";
    }
}
