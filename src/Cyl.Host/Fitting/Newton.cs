namespace Cyl.Host;

/// <summary>Projected Newton steps in a box, each cut back until the likelihood rises.</summary>
internal sealed class Newton(Objective objective)
{
    // Each cut keeps this share of the step; after so many, nothing of it is left that rounding would not hide.
    private const double Cut = 0.3;
    private const int MostCuts = 25;

    // The trust in the quadratic, in strides. It doubles after a full step and halves at each cut.
    private const double LeastReach = 0.25, MostReach = 2;

    // Within this of its top, the quadratic says where a climb will end.
    private const double Predictable = 0.05;

    // A predicted top is a known summit if its height agrees to a share of what is left to climb, and each coordinate is this near.
    private const double HeightShare = 0.2, HeightSlack = 1e-4, SameCoordinate = 0.03;

    // In strides. A coordinate left a hair inside a side would never count as pressed, and would block every step.
    private const double Hair = 1e-10;

    // A spike bends the likelihood as the inverse square of its width, which is far more than this for each observation.
    private const double MildCurvature = 1e3;

    private readonly int size = objective.Space.Size;
    private readonly Coordinate[] coordinates = objective.Space.Coordinates;
    private readonly NewtonStep step = new(objective);

    public Objective Objective => objective;

    /// <summary>At the last point where derivatives were taken.</summary>
    public double[] Gradient => step.Gradient;

    public double[] Hessian => step.Hessian;

    /// <param name="start">A point of the box.</param>
    /// <param name="tolerance">Stop when a further step promises less.</param>
    /// <param name="iterations">The most steps to take.</param>
    /// <param name="pinned">A coordinate to leave where it is, or −1.</param>
    /// <param name="known">Summits already found. A search that is plainly heading for one of them returns it.</param>
    public Summit Climb(double[] start, double tolerance, int iterations, int pinned = -1, List<Summit>? known = null)
    {
        double[] z = new double[size], trial = new double[size];
        for (int i = 0; i < size; i++)
            z[i] = Within(i, start[i]);
        double value = objective.Value(z);
        double shortfall = double.PositiveInfinity;
        double reach = 1;
        step.Reset();
        for (int iteration = 0; double.IsFinite(value); iteration++)
        {
            if (!objective.Derivatives(z, value, Gradient, Hessian))
                return new Summit(z, value);
            shortfall = step.Find(z, pinned);
            if (shortfall < tolerance + objective.Noise(value) || iteration == iterations)
                break;
            if (known is not null && Destination(known, z, value, shortfall) is { } same)
                return same;
            if (!TryStep(z, value, shortfall, trial, ref reach))
                break;
            (z, trial) = (trial, z);
            value = objective.Value(z);
        }
        return new Summit(z, value, shortfall) { MayBeSpike = objective.DerivativeOrder < 2 || IsSharp() };
    }

    /// <inheritdoc cref="NewtonStep.IsPressed"/>
    public bool IsPressed(double[] z, int i) => step.IsPressed(z, i);

    private bool IsSharp()
    {
        for (int i = 0; i < size; i++)
        {
            if (!(Math.Abs(Hessian[i * size + i]) < MildCurvature * objective.SampleSize))
                return true;
        }
        return false;
    }

    // Writes a higher point to trial, or returns false.
    private bool TryStep(double[] z, double value, double shortfall, double[] trial, ref double reach)
    {
        double share = FirstShare(z, reach), noise = objective.Noise(value);
        for (int cuts = 0; cuts < MostCuts; cuts++, share *= Cut)
        {
            for (int i = 0; i < size; i++)
                trial[i] = step[i] == 0 ? z[i] : Within(i, z[i] + share * step[i]);
            double gain = objective.Value(trial) - value;
            reach = cuts == 0 ? Math.Min(2 * reach, MostReach) : Math.Max(reach / 2, LeastReach);

            // A step too short to show a gain is still worth taking if it reaches a side of the box.
            if (gain > 0 || (cuts == 0 && gain >= -noise && ReachesSide(z, trial)))
                return true;
            if (share * shortfall < noise / 10)
                break;
        }
        return false;
    }

    private Summit? Destination(List<Summit> known, double[] z, double value, double shortfall)
    {
        if (step.IsShifted || !(shortfall < Predictable))
            return null;
        foreach (Summit summit in known)
        {
            bool differsInHeight = Math.Abs(summit.Value - (value + shortfall)) > HeightShare * shortfall + HeightSlack;
            if (!differsInHeight && LandsOn(summit, z))
                return summit;
        }
        return null;
    }

    // Folded amplitudes change the signs of coordinates and turn angles, so only sizes can be compared.
    private bool LandsOn(Summit summit, double[] z)
    {
        for (int i = 0; i < size; i++)
        {
            double difference = Math.Abs(z[i] + step[i]) - Math.Abs(summit.Point[i]);
            if (!coordinates[i].IsAngle && i != objective.Profiled && Math.Abs(difference) > SameCoordinate)
                return false;
        }
        return true;
    }

    private bool ReachesSide(double[] from, double[] to)
    {
        for (int i = 0; i < size; i++)
        {
            if (to[i] != from[i] && (to[i] == coordinates[i].Lower || to[i] == coordinates[i].Upper))
                return true;
        }
        return false;
    }

    private double Within(int i, double z)
    {
        Coordinate coordinate = coordinates[i];
        double hair = Hair * coordinate.Stride(z);
        if (z <= coordinate.Lower + hair)
            return coordinate.Lower;
        return z >= coordinate.Upper - hair ? coordinate.Upper : z;
    }

    // The share of the step that stays within reach of the quadratic, and inside the box.
    private double FirstShare(double[] z, double reach)
    {
        double share = 1;
        for (int i = 0; i < size; i++)
        {
            double room = step[i] > 0 ? coordinates[i].Upper - z[i] : z[i] - coordinates[i].Lower;
            double longest = Math.Min(room, reach * coordinates[i].Stride(z[i]));
            if (step[i] != 0)
                share = Math.Min(share, longest / Math.Abs(step[i]));
        }
        return share;
    }
}
