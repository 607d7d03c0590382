namespace Cyl.Host;

/// <summary>Rows that are exact points: each term is a log-density.</summary>
internal sealed class PointTerms(Model model, Sample sample) : RowTerms(model, sample)
{
    public override bool HasExactDerivatives => false;

    public override TermsAt At(ReadOnlySpan<double> parameters) => new DifferencedTerms(Model, Sample, parameters.ToArray(), Densities);

    public override ILikelihood Sum() =>
        Model.Plugin is IFastLikelihood fast ? fast.Prepare(Sample.Points) : new PlainLikelihood(Model, Sample.Points);

    private TermWriter Densities(double[] parameters)
    {
        Distribution distribution = Model.At(parameters);
        return (start, terms) => distribution.LogDensities(Sample.Points, start, terms);
    }
}
