using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>Each row of a mixture is shared among the components in proportion to their densities there.</summary>
internal sealed class MixtureFilter(Model component, int count, Sample sample) : StateFilter(component, count, sample)
{
    private double[] weights = [];

    public override double Run(RegimeParameters regimes)
    {
        weights = regimes.Mixing;
        EvaluateDensities(regimes);
        if (Sample.Points.Weights.IsEmpty)
            return Vectors.Sum(Terms);
        Span<double> total = [0];
        StateVectors.AddDots(1, Terms, Sample.Points.Weights, total);
        return total[0];
    }

    public override void Smoothed(int state, int start, Span<double> probabilities)
    {
        ReadOnlySpan<double> ratios = DensityRatios.AsSpan(state * Stride + start, probabilities.Length);
        StateVectors.LinearCombination(weights[state], ratios, 0, ratios, probabilities);
    }

    public override void Predict(int row, Span<double> probabilities) => weights.CopyTo(probabilities);

    public override int[] MostLikely()
    {
        var states = new int[Sample.Count];
        for (int row = 0; row < states.Length; row++)
        {
            for (int k = 1; k < Count; k++)
            {
                if (weights[k] * DensityRatios[k * Stride + row] > weights[states[row]]
                    * DensityRatios[states[row] * Stride + row])
                    states[row] = k;
            }
        }
        return states;
    }

    protected override void Rescale(int start, int rows) =>
        StateVectors.Mix(DensityRatios.AsSpan(start), Stride, weights, rows, LogTerms.AsSpan(start));
}
