namespace Cyl;

/// <summary>
/// Optional, on a model: a faster log-likelihood than a sum of log-densities, with derivatives if it has them.
/// </summary>
public interface IFastLikelihood
{
    /// <summary>Computes once whatever does not depend on the parameters, such as sufficient statistics.</summary>
    ILikelihood Prepare(Observations data);
}

/// <summary>The log-likelihood of one data set. The host calls an instance from one thread at a time.</summary>
public interface ILikelihood
{
    /// <summary>
    /// 0 for the value alone, 1 with the gradient, 2 with the Hessian too. The host supplies the rest numerically.
    /// </summary>
    int DerivativeOrder { get; }

    /// <summary>
    /// The weighted sum of the log-densities, constants included. Derivatives are with respect to the logarithm of each
    /// parameter whose range is (0, ∞), so that they stay finite at any scale, and with respect to the parameter itself
    /// otherwise.
    /// </summary>
    /// <param name="parameters">Inside their bounds.</param>
    /// <param name="gradient">Receives one entry for each parameter; empty when it is not wanted.</param>
    /// <param name="hessian">
    /// Receives the second derivative in i and j at <c>i * parameters.Length + j</c>; empty when not wanted.
    /// </param>
    double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian);
}

/// <summary>
/// A likelihood with one parameter whose best value, given the others, has a closed form. The search then skips it.
/// </summary>
public interface IProfiledLikelihood : ILikelihood
{
    /// <summary>The position of that parameter.</summary>
    int ProfiledIndex { get; }

    /// <summary>
    /// Writes that parameter's best value into <paramref name="parameters"/> and returns the log-likelihood there.
    /// The derivatives are those of this profile, laid out as for <see cref="ILikelihood.Evaluate"/>, with zeros for
    /// that parameter.
    /// </summary>
    double EvaluateProfile(Span<double> parameters, Span<double> gradient, Span<double> hessian);
}
