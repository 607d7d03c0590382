namespace Cyl.Numerics;

/// <summary>
/// A function's gradient and Hessian by central differences. The caller chooses the centre and the steps, so that the
/// stencil stays inside the function's domain.
/// </summary>
/// <param name="function">Each call gets an array of its own.</param>
/// <param name="centre">The centre of the stencil.</param>
/// <param name="centreValue">The function's value there.</param>
/// <param name="steps">For each coordinate. One with a step of 0 gets derivatives of 0.</param>
/// <param name="extrapolates">Whether to reach fourth order by Richardson extrapolation, at twice the cost.</param>
internal sealed class CentralDifferences(
    Func<double[], double> function, double[] centre, double centreValue, double[] steps, bool extrapolates = false)
{
    private readonly int size = centre.Length;
    private readonly double[] axisDifferences = new double[centre.Length];

    /// <summary>At the centre, until <see cref="MoveGradientTo"/> is called.</summary>
    public double[] Gradient { get; } = new double[centre.Length];

    /// <summary>Row by row.</summary>
    public double[] Hessian { get; } = new double[centre.Length * centre.Length];

    /// <summary>Finds the gradient and the diagonal of the Hessian.</summary>
    public void AlongAxes()
    {
        for (int i = 0; i < size; i++)
        {
            if (steps[i] == 0)
                continue;
            (double first, axisDifferences[i]) = Differences(i, i);
            Gradient[i] = first / steps[i];
            Hessian[i * size + i] = axisDifferences[i] / (steps[i] * steps[i]);
        }
    }

    /// <summary>Finds the rest of the Hessian, after <see cref="AlongAxes"/>.</summary>
    public void AlongDiagonals()
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (steps[i] == 0 || steps[j] == 0)
                    continue;

                // The second difference along a diagonal is those along its two axes, plus twice the mixed term.
                double mixed = Differences(i, j).Second - axisDifferences[i] - axisDifferences[j];
                Hessian[i * size + j] = Hessian[j * size + i] = mixed / (2 * steps[i] * steps[j]);
            }
        }
    }

    /// <summary>Extrapolates the gradient to a point nearby, by the Hessian.</summary>
    public void MoveGradientTo(double[] point)
    {
        for (int entry = 0; entry < Hessian.Length; entry++)
        {
            (int i, int j) = Math.DivRem(entry, size);
            Gradient[i] += point[j] == centre[j] ? 0 : Hessian[entry] * (point[j] - centre[j]);
        }
    }

    // Along axis i if j is the same, and otherwise along the diagonal between the two.
    private (double First, double Second) Differences(int i, int j)
    {
        double IncreaseAt(int count)
        {
            double[] point = [.. centre];
            point[i] = centre[i] + count * steps[i];
            point[j] = centre[j] + count * steps[j];
            return function(point) - centreValue;
        }

        double up = IncreaseAt(1), down = IncreaseAt(-1);
        if (!extrapolates)
            return ((up - down) / 2, up + down);
        double farUp = IncreaseAt(2), farDown = IncreaseAt(-2);
        return ((8 * (up - down) - (farUp - farDown)) / 12, (16 * (up + down) - (farUp + farDown)) / 12);
    }
}
