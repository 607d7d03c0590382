using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// The M-step for weights or transitions with covariates: one Newton step of a multinomial logit for each group.
/// </summary>
internal static class SlopeFitter
{
    // The precision of a normal prior on each log odds and on each slope for a standard deviation. It keeps EM from
    // following a separation before the components have settled.
    private const double Ridge = 0.02;

    // A longer step on that scale is beyond the quadratic model.
    private const double MaxStep = 2;

    /// <summary>The mixing and its slopes after a filter's last run, which was on these regimes.</summary>
    public static (double[] Mixing, double[][] Slopes) Step(RegimeParameters regimes, StateFilter filter, Design design)
    {
        int count = regimes.Count, terms = 1 + design.Width;
        double[] mixing = new double[regimes.Mixing.Length];
        var slopes = new double[mixing.Length][];
        for (int first = 0; first < mixing.Length; first += count)
        {
            // Every component has its own constant and slopes, and the prior removes their redundancy.
            double meanLog = regimes.Mixing[first..(first + count)].Average(Math.Log);
            SmallMatrix logits = SmallMatrix.Of(count, terms, (k, c) => c == 0
                ? Math.Log(regimes.Mixing[first + k]) - meanLog
                : (regimes.Slopes?[first + k][c - 1] ?? 0) * design.DeviationOf(c - 1));
            TakeStep(logits, filter.MixingRows(first / count), design);
            double total = Enumerable.Range(0, count).Sum(k => Math.Exp(logits[k, 0]));
            for (int k = 0; k < count; k++)
            {
                mixing[first + k] = Math.Exp(logits[k, 0]) / total;
                slopes[first + k] =
                    [.. Enumerable.Range(0, design.Width).Select(c => logits[k, 1 + c] / design.DeviationOf(c))];
            }
        }
        return (mixing, slopes);
    }

    private static void TakeStep(SmallMatrix logits, MixingRows rows, Design design)
    {
        int terms = logits.Columns, size = logits.Entries.Length, length = rows.Counts[0].Length;
        double[] ones = new double[length], totals = new double[length];
        double[] expected = new double[length], variance = new double[length], work = new double[length];
        Array.Fill(ones, 1);
        foreach (double[] counts in rows.Counts)
            StateVectors.LinearCombination(1, totals, 1, counts, totals);
        double[][] columns = [ones, .. rows.Design];
        double Unit(int c) => c == 0 ? 1 : 1 / design.DeviationOf(c - 1);

        var step = new double[size];
        var information = new SmallMatrix(size, size);
        for (int k = 0; k < logits.Rows; k++)
        {
            StateVectors.Multiply(totals, rows.Probabilities[k], expected);
            StateVectors.LinearCombination(1, rows.Counts[k], -1, expected, work);
            for (int c = 0; c < terms; c++)
                step[k * terms + c] = Unit(c) * Vectors.Dot(work, columns[c]) - Ridge * logits[k, c];
            for (int l = 0; l <= k; l++)
            {
                StateVectors.LinearCombination(k == l ? 1 : 0, ones, -1, rows.Probabilities[l], variance);
                StateVectors.Multiply(expected, variance, variance);
                for (int c = 0; c < terms; c++)
                {
                    StateVectors.Multiply(variance, columns[c], work);
                    for (int d = 0; d < terms; d++)
                    {
                        information[k * terms + c, l * terms + d] =
                            Unit(c) * Unit(d) * Vectors.Dot(work, columns[d]) + (k == l && c == d ? Ridge : 0);
                    }
                }
            }
        }
        if (Cholesky.TrySolve(information.Entries, step))
            StateVectors.LinearCombination(
                1, logits.Entries, Math.Min(1, MaxStep / step.Max(Math.Abs)), step, logits.Entries);
    }
}
