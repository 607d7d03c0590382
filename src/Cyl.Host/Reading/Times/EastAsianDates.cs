using System.Text;

namespace Cyl.Host.Reading.Times;

/// <summary>
/// Chinese, Japanese and Korean dates, such as 2024年6月9日 13時40分. Their numbers always run from the year down, so the
/// words between them need not be understood, in whatever encoding they are.
/// </summary>
internal static class EastAsianDates
{
    private static readonly byte[][] Mornings = Array.ConvertAll(["上午", "午前", "오전"], Encoding.UTF8.GetBytes);
    private static readonly byte[][] Afternoons = Array.ConvertAll(["下午", "午後", "오후"], Encoding.UTF8.GetBytes);

    /// <summary>In seconds; NaN if the text is no such date.</summary>
    public static double Parse(ReadOnlySpan<byte> text)
    {
        Span<double> numbers = stackalloc double[6];
        int count = 0;
        for (int at = 0; at < text.Length; at++)
        {
            if (!char.IsAsciiDigit((char)text[at]))
                continue;
            bool startsNumber = at == 0 || !char.IsAsciiDigit((char)text[at - 1]);
            if (startsNumber && ++count > numbers.Length)
                return double.NaN;
            numbers[count - 1] = 10 * numbers[count - 1] + (text[at] - '0');
        }
        double hours = numbers[3];
        if (Has(text, Mornings) || Has(text, Afternoons))
            hours = hours % 12 + (Has(text, Afternoons) ? 12 : 0);
        if (count < 2 || numbers[0] < 1000 || hours > 24 || numbers[4] >= 60 || numbers[5] > 60)
            return double.NaN;
        double midnight = Timestamp.Midnight(numbers[0], numbers[1], count == 2 ? 1 : numbers[2]);
        return midnight + hours * Timestamp.Hour + numbers[4] * Timestamp.Minute + numbers[5];
    }

    private static bool Has(ReadOnlySpan<byte> text, byte[][] words)
    {
        foreach (byte[] word in words)
        {
            if (text.IndexOf(word) >= 0)
                return true;
        }
        return false;
    }
}
