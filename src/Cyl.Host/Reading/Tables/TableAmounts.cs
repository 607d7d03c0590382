using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tables;

/// <summary>
/// The numbers of a grid that has classes in its rows and sectors in its columns, sorted by what they count.
/// </summary>
internal sealed class TableAmounts
{
    private readonly TableGrid grid;
    private readonly double[][] numbers;
    private readonly Dictionary<string, double> unusable = [];

    /// <exception cref="InputException">A cell holds no count or share.</exception>
    public TableAmounts(TableGrid grid, string label, DecimalMark? mark, bool mayBeMerged, List<Note> notes)
    {
        this.grid = grid;
        bool IsRead(int row, int column) =>
            RoleOf(grid.Rows[row]) <= LabelRole.Total && RoleOf(grid.Columns[column]) <= LabelRole.Total;
        var reader = new TableNumbers(
            grid.Cells.SelectMany((cells, row) => cells.Where((_, column) => IsRead(row, column))), mark);
        numbers =
        [
            .. grid.Cells.Select((cells, row) =>
                cells.Select((cell, column) => IsRead(row, column) ? reader.Read(cell) : 0).ToArray()),
        ];
        for (int row = 0; row < numbers.Length; row++)
        {
            int column = Array.FindIndex(numbers[row], number => !(number >= 0));
            if (column >= 0)
                throw Messages.At(label, grid.LineOf(row, column),
                    $"{Messages.Quote(grid.Cells[row][column])} is no count or share.");
        }
        SettleEqualCalms(mayBeMerged, notes);
        Counted = [.. Places(grid.Rows, IsCounted)
            .SelectMany(row => Places(grid.Columns, IsCounted).Select(column => numbers[row][column]))];
        HasShares = !Array.TrueForAll(Counted, double.IsInteger) || Places(grid.Rows, IsData)
            .Any(row => Places(grid.Columns, IsData).Any(column => grid.Cells[row][column] is [.., '%' or '‰']));
        SortOthers();
    }

    /// <summary>Every number that is no total.</summary>
    public double[] Counted { get; }

    public bool HasShares { get; }

    public double? Calms { get; private set; }

    public IReadOnlyDictionary<string, double> Unusable => unusable;

    /// <summary>The lines that hold counts.</summary>
    public int[] Lines => [.. (grid.Rows[0].Line > grid.Columns[0].Line ? grid.Rows : grid.Columns)
        .Where(strip => IsCounted(strip.Label.Role)).Select(strip => strip.Line)];

    public double this[int row, int column] => numbers[row][column];

    public static int[] Places(TableStrip[] strips, Func<LabelRole, bool> isWanted) =>
        [.. Enumerable.Range(0, strips.Length).Where(i => isWanted(RoleOf(strips[i])))];

    public static bool IsCounted(LabelRole role) => role < LabelRole.Total;

    public static bool IsData(LabelRole role) => role == LabelRole.Data;

    /// <summary>By class and sector, with one more column for the values that have no direction.</summary>
    public double[][] ByClass(Sectors sectors)
    {
        int[] columns = Places(grid.Columns, IsData);
        return Array.ConvertAll(Places(grid.Rows, IsData), row =>
        {
            var amounts = new double[sectors.Count + 1];
            if (HasOnlyTotal(row))
                amounts[^1] = OfRow(row);
            for (int i = 0; i < columns.Length; i++)
                amounts[sectors.Places[i]] += numbers[row][columns[i]];
            amounts[^1] +=
                Places(grid.Columns, IsCounted).Where(HasValuesWithoutAngle).Sum(column => numbers[row][column]);
            return amounts;
        });
    }

    /// <summary>Whether a class has a total but no cells, as the lowest has where it stands for the calms.</summary>
    public bool HasOnlyTotal(int row) =>
        Places(grid.Columns, IsCounted).All(column => TableNumbers.IsEmpty(grid.Cells[row][column]));

    /// <summary>The sum of a row's cells, or its total if that stands alone.</summary>
    public double OfRow(int row) => SumOrTotal(grid.Columns, column => numbers[row][column]);

    private static LabelRole RoleOf(TableStrip strip) => strip.Label.Role;

    private static double SumOrTotal(TableStrip[] across, Func<int, double> number) =>
        Places(across, IsCounted).Sum(number) is > 0 and double sum
            ? sum
            : Places(across, role => role == LabelRole.Total).Select(number).FirstOrDefault(total => total > 0);

    // Among the sectors, "calm or variable" may be spread over the classes.
    private bool HasValuesWithoutAngle(int column)
    {
        int filled = Places(grid.Rows, IsData).Count(row => numbers[row][column] > 0);
        return RoleOf(grid.Columns[column]) switch
        {
            LabelRole.Variable =>
                Places(grid.Rows, IsData).Count(row => grid.Cells[row][column].Length > 0) > 1 && filled > 0,
            LabelRole.Calm or LabelRole.Missing => filled > 1,
            _ => false,
        };
    }

    // A merged cell, and some programs, give every sector the figure for all the calms. Others share the calms out
    // among the sectors.
    private void SettleEqualCalms(bool mayBeMerged, List<Note> notes)
    {
        int[] sectors = Places(grid.Columns, IsData);
        foreach (int row in Places(grid.Rows, role => role == LabelRole.Calm))
        {
            double each = numbers[row][sectors[0]], shared = each * sectors.Length;
            if (each == 0 || Array.Exists(sectors, column => numbers[row][column] != each))
                continue;
            double? all = AllCalms(row, each, shared);
            bool isRepeated = all is double known ? Math.Abs(known - each) < Math.Abs(known - shared) : mayBeMerged;
            foreach (int column in isRepeated ? sectors[1..] : [])
                numbers[row][column] = 0;
            if (all is null)
            {
                notes.Add(NoteCode.ClassesAssumed, $"Every sector shows {Messages.Number(each)} for the calms, which "
                    + $"was taken as {Messages.Number(isRepeated ? each : shared)} in all. "
                    + "If that is wrong, write their sum in one cell.");
            }
        }
    }

    // From their total, or else from the whole that shares must come to.
    private double? AllCalms(int row, double each, double shared)
    {
        double total = Places(grid.Columns, role => role == LabelRole.Total).Select(column => numbers[row][column])
            .FirstOrDefault();
        double[] others = [.. Places(grid.Rows, IsCounted).Where(other => other != row)
            .SelectMany(other => Places(grid.Columns, IsCounted).Select(column => numbers[other][column]))];
        if (total > 0 || others.All(double.IsInteger))
            return total > 0 ? total : null;
        return (Shares.WholeOf(others.Sum() + each) ?? Shares.WholeOf(others.Sum() + shared)) - others.Sum();
    }

    private void SortOthers()
    {
        int[] otherRows = Places(grid.Rows, role => IsCounted(role) && !IsData(role));
        foreach (int row in otherRows)
            Add(RoleOf(grid.Rows[row]), OfRow(row));
        foreach (int column in Places(grid.Columns, role => IsCounted(role) && !IsData(role)))
        {
            // A cell where two such strips cross was counted with its row.
            double amount = SumOrTotal(grid.Rows, row => numbers[row][column])
                - otherRows.Sum(row => numbers[row][column]);
            if (!HasValuesWithoutAngle(column))
                Add(RoleOf(grid.Columns[column]), amount);
        }
    }

    private void Add(LabelRole role, double amount)
    {
        string reason = role == LabelRole.Variable ? "variable direction" : "missing value";
        if (role == LabelRole.Calm)
            Calms = (Calms ?? 0) + amount;
        else if (amount > 0)
            unusable[reason] = unusable.GetValueOrDefault(reason) + amount;
    }
}
