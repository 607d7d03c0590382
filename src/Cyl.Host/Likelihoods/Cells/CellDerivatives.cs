using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Cells;

/// <summary>
/// The derivatives of cells' log-probabilities, by the identities of Fisher and of Louis (1982): a cell's score is the
/// mean of its nodes' scores given the cell, and its Hessian is the mean of their Hessians plus the covariance of their
/// scores.
/// </summary>
/// <param name="integrals">The cells.</param>
/// <param name="size">The number of parameters.</param>
internal sealed class CellDerivatives(CellIntegrals integrals, int size)
{
    // Few enough for the nodes' scores to stay in the cache, and more than any one patch has.
    private const int RunNodes = 512;

    private volatile double[]? scores, hessians;

    /// <summary>That of cell c in parameter j is at <c>c * size + j</c>.</summary>
    public double[] Scores => scores ?? Differentiate(weights: null, [], isByCell: false);

    /// <summary>
    /// That of cell c begins at <c>c * size * size</c>. More expensive than <see cref="AddHessian"/>, but needed only
    /// once.
    /// </summary>
    public double[] Hessians
    {
        get
        {
            if (hessians is { } known)
                return known;
            var each = new double[integrals.LogProbabilities.Length * size * size];
            Differentiate(weights: null, each, isByCell: true);
            return hessians = each;
        }
    }

    /// <summary>Adds the cells' Hessians under these weights.</summary>
    public void AddHessian(double[] weights, Span<double> hessian) => Differentiate(weights, hessian, isByCell: false);

    // Finds the scores, and adds to the Hessians if there are any: one for all cells, or one for each.
    private double[] Differentiate(double[]? weights, Span<double> target, bool isByCell)
    {
        var means = new double[integrals.LogProbabilities.Length * size];
        var run = new Run(size);
        foreach (PatchMasses layer in integrals.Layers)
        {
            Patch[] patches = layer.Layout.Patches;
            for (int first = 0, end; first < patches.Length; first = Math.Max(end, first + 1))
            {
                end = EndOfRun(layer, first, isByCell);
                if (end == first)
                    continue;
                AddScores(layer, first, end, weights, run, means);
                if (!target.IsEmpty)
                    AddSquares(layer, first, end, run,
                        isByCell ? target.Slice(patches[first].Cell * size * size, size * size) : target);
            }
        }
        for (int cell = 0; !target.IsEmpty && cell < integrals.LogProbabilities.Length; cell++)
            SubtractSquare(means.AsSpan(cell * size, size), weights?[cell] ?? 1,
                isByCell ? target[(cell * size * size)..] : target);
        return scores = means;
    }

    private static int EndOfRun(PatchMasses layer, int first, bool isByCell)
    {
        (Patch[] patches, int[] starts) = (layer.Layout.Patches, layer.Layout.Starts);
        int end = first;
        while (end < patches.Length && !layer.IsSplit[end] && starts[end + 1] - starts[first] <= RunNodes
            && (!isByCell || patches[end].Cell == patches[first].Cell))
        {
            end++;
        }
        return end;
    }

    private void AddScores(PatchMasses layer, int first, int end, double[]? weights, Run run, double[] means)
    {
        int[] starts = layer.Layout.Starts;
        int origin = starts[first], count = starts[end] - origin;
        double[] masses = layer.NodeMasses, nodeScores = run.Scores, nodeWeights = run.Weights;
        layer.At.Scores(origin, run.Scratch.AsSpan(0, count), nodeScores.AsSpan(0, count * size));
        for (int patch = first; patch < end; patch++)
        {
            int cell = layer.Layout.Patches[patch].Cell;
            int from = starts[patch] - origin;
            int length = starts[patch + 1] - starts[patch];
            double share = integrals.ShareOf(layer, patch), weight = share * (weights?[cell] ?? 1);
            for (int i = from; i < from + length; i++)
            {
                nodeWeights[i] = weight * masses[origin + i];

                // A node without mass may have no finite score.
                for (int j = 0; share * masses[origin + i] == 0 && j < size; j++)
                    nodeScores[j * count + i] = 0;
            }
            for (int j = 0; j < size; j++)
                means[cell * size + j] += share
                    * Vectors.Dot(masses.AsSpan(origin + from, length), nodeScores.AsSpan(j * count + from, length));
        }
    }

    private void AddSquares(PatchMasses layer, int first, int end, Run run, Span<double> hessian)
    {
        int origin = layer.Layout.Starts[first], count = layer.Layout.Starts[end] - origin;
        double[] weighted = run.Scratch, nodeScores = run.Scores, weights = run.Weights;
        layer.At.AddWeighted(origin, weights.AsSpan(0, count), run.UnusedGradient, hessian);
        for (int j = 0; j < size; j++)
        {
            for (int i = 0; i < count; i++)
                weighted[i] = weights[i] * nodeScores[j * count + i];
            for (int k = 0; k <= j; k++)
            {
                double product = Vectors.Dot(weighted.AsSpan(0, count), nodeScores.AsSpan(k * count, count));
                hessian[j * size + k] += product;
                hessian[k * size + j] += k == j ? 0 : product;
            }
        }
    }

    private void SubtractSquare(ReadOnlySpan<double> mean, double weight, Span<double> hessian)
    {
        for (int j = 0; j < size && weight != 0; j++)
        {
            for (int k = 0; k < size; k++)
                hessian[j * size + k] -= weight * mean[j] * mean[k];
        }
    }

    /// <summary>Room for one run of nodes.</summary>
    private sealed class Run(int size)
    {
        public readonly double[] Scores = new double[RunNodes * size];
        public readonly double[] Weights = new double[RunNodes];
        public readonly double[] Scratch = new double[RunNodes];
        public readonly double[] UnusedGradient = new double[size];
    }
}
