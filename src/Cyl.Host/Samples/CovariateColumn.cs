using Cyl.Host.Utilities;

namespace Cyl.Host.Samples;

/// <summary>One covariate of some rows.</summary>
/// <param name="Name">As formulas write it.</param>
/// <param name="Values">Numbers, or places in <paramref name="Levels"/>; NaN where a row has none.</param>
/// <param name="Levels">The texts of a column of text; null for numbers.</param>
internal sealed record CovariateColumn(string Name, double[] Values, string[]? Levels = null)
{
    /// <summary>The columns that the times give: hours since midnight, and days since the start of the year.</summary>
    public const string TimeOfDay = "time of day", TimeOfYear = "time of year";

    /// <summary>
    /// The year is the Gregorian calendar's mean, so its start never drifts from the first of January.
    /// </summary>
    public const double HoursInDay = 24, DaysInYear = 365.2425;

    private const double SecondsInHour = 3600, SecondsInDay = 86_400;

    /// <summary>What it gains at each step of the sampling, if it follows the clock; otherwise 0.</summary>
    public double PerStep { get; init; }

    /// <summary>Whether it is known to hold angles, in radians.</summary>
    public bool IsAngle { get; init; }

    public bool IsOfTime => Name is TimeOfDay or TimeOfYear;

    /// <summary>The time of day and the time of year of some times, which are seconds of the calendar.</summary>
    public static CovariateColumn[] OfTimes(double[] seconds, double step) =>
    [
        new(TimeOfDay, Array.ConvertAll(seconds, time => time % SecondsInDay / SecondsInHour))
        {
            PerStep = step / SecondsInHour,
        },
        new(TimeOfYear, Array.ConvertAll(seconds, time => time / SecondsInDay % DaysInYear))
        {
            PerStep = step / SecondsInDay,
        },
    ];

    /// <summary>A column of text, in which null is missing.</summary>
    public static CovariateColumn OfTexts(string name, IReadOnlyList<string?> texts)
    {
        string[] levels = [.. texts.OfType<string>().Distinct()];
        Dictionary<string, int> places = levels.Index().ToDictionary(level => level.Item, level => level.Index);
        return new(name, [.. texts.Select(text => text is null ? double.NaN : places[text])], levels);
    }

    /// <summary>A value as the name of a level.</summary>
    public string TextOf(double value) => Levels?[(int)value] ?? Messages.Number(value + 0.0);

    /// <summary>An entry as a number or a level; null if it is missing.</summary>
    public object? EntryAt(int row) =>
        double.IsNaN(Values[row]) ? null : Levels is null ? Values[row] : TextOf(Values[row]);

    public CovariateColumn Take(int[] rows) => this with { Values = Array.ConvertAll(rows, row => Values[row]) };
}
