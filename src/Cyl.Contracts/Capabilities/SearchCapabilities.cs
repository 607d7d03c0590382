namespace Cyl;

/// <summary>
/// Optional, on a model: where the search should begin. The host adds starts of its own and still verifies the result.
/// </summary>
public interface IStartingValues
{
    /// <summary>
    /// Says that the likelihood has no maximum but the global one, so that the first start that converges is enough.
    /// </summary>
    bool HasSingleMaximum => false;

    /// <summary>Parameter vectors near the maxima that these data may have, the most promising first.</summary>
    IEnumerable<double[]> Starts(Observations data);
}

/// <summary>
/// Optional, on a model: how far the search can follow a diverging parameter before the density overflows or loses its
/// digits.
/// </summary>
public interface ISearchLimits
{
    /// <summary>
    /// Narrows the ranges, which arrive as the declared bounds. A fit that ends on a narrowed bound has the status
    /// <c>limit</c>.
    /// </summary>
    void Narrow(Observations data, Span<double> lower, Span<double> upper);
}

/// <summary>
/// Optional, on a model: refuses maxima that mean nothing, such as a mixture component collapsed onto tied rows.
/// </summary>
public interface IFitGuard
{
    /// <summary>
    /// Why this local maximum must be passed over, or null to accept it. If all are refused, the fit fails with this
    /// cause.
    /// </summary>
    string? Objection(ReadOnlySpan<double> parameters, Observations data);
}

/// <summary>
/// Optional, on a model whose density is the same at several parameter vectors: chooses the one to report.
/// </summary>
public interface ICanonicalForm
{
    /// <summary>
    /// Rewrites the parameters without changing the density. The host already wraps angles and folds amplitudes.
    /// </summary>
    void Canonicalize(Span<double> parameters);
}
