using Cyl.Host.Likelihoods.Cells;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Likelihoods.Regression;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods;

/// <summary>
/// Each row's log-likelihood under one model, whatever was seen of the row. How the rows go together is for the
/// <see cref="Problem"/> to say. Parameters are all of the plugin's, held ones included.
/// </summary>
internal abstract class RowTerms(Model model, Sample sample)
{
    /// <summary>
    /// Whether derivatives are exact and cheap. If not, each costs several evaluations and is good to about six digits.
    /// </summary>
    public abstract bool HasExactDerivatives { get; }

    /// <summary>The plugin with nothing held.</summary>
    protected Model Model { get; } = model.Restriction.IsWhole ? model : new Model(model.Loaded);

    protected Sample Sample => sample;

    public static RowTerms Of(Model model, Sample sample)
    {
        if (model.Plugin is RegimeModel { Layout.IsChain: false } mixture)
        {
            return mixture.Mixing is null
                ? new MixtureTerms(model, sample, mixture)
                : new VaryingMixtureTerms(model, sample, mixture);
        }
        if (model.HasZeroMass)
            return new ZeroMassTerms(model, sample);
        if (sample.Cells is not null)
            return new CellTerms(model, sample.CellsByPattern(model.Designs));
        return OfPoints(model, sample);
    }

    /// <summary>Those of a single model at the sample's points, whatever cells it has.</summary>
    public static RowTerms OfPoints(Model model, Sample sample) => model.Plugin is RegressionModel regression
        ? new RegressionTerms(model, sample, regression)
        : new PointTerms(model, sample);

    /// <summary>The terms at parameters inside their bounds.</summary>
    public abstract TermsAt At(ReadOnlySpan<double> parameters);

    /// <summary>
    /// The sum of the terms under the sample's weights, with as many derivatives as can be had exactly.
    /// </summary>
    public abstract ILikelihood Sum();

    /// <summary>The term of each stored row, without its weight.</summary>
    public double[] Values(ReadOnlySpan<double> parameters)
    {
        var terms = new double[sample.Count];
        At(parameters).Values(0, terms);
        return terms;
    }
}

/// <summary>
/// Row terms at one parameter vector, for any run of rows from <c>start</c> on. Several threads may ask at once. As for
/// <see cref="ILikelihood"/>, derivatives are in the logarithm of each parameter whose range is (0, ∞), and otherwise
/// in the parameter.
/// </summary>
internal abstract class TermsAt
{
    /// <summary>Writes the term of each row, without its weight.</summary>
    public abstract void Values(int start, Span<double> terms);

    /// <summary>
    /// Writes the terms, and the derivative of the i-th in parameter j at <c>scores[j * terms.Length + i]</c>.
    /// </summary>
    public abstract void Scores(int start, Span<double> terms, Span<double> scores);

    /// <summary>
    /// Returns the sum of the terms under these weights, and adds its derivatives to the gradient and the Hessian,
    /// either of which may be empty. A row of weight zero adds nothing, even if its term is not finite.
    /// </summary>
    public abstract double AddWeighted(
        int start, ReadOnlySpan<double> weights, Span<double> gradient, Span<double> hessian);
}
