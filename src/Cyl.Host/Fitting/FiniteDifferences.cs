namespace Cyl.Host;

/// <summary>
/// Derivatives for a plugin that has none, or only a gradient. Each step follows the curvature found along its coordinate.
/// </summary>
internal sealed class FiniteDifferences(Objective objective)
{
    // The second difference to aim for, a row: far above rounding error, and small enough for the third derivative not to matter.
    private const double WantedBend = 1e-7;

    private readonly Coordinate[] coordinates = objective.Space.Coordinates;
    private readonly double[] steps = [.. objective.Space.Coordinates.Select(_ => 1e-4)];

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
        int size = z.Length;
        objective.Gradient(z, gradient);
        double[] point = [.. z], moved = new double[size];
        for (int i = 0; i < size; i++)
        {
            if (i == objective.Profiled)
                continue;
            point[i] += (z[i] + steps[i] > coordinates[i].Upper ? -1 : 1) * steps[i] / 100;
            double step = double.IsFinite(objective.Gradient(point, moved)) ? point[i] - z[i] : double.NaN;
            for (int j = 0; j < size; j++)
            {
                hessian[i * size + j] += (moved[j] - gradient[j]) / (2 * step);
                hessian[j * size + i] += (moved[j] - gradient[j]) / (2 * step);
            }
            point[i] = z[i];
            steps[i] = Suited(i, z[i], hessian[i * size + i]);
        }
    }

    private void FromValues(double[] z, double value, double[] gradient, double[] hessian)
    {
        int size = z.Length;
        double[] centre = new double[size], bends = new double[size];
        double middle = value;
        for (int attempt = 0; ; attempt++)
        {
            // The stencil moves inside the box, and the gradient is carried back by the Hessian.
            for (int i = 0; i < size; i++)
                centre[i] = i == objective.Profiled
                    ? z[i]
                    : Math.Clamp(z[i], coordinates[i].Lower + steps[i], coordinates[i].Upper - steps[i]);
            middle = centre.AsSpan().SequenceEqual(z) ? value : objective.Value(centre);
            for (int i = 0; i < size; i++)
            {
                (double up, double down) = i == objective.Profiled ? (middle, middle) : (At(centre, i, i, 0.5), At(centre, i, i, -0.5));
                (bends[i], gradient[i]) = (up + down - 2 * middle, (up - down) / (2 * steps[i]));
                hessian[i * size + i] = bends[i] / (steps[i] * steps[i]);
            }
            if (attempt == 4 || !Retune(z, hessian))
                break;
        }
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < i && i != objective.Profiled; j++)
            {
                double both = j == objective.Profiled ? bends[i] : At(centre, i, j, 1) + At(centre, i, j, -1) - 2 * middle;
                hessian[i * size + j] = hessian[j * size + i] = (both - bends[i] - bends[j]) / (2 * steps[i] * steps[j]);
            }
        }
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
                gradient[i] += hessian[i * size + j] * (z[j] - centre[j]);
        }
    }

    // True if some step was so far off that the differences must be taken again.
    private bool Retune(double[] z, double[] hessian)
    {
        bool changed = false;
        for (int i = 0; i < z.Length; i++)
        {
            double suited = Suited(i, z[i], hessian[i * z.Length + i]);
            if (i != objective.Profiled && (suited < steps[i] / 5 || suited > steps[i] * 20))
                (steps[i], changed) = (suited, true);
        }
        return changed;
    }

    private double Suited(int i, double z, double curvature)
    {
        double wanted = double.IsFinite(curvature) ? Math.Sqrt(WantedBend * objective.SampleSize / Math.Abs(curvature)) : 0;
        double longest = Math.Min(0.003 * coordinates[i].Stride(z), (coordinates[i].Upper - coordinates[i].Lower) / 4);
        return Math.Min(Math.Max(Math.Max(wanted, steps[i] / 100), 1e-13 * Math.Max(Math.Abs(z), 1e-3)), longest);
    }

    private double At(double[] centre, int i, int j, double share)
    {
        Span<double> point = stackalloc double[centre.Length];
        centre.CopyTo(point);
        point[i] += share * steps[i];
        point[j] += share * steps[j];
        return objective.Value(point);
    }
}
