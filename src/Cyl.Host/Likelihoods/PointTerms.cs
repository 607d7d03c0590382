namespace Cyl.Host;

/// <summary>Rows that are exact points: each term is a log-density.</summary>
internal sealed class PointTerms(Model model, Sample sample) : RowTerms(model, sample)
{
    public override double[] Values(ReadOnlySpan<double> parameters) => Model.At(parameters.ToArray()).LogDensities(Sample.Points);

    public override ILikelihood Sum() =>
        Model.Plugin is IFastLikelihood fast ? fast.Prepare(Sample.Points) : new PlainLikelihood(Model, Sample.Points);
}
