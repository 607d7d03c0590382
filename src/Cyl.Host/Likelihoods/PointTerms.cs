using Cyl.Host.Formulas;
using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods;

/// <summary>Rows that are exact points: each term is a log-density.</summary>
internal sealed class PointTerms(Model model, Sample sample) : RowTerms(model, sample)
{
    private readonly FormulaTerms? byFormula = CompiledFormula.Of(model.Plugin) is { } formula
        ? new(formula, sample.Points)
        : null;

    public override bool HasExactDerivatives => byFormula?.IsSmooth == true;

    public override TermsAt At(ReadOnlySpan<double> parameters) =>
        byFormula?.At(parameters) ?? new DifferencedTerms(Model, Sample, parameters.ToArray(), Densities);

    public override ILikelihood Sum() => (Model.Plugin as IFastLikelihood)?.Prepare(Sample.Points) ?? byFormula?.Sum()
        ?? new PlainLikelihood(Model, Sample.Points);

    private TermWriter Densities(double[] parameters)
    {
        Distribution distribution = Model.At(parameters);
        return (start, terms) => distribution.LogDensities(Sample.Points, start, terms);
    }
}
