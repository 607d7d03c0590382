using Cyl.Host.Fitting;
using Cyl.Host.Inference.Series;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference;

/// <summary>
/// Compares fits on rows that they were not fitted to. The mean difference of their terms is then normal whether or not
/// the models are nested (Diebold and Mariano 1995).
/// </summary>
/// <param name="fits">The best first.</param>
/// <param name="sample">The rows.</param>
/// <param name="serial">How they go together.</param>
/// <param name="settings">The plugins' time limit.</param>
internal sealed class HeldOutDifferences(Fit[] fits, Sample sample, SerialCorrelation serial, FitSettings settings)
{
    private const double Level = 0.05;

    /// <summary>The fits' rows, each set beside the first, and each law beside the best law.</summary>
    public ModelResult[] AddTo(ModelResult[] models)
    {
        int law = Array.FindIndex(models, model => model.Answer == Answers.OfLaw);
        (double[]? ofBest, double[]? ofLaw) = (Terms(0), law > 0 ? Terms(law) : null);
        ModelResult Compared(ModelResult model, int i)
        {
            double[]? own = Terms(i);
            return model with
            {
                VersusBest = Versus(own, ofBest, fits[i].LogLikelihood - fits[0].LogLikelihood),
                VersusLaw = law > 0 && i != law && !model.ModelsDependence
                    ? Versus(own, ofLaw, fits[i].LogLikelihood - fits[law].LogLikelihood)
                    : null,
            };
        }

        return [.. models.Select((model, i) => i > 0 && fits[i].IsRanked ? Compared(model, i) : model)];
    }

    private double[]? Terms(int i) => fits[i].IsRanked
        ? settings.Try(fits[i].Model, _ => Problem.Of(fits[i].Model, sample).Contributions(fits[i].Parameters))
        : null;

    private VersusBestResult Versus(double[]? terms, double[]? others, double difference)
    {
        var result = new VersusBestResult { Difference = difference };
        if (terms is null || others is null || sample.Size < 2)
            return result;

        double Weighted(int row) => sample.Points.Weight(row) * (terms[row] - others[row]);
        double variance = Enumerable.Range(0, terms.Length)
            .Sum(row => sample.Points.Weight(row) * Math.Pow(terms[row] - others[row] - difference / sample.Size, 2))
            * sample.Size / (sample.Size - 1);
        double freedom = sample.Size - 1;
        if (serial.Timeline is { Edges: var edges } timeline)
        {
            var sums = SmallMatrix.Of(
                1, timeline.Bins, (_, bin) => Enumerable.Range(edges[bin], edges[bin + 1] - edges[bin]).Sum(Weighted));
            var longRun = LongRunCovariance.Of(sums, timeline);
            (variance, freedom) = (longRun.Matrix[0, 0], longRun.DegreesOfFreedom);
        }

        double p = variance > 0 ? StudentLaw.FTail(difference * difference / variance, 1, freedom) : 1;
        return result with { StandardError = Math.Sqrt(variance), PValue = p, IsDistinguishable = p <= Level };
    }
}
