using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Times;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Fields;

/// <summary>
/// The parsed fields of the columns in use, before anything is decided about them. The arrays have room to spare.
/// </summary>
internal sealed class FieldTable
{
    private readonly Dictionary<string, int> groupIndex = [];
    private readonly bool grouped;
    private readonly Dictionary<TableColumn, PlaceFields> labels = [];
    private PlaceFields? places;

    public FieldTable(int columns, bool grouped)
    {
        this.grouped = grouped;
        Numbers = new double[columns][];
        Kinds = new FieldKind[columns][];
        KindsSeen = new int[columns];
        for (int column = 0; column < columns; column++)
            (Numbers[column], Kinds[column]) = ([], []);
    }

    public int Count { get; set; }

    /// <summary>By column and row. A field without a number holds NaN.</summary>
    public double[][] Numbers { get; }

    /// <summary>By column and row. Every field of an unreadable row is text.</summary>
    public FieldKind[][] Kinds { get; }

    /// <summary>For each column, a bit for each kind that it has.</summary>
    public int[] KindsSeen { get; }

    /// <summary>The values that are ranges, in the order of their rows; null if there are none.</summary>
    public List<RangeField>? Ranges { get; private set; }

    public int Capacity => Kinds[0].Length;

    /// <summary>Each row's index in <see cref="GroupNames"/>; empty unless the rows are grouped.</summary>
    public int[] Groups { get; private set; } = [];

    /// <summary>In the order of their first rows.</summary>
    public List<string> GroupNames { get; } = [];

    /// <summary>Each row's track and time, where those are read.</summary>
    public PlaceFields Places => places ??= new PlaceFields();

    public LineRuns Runs { get; } = new();

    /// <summary>Why rows are unreadable: at least the first of each group, in order.</summary>
    public List<RowProblem> Problems { get; } = [];

    /// <summary>The rows that the file itself marks as bad. Their fields are missing.</summary>
    public List<int> Flagged { get; } = [];

    /// <summary>The lines that hold no row.</summary>
    public LineTally Skipped { get; } = new();

    /// <summary>The number of rows that start as a comment does.</summary>
    public int MarkedRows { get; set; }

    /// <summary>The number of rows that are labelled as a mean or a total.</summary>
    public int Summaries { get; set; }

    /// <summary>The fields of one of <see cref="ColumnChoice.Labelled"/>, as if they named tracks.</summary>
    public PlaceFields LabelsOf(TableColumn column) =>
        labels.TryGetValue(column, out PlaceFields? known) ? known : labels[column] = new PlaceFields();

    public bool Has(int column, FieldKind kind) => (KindsSeen[column] & (1 << (int)kind)) != 0;

    public int GroupOf(int row) => grouped ? Groups[row] : 0;

    /// <summary>"line 12", for the first of some rows in the file.</summary>
    public string FirstLine(List<int> rows) => Text.Invariant($"line {LineOf(rows.Min())}");

    public int LineOf(int row) => Runs.LineOf(row);

    public int GroupNamed(string name)
    {
        if (groupIndex.TryAdd(name, GroupNames.Count))
            GroupNames.Add(name);
        return groupIndex[name];
    }

    public void AddRange(int row, Interval range) => (Ranges ??= []).Add(new RangeField(row, range));

    public void Reserve(int rows)
    {
        if (rows <= Capacity)
            return;
        rows = Math.Max(rows, 2 * Capacity);
        for (int column = 0; column < Numbers.Length; column++)
        {
            Numbers[column] = Grown(Numbers[column], GC.AllocateUninitializedArray<double>(rows));
            Kinds[column] = Grown(Kinds[column], new FieldKind[rows]);
        }
        Groups = grouped ? Grown(Groups, new int[rows]) : Groups;
    }

    /// <summary>Moves the rows of <paramref name="block"/> to the end of this table.</summary>
    public void TakeFrom(FieldTable block)
    {
        Reserve(Count + block.Count);
        for (int column = 0; column < Numbers.Length; column++)
        {
            Array.Copy(block.Numbers[column], 0, Numbers[column], Count, block.Count);
            Array.Copy(block.Kinds[column], 0, Kinds[column], Count, block.Count);
            KindsSeen[column] |= block.KindsSeen[column];
        }
        Runs.TakeFrom(block.Runs, Count);
        if (grouped)
            TakeGroups(block);
        if (block.Ranges is not null)
            TakeRanges(block);
        if (block.places is not null)
            Places.TakeFrom(block.places, Capacity);
        foreach ((TableColumn column, PlaceFields labelled) in block.labels)
            LabelsOf(column).TakeFrom(labelled, Capacity);
        foreach (RowProblem problem in block.Problems)
            Problems.Add(problem with { Row = Count + problem.Row });
        Count += block.Count;
        Skipped.TakeFrom(block.Skipped);
        MarkedRows += block.MarkedRows;
        Summaries += block.Summaries;
        block.Count = block.MarkedRows = block.Summaries = 0;
        block.Problems.Clear();
    }

    private void TakeRanges(FieldTable block)
    {
        foreach (RangeField field in block.Ranges!)
            AddRange(Count + field.Row, field.Range);
        block.Ranges = null;
    }

    private void TakeGroups(FieldTable block)
    {
        int[] renumbered = [.. block.GroupNames.Select(GroupNamed)];
        for (int row = 0; row < block.Count; row++)
            Groups[Count + row] = renumbered[block.Groups[row]];
        block.GroupNames.Clear();
        block.groupIndex.Clear();
    }

    private T[] Grown<T>(T[] old, T[] larger)
    {
        Array.Copy(old, larger, Count);
        return larger;
    }
}

/// <summary>
/// A value that is a range. It holds only if the row's field is still of that kind, and a later one for the row
/// replaces it.
/// </summary>
internal readonly record struct RangeField(int Row, Interval Range);

/// <summary>Why a row cannot be used, as a sentence.</summary>
internal sealed record RowProblem(int Row, string Cause);
