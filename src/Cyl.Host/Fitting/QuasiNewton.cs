using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Cyl.Host;

/// <summary>
/// The first leg from each start when second derivatives are dear: Math.NET's bounded BFGS. It throws when it is stuck and can claim
/// convergence early, so its objective is centred and scaled, only the best point that it visits is kept, and Newton steps follow.
/// </summary>
internal sealed class QuasiNewton
{
    // It is restarted with fresh scales until a leg gains next to nothing.
    private const int MostLegs = 5;
    private const double LeastGain = 0.02;

    // A leg stays within this many strides, and takes about as many steps as BFGS needs to learn the curvature.
    private const double Strides = 8;
    private const int BaseIterations = 20, IterationsPerCoordinate = 6;

    // Rough on purpose: each leaves about 1e-4 of the log-likelihood or less for the Newton steps.
    private const double GradientTolerance = 3e-3, StepTolerance = 1e-9, GainTolerance = 1e-4;

    // A loss of more than this for each observation is no longer the likelihood's business.
    private const double Penalty = 1e3;

    // The steps that measure the curvature, in strides, and the slope, in the scaled coordinates.
    private const double BendStep = 1e-4, SlopeStep = 1e-6;

    private readonly Objective objective;
    private readonly Coordinate[] coordinates;
    private readonly int[] moving;
    private readonly double[] scales;
    private Summit origin, best;

    private QuasiNewton(Objective objective, Summit start)
    {
        (this.objective, coordinates) = (objective, objective.Space.Coordinates);
        origin = best = start;
        moving = [.. Enumerable.Range(0, coordinates.Length).Where(i => i != objective.Profiled)];
        scales = new double[moving.Length];
    }

    public static Summit Climb(Objective objective, double[] start)
    {
        var search = new QuasiNewton(objective, new Summit(start, objective.Value(start)));
        for (int leg = 0; leg < MostLegs && double.IsFinite(search.best.Value) && search.moving.Length > 0; leg++)
        {
            search.Leg();
            if (search.best.Value - search.origin.Value < LeastGain)
                break;
        }
        return search.best;
    }

    private static bool IsMinimizerStuck(Exception error) =>
        error is OptimizationException or MathNet.Numerics.NonConvergenceException
        || (error is ArgumentException or ArithmeticException && error.Source == typeof(BfgsBMinimizer).Assembly.GetName().Name);

    private void Leg()
    {
        origin = best;
        for (int a = 0; a < moving.Length; a++)
            scales[a] = Scale(moving[a]);
        var minimizer = new BfgsBMinimizer(
            GradientTolerance / Math.Sqrt(objective.SampleSize), StepTolerance, GainTolerance / objective.SampleSize,
            BaseIterations + IterationsPerCoordinate * moving.Length);
        try
        {
            minimizer.FindMinimum(ObjectiveFunction.Gradient(Evaluate), Side(-1), Side(1), Vector<double>.Build.Dense(moving.Length));
        }
        catch (Exception error) when (IsMinimizerStuck(error))
        {
            // The best point so far stands.
        }
    }

    private Vector<double> Side(int sign) => Vector<double>.Build.Dense(moving.Length, a =>
    {
        Coordinate coordinate = coordinates[moving[a]];
        double z = origin.Point[moving[a]];
        return (coordinate.Clamp(z + sign * Strides * coordinate.Stride(z)) - z) / scales[a];
    });

    // The distance along a coordinate over which the log-likelihood bends by about 1 a row.
    private double Scale(int i)
    {
        double stride = coordinates[i].Stride(origin.Point[i]);
        bool hasRoomAbove = !(origin.Point[i] + 2 * BendStep * stride > coordinates[i].Upper);
        double step = (hasRoomAbove ? BendStep : -BendStep) * stride;
        double[] point = [.. origin.Point];
        point[i] += step;
        double near = objective.Value(point);
        point[i] += step;
        double bend = Math.Abs(objective.Value(point) - 2 * near + origin.Value) / objective.SampleSize;
        return double.IsFinite(bend) ? Math.Min(Math.Abs(step) / Math.Sqrt(bend), 2 * stride) : Math.Abs(step);
    }

    private (double, Vector<double>) Evaluate(Vector<double> scaled)
    {
        double[] z = [.. origin.Point], gradient = new double[z.Length];
        for (int a = 0; a < moving.Length; a++)
            z[moving[a]] = coordinates[moving[a]].Clamp(z[moving[a]] + scales[a] * scaled[a]);
        double value = objective.DerivativeOrder > 0 ? objective.Gradient(z, gradient) : objective.Value(z);
        if (value > best.Value)
            best = new Summit([.. z], value);

        // Far below the start, a bowl around it stands in for the likelihood, which may have no value there.
        double loss = (origin.Value - value) / objective.SampleSize;
        if (!(loss < Penalty))
            return (Penalty + scaled.DotProduct(scaled), 2 * scaled);
        if (objective.DerivativeOrder == 0)
            ForwardDifferences(z, value, gradient);
        double Slope(int a) => double.IsFinite(gradient[moving[a]]) ? -gradient[moving[a]] * scales[a] / objective.SampleSize : 0;
        return (loss, Vector<double>.Build.Dense(moving.Length, Slope));
    }

    private void ForwardDifferences(double[] z, double value, double[] gradient)
    {
        for (int a = 0; a < moving.Length; a++)
        {
            int i = moving[a];
            double from = z[i], step = SlopeStep * scales[a];
            if (from + step > coordinates[i].Upper)
                step = -step;
            z[i] += step;
            gradient[i] = (objective.Value(z) - value) / step;
            z[i] = from;
        }
    }
}
