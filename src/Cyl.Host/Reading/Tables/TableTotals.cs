using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tables;

/// <summary>
/// Checks a table's totals against its cells. A total may or may not include the calms and the missing observations.
/// </summary>
internal sealed class TableTotals(TableGrid grid, TableAmounts cells, bool hasShares, string label)
{
    private readonly double step = hasShares ? TableNumbers.Step(cells.Counted) : 0;

    /// <exception cref="InputException">A total is not the sum of its cells.</exception>
    public void Check()
    {
        int[] classes = TableAmounts.Places(grid.Rows, TableAmounts.IsData);
        int[] sectors = TableAmounts.Places(grid.Columns, TableAmounts.IsData);
        for (int row = 0; row < grid.Rows.Length; row++)
        {
            for (int column = 0; column < grid.Columns.Length; column++)
            {
                bool endsColumn = IsTotal(grid.Rows[row]), endsRow = IsTotal(grid.Columns[column]);
                if ((!endsColumn && !endsRow) || grid.Cells[row][column].Length == 0)
                    continue;

                // A total that stands alone in its line, as in "Total: 8760", is that of the whole table.
                bool isAlone = (endsColumn && grid.Cells[row].Count(cell => cell.Length > 0) == 1)
                    || (endsRow && grid.Cells.Count(line => line[column].Length > 0) == 1);
                if (isAlone || (endsColumn && endsRow))
                    Require(row, column, GrandSums(classes, sectors), cells.Counted.Length, "the table's cells");
                else if (endsRow && classes.Contains(row) && !cells.HasOnlyTotal(row))
                    Require(row, column, Sums(grid.Columns, other => cells[row, other]), sectors.Length,
                        CellsOf(grid.Rows[row]));
                else if (endsColumn && sectors.Contains(column))
                    Require(row, column, Sums(grid.Rows, other => cells[other, column]), classes.Length,
                        CellsOf(grid.Columns[column]));
            }
        }
    }

    private static string CellsOf(TableStrip strip) => $"the cells of {Messages.Quote(strip.Label.Text)}";

    private static double[] Sums(TableStrip[] strips, Func<int, double> number) =>
        Array.ConvertAll([LabelRole.Data, LabelRole.Calm, LabelRole.Variable, LabelRole.Missing],
            last => TableAmounts.Places(strips, role => role <= last).Sum(number));

    // Beside counts, a total in percent is another figure.
    private bool IsTotal(TableStrip strip) =>
        strip.Label.Role == LabelRole.Total && (hasShares || !strip.Label.Text.Contains('%'));

    private double[] GrandSums(int[] classes, int[] sectors)
    {
        double inSectors = classes.Sum(row => sectors.Sum(column => cells[row, column])), calms = cells.Calms ?? 0;
        double all = TableAmounts.Places(grid.Rows, TableAmounts.IsCounted).Sum(cells.OfRow);
        double unusable = cells.Unusable.Values.Sum();
        return [inSectors, inSectors + calms, inSectors + calms + unusable, all, all + calms, all + calms + unusable,
            all - unusable];
    }

    private void Require(int row, int column, double[] sums, int terms, string what)
    {
        double stated = cells[row, column];
        double slack = hasShares ? (terms * step + TableNumbers.Step([stated])) / 2 : 0;
        if (Array.Exists(sums, sum => Math.Abs(sum - stated) <= slack + 1e-9 * sum))
            return;

        // A table of shares may end in the number of observations.
        if (hasShares && double.IsInteger(stated) && terms == cells.Counted.Length
            && Shares.WholeOf(sums.Max()) is not null)
            return;
        throw Messages.At(label, grid.LineOf(row, column), Text.Invariant($"the total is {stated:G10}, but {what} add ")
            + Text.Invariant($"up to {sums[0]:G10}. Correct the table, or remove its totals."));
    }
}
