using System.Globalization;
using System.Text.RegularExpressions;
using Cyl.Host.Reading.Times;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>
/// Times in units such as "hours since 1900-01-01", in the calendars of the CF conventions, section 4.4.
/// </summary>
internal sealed partial class CfTime
{
    private const int NoLeapYear = 365, EvenYear = 360, EvenMonth = 30, CommonYear = 2001;

    // The Julian day number of 1 January 1 in the Gregorian calendar, from which the reader counts.
    private const int FirstDay = 1_721_426;

    private readonly double unit, origin;

    // The days in every year of a model's calendar; null for a real one.
    private readonly int? yearLength;

    /// <exception cref="InputException">The unit or the calendar is not supported.</exception>
    public CfTime(Variable variable, string label)
    {
        InputException Unsupported(string what) => new($"{label}: {Messages.Quote(variable.Name)} has {what}.");
        string units = variable.Text("units");
        Match match = Units().Match(units);
        int Part(string name) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : 0;
        unit = match.Groups["unit"].Value.ToUpperInvariant().TrimEnd('S') switch
        {
            "DAY" or "D" => Timestamp.Day,
            "HOUR" or "HR" or "H" => Timestamp.Hour,
            "MINUTE" or "MIN" => Timestamp.Minute,
            "SECOND" or "SEC" or "" => 1,
            "MILLISECOND" or "M" => 1e-3,
            "MICROSECOND" or "U" => 1e-6,
            "NANOSECOND" or "N" => 1e-9,
            _ => double.NaN,
        };
        (int year, int month, int day) = (Part("year"), Part("month"), Part("day"));
        if (!match.Success || double.IsNaN(unit) || month is < 1 or > 12 || day is < 1 or > 31)
            throw Unsupported(
                $"the unit {Messages.Quote(units)}, and Cyl reads seconds, minutes, hours or days since a date");

        Calendar = variable.Text("calendar");
        string calendar = Calendar.ToUpperInvariant();
        yearLength = calendar switch { "NOLEAP" or "365_DAY" => NoLeapYear, "360_DAY" => EvenYear, _ => null };
        long days = calendar switch
        {
            "" or "STANDARD" or "GREGORIAN" =>
                DayNumber(year, month, day, isJulian: (year, month, day).CompareTo((1582, 10, 15)) < 0),
            "PROLEPTIC_GREGORIAN" or "UTC" or "TAI" => DayNumber(year, month, day, isJulian: false),
            "JULIAN" => DayNumber(year, month, day, isJulian: true),
            "NOLEAP" or "365_DAY" => year * NoLeapYear + new DateOnly(CommonYear, month, 1).DayOfYear + day - 2,
            "360_DAY" => year * EvenYear + (month - 1) * EvenMonth + day - 1,
            _ => throw Unsupported($"the calendar {Messages.Quote(Calendar)}, and Cyl reads standard, "
                + "proleptic_gregorian, julian, noleap and 360_day"),
        };
        double zone = (match.Groups["sign"].Value == "-" ? -1 : 1)
            * (Part("zoneHour") * Timestamp.Hour + Part("zoneMinute") * Timestamp.Minute);
        double second = match.Groups["second"].Success
            ? double.Parse(match.Groups["second"].Value, CultureInfo.InvariantCulture)
            : 0;
        origin = days * Timestamp.Day + Part("hour") * Timestamp.Hour + Part("minute") * Timestamp.Minute + second
            - zone;
    }

    public string Calendar { get; }

    /// <summary>Whether its years are shorter than real ones, so that some real days have no rows.</summary>
    public bool IsOfModel => yearLength is not null;

    public static bool IsUnitOf(Variable variable) =>
        variable.Text("units").Contains(" since ", StringComparison.OrdinalIgnoreCase);

    /// <summary>As ISO 8601; empty for NaN.</summary>
    public static string Show(double seconds) => double.IsNaN(seconds)
        ? ""
        : DateTime.MinValue.AddMilliseconds(Math.Round(seconds * 1000))
            .ToString("yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture);

    /// <summary>The reader's seconds; NaN outside the years 1 to 9999.</summary>
    public double Seconds(double number)
    {
        // A fraction of a day or an hour is seldom exact.
        double seconds = Math.Round(origin + number * unit, unit > Timestamp.Minute ? 0 : 3);
        if (yearLength is int length)
        {
            double days = Math.Floor(seconds / Timestamp.Day), year = Math.Floor(days / length);
            if (!(year is >= 1 and <= 9999))
                return double.NaN;

            // The model's days are spread over a common year, and 29 February is left out.
            DateOnly date = new DateOnly(CommonYear, 1, 1).AddDays((int)(days - year * length) * NoLeapYear / length);
            seconds += (new DateOnly((int)year, date.Month, date.Day).DayNumber - days) * Timestamp.Day;
        }
        return seconds >= 0 && seconds < DateOnly.MaxValue.DayNumber * Timestamp.Day ? seconds : double.NaN;
    }

    // The usual formula for the Julian day number, with years that begin in March of 4801 BC.
    private static long DayNumber(int year, int month, int day, bool isJulian)
    {
        int early = (14 - month) / 12, years = year + 4800 - early, months = month + 12 * early - 3;
        long days = day + (153 * months + 2) / 5 + 365L * years + years / 4;
        return (isJulian ? days - 32083 : days - years / 100 + years / 400 - 32045) - FirstDay;
    }

    [GeneratedRegex(
        """
        ^(?<unit>[a-z]+) \s+ since \s+ (?<year>-?[0-9]{1,4}) [-/] (?<month>[0-9]{1,2}) [-/] (?<day>[0-9]{1,2})
        ([T_\s]+ (?<hour>[0-9]{1,2}) (:(?<minute>[0-9]{1,2}) (:(?<second>[0-9]{1,2}(\.[0-9]*)?))?)?)?
        \s* (Z|UTC|GMT)? \s* ((?<sign>[-+])? (?<zoneHour>[0-9]{1,2}) (:?(?<zoneMinute>[0-9]{2}))?)? \s* (Z|UTC|GMT)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
            | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex Units();
}
