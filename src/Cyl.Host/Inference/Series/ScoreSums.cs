using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference.Series;

/// <summary>
/// What one pass over the rows leaves of a model's terms and scores. Scores are in the search coordinates.
/// </summary>
/// <param name="Terms">The log-likelihood of each bin.</param>
/// <param name="Scores">A row for each free parameter, with its score in each bin.</param>
/// <param name="Squares">
/// The sum of the rows' outer products: the information, if the model is right. Null unless asked for.
/// </param>
internal sealed record ScoreSums(double[] Terms, SmallMatrix Scores, SmallMatrix? Squares)
{
    /// <summary>The bins that are summed on one thread hold at least this many rows.</summary>
    private const int RowsPerTask = 4096;

    public static ScoreSums Of(
        Problem problem, SearchSpace space, double[] parameters, Timeline timeline, bool withSquares,
        CancellationToken cancellation)
    {
        int count = problem.Model.Restriction.Sources.Length;
        int[] cuts = Cuts(timeline);
        var terms = new double[timeline.Bins];
        var scores = new SmallMatrix(count, timeline.Bins);
        var squares = new SmallMatrix[withSquares ? cuts.Length - 1 : 0];
        double[] ones = new double[Problem.MaxRun];
        ones.AsSpan().Fill(1);
        problem.Scores(parameters, cuts, (part, start, runTerms, runScores) =>
        {
            int length = runTerms.Length;
            ReadOnlySpan<double> weights = problem.Sample.Points.Weights is { IsEmpty: false } given
                ? given.Slice(start, length)
                : ones;
            for (int bin = timeline.BinOf(start), from = 0; from < length; bin++)
            {
                int to = Math.Min(timeline.Edges[bin + 1] - start, length);
                terms[bin] += Vectors.Dot(runTerms[from..to], weights[from..to]);
                for (int j = 0; j < count; j++)
                    scores[j, bin] += Vectors.Dot(runScores[(j * length + from)..(j * length + to)], weights[from..to]);
                from = to;
            }
            if (withSquares)
                AddSquares(squares[part] ??= new SmallMatrix(count, count), runScores, weights[..length]);
        }, cancellation);

        SmallMatrix chain = Chain(space, parameters);
        return new ScoreSums(terms, chain * scores, withSquares ? chain.Around(Total(squares, count)) : null);
    }

    // No bin is shared between two threads, so no sum depends on their number.
    private static int[] Cuts(Timeline timeline)
    {
        List<int> cuts = [0];
        foreach (int edge in timeline.Edges)
        {
            if (edge - cuts[^1] >= RowsPerTask || (edge == timeline.Edges[^1] && edge > cuts[^1]))
                cuts.Add(edge);
        }
        return [.. cuts];
    }

    private static void AddSquares(SmallMatrix lower, ReadOnlySpan<double> scores, ReadOnlySpan<double> weights)
    {
        int length = weights.Length;
        Span<double> weighted = stackalloc double[length];
        for (int j = 0; j < lower.Rows; j++)
        {
            for (int i = 0; i < length; i++)
                weighted[i] = weights[i] * scores[j * length + i];
            for (int k = 0; k <= j; k++)
                lower[j, k] += Vectors.Dot(weighted, scores.Slice(k * length, length));
        }
    }

    private static SmallMatrix Total(SmallMatrix[] lowers, int count) => SmallMatrix.Of(count, count, (j, k) =>
    {
        double sum = 0;
        foreach (SmallMatrix lower in lowers)
            sum += lower[Math.Max(j, k), Math.Min(j, k)];
        return sum;
    });

    // The derivative of each of the plugin's variables in each search coordinate.
    private static SmallMatrix Chain(SearchSpace space, double[] parameters)
    {
        int[] sources = space.Model.Restriction.Sources;
        double[] z = space.ToSearch(parameters);
        return SmallMatrix.Of(space.Size, sources.Length, (i, j) =>
        {
            if (sources[j] != i)
                return 0;
            double derivative = space.Coordinates[i].Derivatives(z[i]).First;
            return space.Model.Plugin.Parameters[j].IsLogScaled ? derivative / parameters[i] : derivative;
        });
    }
}
