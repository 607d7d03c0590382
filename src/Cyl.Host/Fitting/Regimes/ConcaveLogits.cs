using Cyl.Host.Models.Regimes;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// A likelihood for Newton steps in the logits of the probabilities. The log-likelihood is convex in the logit of a
/// probability that is too near 0 or 1, and the shift that this calls for would damp the steps of all parameters. So
/// the convex term changes its sign here. It is zero at a maximum.
/// </summary>
internal sealed class ConcaveLogits(ILikelihood likelihood, RegimeLayout layout) : ILikelihood
{
    public int DerivativeOrder => likelihood.DerivativeOrder;

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        double value = likelihood.Evaluate(parameters, gradient, hessian);
        for (int i = layout.FirstShare; i < layout.FirstSlope && !hessian.IsEmpty; i++)
        {
            // The term that the chain rule will add, on the scale of the probability itself.
            double share = parameters[i], added = gradient[i] * (1 - 2 * share) / (share * (1 - share));
            if (added is > 0 and < double.PositiveInfinity)
                hessian[i * layout.Size + i] -= 2 * added;
        }
        return value;
    }
}
