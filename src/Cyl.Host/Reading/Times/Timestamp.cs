using System.Runtime.CompilerServices;
using System.Text;

namespace Cyl.Host.Reading.Times;

/// <summary>
/// A moment in seconds, under both readings of a date such as 03/04/2020. A reading that is no date is NaN.
/// </summary>
internal readonly record struct Moment(double DayFirst, double MonthFirst)
{
    public static Moment None => Of(double.NaN);

    public bool IsNone => double.IsNaN(DayFirst) && double.IsNaN(MonthFirst);

    public static Moment Of(double seconds) => new(seconds, seconds);

    public Moment After(double seconds) => new(DayFirst + seconds, MonthFirst + seconds);
}

/// <summary>Reads dates and times as people write them, whatever the locale, and without allocating.</summary>
internal ref struct Timestamp(ReadOnlySpan<byte> text)
{
    public const double Minute = 60, Hour = 3600, Day = 86_400;

    /// <summary>A year of two digits from this one on is in the twentieth century, as in RFC 5280.</summary>
    public const int CenturyPivot = 50;

    private ReadOnlySpan<byte> rest = text.Trim(" \t"u8);

    /// <summary>A date, with or without a time of day and a zone.</summary>
    /// <param name="text">The field.</param>
    /// <param name="isYearFirst">Whether a date such as 20-04-03 starts with its year.</param>
    public static Moment Parse(ReadOnlySpan<byte> text, bool isYearFirst = false)
    {
        if (ParseIso(text) is double seconds)
            return Moment.Of(seconds);
        var reader = new Timestamp(text);
        if (reader.Digits() == 4 && !Ascii.IsValid(text) && EastAsianDates.Parse(text) is >= 0 and double eastern)
            return Moment.Of(eastern);
        if (reader.Digits() is 1 or 2 && reader.rest[reader.Digits()..] is [(byte)':', ..])
            return reader.ReadClockAndDate(isYearFirst);
        Moment date = reader.ReadDate(isYearFirst);
        reader.rest = reader.rest.TrimStart(" ,T_:-"u8);
        reader.Skip("at"u8);
        return reader.rest.IsEmpty ? date : date.After(reader.ReadClock(Day));
    }

    /// <summary>Whether a field is a date. Digits alone are one only in the years of measurement.</summary>
    public static bool IsDate(string text) =>
        !Parse(Encoding.UTF8.GetBytes(text)).IsNone && (!text.All(char.IsAsciiDigit) || StartsWithYear(text));

    public static bool StartsWithYear(string digits) => digits is ['1', '8' or '9', _, _, ..] or ['2', '0', _, _, ..];

    /// <summary>The word that follows a time of day; null if there is none.</summary>
    public static string? ZoneIn(string text)
    {
        int start = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return text.Contains(':') && text[start..].Split(' ')[^1] is { Length: > 1 } word ? word : null;
    }

    /// <summary>The last word of a field that is a date without it, and none with it; otherwise null.</summary>
    public static string? UnknownZone(string text) =>
        ZoneIn(text) is { } word && !IsDate(text) && IsDate(text[..^word.Length]) ? word : null;

    /// <summary>The seconds since midnight of a time such as 13:05, 1:05 PM or 1305; NaN if it is none.</summary>
    public static double ParseClock(ReadOnlySpan<byte> text) => new Timestamp(text).ReadClock(Day);

    /// <summary>The same for a stopwatch, whose hours may pass 24.</summary>
    public static double ParseElapsed(ReadOnlySpan<byte> text) => new Timestamp(text).ReadClock(double.MaxValue);

    /// <summary>The seconds at the start of a day; NaN if there is no such day.</summary>
    public static double Midnight(double year, double month, double day)
    {
        if (year < 100)
            year += year < CenturyPivot ? 2000 : 1900;
        bool isDate = double.IsInteger(year) && double.IsInteger(month) && double.IsInteger(day)
            && year is >= 1000 and <= 9999 && month is >= 1 and <= 12 && day >= 1
            && day <= DateTime.DaysInMonth((int)year, (int)month);
        return isDate ? new DateOnly((int)year, (int)month, (int)day).DayNumber * Day : double.NaN;
    }

    /// <summary>The seconds at the start of a day of the year, counted from 1; NaN if there is no such day.</summary>
    public static double Ordinal(double year, double day)
    {
        double start = Midnight(year, 1, 1) + (day - 1) * Day;
        return day >= 1 && start <= Midnight(year, 12, 31) ? start : double.NaN;
    }

    // Long files nearly all write 2024-06-19 13:40:00, so that is read by position.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double? ParseIso(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> pattern = "0000-00-00 00:00:00"u8;
        if (text.Length is not (16 or 19) && !(text.Length == 20 && text[19] == 'Z'))
            return null;
        for (int i = 0; i < Math.Min(text.Length, pattern.Length); i++)
        {
            if (pattern[i] == '0'
                ? !char.IsAsciiDigit((char)text[i])
                : text[i] != pattern[i] && (i != 10 || text[i] != 'T'))
                return null;
        }
        static int Pair(ReadOnlySpan<byte> text, int at) =>
            at < text.Length ? 10 * (text[at] - '0') + text[at + 1] - '0' : 0;
        int hours = Pair(text, 11), minutes = Pair(text, 14), seconds = Pair(text, 17);
        return hours > 23 || minutes > 59 || seconds > 59
            ? null
            : Midnight(100 * Pair(text, 0) + Pair(text, 2), Pair(text, 5), Pair(text, 8)) + hours * Hour
                + minutes * Minute + seconds;
    }

    private Moment ReadDate(bool isYearFirst)
    {
        ReadOnlySpan<byte> whole = rest;
        if (!CalendarWords.IsWeekday(ReadWord()))
            rest = whole;
        rest = rest.TrimStart(" ,."u8);

        // An ordinal date has three digits for its day, and so an odd number of them: 2024-167 or 2024167.
        if (Digits() >= 7 && Digits() % 2 == 1)
            return Moment.Of(Ordinal(ReadNumber(4), ReadNumber(3)));
        if (Digits() == 4 && rest[4..] is [(byte)'-' or (byte)'/' or (byte)':' or (byte)'_' or (byte)' ', .. var day]
            && new Timestamp(day).Digits() == 3)
        {
            double year = ReadNumber(4);
            rest = day;
            return Moment.Of(Ordinal(year, ReadNumber(3)));
        }
        if (Digits() >= 8)
            return Moment.Of(Midnight(ReadNumber(4), ReadNumber(2), ReadNumber(2)));

        bool startsWithYear = Digits() == 4 || (isYearFirst && Digits() == 2), startsWithName = Digits() == 0;
        double first = ReadDatePart();
        bool isDotted = rest is [(byte)'.', ..];
        rest = rest.TrimStart(" ,./-"u8);
        bool hasNameInside = Digits() == 0, endsWithYear = Digits() == 4;
        double second = ReadDatePart();
        if (rest.IsEmpty && !isDotted && startsWithYear != endsWithYear)
            return Moment.Of(startsWithYear ? Midnight(first, second, 1) : Midnight(second, first, 1));
        rest = rest.TrimStart(" ,./-"u8);
        double third = startsWithName && rest[Digits()..] is [(byte)':', ..]
            ? TakeLastYear()
            : ReadNumber(startsWithYear ? 2 : 4);
        if (startsWithYear)
            return Moment.Of(Midnight(first, second, third));
        if (startsWithName)
            return Moment.Of(Midnight(third, first, second));

        // Nobody writes the month first between dots.
        double dayFirst = Midnight(third, second, first);
        return isDotted || hasNameInside ? Moment.Of(dayFirst) : new Moment(dayFirst, Midnight(third, first, second));
    }

    // As in 13:40 19/06/2024.
    private readonly Moment ReadClockAndDate(bool isYearFirst)
    {
        int blank = rest.LastIndexOf((byte)' ');
        var reader = new Timestamp(rest[(blank + 1)..]);
        Moment date = reader.ReadDate(isYearFirst);
        return blank > 0 && reader.rest.IsEmpty
            ? date.After(ParseClock(rest[..blank].TrimEnd((byte)',')))
            : Moment.None;
    }

    // C and the shell write the year after the time: Wed Jun 19 13:40:00 2024.
    private double TakeLastYear()
    {
        int blank = rest.LastIndexOf((byte)' ');
        var year = new Timestamp(rest[(blank + 1)..]);
        rest = rest[..Math.Max(0, blank)];
        return year.Digits() == 4 ? year.ReadNumber(4) : double.NaN;
    }

    private double ReadDatePart()
    {
        if (Digits() == 0)
            return CalendarWords.Month(ReadWord());
        double number = ReadNumber(4);
        if (rest.StartsWith("st"u8) || rest.StartsWith("nd"u8) || rest.StartsWith("rd"u8) || rest.StartsWith("th"u8))
            rest = rest[2..];
        return number;
    }

    private double ReadClock(double latest)
    {
        bool hasColon = rest[Digits()..] is [(byte)':', ..];

        // File names write 13-40-00. With one dash only, what follows is a zone.
        bool isDashed = rest is [_, _, (byte)'-', _, _, (byte)'-', _, _];
        double hours = ReadNumber(hasColon ? Digits() : 2 - Digits() % 2);
        double minutes = ReadSixtieths(isDashed), seconds = ReadSixtieths(isDashed);
        if (rest is [(byte)'.' or (byte)',', ..])
        {
            rest = rest[1..];
            seconds += Math.Pow(10, -Digits()) * ReadNumber(int.MaxValue);
        }
        rest = rest.TrimStart((byte)' ');
        Skip("uhr"u8);
        bool isAfternoon = Skip("pm"u8) || Skip("p.m."u8);
        if (isAfternoon || Skip("am"u8) || Skip("a.m."u8))
            hours = hours > 12 ? double.NaN : hours % 12 + (isAfternoon ? 12 : 0);
        double time = hours * Hour + minutes * Minute + seconds;
        double offset = CalendarWords.ZoneHours(ReadWord()) * Hour + ReadOffset();
        return rest.IsEmpty && time <= latest && minutes < 60 && seconds < 61 ? time - offset : double.NaN;
    }

    private bool Skip(ReadOnlySpan<byte> word)
    {
        if (rest.Length < word.Length || !Ascii.EqualsIgnoreCase(rest[..word.Length], word))
            return false;
        rest = rest[word.Length..].TrimStart((byte)' ');
        return true;
    }

    private double ReadOffset()
    {
        if (rest is not [(byte)'+' or (byte)'-', ..])
            return 0;
        int sign = rest[0] == '-' ? -1 : 1;
        rest = rest[1..];
        return sign * (ReadNumber(2) * Hour + ReadSixtieths() * Minute);
    }

    // Minutes or seconds, after a mark or without one; zero if they are left out. 13.40 is a time, and 13.5 is none.
    private double ReadSixtieths(bool isDashed = false)
    {
        bool isDotted = rest is [(byte)'.', ..];
        if (isDotted || isDashed || rest is [(byte)':' or (byte)'h', ..])
            rest = rest[1..];
        return isDotted && Digits() != 2 ? double.NaN : Digits() == 0 ? 0 : ReadNumber(2);
    }

    private readonly int Digits()
    {
        int count = 0;
        while (count < rest.Length && char.IsAsciiDigit((char)rest[count]))
            count++;
        return count;
    }

    private double ReadNumber(int maxDigits)
    {
        int count = Math.Min(Digits(), maxDigits);
        double number = count == 0 ? double.NaN : 0;
        foreach (byte digit in rest[..count])
            number = 10 * number + (digit - '0');
        rest = rest[count..];
        return number;
    }

    private ReadOnlySpan<byte> ReadWord()
    {
        int count = 0;
        while (count < rest.Length && (char.IsAsciiLetter((char)rest[count]) || !Ascii.IsValid(rest[count])))
            count++;
        ReadOnlySpan<byte> word = rest[..count];
        rest = rest[count..];
        return word;
    }
}
