namespace Cyl.Host.Samples;

/// <summary>
/// The cells of a sample's rows: a table of the distinct ones, and each row's place in it. Immutable.
/// </summary>
/// <param name="Distinct">At least one row lies in each.</param>
/// <param name="OfRow">An index in <paramref name="Distinct"/>, or <see cref="Exact"/>.</param>
internal sealed record RowCells(RowCell[] Distinct, int[] OfRow)
{
    /// <summary>Marks a row that is a point.</summary>
    public const int Exact = -1;

    /// <summary>The <see cref="Fineness"/> of a search.</summary>
    public const int Rough = -1;

    public bool HasExactRows { get; } = OfRow.AsSpan().Contains(Exact);

    /// <summary>
    /// How many steps finer than usual the cells are to be integrated. Unless that is 0, a cell that cannot be has no
    /// probability.
    /// </summary>
    public int Fineness { get; init; }

    /// <summary>The cells of some of the rows; null if those are all exact.</summary>
    public RowCells? Take(int[] rows)
    {
        int[] renumbered = new int[Distinct.Length], ofRow = new int[rows.Length];
        foreach (int row in rows)
        {
            if (OfRow[row] != Exact)
                renumbered[OfRow[row]] = 1;
        }
        var kept = new RowCell[Distinct.Length];
        int count = 0;
        for (int cell = 0; cell < kept.Length; cell++)
        {
            if (renumbered[cell] == 0)
                continue;
            renumbered[cell] = count;
            kept[count++] = Distinct[cell];
        }
        for (int i = 0; i < rows.Length; i++)
            ofRow[i] = OfRow[rows[i]] == Exact ? Exact : renumbered[OfRow[rows[i]]];

        // The same table keeps the quadrature nodes that were laid out for it.
        return count == 0
            ? null
            : new RowCells(count == kept.Length ? Distinct : kept[..count], ofRow) { Fineness = Fineness };
    }

    /// <summary>The same with a copy of each cell for each pattern of covariates that it has.</summary>
    public RowCells Within(int[] patterns)
    {
        Dictionary<long, int> places = [];
        List<RowCell> copies = [];
        var ofRow = new int[OfRow.Length];
        for (int row = 0; row < ofRow.Length; row++)
        {
            long key = (long)patterns[row] * Distinct.Length + OfRow[row];
            if (OfRow[row] != Exact && places.TryAdd(key, copies.Count))
                copies.Add(Distinct[OfRow[row]]);
            ofRow[row] = OfRow[row] == Exact ? Exact : places[key];
        }
        return copies.Count == Distinct.Length ? this : new RowCells([.. copies], ofRow) { Fineness = Fineness };
    }

    /// <summary>Some row of each cell.</summary>
    public int[] Representatives()
    {
        var rows = new int[Distinct.Length];
        for (int row = 0; row < OfRow.Length; row++)
        {
            if (OfRow[row] != Exact)
                rows[OfRow[row]] = row;
        }
        return rows;
    }

    /// <summary>The sum of the rows' weights in each cell. Empty weights count each row once.</summary>
    public double[] Totals(ReadOnlySpan<double> weights)
    {
        var totals = new double[Distinct.Length];
        for (int row = 0; row < OfRow.Length; row++)
        {
            if (OfRow[row] != Exact)
                totals[OfRow[row]] += weights.IsEmpty ? 1 : weights[row];
        }
        return totals;
    }
}
