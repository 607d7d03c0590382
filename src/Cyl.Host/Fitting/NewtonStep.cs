using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>The Newton step on the coordinates that can move, with the Hessian shifted where it is not negative definite.</summary>
internal sealed class NewtonStep(Objective objective)
{
    // Shifts of a Hessian with a unit diagonal: the least only covers rounding, and the largest leaves a step of nothing.
    private const double LeastShift = 1e-13, FirstShift = 1e-9, LargestShift = 1e30;

    // The search for a shift starts this far below the last one, and grows by this factor.
    private const double ShiftRelief = 32, ShiftGrowth = 4;

    // Where the curvature vanishes, a little of the slope stands in for it, and where that does too, a trace.
    private const double SlopeAsCurvature = 1e-3, TraceCurvature = 1e-14;

    private readonly int size = objective.Space.Size;
    private readonly Coordinate[] coordinates = objective.Space.Coordinates;
    private readonly double[] step = new double[objective.Space.Size], scales = new double[objective.Space.Size];
    private readonly double[] work = new double[objective.Space.Size * (objective.Space.Size + 1)];
    private readonly int[] moving = new int[objective.Space.Size];
    private double shift = LeastShift;

    /// <summary>The caller fills both before it asks for a step.</summary>
    public double[] Gradient { get; } = new double[objective.Space.Size];

    public double[] Hessian { get; } = new double[objective.Space.Size * objective.Space.Size];

    /// <summary>Whether the likelihood was not concave at the last step.</summary>
    public bool IsShifted => shift != LeastShift;

    public double this[int i] => step[i];

    /// <summary>Forgets the last shift, before a new climb.</summary>
    public void Reset() => shift = LeastShift;

    /// <summary>Whether a coordinate sits on a side of the box with the likelihood pressing outward.</summary>
    public bool IsPressed(double[] z, int i) =>
        (z[i] <= coordinates[i].Lower && Gradient[i] <= 0) || (z[i] >= coordinates[i].Upper && Gradient[i] >= 0);

    /// <summary>Finds the step from a point, and returns the gain that it promises.</summary>
    public double Find(double[] z, int pinned)
    {
        int count = 0;
        for (int i = 0; i < size; i++)
        {
            double stride = coordinates[i].Stride(z[i]);
            double bend = Math.Abs(Hessian[i * size + i]) + SlopeAsCurvature * Math.Abs(Gradient[i]) / stride;
            scales[i] = 1 / Math.Sqrt(bend + TraceCurvature / (stride * stride));
            if (i != pinned && i != objective.Profiled && !IsPressed(z, i))
                moving[count++] = i;
        }
        while (true)
        {
            SolveWithShift(count);

            // A coordinate on a side whose step points outward is held there, and the rest solved again.
            int kept = 0;
            double gain = 0;
            foreach (int i in moving.AsSpan(0, count))
            {
                gain += Gradient[i] * step[i] / 2;
                if (!PointsOutward(z, i))
                    moving[kept++] = i;
            }
            if (kept == count)
                return gain;
            count = kept;
        }
    }

    private bool PointsOutward(double[] z, int i) =>
        (z[i] <= coordinates[i].Lower && step[i] < 0) || (z[i] >= coordinates[i].Upper && step[i] > 0);

    private void SolveWithShift(int count)
    {
        if (Solve(count, LeastShift))
        {
            shift = LeastShift;
            return;
        }
        shift = Math.Max(shift / ShiftRelief, FirstShift);
        while (!Solve(count, shift) && shift < LargestShift)
            shift *= ShiftGrowth;

        // Twice the shift that just suffices keeps the step from being all along the most curved direction.
        shift *= 2;
        Solve(count, shift);
    }

    private bool Solve(int count, double added)
    {
        Span<double> matrix = work.AsSpan(0, count * count), vector = work.AsSpan(count * count, count);
        for (int a = 0; a < count; a++)
        {
            int i = moving[a];
            for (int b = 0; b <= a; b++)
                matrix[a * count + b] = -Hessian[i * size + moving[b]] * scales[i] * scales[moving[b]];
            matrix[a * count + a] += added;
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
