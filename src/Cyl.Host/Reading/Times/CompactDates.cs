using System.Text;
using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Times;

/// <summary>
/// Dates in digits alone that lack the century or the day: yymmdd with or without a time, and yyyymm. Such a column may
/// as well count seconds, so it is taken for dates only if every sampled field is one.
/// </summary>
/// <param name="Width">The number of digits, with the leading zeros that a spreadsheet drops.</param>
/// <param name="AreMonths">Whether they are yyyymm.</param>
internal sealed record CompactDates(int Width, bool AreMonths)
{
    private const int MinWidth = 6, MaxWidth = 12;

    // A shorter run of counts could be valid dates by chance.
    private const int MinDistinct = 8;

    /// <summary>Null if the column holds no such dates, or if its dates are complete.</summary>
    public static CompactDates? In(TableColumn column)
    {
        string[] texts = [.. column.Sample.Where(field => !field.IsBlank).Select(field => field.Text).Distinct()];
        if (texts.Length < MinDistinct || !Array.TrueForAll(texts, text => text.All(char.IsAsciiDigit)))
            return null;
        byte[][] fields = Array.ConvertAll(texts, Encoding.ASCII.GetBytes);
        int width = (texts.Max(text => text.Length) + 1) / 2 * 2;
        if (width is < MinWidth or > MaxWidth || Array.TrueForAll(texts, Timestamp.IsDate))
            return null;
        bool startAsYears = Array.TrueForAll(texts, Timestamp.StartsWithYear);
        CompactDates[] readings = width == MinWidth && startAsYears
            ? [new(width, AreMonths: true), new(width, AreMonths: false)]
            : [new(width, AreMonths: false)];
        return Array.Find(readings, reading => Array.TrueForAll(fields, field => !reading.Parse(field).IsNone));
    }

    public Moment Parse(ReadOnlySpan<byte> field)
    {
        if (field.IsEmpty || field.Length > Width)
            return Moment.None;
        Span<byte> complete = stackalloc byte[Width + 2];
        complete.Fill((byte)'0');
        Span<byte> written = AreMonths ? complete[..Width] : complete[2..];
        field.CopyTo(written[(Width - field.Length)..]);
        if (AreMonths)
            complete[^1] = (byte)'1';
        else
            (10 * (written[0] - '0') + written[1] - '0' < Timestamp.CenturyPivot ? "20"u8 : "19"u8).CopyTo(complete);
        return Timestamp.Parse(complete);
    }
}
