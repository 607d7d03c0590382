using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Tables;

/// <summary>Reads the counts or shares in a table's cells, all with one decimal mark.</summary>
internal sealed class TableNumbers
{
    private const int MaxDecimals = 6;

    private readonly DecimalMark mark;

    /// <param name="cells">All that will be read.</param>
    /// <param name="given">The user's word on the mark.</param>
    public TableNumbers(IEnumerable<string> cells, DecimalMark? given)
    {
        SampleField[] parsed = [.. cells.Select(Parse)];
        bool Has(FieldKind kind) => Array.Exists(parsed, cell => cell.Kind == kind);

        // Where 1,234 is a count, the smaller counts are whole. Where it has three decimals, so have they.
        bool hasWholes = Array.Exists(parsed, cell => cell is { Kind: FieldKind.Whole, Number: > 9 });
        bool suggestsComma = hasWholes ? Has(FieldKind.PointOrThousands) : Has(FieldKind.CommaOrThousands);
        mark = given
            ?? (Has(FieldKind.Comma) || (suggestsComma && !Has(FieldKind.Point))
                ? DecimalMark.Comma
                : DecimalMark.Point);
    }

    /// <summary>Whether a cell is blank, or has a dash or a dot for "none".</summary>
    public static bool IsEmpty(string cell) => cell.AsSpan().Trim(" -–—.\u00A0").IsEmpty;

    public static bool IsNumber(string cell) => Parse(cell).Kind < FieldKind.Degrees;

    public static bool IsCell(string cell) => IsEmpty(cell) || IsNumber(cell);

    /// <summary>The unit of the last digit that any of the numbers needs: 0.01 for 2.5 and 4.17.</summary>
    public static double Step(IReadOnlyCollection<double> numbers)
    {
        int decimals = 0;
        while (decimals < MaxDecimals && numbers.Any(number => Math.Abs(number - Math.Round(number, decimals)) > 1e-9))
            decimals++;
        return Math.Pow(10, -decimals);
    }

    /// <summary>0 for an empty cell, and NaN for one that holds no number.</summary>
    public double Read(string text)
    {
        if (IsEmpty(text))
            return 0;
        SampleField cell = Parse(text);
        return cell.Kind < FieldKind.Degrees ? NumberParser.Under(mark, cell.Kind, cell.Number) : double.NaN;
    }

    private static SampleField Parse(string cell) => new(cell.TrimEnd(' ', '%', '‰'));
}
