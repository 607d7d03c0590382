using System.Globalization;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Times;

/// <summary>Keeps rows about one interval apart, and finds an interval that suits uneven times.</summary>
/// <param name="places">With times.</param>
/// <param name="rows">Those that could be kept, by track and time.</param>
internal sealed class Thinning(RowPlaces places, int[] rows)
{
    public const string Reason = "thinned by --every", NeedsTimes = "--every needs the rows' times: give --time.";

    // The usual step needs no advice if it covers this share of the time that the suggested interval would.
    private const double EnoughCoverage = 2.0 / 3;

    // The intervals are tried on the first so many rows of a longer record.
    private const int TriedRows = 200_000;

    // Fewer steps than this are no basis for a fit.
    private const int MinSteps = 20;

    // Times that are plain numbers are tried at 1, 2 and 5 times so many powers of ten.
    private const int PlainDecades = 8;

    private static readonly (string[] Names, double Seconds)[] Units =
    [
        (["d", "day", "days"], Timestamp.Day),
        (["h", "hr", "hour", "hours"], Timestamp.Hour),
        (["min", "mins", "minute", "minutes"], Timestamp.Minute),
        (["s", "sec", "second", "seconds"], 1),
    ];

    private static readonly double[] RoundIntervals =
    [
        .. ((double[])[1, Timestamp.Minute])
            .SelectMany(unit => ((int[])[1, 2, 5, 10, 15, 20, 30]).Select(count => count * unit)),
        .. ((int[])[1, 2, 3, 4, 6, 8, 12, 24, 48, 72, 168, 336]).Select(hours => (double)hours * Timestamp.Hour),
    ];

    /// <summary>An interval, in seconds if it has a unit.</summary>
    /// <exception cref="InputException">The text is no duration.</exception>
    public static (double Interval, bool HasUnit) Parse(string text)
    {
        string number = text.Trim().TrimEnd([.. text.Where(char.IsLetter)]), unit = text.Trim()[number.Length..];
        double seconds = unit == ""
            ? 1
            : Array.Find(Units, known => known.Names.Contains(unit, StringComparer.OrdinalIgnoreCase)).Seconds;
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double count)
            && double.IsNormal(count * seconds) && count > 0
            ? (count * seconds, unit != "")
            : throw new InputException(
                $"--every takes a duration such as 30s, 10min, 4h or 1d, not {Messages.Quote(text)}.");
    }

    /// <summary>An interval as <see cref="Parse"/> takes it.</summary>
    public static string Spell(double interval, bool isCalendar)
    {
        (string[] names, double seconds) =
            Units.FirstOrDefault(unit => double.IsInteger(interval / unit.Seconds), Units[^1]);
        return isCalendar ? Messages.Number(interval / seconds) + names[0] : Messages.Number(interval);
    }

    /// <summary>The interval that the option gives for these times.</summary>
    /// <exception cref="InputException">It has a unit and they have none, or the reverse.</exception>
    public static double IntervalOf(string every, RowPlaces places) =>
        (Parse(every), places.Columns.Time!.IsCalendar) switch
        {
            ((_, false), true) => throw new InputException($"--every {every} needs a unit: s, min, h or d."),
            ((_, true), false) => throw new InputException(
                $"--every {every}: the times are plain numbers, so give a number in their own unit."),
            var ((interval, _), _) => interval,
        };

    /// <summary>Sets aside the rows that are not kept, and returns the others.</summary>
    public int[] Apply(double interval, RowVerdicts verdicts)
    {
        int[] kept = [.. Walk(interval, rows.Length).Select(step => step.Row)];
        verdicts.SetAside([.. rows.Except(kept)], Reason);
        return kept;
    }

    /// <summary>
    /// A sentence with a space before it; empty unless some interval covers far more time than the usual step.
    /// </summary>
    /// <param name="usual">The step of the rows as they are, if they keep to it; null if they are irregular.</param>
    public string Advice(double? usual) => Trials().MaxBy(trial => trial.Merit) is { } best
        && !(usual is double step && Try(step).Time >= EnoughCoverage * best.Time)
        ? Suggestion(best.Interval)
        : "";

    /// <summary>The same for an interval that leaves more tracks with steps than the usual one does.</summary>
    public string AdviceForTracks(double? usual) => Trials().MaxBy(trial => (trial.Tracks, trial.Merit)) is { } best
        && best.Tracks > (usual is double step ? Try(step).Tracks : 0)
        ? Suggestion(best.Interval)
        : "";

    private string Suggestion(double interval) =>
        $" --every {Spell(interval, places.Columns.Time!.IsCalendar)} thins them to one interval, and would keep "
            + $"{Text.Count(Walk(interval, rows.Length).Count(step => step.IsJoined), "step")}.";

    private IEnumerable<Trial> Trials()
    {
        double[] intervals =
            [.. rows.Take(TriedRows).Zip(rows.Skip(1), places.Between).Where(length => length > 0).Order()];
        if (intervals.Length == 0)
            return [];
        IEnumerable<double> round = places.Columns.Time!.IsCalendar
            ? RoundIntervals
            : from power in Enumerable.Range((int)Math.Floor(Math.Log10(intervals[0])), PlainDecades)
              from count in (int[])[1, 2, 5]
              select count * Math.Pow(10, power);
        return round.Where(interval => interval > intervals[0] / 2 && interval < 2 * intervals[^1])
            .Select(Try).Where(trial => trial.Steps >= MinSteps);
    }

    private Trial Try(double interval)
    {
        int[] ends =
            [.. Walk(interval, Math.Min(rows.Length, TriedRows)).Where(step => step.IsJoined).Select(step => step.Row)];
        return new Trial(interval, ends.Length, ends.DistinctBy(places.TrackOf).Count());
    }

    // From a kept row, the one nearest to an interval later if it is near enough; otherwise the first after that mark.
    private IEnumerable<(int Row, bool IsJoined)> Walk(double interval, int count)
    {
        bool isJoined = false;
        for (int at = 0; at < count;)
        {
            yield return (rows[at], isJoined);
            double Miss(int other) =>
                other < count ? Math.Abs(places.Between(rows[at], rows[other]) - interval) : double.NaN;
            int after = at + 1;
            while (after < count && places.Between(rows[at], rows[after]) < interval)
                after++;

            // Of rows with one time, and of two that are equally near, the first.
            int before = after - 1;
            while (before > at + 1 && places.Between(rows[before - 1], rows[before]) == 0)
                before--;
            int nearest = before > at && !(Miss(after) < Miss(before)) ? before : after;
            isJoined = Miss(nearest) <= TimeGrid.Slack * interval;
            at = isJoined ? nearest : after;
        }
    }

    private sealed record Trial(double Interval, int Steps, int Tracks)
    {
        /// <summary>The time that its steps cover.</summary>
        public double Time => Steps * Interval;

        /// <summary>Many steps are good, but steps that cover little of the record speak only for that part.</summary>
        public double Merit => Steps * Time * Time;
    }
}
