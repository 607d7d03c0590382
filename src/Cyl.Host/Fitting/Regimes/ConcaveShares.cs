namespace Cyl.Host;

/// <summary>
/// A likelihood for a search in the logits of the shares. In its logit, a share that is too near 0 or 1 bends the likelihood upward,
/// and Newton's method would then damp the steps of all parameters. Here that bend is turned down. At a top it is zero.
/// </summary>
internal sealed class ConcaveShares(ILikelihood likelihood, RegimeLayout layout) : ILikelihood
{
    public int DerivativeOrder => likelihood.DerivativeOrder;

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        double value = likelihood.Evaluate(parameters, gradient, hessian);
        for (int i = layout.FirstShare; i < layout.Size && !hessian.IsEmpty; i++)
        {
            // What the change to logits will add, in terms of the share itself.
            double share = parameters[i], added = gradient[i] * (1 - 2 * share) / (share * (1 - share));
            if (added is > 0 and < double.PositiveInfinity)
                hessian[i * layout.Size + i] -= 2 * added;
        }
        return value;
    }
}
