using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>Each row of a mixture is shared among the components in proportion to their densities there.</summary>
internal sealed class MixtureFilter(Model component, int count, Sample sample, Design? mixing = null)
    : StateFilter(component, count, sample)
{
    private RegimeParameters current = null!;

    // Where the weights depend on covariates, a column of them for each component.
    private double[]? byRow;

    public override double Run(RegimeParameters regimes)
    {
        current = regimes;
        byRow ??= mixing is null ? null : new double[DensityRatios.Length];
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
        if (byRow is null)
            StateVectors.LinearCombination(current.Mixing[state], ratios, 0, ratios, probabilities);
        else
            StateVectors.Multiply(byRow.AsSpan(state * Stride + start), ratios, probabilities);
    }

    public override void Predict(int row, Span<double> probabilities) => Marginal(row, probabilities);

    public override void Marginal(int row, Span<double> probabilities)
    {
        for (int k = 0; k < Count; k++)
            probabilities[k] = Weight(k, row);
    }

    public override MixingRows MixingRows(int group)
    {
        double[][] counts = new double[Count][], weights = new double[Count][];
        for (int k = 0; k < Count; k++)
        {
            Responsibilities(k, counts[k] = new double[Sample.Count]);
            weights[k] = byRow![(k * Stride)..(k * Stride + Sample.Count)];
        }
        return new MixingRows(counts, weights, mixing!.Matrix(Sample.Covariates!));
    }

    public override int[] MostLikely()
    {
        var states = new int[Sample.Count];
        for (int row = 0; row < states.Length; row++)
        {
            for (int k = 1; k < Count; k++)
            {
                if (Weight(k, row) * DensityRatios[k * Stride + row] > Weight(states[row], row)
                    * DensityRatios[states[row] * Stride + row])
                    states[row] = k;
            }
        }
        return states;
    }

    protected override void Rescale(int start, int rows)
    {
        if (mixing is null)
        {
            StateVectors.Mix(DensityRatios.AsSpan(start), Stride, current.Mixing, rows, LogTerms.AsSpan(start));
            return;
        }
        LogOddsMap.WriteProbabilities(
            current, mixing.Matrix(Sample.Covariates!), start, rows, byRow.AsSpan(start), Stride);
        StateVectors.Mix(DensityRatios.AsSpan(start), byRow.AsSpan(start), Stride, Count, rows, LogTerms.AsSpan(start));
    }

    private double Weight(int k, int row) => byRow?[k * Stride + row] ?? current.Mixing[k];
}
