using System.Runtime.CompilerServices;

namespace Cyl.Host.Reading.Meaning;

/// <summary>
/// The range of a column's ordinary numbers, and how often each of the usual missing codes occurs in it.
/// </summary>
internal sealed class ColumnProfile
{
    /// <summary>
    /// Skips NaN, and rows of no weight. With <paramref name="findsCodes"/> off, every number is ordinary.
    /// </summary>
    public ColumnProfile(ReadOnlySpan<double> numbers, ReadOnlySpan<double> weights, bool findsCodes)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        bool whole = true;
        for (int row = 0; row < numbers.Length; row++)
        {
            double number = numbers[row], weight = weights.IsEmpty ? 1 : weights[row];
            if (double.IsNaN(number) || weight == 0)
                continue;
            if (findsCodes && MayBeCode(number) && MissingCodes.IndexOf(number) is >= 0 and int code)
            {
                CodeCounts[code] += weight > 0 ? weight : 1;
                continue;
            }
            low = number < low ? number : low;
            high = number > high ? number : high;
            whole = whole && number == Math.Floor(number);
        }
        (Low, High, IsWhole) = (low, high, whole);
    }

    public double Low { get; }

    public double High { get; }

    public bool IsWhole { get; }

    public bool IsEmpty => Low > High;

    /// <summary>The largest size, whatever the sign; 0 if there are no numbers.</summary>
    public double Largest => IsEmpty ? 0 : Math.Max(-Low, High);

    /// <summary>In the order of <see cref="MissingCodes.Usual"/>.</summary>
    public double[] CodeCounts { get; } = new double[MissingCodes.Usual.Length];

    // Every code has two decimals at most, which spares continuous data the search.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool MayBeCode(double number) =>
        Math.Abs(100 * number - Math.Round(100 * number)) < 1e-6 && (number >= 99 || number < 0);
}
