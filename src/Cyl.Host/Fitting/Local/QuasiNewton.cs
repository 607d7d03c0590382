using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Cyl.Host.Fitting.Local;

/// <summary>
/// A rough optimization for when second derivatives are expensive: Math.NET's bounded BFGS. That throws when it is
/// stuck, and can claim convergence early. So its objective is centred and scaled, only the best point that it visits
/// is kept, and the caller goes on with Newton steps.
/// </summary>
internal sealed class QuasiNewton
{
    // A run stays within this many step scales, and takes about as many steps as BFGS needs to learn the Hessian.
    private const double Radius = 8;
    private const int BaseIterations = 20, IterationsPerCoordinate = 6;

    // Each of these leaves about 1e-4 of the log-likelihood, or less, to the Newton steps.
    private const double GradientTolerance = 3e-3, StepTolerance = 1e-9, GainTolerance = 1e-4;

    // Where the loss for each observation is above this, or is no number, a quadratic penalty leads back to the start.
    private const double MaxLoss = 1e3;

    // The steps of finite differences: for a second derivative in step scales, and for the gradient in scaled
    // coordinates.
    private const double CurvatureStep = 1e-4, GradientStep = 1e-6;

    private readonly Objective objective;
    private readonly Coordinate[] coordinates;
    private readonly int[] moving;
    private readonly double[] scales;
    private readonly LocalMaximum origin;
    private LocalMaximum best;

    private QuasiNewton(Objective objective, LocalMaximum start)
    {
        (this.objective, coordinates) = (objective, objective.Space.Coordinates);
        origin = best = start;
        moving = [.. Enumerable.Range(0, coordinates.Length).Where(i => i != objective.Profiled)];
        scales = new double[moving.Length];
    }

    public static LocalMaximum Maximize(Objective objective, double[] start)
    {
        var search = new QuasiNewton(objective, new LocalMaximum(start, objective.Value(start)));
        if (double.IsFinite(search.best.LogLikelihood) && search.moving.Length > 0)
            search.Run();
        return search.best;
    }

    private static bool IsMinimizerStuck(Exception error)
    {
        bool isFromMathNet = error.Source == typeof(BfgsBMinimizer).Assembly.GetName().Name;
        return error is OptimizationException or MathNet.Numerics.NonConvergenceException
            || (isFromMathNet && error is ArgumentException or ArithmeticException);
    }

    private void Run()
    {
        for (int a = 0; a < moving.Length; a++)
            scales[a] = Scale(moving[a]);
        var minimizer = new BfgsBMinimizer(
            GradientTolerance / Math.Sqrt(objective.SampleSize), StepTolerance, GainTolerance / objective.SampleSize,
            BaseIterations + IterationsPerCoordinate * moving.Length);
        try
        {
            Vector<double> start = Vector<double>.Build.Dense(moving.Length);
            minimizer.FindMinimum(ObjectiveFunction.Gradient(Loss), Bounds(-1), Bounds(1), start);
        }
        catch (Exception error) when (IsMinimizerStuck(error))
        {
            // The best point so far stands.
        }
    }

    private Vector<double> Bounds(int side) => Vector<double>.Build.Dense(moving.Length, a =>
    {
        Coordinate coordinate = coordinates[moving[a]];
        double z = origin.Point[moving[a]];
        return (coordinate.Clamp(z + side * Radius * coordinate.StepScale(z)) - z) / scales[a];
    });

    // The unit of a coordinate in which the second derivative is about 1 for each observation.
    private double Scale(int i)
    {
        double stepScale = coordinates[i].StepScale(origin.Point[i]);
        bool hasRoomAbove = !(origin.Point[i] + 2 * CurvatureStep * stepScale > coordinates[i].Upper);
        double step = (hasRoomAbove ? CurvatureStep : -CurvatureStep) * stepScale;
        double[] near = objective.Space.Moved(origin.Point, i, step), far = objective.Space.Moved(near, i, step);
        double secondDifference = objective.Value(far) - 2 * objective.Value(near) + origin.LogLikelihood;
        double perRow = Math.Abs(secondDifference) / objective.SampleSize;
        return double.IsFinite(perRow) ? Math.Min(Math.Abs(step) / Math.Sqrt(perRow), 2 * stepScale) : Math.Abs(step);
    }

    private (double, Vector<double>) Loss(Vector<double> scaled)
    {
        double[] z = [.. origin.Point], gradient = new double[z.Length];
        for (int a = 0; a < moving.Length; a++)
            z[moving[a]] = coordinates[moving[a]].Clamp(z[moving[a]] + scales[a] * scaled[a]);
        double value = objective.DerivativeOrder > 0 ? objective.Gradient(z, gradient) : objective.Value(z);
        if (value > best.LogLikelihood)
            best = new LocalMaximum([.. z], value);
        double loss = (origin.LogLikelihood - value) / objective.SampleSize;
        if (!(loss < MaxLoss))
            return (MaxLoss + scaled.DotProduct(scaled), 2 * scaled);
        if (objective.DerivativeOrder == 0)
            ForwardDifferences(z, value, gradient);
        double Derivative(int a) =>
            double.IsFinite(gradient[moving[a]]) ? -gradient[moving[a]] * scales[a] / objective.SampleSize : 0;
        return (loss, Vector<double>.Build.Dense(moving.Length, Derivative));
    }

    private void ForwardDifferences(double[] z, double value, double[] gradient)
    {
        for (int a = 0; a < moving.Length; a++)
        {
            int i = moving[a];
            double step = GradientStep * scales[a];
            step = z[i] + step > coordinates[i].Upper ? -step : step;
            gradient[i] = (objective.Value(objective.Space.Moved(z, i, step)) - value) / step;
        }
    }
}
