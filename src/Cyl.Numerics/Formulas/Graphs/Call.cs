namespace Cyl.Numerics.Formulas.Graphs;

/// <summary>
/// An author's own function, applied to nodes that depend on the parameters alone. Its results are laid out as the
/// value, the gradient, and the Hessian row by row.
/// </summary>
internal class Call
{
    private readonly SmoothFunction? function;

    /// <exception cref="ArgumentException">An argument depends on the row.</exception>
    public Call(SmoothFunction? function, Node[] arguments)
    {
        if (Array.Exists(arguments, argument => (argument.Inputs & Inputs.Row) != 0))
            throw new ArgumentException(
                "Computed takes the parameters alone, and one of its arguments depends on the angle or the value.");
        (this.function, Arguments) = (function, arguments);
    }

    public Node[] Arguments { get; }

    /// <summary>The place of the derivative, in one argument, of the value or of an entry of the gradient.</summary>
    public int DerivativeOf(int result, int argument) => 1 + result * Arguments.Length + argument;

    /// <summary>The number of results to compute so as to have this one: it takes whole orders.</summary>
    public int ResultsUpTo(int result)
    {
        int size = Arguments.Length;
        if (result == 0)
            return 1;
        return result <= size ? 1 + size : 1 + size + size * size;
    }

    /// <summary>Fills as many results as there is room for.</summary>
    public void Run(double[] arguments, Span<double> results)
    {
        int gradientEnd = Math.Min(results.Length, 1 + arguments.Length);
        results[0] = Evaluate(arguments, results[1..gradientEnd], results[gradientEnd..]);
    }

    protected virtual double Evaluate(double[] arguments, Span<double> gradient, Span<double> hessian) =>
        function!(arguments, gradient, hessian);
}
