using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Meaning;

/// <summary>Turns a file's numbers into angles in radians or unit vectors, in the frame of the file.</summary>
internal static class Directions
{
    /// <summary>Takes over the columns, which are in the order of <see cref="ColumnChoice.Used"/>.</summary>
    public static Observations Observe(ColumnChoice choice, double[][] columns, AngleScale scale)
    {
        double[]? weights = choice.HasWeight ? columns[choice.Weight] : null;
        return choice.Form switch
        {
            DirectionForm.Angle => Observations.Own(ToRadians(columns[0], scale), columns[1], weights),
            DirectionForm.Components => FromComponents(columns[0], columns[1], weights),
            DirectionForm.Globe => Observations.Own(FromGlobe(columns[0], columns[1], scale.Turn), columns[2], weights),
            _ => Observations.Own(columns[..choice.DirectionCount], columns[choice.Value], weights),
        };
    }

    /// <summary>Whether the angles run clockwise from north. Turns and differences of direction do not.</summary>
    public static bool AreBearings(ColumnChoice choice, FieldTable fields, AngleScale scale)
    {
        if (choice.Form != DirectionForm.Angle)
            return choice.Form == DirectionForm.Components;
        if (fields.Has(0, FieldKind.Compass))
            return true;
        if (scale.Unit != AngleUnit.Degrees || !ColumnNames.IsBearing(choice.Used[0].Name))
            return false;
        // Bearings may be signed too, but then they reach round to the south. Differences gather on both sides of zero.
        bool signed = false;
        foreach (double angle in fields.Numbers[0].AsSpan(0, fields.Count))
        {
            if (Math.Abs(angle) > scale.Turn / 3)
                return true;
            signed |= angle < 0;
        }
        return !signed;
    }

    /// <summary>Scales one row to length 1, unless it is zero, and gives the length that it had.</summary>
    public static double Normalise(double[][] axes, int row)
    {
        double largest = 0, squares = 0;
        foreach (double[] axis in axes)
            largest = Math.Max(largest, Math.Abs(axis[row]));
        if (largest == 0)
            return 0;
        foreach (double[] axis in axes)
            squares += axis[row] / largest * (axis[row] / largest);
        foreach (double[] axis in axes)
            axis[row] = axis[row] / largest / Math.Sqrt(squares);
        return largest * Math.Sqrt(squares);
    }

    /// <summary>Converts angles in place.</summary>
    public static double[] ToRadians(double[] angles, AngleScale scale)
    {
        if (scale.Unit == AngleUnit.Radians)
            return angles;
        double turn = scale.Turn, factor = scale.Factor, radians = Math.Tau / (turn * factor);
        // A full turn becomes exactly 0, so that the two spellings of north are one direction.
        for (int row = 0; row < angles.Length; row++)
            angles[row] = Math.Abs(angles[row]) == turn ? 0 : angles[row] * factor * radians;
        return angles;
    }

    private static Observations FromComponents(double[] east, double[] north, double[]? weights)
    {
        for (int row = 0; row < east.Length; row++)
        {
            // Adding zero turns -0 into 0, so that due south is always π.
            double u = east[row] + 0.0, v = north[row] + 0.0;
            (east[row], north[row]) = (Math.Atan2(u, v), Math.Min(double.Hypot(u, v), double.MaxValue));
        }
        return Observations.Own(east, north, weights);
    }

    private static double[][] FromGlobe(double[] longitudes, double[] latitudes, double turn)
    {
        double[] x = longitudes, y = latitudes, z = new double[x.Length];
        for (int row = 0; row < x.Length; row++)
        {
            (double sinLongitude, double cosLongitude) = double.SinCosPi(2 * longitudes[row] / turn);
            (double sinLatitude, double cosLatitude) = double.SinCosPi(2 * latitudes[row] / turn);
            (x[row], y[row], z[row]) = (cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
        }
        return [x, y, z];
    }
}
