using Cyl.Host.Utilities;

namespace Cyl.Host.Samples;

/// <summary>
/// The covariates of a sample's rows. They are a view of a table that also has the rows that were set aside, since a
/// hidden chain steps through those too. Immutable.
/// </summary>
internal sealed class Covariates
{
    private readonly int[]? rows;

    /// <summary>A whole table.</summary>
    /// <param name="columns">All as long as the order.</param>
    /// <param name="order">Each row's track and step.</param>
    /// <param name="placeOf">Names a row in a message, as in "wind.csv, line 12"; null counts the rows.</param>
    public Covariates(CovariateColumn[] columns, RowOrder order, Func<int, string>? placeOf = null)
    {
        (Columns, TableOrder, Table) = (columns, order, this);
        PlaceInTable = placeOf ?? (row => Text.Invariant($"Row {row + 1}"));
    }

    private Covariates(Covariates table, int[]? rows)
        : this(table.Columns, table.TableOrder, table.PlaceInTable) => (Table, this.rows) = (table, rows);

    /// <summary>The whole table, which may be this.</summary>
    public Covariates Table { get; }

    /// <summary>Those of the whole table.</summary>
    public CovariateColumn[] Columns { get; }

    public RowOrder TableOrder { get; }

    public int Count => rows?.Length ?? TableOrder.Count;

    /// <summary>Whether each track begins and ends at its rows here, whatever the table has around them.</summary>
    public bool IsTrimmed { get; private init; }

    private Func<int, string> PlaceInTable { get; }

    public int InTable(int row) => rows?[row] ?? row;

    public string PlaceOf(int row) => PlaceInTable(InTable(row));

    /// <summary>
    /// A column of the whole table; null if there is none. As in a file, case and blanks do not matter.
    /// </summary>
    public CovariateColumn? Find(string name) =>
        Array.Find(Columns, column => column.Name == name)
        ?? Array.Find(Columns, column => Text.Loose(column.Name) == Text.Loose(name));

    /// <summary>These rows' entries in a column of the whole table.</summary>
    public double[] Gather(double[] ofTable)
    {
        if (rows is null)
            return ofTable;
        double[] gathered = GC.AllocateUninitializedArray<double>(rows.Length);
        for (int row = 0; row < rows.Length; row++)
            gathered[row] = ofTable[rows[row]];
        return gathered;
    }

    public Covariates Take(int[] chosen) =>
        new(Table, rows is null ? chosen : Array.ConvertAll(chosen, row => rows[row])) { IsTrimmed = IsTrimmed };

    public Covariates Trimmed() => new(Table, rows) { IsTrimmed = true };

    /// <summary>The columns of just these rows.</summary>
    public CovariateColumn[] OwnColumns() =>
        Array.ConvertAll(Columns, column => column with { Values = Gather(column.Values) });

    /// <summary>These rows and then others with the same columns, as a table without an order.</summary>
    public Covariates Concat(Covariates others)
    {
        CovariateColumn Joined(CovariateColumn first, CovariateColumn second) =>
            first with { Values = [.. first.Values, .. second.Values] };
        return new([.. OwnColumns().Zip(others.OwnColumns(), Joined)], RowOrder.Unbroken(Count + others.Count));
    }
}

/// <summary>Tells which rows have the same covariates, as far as one model uses them.</summary>
internal interface ICovariatePatterns
{
    /// <summary>A number for each row, counted from 0, that rows share if their laws are always the same.</summary>
    int[] PatternsOf(Covariates covariates);
}
