using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Tracks;

namespace Cyl.Host.Reading.Times;

/// <summary>
/// Finds the column that names tracks or stations: one within which the times run on without repeats or leaps.
/// </summary>
internal static class IdGuess
{
    // The most likely first. Any other name that ends in a word for an id comes after these, and "name" comes last,
    // since names are used again.
    private static readonly string[] Names =
    [
        "individuallocalidentifier", "individualid", "individual", "animalid", "animal", "trackid", "track", "id",
        "sid", "deploymentid", "taglocalidentifier", "tagid", "tag", "collarid", "collar", "ptt", "mmsi", "stn",
    ];

    private const int Unnamed = int.MaxValue;

    // An interval of so many usual ones leads from one track to another.
    private const double Leap = 100;

    // Without a telling name, a column must leave at most this share of the faults, with so many rows for each name.
    private const double FaultsLeft = 0.1;
    private const int MinRowsInTrack = 4;

    /// <summary>The column that its name alone suggests.</summary>
    public static TableColumn? ByName(IEnumerable<TableColumn> free) =>
        free.Where(column => Rank(column) != Unnamed && HoldsNames(column)).MinBy(Rank);

    /// <param name="free">The columns to choose from.</param>
    /// <param name="times">Those of the sampled rows.</param>
    public static TableColumn? ByTimes(IEnumerable<TableColumn> free, double[] times)
    {
        double[] intervals =
            [.. times.Distinct().Where(double.IsFinite).Order().Pairs().Select(pair => pair.Second - pair.First)];
        double leap = Leap * intervals.Order().ElementAtOrDefault(intervals.Length / 2);
        int inOneTrack = Faults(times, leap);
        return
        (
            from column in free
            where HoldsNames(column)
            let tracks = times.Zip(column.Sample).ToLookup(row => row.Second.Text, row => row.First)
            let faults = tracks.Sum(track => Faults([.. track], leap))
            where Rank(column) != Unnamed || Explains(column, tracks, faults, inOneTrack, times)
            orderby faults, Rank(column), tracks.Count
            select column
        ).FirstOrDefault();
    }

    /// <summary>The share of the rows that have the time of another in their track.</summary>
    public static double RepeatedShare(TableColumn? id, double[] times)
    {
        var places = times.Select((time, row) => (id?.Sample[row].Text, Time: time))
            .Where(place => place.Time >= double.MinValue);
        return 1 - (double)places.Distinct().Count() / places.Count();
    }

    // Tracks either follow each other or share their times. A flag that happens to part a few duplicates does neither.
    private static bool Explains(
        TableColumn column, ILookup<string, double> tracks, int faults, int inOneTrack, double[] times)
    {
        int changes = column.Sample.Pairs().Count(pair => pair.First.Text != pair.Second.Text);
        bool areTracks = changes == tracks.Count - 1 || RepeatedShare(null, times) > FixTimes.MaxRepeated;
        return areTracks && tracks.Count > 1 && tracks.Count <= inOneTrack + 1 && faults <= FaultsLeft * inOneTrack
            && tracks.Count * MinRowsInTrack <= times.Length;
    }

    // Repeats, leaps, and steps against the direction of the others.
    private static int Faults(double[] times, double leap)
    {
        double[] steps = [.. times.Where(double.IsFinite).Pairs().Select(pair => pair.Second - pair.First)];
        int reversals = Math.Min(steps.Count(step => step < 0), steps.Count(step => step > 0));
        return reversals + steps.Count(step => step == 0 || Math.Abs(step) > leap);
    }

    // A column with another entry in each row only numbers the rows.
    private static bool HoldsNames(TableColumn column) => !column.IsEmpty
        && !TimeColumns.HoldsDates(column)
        && column.Sample.All(field => field.Kind is not (FieldKind.Point or FieldKind.Comma) || Rank(column) != Unnamed)
        && 2 * column.Sample.DistinctBy(field => field.Text).Count() <= column.Sample.Length + 1;

    private static int Rank(TableColumn column)
    {
        if (Array.IndexOf(Names, ColumnNames.Letters(column.Header)) is >= 0 and int rank)
            return rank;
        string last = ColumnNames.Words(column.Header).LastOrDefault("");
        return !ColumnNames.IsIdentity(last) ? Unnamed : Names.Length + (ColumnNames.IsAmong(last, " name ") ? 1 : 0);
    }

    private static IEnumerable<(T First, T Second)> Pairs<T>(this IEnumerable<T> items)
    {
        T[] all = [.. items];
        return all.Zip(all.Skip(1));
    }
}
