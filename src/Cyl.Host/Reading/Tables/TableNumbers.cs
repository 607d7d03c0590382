namespace Cyl.Host;

/// <summary>Reads the counts or shares in a table's cells, all with one decimal mark.</summary>
internal sealed class TableNumbers
{
    private const int MostDecimals = 6;

    private readonly DecimalMark mark;

    /// <param name="cells">All that will be read.</param>
    /// <param name="given">The user's word on the mark.</param>
    public TableNumbers(IEnumerable<string> cells, DecimalMark? given)
    {
        SampleCell[] parsed = [.. cells.Select(Parse)];
        bool Has(CellKind kind) => Array.Exists(parsed, cell => cell.Kind == kind);

        // Where 1,234 is a count, the smaller counts are whole. Where it has three decimals, so have they.
        bool hasWholes = Array.Exists(parsed, cell => cell is { Kind: CellKind.Whole, Number: > 9 });
        bool suggestsComma = hasWholes ? Has(CellKind.PointOrThousands) : Has(CellKind.CommaOrThousands);
        mark = given ?? (Has(CellKind.Comma) || (suggestsComma && !Has(CellKind.Point)) ? DecimalMark.Comma : DecimalMark.Point);
    }

    /// <summary>Whether a cell is blank, or has a dash or a dot for "none".</summary>
    public static bool IsEmpty(string cell) => cell.AsSpan().Trim(" -–—.\u00A0").IsEmpty;

    public static bool IsNumber(string cell) => Parse(cell).Kind < CellKind.Degrees;

    public static bool IsCell(string cell) => IsEmpty(cell) || IsNumber(cell);

    /// <summary>The unit of the last digit that any of the numbers needs: 0.01 for 2.5 and 4.17.</summary>
    public static double Step(IReadOnlyCollection<double> numbers)
    {
        int decimals = 0;
        while (decimals < MostDecimals && numbers.Any(number => Math.Abs(number - Math.Round(number, decimals)) > 1e-9))
            decimals++;
        return Math.Pow(10, -decimals);
    }

    /// <summary>0 for an empty cell, and NaN for one that holds no number.</summary>
    public double Read(string text)
    {
        if (IsEmpty(text))
            return 0;
        SampleCell cell = Parse(text);
        return cell.Kind < CellKind.Degrees ? NumberParser.Under(mark, cell.Kind, cell.Number) : double.NaN;
    }

    private static SampleCell Parse(string cell) => new(cell.TrimEnd(' ', '%', '‰'));
}
