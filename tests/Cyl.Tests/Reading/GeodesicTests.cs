using CsCheck;
using Cyl.Host.Reading.Tracks;

namespace Cyl.Tests.Data;

public class GeodesicTests
{
    private const double TenthOfMillimetre = 1e-7;

    // From Karney's test set for geodesics: latitude, longitude and azimuth at each end, and metres.
    [Theory]
    [InlineData(
        35.60777, -139.44815, 111.098748429560326, -11.17491, -69.95921, 129.289270889708762, 8935244.5604818305)]
    [InlineData(55.52454, 106.05087, 22.020059880982801, 77.03196, 197.18234, 109.112041110671519, 4105086.1713924406)]
    [InlineData(
        -17.42761, 173.34268, -159.033557661192928, -15.84784, 5.93557, -20.787484651536988, 16076603.1631180673)]
    [InlineData(-87.85331, 85.66836, -65.120313040242748, 66.48646, 16.09921, -4.888658719272296, 17286615.3147144645)]
    [InlineData(
        -25.72959, -144.90758, -153.647468693117198, -57.70581, -269.17879, -48.343983158876487, 9413446.7452453107)]
    public void Published_geodesics_are_met(
        double fromLat, double fromLon, double start, double toLat, double toLon, double end, double metres)
    {
        Leg leg = Leg.OnGlobe(fromLon, fromLat, toLon, toLat);
        Assert.Equal(metres / 1000, leg.Length, TenthOfMillimetre);
        Assert.Equal(0, Math.IEEERemainder(90 - double.RadiansToDegrees(leg.Departure) - start, 360), 1e-8);
        Assert.Equal(0, Math.IEEERemainder(90 - double.RadiansToDegrees(leg.Arrival) - end, 360), 1e-8);
    }

    [Fact]
    public void A_leg_retraces_the_integrated_equations_of_a_geodesic() =>
        Gen.Select(Gen.Double[-60, 60], Gen.Double[-180, 180], Gen.Double[-Math.PI, Math.PI], Gen.Double[-3, 3.3])
            .ForCases(60, start =>
        {
            (double latitude, double longitude, double azimuth, double length) =
                (start.Item1, start.Item2, start.Item3, Math.Pow(10, start.Item4));
            double[] end = Follow([double.DegreesToRadians(latitude), 0, azimuth], length);
            double toLongitude = Math.IEEERemainder(longitude + double.RadiansToDegrees(end[1]), 360);
            Leg leg = Leg.OnGlobe(longitude, latitude, toLongitude, double.RadiansToDegrees(end[0]));
            Assert.Equal(length, leg.Length, TenthOfMillimetre);
            Assert.Equal(0, Math.IEEERemainder(Math.PI / 2 - leg.Departure - azimuth, Math.Tau), 1e-6);
            Assert.Equal(0, Math.IEEERemainder(Math.PI / 2 - leg.Arrival - end[2], Math.Tau), 1e-6);
        });

    [Theory]
    [InlineData(179, 0, -179, 0, 6378.137 * Math.PI / 90)]
    [InlineData(12, 0, 77, 90, 20003.9314586 / 2)]
    [InlineData(180, 12.5, -180, 12.5, 0)]
    [InlineData(359.9, 12.5, -0.1, 12.5, 0)]
    [InlineData(10, 90, 100, 90, 0)]
    public void The_date_line_and_the_poles_are_no_edges(
        double fromLon, double fromLat, double toLon, double toLat, double length) =>
        Assert.Equal(length, Leg.OnGlobe(fromLon, fromLat, toLon, toLat).Length, length == 0 ? 0 : TenthOfMillimetre);

    [Theory]
    [InlineData(0, 180)]
    [InlineData(90, 0)]
    [InlineData(0, 179.7)]
    [InlineData(30, 179.8)]
    public void No_length_is_made_up_between_antipodes(double latitude, double longitude) =>
        Assert.Equal(double.NaN, Leg.OnGlobe(0, latitude, longitude, -latitude).Length);

    // Runge and Kutta on the latitude, the longitude and the azimuth.
    private static double[] Follow(double[] state, double length)
    {
        const int Steps = 400;
        const double Radius = 6378.137, Flattening = 1 / 298.257223563, Eccentricity2 = Flattening * (2 - Flattening);
        static double[] Moved(double[] at, double[] slope, double by) => [.. at.Zip(slope, (x, rate) => x + by * rate)];
        static double[] Slope(double[] at)
        {
            double w2 = 1 - Eccentricity2 * Math.Pow(Math.Sin(at[0]), 2);
            double across = Radius / Math.Sqrt(w2), along = across * (1 - Eccentricity2) / w2;
            return [Math.Cos(at[2]) / along, Math.Sin(at[2]) / (across * Math.Cos(at[0])),
                Math.Sin(at[2]) * Math.Tan(at[0]) / across];
        }

        double h = length / Steps;
        for (int step = 0; step < Steps; step++)
        {
            double[] a = Slope(state);
            double[] b = Slope(Moved(state, a, h / 2));
            double[] c = Slope(Moved(state, b, h / 2));
            double[] d = Slope(Moved(state, c, h));
            state = Moved(state, [.. Enumerable.Range(0, 3).Select(i => a[i] + 2 * b[i] + 2 * c[i] + d[i])], h / 6);
        }
        return state;
    }
}
