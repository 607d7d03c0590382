using System.Text;

namespace Cyl.Host.Reading.Times;

/// <summary>The words in a timestamp.</summary>
internal static class CalendarWords
{
    // How each month's name starts in English, German, Dutch, French, Spanish, Italian and Portuguese.
    private static readonly byte[][][] Months = Array.ConvertAll<string, byte[][]>(
        [
            "jan ene gen", "feb fev fév", "mar mär mrz mrt maa", "apr abr avr", "may mai mei mag", "jun juin giu",
            "jul juil lug",
            "aug ago aou aoû", "sep set", "oct okt ott out", "nov", "dec dez dic déc",
        ],
        starts => Array.ConvertAll(starts.Split(' '), Encoding.UTF8.GetBytes));

    private static readonly string[] Weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    private static readonly (string Name, double Hours)[] Zones =
    [
        ("z", 0), ("ut", 0), ("utc", 0), ("gmt", 0), ("wet", 0), ("west", 1), ("bst", 1), ("cet", 1), ("cest", 2),
        ("mez", 1), ("mesz", 2),
        ("eet", 2), ("eest", 3), ("sast", 2), ("msk", 3), ("ist", 5.5), ("sgt", 8), ("hkt", 8), ("jst", 9), ("kst", 9),
        ("awst", 8),
        ("acst", 9.5),
        ("acdt", 10.5), ("aest", 10), ("aedt", 11), ("nzst", 12), ("nzdt", 13), ("nst", -3.5), ("ndt", -2.5),
        ("brt", -3), ("ast", -4),
        ("adt", -3), ("est", -5), ("edt", -4), ("cst", -6), ("cdt", -5), ("mst", -7), ("mdt", -6), ("pst", -8),
        ("pdt", -7), ("akst", -9),
        ("akdt", -8), ("hst", -10), ("lst", 0), ("ldt", 1),
    ];

    /// <summary>For the name of several zones, the one that it is taken for and the others; otherwise null.</summary>
    public static (string Taken, string Others)? Meanings(string zone) => zone.ToUpperInvariant() switch
    {
        "CST" => ("North America's Central time, UTC-6", "China and Cuba"),
        "CDT" => ("North America's Central summer time, UTC-5", "Cuba"),
        "PST" => ("North America's Pacific time, UTC-8", "the Philippines"),
        "MST" => ("North America's Mountain time, UTC-7", "Malaysia"),
        "AST" => ("Atlantic time, UTC-4", "Arabia"),
        "BST" => ("British summer time, UTC+1", "Bangladesh"),
        "IST" => ("India's time, UTC+5:30", "Ireland and Israel"),
        _ => null,
    };

    /// <summary>From 1 to 12; NaN if the word names no month.</summary>
    public static double Month(ReadOnlySpan<byte> word)
    {
        for (int month = 0; month < Months.Length; month++)
        {
            foreach (byte[] start in Months[month])
            {
                if (word.Length >= start.Length && AreAlike(word[..start.Length], start))
                    return month + 1;
            }
        }
        return double.NaN;
    }

    public static bool IsWeekday(ReadOnlySpan<byte> word)
    {
        foreach (string weekday in Weekdays)
        {
            if (word.Length >= 3 && Ascii.EqualsIgnoreCase(word[..3], weekday))
                return true;
        }
        return false;
    }

    /// <summary>The hours ahead of UTC: zero for no word, and NaN for one that names no zone.</summary>
    public static double ZoneHours(ReadOnlySpan<byte> word)
    {
        if (word.IsEmpty)
            return 0;
        foreach ((string name, double hours) in Zones)
        {
            if (Ascii.EqualsIgnoreCase(word, name))
                return hours;
        }
        return double.NaN;
    }

    // In UTF-8 the cases of a Latin letter, with or without an accent, differ in one bit.
    private static bool AreAlike(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        for (int i = 0; i < first.Length; i++)
        {
            if ((first[i] | 0x20) != (second[i] | 0x20))
                return false;
        }
        return true;
    }
}
