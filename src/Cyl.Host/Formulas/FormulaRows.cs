namespace Cyl.Host.Formulas;

internal enum ColumnKind
{
    Angle,
    Value,
    LogValue,
    Cos,
    Sin,
    Derived,
}

/// <summary>
/// A column that a program reads: one that the observations have, or one that another program derives from them.
/// </summary>
internal sealed record FormulaColumn(ColumnKind Kind, BlockProgram? Derivation);

/// <summary>
/// Observations with the columns that one program derives from them, computed once. Safe to share between threads.
/// </summary>
internal sealed class FormulaRows
{
    private readonly Observations points;
    private readonly FormulaColumn[] columns;
    private readonly double[]?[] derived;

    public FormulaRows(BlockProgram program, Observations points)
    {
        (Program, this.points, columns) = (program, points, program.Columns);
        derived = new double[columns.Length][];
        for (int i = 0; i < columns.Length; i++)
        {
            if (columns[i].Derivation is not { } derivation)
                continue;
            double[] column = derived[i] = GC.AllocateUninitializedArray<double>(points.Count);
            derivation.Write(new FormulaRows(derivation, points), derivation.Tape.Prepare([]), 0, column, []);
        }
    }

    public BlockProgram Program { get; }

    public ReadOnlySpan<double> this[int column] => columns[column].Kind switch
    {
        ColumnKind.Angle => points.Angles,
        ColumnKind.Value => points.Values,
        ColumnKind.LogValue => points.LogValues,
        ColumnKind.Cos => points.Cos,
        ColumnKind.Sin => points.Sin,
        _ => derived[column],
    };
}
