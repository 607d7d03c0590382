namespace Cyl.Numerics.Formulas.Graphs;

/// <summary>
/// An author's function whose derivatives are taken by differences of the fourth order, never outside a parameter's
/// bounds.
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
        double[] centre = new double[size], steps = new double[size];
        for (int i = 0; i < size; i++)
            (centre[i], steps[i]) = Stencil(Arguments[i], arguments[i]);
        bool isMoved = !centre.AsSpan().SequenceEqual(arguments);
        double centreValue = isMoved ? function([.. centre]) : value;
        var differences = new CentralDifferences(function, centre, centreValue, steps, extrapolates: true);
        differences.AlongAxes();
        if (isMoved || !hessian.IsEmpty)
            differences.AlongDiagonals();
        differences.MoveGradientTo(arguments);
        differences.Gradient.CopyTo(gradient);
        if (!hessian.IsEmpty)
            differences.Hessian.CopyTo(hessian);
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
}
