namespace Cyl.Host.Reading.Tracks;

/// <summary>
/// The shortest way from one position to the next. Headings are radians, anticlockwise from the x axis or from east.
/// </summary>
/// <param name="Length">NaN between antipodes, where no one way is the shortest.</param>
/// <param name="Departure">The heading at its start.</param>
/// <param name="Arrival">The heading at its end, which differs on the globe.</param>
internal readonly record struct Leg(double Length, double Departure, double Arrival)
{
    // WGS84, in kilometres.
    private const double EquatorialRadius = 6378.137;
    private const double Flattening = 1 / 298.257223563;
    private const double PolarRadius = EquatorialRadius * (1 - Flattening);

    // Each round gains two digits, except within about 100 km of the antipode.
    private const int MaxRounds = 200;
    private const double Tolerance = 1e-14;

    // In degrees: 359.9 and −0.1 are one meridian, but for the rounding of their last digits.
    private const double SameMeridian = 2e-13;

    public static Leg InPlane(double fromX, double fromY, double toX, double toY)
    {
        double heading = Math.Atan2(toY - fromY, toX - fromX);
        return new Leg(Math.Min(double.Hypot(toX - fromX, toY - fromY), double.MaxValue), heading, heading);
    }

    /// <summary>
    /// The geodesic between positions in degrees, by the inverse method of Vincenty (1975), to a tenth of a millimetre.
    /// </summary>
    public static Leg OnGlobe(double fromLongitude, double fromLatitude, double toLongitude, double toLatitude)
    {
        double eastward = Math.IEEERemainder(toLongitude - fromLongitude, 360);

        eastward = Math.Abs(eastward) < SameMeridian ? 0 : double.DegreesToRadians(eastward);
        if (fromLatitude == toLatitude && (eastward == 0 || Math.Abs(fromLatitude) == 90))
            return default;
        (double sinFrom, double cosFrom) = Reduced(fromLatitude);
        (double sinTo, double cosTo) = Reduced(toLatitude);

        // The geodesic is a great circle of the auxiliary sphere, on which its ends lie this far apart in longitude.
        double apart = eastward;
        for (int round = 0; round < MaxRounds && Math.Abs(apart) <= Math.PI; round++)
        {
            (double sin, double cos) = Math.SinCos(apart);
            double east = cosTo * sin, north = cosFrom * sinTo - sinFrom * cosTo * cos;
            double sinArc = double.Hypot(east, north);
            double cosArc = sinFrom * sinTo + cosFrom * cosTo * cos;
            double arc = Math.Atan2(sinArc, cosArc);
            if (sinArc == 0 && cosArc > 0)
                return default;

            // The azimuth at which it crosses the equator, and the cosine of twice the arc from there to its middle.
            double sinCrossing = cosFrom * east / sinArc, cosCrossing2 = 1 - sinCrossing * sinCrossing;
            double middle = cosCrossing2 <= 0 ? 0 : cosArc - 2 * sinFrom * sinTo / cosCrossing2;
            double c = Flattening / 16 * cosCrossing2 * (4 + Flattening * (4 - 3 * cosCrossing2));
            double swept = arc + c * sinArc * (middle + c * cosArc * (2 * middle * middle - 1));
            double next = eastward + (1 - c) * Flattening * sinCrossing * swept;
            if (Math.Abs(next - apart) <= Tolerance * Math.Abs(apart))
            {
                double arrival = Math.Atan2(cosFrom * sinTo * cos - sinFrom * cosTo, cosFrom * sin);
                return new Leg(LengthOf(arc, cosCrossing2, middle), Math.Atan2(north, east), arrival);
            }
            apart = next;
        }
        return new Leg(double.NaN, double.NaN, double.NaN);
    }

    /// <summary>The anticlockwise turn from this leg into the next, from −π to π.</summary>
    public double TurnInto(Leg next) => Math.IEEERemainder(next.Departure - Arrival, Math.Tau);

    private static (double Sin, double Cos) Reduced(double latitude)
    {
        (double sin, double cos) = double.SinCosPi(latitude / 180);
        double length = double.Hypot((1 - Flattening) * sin, cos);
        return ((1 - Flattening) * sin / length, cos / length);
    }

    private static double LengthOf(double arc, double cosCrossing2, double middle)
    {
        (double sin, double cos) = Math.SinCos(arc);
        double u2 = cosCrossing2 * (EquatorialRadius * EquatorialRadius / (PolarRadius * PolarRadius) - 1);
        double a = 1 + u2 / 16384 * (4096 + u2 * (-768 + u2 * (320 - 175 * u2)));
        double b = u2 / 1024 * (256 + u2 * (-128 + u2 * (74 - 47 * u2)));
        double inner = cos * (2 * middle * middle - 1)
            - b / 6 * middle * (4 * sin * sin - 3) * (4 * middle * middle - 3);
        return PolarRadius * a * (arc - b * sin * (middle + b / 4 * inner));
    }
}
