using Cyl.Host.Fitting;
using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Comparison.Regimes;

/// <summary>
/// Finds the family that suits the states of a fitted chain. As one law, a family gains by a heavy tail that stands in
/// for a second state, so the best single models need not be the best states.
/// </summary>
internal sealed class StateFamilies(Sample sample, FitSettings settings)
{
    // Enough rows of a state to tell its shape, and few enough that all families together cost less than one chain.
    private const int RowsOfState = 200;

    /// <summary>
    /// The single model with the lowest BIC on the rows of each state, fitted apart. None with more parameters than the
    /// chain's own family is tried.
    /// </summary>
    public Model BestFor(Fit chain, Fit[] singles)
    {
        singles = Array.FindAll(singles, fit => fit.Parameters.Length <= chain.Model.Component!.Parameters.Count);
        StateFilter filter = StateFilter.After(chain.Model.At(chain.Parameters), sample).Filter;
        var scores = new double[singles.Length];
        for (int state = 0; state < filter.Count; state++)
        {
            var counts = new double[sample.Count];
            double size = filter.Responsibilities(state, counts);
            (int[] rows, double[] times) = EvenRows.Systematic(counts, RowsOfState);
            Sample own = sample.Take(rows, times).Rough.WithThreads(1);
            Workers.For(singles.Length, sample.Threads, i =>
            {
                Fit fit = Optimizer.Maximize(Problem.Of(singles[i].Model, own), [], settings);
                scores[i] += fit.Status == FitStatus.Converged
                    ? fit.Parameters.Length * Math.Log(sample.Size) - 2 * fit.LogLikelihood * size / own.Size
                    : double.PositiveInfinity;
            }, settings.Cancellation);
        }
        return singles[Array.IndexOf(scores, scores.Min())].Model;
    }
}
