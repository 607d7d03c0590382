namespace Cyl.Host;

/// <summary>A likelihood without its derivatives, which a search would otherwise compute along with every value.</summary>
internal sealed class ValueOnly(ILikelihood likelihood) : ILikelihood
{
    public int DerivativeOrder => 0;

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian) =>
        likelihood.Evaluate(parameters, [], []);
}
