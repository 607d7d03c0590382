using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Meaning;

/// <summary>Finds the one place at which some rows were taken.</summary>
internal static class Sites
{
    // A moored buoy swings about its anchor, but by much less than this many degrees.
    private const double MaxDrift = 0.2;

    /// <summary>From the columns of <c>--by</c>, if two are named as a latitude and a longitude.</summary>
    public static (double Latitude, double Longitude)? Named(string[] columns, string[] keys)
    {
        double Number(Predicate<string> isNamed) => Array.FindIndex(columns, isNamed) is >= 0 and int place
            && new SampleField(keys[place]) is { IsNumber: true } field ? field.Number : double.NaN;
        return Of([(Number(ColumnNames.IsLatitude), Number(ColumnNames.IsLongitude))]);
    }

    /// <summary>The first of some positions; null if there is none, or if they move.</summary>
    public static (double Latitude, double Longitude)? Of(IEnumerable<(double Latitude, double Longitude)> positions)
    {
        (double Latitude, double Longitude)? first = null;
        foreach ((double latitude, double longitude) in positions)
        {
            if (!(Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 360))
                continue;
            (double north, double east) = first ??= (latitude, longitude);
            if (Math.Abs(latitude - north) > MaxDrift || Math.Abs(Math.IEEERemainder(longitude - east, 360)) > MaxDrift)
                return null;
        }
        return first;
    }
}
