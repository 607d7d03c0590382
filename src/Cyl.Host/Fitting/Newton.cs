using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>Where a local search ended.</summary>
/// <param name="Point">In search coordinates.</param>
/// <param name="Value">The log-likelihood there.</param>
/// <param name="Shortfall">What a further Newton step promises, from the projected gradient; infinite if unknown.</param>
internal sealed record Summit(double[] Point, double Value, double Shortfall = double.PositiveInfinity);

/// <summary>Projected Newton steps in a box, with the Hessian shifted where it is not negative definite.</summary>
internal sealed class Newton(Objective objective)
{
    private const double LeastShift = 1e-13;

    private readonly int size = objective.Space.Size;
    private readonly Coordinate[] coordinates = objective.Space.Coordinates;
    private readonly double[] step = new double[objective.Space.Size], scales = new double[objective.Space.Size];
    private readonly double[] work = new double[objective.Space.Size * (objective.Space.Size + 1)];
    private readonly int[] moving = new int[objective.Space.Size];

    public Objective Objective => objective;

    /// <summary>At the last point where derivatives were taken.</summary>
    public double[] Gradient { get; } = new double[objective.Space.Size];

    public double[] Hessian { get; } = new double[objective.Space.Size * objective.Space.Size];

    /// <param name="start">A point of the box.</param>
    /// <param name="tolerance">Stop when a further step promises less.</param>
    /// <param name="iterations">The most steps to take.</param>
    /// <param name="pinned">A coordinate to leave where it is, or −1.</param>
    /// <param name="known">Summits already found. A search that is plainly heading for one of them returns it.</param>
    public Summit Climb(double[] start, double tolerance, int iterations, int pinned = -1, List<Summit>? known = null)
    {
        double[] z = [.. start], trial = new double[size];
        for (int i = 0; i < size; i++)
            z[i] = Within(i, z[i]);
        double value = objective.Value(z), shift = LeastShift, reach = 1, shortfall = double.PositiveInfinity;
        for (int iteration = 0; double.IsFinite(value); iteration++)
        {
            if (!objective.Derivatives(z, value, Gradient, Hessian))
                return new Summit(z, value);
            shortfall = Direction(z, pinned, ref shift);
            if (shortfall < tolerance + objective.Noise(value) || iteration == iterations)
                break;
            if (shift == LeastShift && shortfall < 0.05
                && known?.Find(summit => Repeats(summit, z, value + shortfall, shortfall)) is { } same)
                return same;

            double share = FirstShare(z, reach), gain = 0;
            for (int cuts = 0; cuts < 25 && !(gain > 0); cuts++, share *= 0.3)
            {
                for (int i = 0; i < size; i++)
                    trial[i] = step[i] == 0 ? z[i] : Within(i, z[i] + share * step[i]);
                gain = objective.Value(trial) - value;
                reach = cuts == 0 ? Math.Min(2 * reach, 2) : Math.Max(reach / 2, 0.25);

                // A step too short to show a gain is still worth taking if it reaches a side of the box.
                if (cuts == 0 && gain >= -objective.Noise(value) && ReachesSide(z, trial))
                    gain = double.Epsilon;
                else if (share * shortfall < objective.Noise(value) / 10)
                    break;
            }
            if (!(gain > 0))
                break;
            (z, trial, value) = (trial, z, objective.Value(trial));
        }
        return new Summit(z, value, shortfall);
    }

    /// <summary>Whether a coordinate sits on a side of the box with the likelihood pressing outward.</summary>
    public bool IsPressed(double[] z, int i) =>
        (z[i] <= coordinates[i].Lower && Gradient[i] <= 0) || (z[i] >= coordinates[i].Upper && Gradient[i] >= 0);

    private bool Repeats(Summit summit, double[] z, double expected, double shortfall)
    {
        if (Math.Abs(summit.Value - expected) > 0.2 * shortfall + 1e-4)
            return false;

        // Folded amplitudes change the signs of coordinates and turn angles, so only sizes can be compared.
        for (int i = 0; i < size; i++)
        {
            if (!coordinates[i].IsAngle && i != objective.Profiled && Math.Abs(Math.Abs(z[i] + step[i]) - Math.Abs(summit.Point[i])) > 0.03)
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

    // A coordinate left a hair inside a side would never count as pressed, and would block every step.
    private double Within(int i, double z)
    {
        (double lower, double upper, double hair) = (coordinates[i].Lower, coordinates[i].Upper, 1e-10 * coordinates[i].Stride(z));
        return z <= lower + hair ? lower : z >= upper - hair ? upper : z;
    }

    // The share of the step that stays within reach of the quadratic, and inside the box.
    private double FirstShare(double[] z, double reach)
    {
        double share = 1;
        for (int i = 0; i < size; i++)
        {
            double room = step[i] > 0 ? coordinates[i].Upper - z[i] : z[i] - coordinates[i].Lower;
            if (step[i] != 0)
                share = Math.Min(share, Math.Min(room, reach * coordinates[i].Stride(z[i])) / Math.Abs(step[i]));
        }
        return share;
    }

    // Fills the step, and returns the gain that it promises.
    private double Direction(double[] z, int pinned, ref double shift)
    {
        int count = 0;
        for (int i = 0; i < size; i++)
        {
            double stride = coordinates[i].Stride(z[i]);
            scales[i] = 1 / Math.Sqrt(Math.Abs(Hessian[i * size + i]) + 1e-3 * Math.Abs(Gradient[i]) / stride + 1e-14 / (stride * stride));
            if (i != pinned && i != objective.Profiled && !IsPressed(z, i))
                moving[count++] = i;
        }
        while (true)
        {
            if (!Solve(count, LeastShift))
            {
                // Twice the shift that just suffices keeps the step from being all along the most curved direction.
                for (shift = Math.Max(shift / 32, 1e-9); !Solve(count, shift) && shift < 1e30;)
                    shift *= 4;
                Solve(count, shift *= 2);
            }
            else
            {
                shift = LeastShift;
            }

            // A coordinate on a side whose step points outward is held there, and the rest solved again.
            int kept = 0;
            double gain = 0;
            foreach (int i in moving.AsSpan(0, count))
            {
                gain += Gradient[i] * step[i] / 2;
                if (!((z[i] <= coordinates[i].Lower && step[i] < 0) || (z[i] >= coordinates[i].Upper && step[i] > 0)))
                    moving[kept++] = i;
            }
            if (kept == count)
                return gain;
            count = kept;
        }
    }

    private bool Solve(int count, double shift)
    {
        Span<double> matrix = work.AsSpan(0, count * count), vector = work.AsSpan(count * count, count);
        for (int a = 0; a < count; a++)
        {
            int i = moving[a];
            for (int b = 0; b <= a; b++)
                matrix[a * count + b] = -Hessian[i * size + moving[b]] * scales[i] * scales[moving[b]];
            matrix[a * count + a] += shift;
            vector[a] = Gradient[i] * scales[i];
        }
        Array.Clear(step);
        if (!Cholesky.TrySolve(matrix, vector))
            return false;
        for (int a = 0; a < count; a++)
            step[moving[a]] = vector[a] * scales[moving[a]];
        return true;
    }
}
