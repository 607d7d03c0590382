using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Cyl.Host;

/// <summary>
/// The first leg from each start when second derivatives are dear: Math.NET's bounded BFGS. It throws when it is stuck and can claim
/// convergence early, so its objective is centred and scaled, only the best point that it visits is kept, and Newton steps follow.
/// </summary>
internal sealed class QuasiNewton
{
    private const double Penalty = 1e3;

    private readonly Objective objective;
    private readonly Coordinate[] coordinates;
    private readonly int[] moving;
    private readonly double[] scales;
    private Summit origin, best;

    private QuasiNewton(Objective objective, Summit start)
    {
        (this.objective, coordinates, origin, best) = (objective, objective.Space.Coordinates, start, start);
        moving = [.. Enumerable.Range(0, coordinates.Length).Where(i => i != objective.Profiled)];
        scales = new double[moving.Length];
    }

    public static Summit Climb(Objective objective, double[] start)
    {
        var search = new QuasiNewton(objective, new Summit(start, objective.Value(start)));
        for (int leg = 0; leg < 5 && double.IsFinite(search.best.Value) && search.moving.Length > 0; leg++)
        {
            search.Leg();
            if (search.best.Value - search.origin.Value < 0.02)
                break;
        }
        return search.best;
    }

    private void Leg()
    {
        origin = best;
        for (int a = 0; a < moving.Length; a++)
            scales[a] = Scale(moving[a]);
        Vector<double> Side(int sign) => Vector<double>.Build.Dense(moving.Length, a =>
        {
            (Coordinate coordinate, double z) = (coordinates[moving[a]], origin.Point[moving[a]]);
            return (Math.Clamp(z + sign * 8 * coordinate.Stride(z), coordinate.Lower, coordinate.Upper) - z) / scales[a];
        });
        try
        {
            new BfgsBMinimizer(
                gradientTolerance: 3e-3 / Math.Sqrt(objective.SampleSize), 1e-9, 1e-4 / objective.SampleSize, 20 + 6 * moving.Length)
                .FindMinimum(ObjectiveFunction.Gradient(Evaluate), Side(-1), Side(1), Vector<double>.Build.Dense(moving.Length));
        }
        catch (Exception error) when (error is OptimizationException or MathNet.Numerics.NonConvergenceException
            || (error is ArgumentException or ArithmeticException && error.Source == typeof(BfgsBMinimizer).Assembly.GetName().Name))
        {
            // The best point so far stands.
        }
    }

    // The distance along a coordinate over which the log-likelihood bends by about 1 a row.
    private double Scale(int i)
    {
        double stride = coordinates[i].Stride(origin.Point[i]),
            step = 1e-4 * stride * (origin.Point[i] + 2e-4 * stride > coordinates[i].Upper ? -1 : 1);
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
            z[moving[a]] = Math.Clamp(z[moving[a]] + scales[a] * scaled[a], coordinates[moving[a]].Lower, coordinates[moving[a]].Upper);
        double value = objective.DerivativeOrder > 0 ? objective.Gradient(z, gradient) : objective.Value(z);
        double loss = (origin.Value - value) / objective.SampleSize;
        if (value > best.Value)
            best = new Summit([.. z], value);

        // Far below the start, a bowl around it stands in for the likelihood, which may have no value there.
        if (!(loss < Penalty))
            return (Penalty + scaled.DotProduct(scaled), 2 * scaled);
        for (int a = 0; a < moving.Length && objective.DerivativeOrder == 0; a++)
        {
            int i = moving[a];
            double from = z[i], step = (from + 1e-6 * scales[a] > coordinates[i].Upper ? -1e-6 : 1e-6) * scales[a];
            z[i] += step;
            (gradient[i], z[i]) = ((objective.Value(z) - value) / step, from);
        }
        return (loss, Vector<double>.Build.Dense(
            moving.Length, a => double.IsFinite(gradient[moving[a]]) ? -gradient[moving[a]] * scales[a] / objective.SampleSize : 0));
    }
}
