namespace Cyl.Host.Likelihoods;

/// <summary>
/// A likelihood that is built from the derivatives of other row terms. It always offers a Hessian, even where those are
/// finite differences of a density that may have kinks.
/// </summary>
internal interface IComposedLikelihood : ILikelihood
{
    /// <inheritdoc cref="RowTerms.HasExactDerivatives"/>
    bool HasExactDerivatives { get; }
}
