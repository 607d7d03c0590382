namespace Cyl.Host.Likelihoods;

/// <summary>The likelihood that every plugin has: the sum of its log-densities.</summary>
/// <param name="model">With nothing held.</param>
/// <param name="data">The rows.</param>
internal sealed class PlainLikelihood(Model model, Observations data) : ILikelihood
{
    public int DerivativeOrder => 0;

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian) =>
        model.At(parameters.ToArray()).LogLikelihood(data);
}
