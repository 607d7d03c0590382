using System.Globalization;
using System.Text.Json.Serialization;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>What the times of the rows showed.</summary>
public sealed record TimeSummary
{
    /// <summary>The columns that gave them.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Whether they are dates, rather than plain numbers.</summary>
    public bool IsCalendar { get; init; }

    /// <summary>The usual interval, in seconds for dates; null if no two rows of a track differ in time.</summary>
    public double? Step { get; init; }

    /// <summary>The places at which one step or more has no usable row.</summary>
    public long Gaps { get; init; }

    /// <summary>The rows that have the time of the row before them in their track.</summary>
    public long Repeated { get; init; }

    /// <summary>The intervals that are not close to a whole number of steps.</summary>
    public long Irregular { get; init; }

    /// <summary>Whether the rows were thinned to <see cref="Step"/> by <see cref="ReadOptions.Every"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsThinned { get; init; }

    internal string? StepInWords => Step is double usual ? Show(usual, IsCalendar) : null;

    /// <summary>Seconds of the calendar as in ISO 8601; null for NaN.</summary>
    internal static string? Stamp(double seconds, string format = "yyyy-MM-ddTHH:mm:ss.FFF") =>
        seconds >= 0 && seconds < DateTime.MaxValue.Ticks / TimeSpan.TicksPerSecond
            ? DateTime.MinValue.AddTicks((long)Math.Round(1000 * seconds) * TimeSpan.TicksPerMillisecond)
                .ToString(format, CultureInfo.InvariantCulture)
            : null;

    /// <summary>An interval in words, such as "10 min".</summary>
    internal static string Show(double interval, bool isCalendar) =>
        isCalendar && UnitOf(interval) is (double seconds, string unit)
            ? Text.Invariant($"{interval / seconds:G4} {unit}")
            : Text.Invariant($"{interval:G6}");

    /// <summary>The largest unit that an interval in seconds reaches.</summary>
    internal static (double Seconds, string Name) UnitOf(double interval) =>
        interval switch { >= 86_400 => (86_400, "d"), >= 3600 => (3600, "h"), >= 60 => (60, "min"), _ => (1, "s") };
}
