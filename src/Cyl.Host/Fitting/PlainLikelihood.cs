namespace Cyl.Host;

/// <summary>The likelihood that every plugin has: the sum of its log-densities.</summary>
internal sealed class PlainLikelihood(Model model, Observations data) : ILikelihood
{
    private readonly Model whole = model.Restriction.IsWhole ? model : new Model(model.Loaded);

    public int DerivativeOrder => 0;

    /// <summary>The plugin's own likelihood if it has one, and otherwise the plain one.</summary>
    public static ILikelihood OrFaster(Model model, Observations data) =>
        model.Plugin is IFastLikelihood fast ? fast.Prepare(data) : new PlainLikelihood(model, data);

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian) =>
        whole.At(parameters.ToArray()).LogLikelihood(data);
}
