using Cyl.Numerics;

namespace Cyl.Host.Fitting.Local;

/// <summary>
/// Derivatives for a plugin that has none, or only a gradient. Each coordinate's step is adapted to the second
/// derivative that was last found along it.
/// </summary>
internal sealed class FiniteDifferences(Objective objective)
{
    // The second difference to aim at, for each row: far above rounding error, and too small for third derivatives to
    // matter.
    private const double TargetDifference = 1e-7;

    // The step before any second derivative is known, and the longest as a share of the coordinate's step scale.
    private const double FirstStep = 1e-4, MaxStep = 0.003;

    // The shortest step changes the last few digits of a coordinate, which near zero is taken to be of this size.
    private const double LastDigits = 1e-13, NearZero = 1e-3;

    // A step shrinks by no more than this at once, since a discontinuity nearby looks like an infinite second
    // derivative.
    private const double MaxShrinking = 100;

    // A first difference of exact gradients loses fewer digits than a second one of values, so its step can be shorter.
    private const double GradientShortening = 100;

    // Differences are taken again, a few times at most, if a step was off by these factors.
    private const double TooLong = 5, TooShort = 20;
    private const int MaxRepeats = 4;

    private readonly int size = objective.Space.Size;
    private readonly Coordinate[] coordinates = objective.Space.Coordinates;

    // The profiled coordinate has a step of 0.
    private readonly double[] steps =
        [.. Enumerable.Range(0, objective.Space.Size).Select(i => i == objective.Profiled ? 0 : FirstStep)];

    public void Derivatives(double[] z, double value, double[] gradient, double[] hessian)
    {
        if (objective.DerivativeOrder == 1)
        {
            FromGradients(z, gradient, hessian);
            return;
        }
        CentralDifferences differences = AlongAxes(z, value);
        for (int repeats = 0; repeats < MaxRepeats && AdaptSteps(z, differences.Hessian); repeats++)
            differences = AlongAxes(z, value);
        differences.AlongDiagonals();
        differences.MoveGradientTo(z);
        differences.Gradient.CopyTo(gradient, 0);
        differences.Hessian.CopyTo(hessian, 0);

        // Where the likelihood is level, rounding error must not pass for a tiny curvature with a huge standard error.
        for (int i = 0; i < size; i++)
        {
            if (Math.Abs(hessian[i * size + i]) * steps[i] * steps[i] < objective.Noise(value) / 10)
                hessian[i * size + i] = 0;
        }
    }

    private void FromGradients(double[] z, double[] gradient, double[] hessian)
    {
        Array.Clear(hessian);
        objective.Gradient(z, gradient);
        var movedGradient = new double[size];
        for (int i = 0; i < size; i++)
        {
            if (steps[i] == 0)
                continue;
            int sign = z[i] + steps[i] > coordinates[i].Upper ? -1 : 1;
            double[] moved = objective.Space.Moved(z, i, sign * steps[i] / GradientShortening);
            double step = double.IsFinite(objective.Gradient(moved, movedGradient)) ? moved[i] - z[i] : double.NaN;
            for (int j = 0; j < size; j++)
            {
                double half = (movedGradient[j] - gradient[j]) / (2 * step);
                hessian[i * size + j] += half;
                hessian[j * size + i] += half;
            }
            steps[i] = BestStep(i, z[i], hessian[i * size + i]);
        }
    }

    // The stencil's centre is the nearest point from which every step stays inside the box.
    private CentralDifferences AlongAxes(double[] z, double value)
    {
        var centre = new double[size];
        for (int i = 0; i < size; i++)
            centre[i] = Math.Clamp(z[i], coordinates[i].Lower + steps[i], coordinates[i].Upper - steps[i]);
        double centreValue = centre.AsSpan().SequenceEqual(z) ? value : objective.Value(centre);
        var differences = new CentralDifferences(point => objective.Value(point), centre, centreValue, steps);
        differences.AlongAxes();
        return differences;
    }

    // True if some step was so far off that the differences must be taken again.
    private bool AdaptSteps(double[] z, double[] hessian)
    {
        bool hasChanged = false;
        for (int i = 0; i < size; i++)
        {
            double best = BestStep(i, z[i], hessian[i * size + i]);
            if (steps[i] > 0 && (best < steps[i] / TooLong || best > steps[i] * TooShort))
                (steps[i], hasChanged) = (best, true);
        }
        return hasChanged;
    }

    private double BestStep(int i, double z, double secondDerivative)
    {
        Coordinate coordinate = coordinates[i];
        double wanted = double.IsFinite(secondDerivative)
            ? Math.Sqrt(TargetDifference * objective.SampleSize / Math.Abs(secondDerivative))
            : 0;
        double shortest = Math.Max(steps[i] / MaxShrinking, LastDigits * Math.Max(Math.Abs(z), NearZero));
        double longest = Math.Min(MaxStep * coordinate.StepScale(z), (coordinate.Upper - coordinate.Lower) / 4);
        return Math.Min(Math.Max(wanted, shortest), longest);
    }
}
