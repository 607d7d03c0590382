using System.Text;

namespace Cyl.Host;

/// <summary>A moment in seconds, under both readings of a date such as 03/04/2020. A reading that is no date is NaN.</summary>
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

    // A year of two digits from this one on is in the twentieth century, as in POSIX.
    private const int CenturyPivot = 69;

    private static readonly string[] Months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    private static readonly string[] Weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    private static readonly (string Name, int Hours)[] Zones =
    [
        ("z", 0), ("utc", 0), ("gmt", 0), ("bst", 1), ("cet", 1), ("cest", 2), ("mez", 1), ("mesz", 2), ("est", -5), ("edt", -4),
        ("cst", -6), ("cdt", -5), ("mst", -7), ("mdt", -6), ("pst", -8), ("pdt", -7), ("aest", 10), ("aedt", 11),
    ];

    private ReadOnlySpan<byte> rest = text.Trim(" \t"u8);

    /// <summary>A date, with or without a time of day and a zone.</summary>
    public static Moment Parse(ReadOnlySpan<byte> text)
    {
        var reader = new Timestamp(text);
        Moment date = reader.ReadDate();
        reader.rest = reader.rest.TrimStart(" ,T_:"u8);
        return reader.rest.IsEmpty ? date : date.After(reader.ReadClock());
    }

    /// <summary>The seconds since midnight of a time such as 13:05, 1:05 PM or 1305; NaN if it is none.</summary>
    public static double ParseClock(ReadOnlySpan<byte> text) => new Timestamp(text).ReadClock();

    /// <summary>The seconds at the start of a day; NaN if there is no such day.</summary>
    public static double Midnight(double year, double month, double day)
    {
        if (year < 100)
            year += year < CenturyPivot ? 2000 : 1900;
        bool isDate = double.IsInteger(year) && double.IsInteger(month) && double.IsInteger(day)
            && year is >= 1000 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth((int)year, (int)month);
        return isDate ? new DateOnly((int)year, (int)month, (int)day).DayNumber * Day : double.NaN;
    }

    private static int IndexIn(string[] names, ReadOnlySpan<byte> word)
    {
        for (int i = 0; i < names.Length && word.Length >= 3; i++)
        {
            if (Ascii.EqualsIgnoreCase(word[..3], names[i]))
                return i;
        }
        return -1;
    }

    private Moment ReadDate()
    {
        if (IndexIn(Weekdays, rest) >= 0)
            ReadWord();
        rest = rest.TrimStart(" ,."u8);
        if (Digits() >= 8)
            return Moment.Of(Midnight(ReadNumber(4), ReadNumber(2), ReadNumber(2)));

        bool startsWithYear = Digits() == 4, startsWithName = Digits() == 0;
        double first = ReadDatePart();
        bool isDotted = rest is [(byte)'.', ..];
        rest = rest.TrimStart(" ,./-"u8);
        bool hasNameInside = Digits() == 0;
        double second = ReadDatePart();
        if (startsWithYear && rest.IsEmpty && !isDotted)
            return Moment.Of(Midnight(first, second, 1));
        rest = rest.TrimStart(" ,./-"u8);
        double third = ReadNumber(4);
        if (startsWithYear)
            return Moment.Of(Midnight(first, second, third));
        if (startsWithName)
            return Moment.Of(Midnight(third, first, second));

        // Nobody writes the month first between dots.
        double dayFirst = Midnight(third, second, first);
        return isDotted || hasNameInside ? Moment.Of(dayFirst) : new Moment(dayFirst, Midnight(third, first, second));
    }

    private double ReadDatePart() => Digits() > 0 ? ReadNumber(4) : IndexIn(Months, ReadWord()) + 1;

    private double ReadClock()
    {
        double hours = ReadNumber(Digits() == 3 ? 1 : 2), minutes = ReadSixtieths(), seconds = ReadSixtieths();
        if (rest is [(byte)'.' or (byte)',', ..])
        {
            rest = rest[1..];
            seconds += Math.Pow(10, -Digits()) * ReadNumber(int.MaxValue);
        }
        rest = rest.TrimStart((byte)' ');
        ReadOnlySpan<byte> word = ReadWord();
        bool isAfternoon = Ascii.EqualsIgnoreCase(word, "pm"u8);
        if (isAfternoon || Ascii.EqualsIgnoreCase(word, "am"u8))
        {
            hours = hours > 12 ? double.NaN : hours % 12 + (isAfternoon ? 12 : 0);
            rest = rest.TrimStart((byte)' ');
            word = ReadWord();
        }
        double time = hours * Hour + minutes * Minute + seconds, offset = ZoneOffset(word) + ReadOffset();
        return rest.IsEmpty && time <= Day && minutes < 60 && seconds < 61 ? time - offset : double.NaN;
    }

    private static double ZoneOffset(ReadOnlySpan<byte> word)
    {
        if (word.IsEmpty)
            return 0;
        foreach ((string name, int hours) in Zones)
        {
            if (Ascii.EqualsIgnoreCase(word, name))
                return hours * Hour;
        }
        return double.NaN;
    }

    private double ReadOffset()
    {
        if (rest is not [(byte)'+' or (byte)'-', ..])
            return 0;
        int sign = rest[0] == '-' ? -1 : 1;
        rest = rest[1..];
        return sign * (ReadNumber(2) * Hour + ReadSixtieths() * Minute);
    }

    // Minutes or seconds, after a colon or without one; zero if they are left out.
    private double ReadSixtieths()
    {
        if (rest is [(byte)':' or (byte)'h', ..])
            rest = rest[1..];
        return Digits() == 0 ? 0 : ReadNumber(2);
    }

    private readonly int Digits() => rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and int end ? end : rest.Length;

    private double ReadNumber(int mostDigits)
    {
        int count = Math.Min(Digits(), mostDigits);
        double number = count == 0 ? double.NaN : 0;
        foreach (byte digit in rest[..count])
            number = 10 * number + (digit - '0');
        rest = rest[count..];
        return number;
    }

    private ReadOnlySpan<byte> ReadWord()
    {
        int count = 0;
        while (count < rest.Length && char.IsAsciiLetter((char)rest[count]))
            count++;
        ReadOnlySpan<byte> word = rest[..count];
        rest = rest[count..];
        return word;
    }
}
