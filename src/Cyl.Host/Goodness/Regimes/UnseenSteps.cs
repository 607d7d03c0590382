using Cyl.Host.Likelihoods.Regimes;

namespace Cyl.Host.Goodness.Regimes;

/// <summary>A row of a track, and the number of steps between it and some other step.</summary>
internal readonly record struct Neighbour(int Row, long Steps);

/// <summary>
/// The states of a chain at steps where nothing was seen, from the rows on both sides. For one thread.
/// </summary>
internal sealed class UnseenSteps(ChainFilter filter)
{
    /// <summary>
    /// The probability of each state, given all rows. A neighbour is null beyond the end of the track.
    /// </summary>
    public double[] Probabilities(Neighbour? before, Neighbour? after) => Product(
        Forward(before?.Steps, k => At(filter.Filtered, k, before)),
        Backward(after?.Steps, k => At(filter.DensityRatios, k, after) * At(filter.Backward, k, after)));

    /// <summary>The most likely state between two that are known, so many steps away.</summary>
    public int MostLikely((int State, long Steps)? before, (int State, long Steps)? after)
    {
        double[] probabilities = Product(
            Forward(before?.Steps, k => k == before?.State ? 1 : 0),
            Backward(after?.Steps, k => k == after?.State ? 1 : 0));
        return Array.IndexOf(probabilities, probabilities.Max());
    }

    private static double[] Product(double[] past, double[] future)
    {
        double[] product = [.. past.Zip(future, (a, b) => a * b)];
        double sum = product.Sum();
        return Array.ConvertAll(product, part => part / sum);
    }

    private double At(double[] columns, int state, Neighbour? row) => columns[state * filter.Stride + (row?.Row ?? 0)];

    // A track begins in the stationary law, whatever came before.
    private double[] Forward(long? steps, Func<int, double> probabilityOf)
    {
        double[] probabilities =
            [.. Enumerable.Range(0, filter.Count).Select(k => steps is null ? 1 : probabilityOf(k))];
        filter.KSteps.Forward(steps ?? 1L << KStepTransitions.NewTrack, probabilities);
        return probabilities;
    }

    private double[] Backward(long? steps, Func<int, double> likelihoodOf)
    {
        double[] backward = [.. Enumerable.Range(0, filter.Count).Select(k => steps is null ? 1 : likelihoodOf(k))];
        filter.KSteps.Backward(steps ?? 0, backward);
        return backward;
    }
}
