namespace Cyl.Numerics;

/// <summary>
/// An author's function whose derivatives are taken by differences of the fourth order, never outside a parameter's bounds.
/// </summary>
internal sealed class DifferencedCall(Func<double[], double> function, Node[] nodes) : Call(null, nodes)
{
    // As a share of an argument's scale. It balances a truncation of about step⁴ against a rounding of 1e-16 / step².
    private const double Step = 1e-3;

    // Beside an edge the stencil is moved inward, which costs two orders, so the step is shorter there.
    private const double EdgeStep = 1e-4;

    protected override double Evaluate(double[] arguments, Span<double> gradient, Span<double> hessian)
    {
        double value = function([.. arguments]);
        if (gradient.IsEmpty)
            return value;

        int size = arguments.Length;
        double[] centre = new double[size], steps = new double[size], bends = new double[size * size];
        for (int i = 0; i < size; i++)
            (centre[i], steps[i]) = Stencil(Arguments[i], arguments[i]);
        bool isMoved = !centre.AsSpan().SequenceEqual(arguments);
        double middle = isMoved ? function([.. centre]) : value;
        for (int i = 0; i < size; i++)
        {
            (double rise, double bend) = Along(centre, middle, steps, i, i);
            gradient[i] = rise / steps[i];
            bends[i * size + i] = bend;

            // The bend along a diagonal is the two axes' bends and twice the mixed term.
            for (int j = 0; j < i && (isMoved || !hessian.IsEmpty); j++)
                bends[i * size + j] = bends[j * size + i] = (Along(centre, middle, steps, i, j).Bend - bend - bends[j * size + j]) / 2;
        }
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                double second = bends[i * size + j] / (steps[i] * steps[j]);
                gradient[i] += isMoved ? second * (arguments[j] - centre[j]) : 0;
                if (!hessian.IsEmpty)
                    hessian[i * size + j] = second;
            }
        }
        return value;
    }

    // A centre and a step such that two steps to either side stay inside whatever bounds the argument is known to have.
    private static (double Centre, double Step) Stencil(Node argument, double at)
    {
        Parameter? parameter = argument.Parameter;
        if (parameter?.Period is not null)
            return (at, Step);
        double lower = parameter?.Lower ?? (argument.IsPositive ? 0 : double.NegativeInfinity);
        double upper = parameter?.Upper ?? double.PositiveInfinity;
        double scale = Math.Min(Math.Max(Math.Abs(at), 1), upper - lower);

        // Toward a bound that it never reaches, a function changes over the distance that is left.
        if (at > lower && parameter?.IncludesLower != true)
            scale = Math.Min(scale, at - lower);
        if (at < upper && parameter?.IncludesUpper != true)
            scale = Math.Min(scale, upper - at);
        if (at - 2 * Step * scale >= lower && at + 2 * Step * scale <= upper)
            return (at, Step * scale);
        double step = EdgeStep * scale;
        return (Math.Clamp(at, lower + 2.001 * step, upper - 2.001 * step), step);
    }

    // The first and second derivatives for each step along an axis or a diagonal, by Richardson's extrapolation.
    private (double Rise, double Bend) Along(double[] centre, double middle, double[] steps, int i, int j)
    {
        double At(int count)
        {
            double[] point = [.. centre];
            point[i] = centre[i] + count * steps[i];
            point[j] = centre[j] + count * steps[j];
            return function(point) - middle;
        }

        double up = At(1), down = At(-1), farUp = At(2), farDown = At(-2);
        return ((8 * (up - down) - (farUp - farDown)) / 12, (16 * (up + down) - (farUp + farDown)) / 12);
    }
}
