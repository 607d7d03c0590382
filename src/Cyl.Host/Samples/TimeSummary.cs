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

    /// <summary>An interval in words, such as "10 min".</summary>
    internal static string Show(double interval, bool isCalendar) => interval switch
    {
        _ when !isCalendar => Text.Invariant($"{interval:G6}"),
        >= 86_400 => Text.Invariant($"{interval / 86_400:G4} d"),
        >= 3600 => Text.Invariant($"{interval / 3600:G4} h"),
        >= 60 => Text.Invariant($"{interval / 60:G4} min"),
        _ => Text.Invariant($"{interval:G4} s"),
    };
}
