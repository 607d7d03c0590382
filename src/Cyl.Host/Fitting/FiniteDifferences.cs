namespace Cyl.Host;

/// <summary>
/// Derivatives for a plugin that has none, or only a gradient. Each step follows the curvature found along its coordinate.
/// </summary>
internal sealed class FiniteDifferences(Objective objective)
{
    // The second difference to aim for, a row: far above rounding error, and small enough for the third derivative not to matter.
    private const double WantedBend = 1e-7;

    // The step before any curvature is known, and the longest in strides.
    private const double FirstStep = 1e-4, LongestStep = 0.003;

    // The shortest step moves the last few digits of a coordinate, which near zero is taken to be of this size.
    private const double LastDigits = 1e-13, NearZero = 1e-3;

    // A step shrinks by no more than this at once, since a cliff nearby reads as an infinite curvature.
    private const double MostShrinking = 100;

    // A first difference of exact gradients loses fewer digits than a second one of values, so its step can be this much shorter.
    private const double GradientShortening = 100;

    // Differences are taken again, a few times at most, if their step was off by these factors.
    private const double TooLong = 5, TooShort = 20;
    private const int MostRetunes = 4;

    private readonly int size = objective.Space.Size;
    private readonly Coordinate[] coordinates = objective.Space.Coordinates;
    private readonly double[] steps = [.. objective.Space.Coordinates.Select(_ => FirstStep)];

    public void Derivatives(double[] z, double value, double[] gradient, double[] hessian)
    {
        Array.Clear(gradient);
        Array.Clear(hessian);
        if (objective.DerivativeOrder == 1)
            FromGradients(z, gradient, hessian);
        else
            FromValues(z, value, gradient, hessian);
    }

    private void FromGradients(double[] z, double[] gradient, double[] hessian)
    {
        objective.Gradient(z, gradient);
        double[] point = [.. z], moved = new double[size];
        for (int i = 0; i < size; i++)
        {
            if (i == objective.Profiled)
                continue;
            int sign = z[i] + steps[i] > coordinates[i].Upper ? -1 : 1;
            point[i] += sign * steps[i] / GradientShortening;
            double step = double.IsFinite(objective.Gradient(point, moved)) ? point[i] - z[i] : double.NaN;
            for (int j = 0; j < size; j++)
            {
                double half = (moved[j] - gradient[j]) / (2 * step);
                hessian[i * size + j] += half;
                hessian[j * size + i] += half;
            }
            point[i] = z[i];
            steps[i] = Suited(i, z[i], hessian[i * size + i]);
        }
    }

    private void FromValues(double[] z, double value, double[] gradient, double[] hessian)
    {
        double[] centre, bends = new double[size];
        double middle;
        int retunes = 0;
        do
        {
            centre = InsideBox(z);
            middle = centre.AsSpan().SequenceEqual(z) ? value : objective.Value(centre);
            AlongAxes(centre, middle, bends, gradient, hessian);
        }
        while (retunes++ < MostRetunes && Retune(z, hessian));
        AlongDiagonals(centre, middle, bends, hessian);

        // The Hessian carries the gradient back from the stencil's centre.
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
                gradient[i] += hessian[i * size + j] * (z[j] - centre[j]);
        }
    }

    // The nearest centre from which every step stays inside the box.
    private double[] InsideBox(double[] z)
    {
        double[] centre = [.. z];
        for (int i = 0; i < size; i++)
        {
            if (i != objective.Profiled)
                centre[i] = Math.Clamp(z[i], coordinates[i].Lower + steps[i], coordinates[i].Upper - steps[i]);
        }
        return centre;
    }

    private void AlongAxes(double[] centre, double middle, double[] bends, double[] gradient, double[] hessian)
    {
        for (int i = 0; i < size; i++)
        {
            double up = i == objective.Profiled ? middle : At(centre, i, i, 0.5);
            double down = i == objective.Profiled ? middle : At(centre, i, i, -0.5);
            bends[i] = up + down - 2 * middle;
            gradient[i] = (up - down) / (2 * steps[i]);
            hessian[i * size + i] = bends[i] / (steps[i] * steps[i]);
        }
    }

    // The bend along a diagonal is the two axes' bends and twice the mixed term.
    private void AlongDiagonals(double[] centre, double middle, double[] bends, double[] hessian)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < i && i != objective.Profiled; j++)
            {
                double both = j == objective.Profiled ? bends[i] : At(centre, i, j, 1) + At(centre, i, j, -1) - 2 * middle;
                hessian[i * size + j] = hessian[j * size + i] = (both - bends[i] - bends[j]) / (2 * steps[i] * steps[j]);
            }
        }
    }

    // True if some step was so far off that the differences must be taken again.
    private bool Retune(double[] z, double[] hessian)
    {
        bool changed = false;
        for (int i = 0; i < size; i++)
        {
            double suited = Suited(i, z[i], hessian[i * size + i]);
            if (i != objective.Profiled && (suited < steps[i] / TooLong || suited > steps[i] * TooShort))
            {
                steps[i] = suited;
                changed = true;
            }
        }
        return changed;
    }

    private double Suited(int i, double z, double curvature)
    {
        double wanted = double.IsFinite(curvature) ? Math.Sqrt(WantedBend * objective.SampleSize / Math.Abs(curvature)) : 0;
        double shortest = Math.Max(steps[i] / MostShrinking, LastDigits * Math.Max(Math.Abs(z), NearZero));
        double longest = Math.Min(LongestStep * coordinates[i].Stride(z), (coordinates[i].Upper - coordinates[i].Lower) / 4);
        return Math.Min(Math.Max(wanted, shortest), longest);
    }

    private double At(double[] centre, int i, int j, double share)
    {
        Span<double> point = stackalloc double[size];
        centre.CopyTo(point);
        point[i] += share * steps[i];
        point[j] += share * steps[j];
        return objective.Value(point);
    }
}
