using Cyl.Numerics;

namespace Cyl.Host.Fitting.Local;

/// <summary>
/// The Newton step on the free coordinates. Where the Hessian is not negative definite, a multiple of its diagonal is
/// subtracted, as in the method of Levenberg and Marquardt.
/// </summary>
internal sealed class NewtonStep(Objective objective)
{
    // Shifts of a Hessian with a unit diagonal. The smallest only covers rounding, and the largest leaves no step.
    private const double MinShift = 1e-13, FirstShift = 1e-9, MaxShift = 1e30;

    // The search for a shift starts this many times below the last one, and grows by this factor.
    private const double ShiftDecay = 32, ShiftGrowth = 4;

    // A coordinate is scaled by its second derivative. In case that is zero, a little of its gradient and a tiny
    // constant are added.
    private const double GradientShare = 1e-3, MinCurvature = 1e-14;

    private readonly int size = objective.Space.Size;
    private readonly Coordinate[] coordinates = objective.Space.Coordinates;
    private readonly double[] scales = new double[objective.Space.Size];
    private readonly double[] work = new double[objective.Space.Size * (objective.Space.Size + 1)];
    private readonly int[] moving = new int[objective.Space.Size];
    private double shift = MinShift;

    /// <summary>The caller fills this and <see cref="Hessian"/> before it asks for a step.</summary>
    public double[] Gradient { get; } = new double[objective.Space.Size];

    public double[] Hessian { get; } = new double[objective.Space.Size * objective.Space.Size];

    /// <summary>The last step that was found.</summary>
    public double[] Direction { get; } = new double[objective.Space.Size];

    /// <summary>Whether the likelihood was not concave at the last step.</summary>
    public bool IsShifted => shift != MinShift;

    /// <summary>Forgets the last shift, before a new optimization.</summary>
    public void Reset() => shift = MinShift;

    /// <summary>
    /// False for the profiled coordinate, and for one on a bound that the gradient does not point away from.
    /// </summary>
    public bool IsFree(double[] z, int i) => i != objective.Profiled
        && !(z[i] <= coordinates[i].Lower && Gradient[i] <= 0)
        && !(z[i] >= coordinates[i].Upper && Gradient[i] >= 0);

    /// <summary>
    /// Finds the step from a point, and returns the increase that the quadratic model predicts for it.
    /// </summary>
    public double Find(double[] z, int held)
    {
        int count = 0;
        for (int i = 0; i < size; i++)
        {
            double stepScale = coordinates[i].StepScale(z[i]);
            double curvature = Math.Abs(Hessian[i * size + i]) + GradientShare * Math.Abs(Gradient[i]) / stepScale;
            scales[i] = 1 / Math.Sqrt(curvature + MinCurvature / (stepScale * stepScale));
            if (i != held && IsFree(z, i))
                moving[count++] = i;
        }
        while (true)
        {
            SolveWithShift(count);

            // A coordinate on a bound whose step points outward is held there, and the rest are solved for again.
            int kept = 0;
            double increase = 0;
            foreach (int i in moving.AsSpan(0, count))
            {
                increase += Gradient[i] * Direction[i] / 2;
                if (!PointsOutward(z, i))
                    moving[kept++] = i;
            }
            if (kept == count)
                return increase;
            count = kept;
        }
    }

    private bool PointsOutward(double[] z, int i) =>
        (z[i] <= coordinates[i].Lower && Direction[i] < 0) || (z[i] >= coordinates[i].Upper && Direction[i] > 0);

    private void SolveWithShift(int count)
    {
        if (Solve(count, MinShift))
        {
            shift = MinShift;
            return;
        }
        shift = Math.Max(shift / ShiftDecay, FirstShift);
        while (!Solve(count, shift) && shift < MaxShift)
            shift *= ShiftGrowth;

        // With a shift that only just suffices, the matrix is nearly singular and the step lies along one eigenvector.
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
        Array.Clear(Direction);
        if (!Cholesky.TrySolve(matrix, vector))
            return false;
        for (int a = 0; a < count; a++)
            Direction[moving[a]] = vector[a] * scales[moving[a]];
        return true;
    }
}
