using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Properties.Quadrature;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Residuals;

internal sealed partial class RosenblattTransform
{
    /// <summary>
    /// The residuals of some rows, each under the mixture of the states that the rows before it predict.
    /// </summary>
    /// <param name="fitted">A mixture or a hidden Markov model.</param>
    /// <param name="filter">After its run over all rows.</param>
    /// <param name="options">The rows wanted, and the origin of the angle.</param>
    /// <param name="random">Spreads rounded rows over their cells.</param>
    public static RosenblattResiduals OneStepAhead(
        Distribution fitted, StateFilter filter, ResidualOptions options, Random random) =>
        Mixed(fitted, filter.Sample, filter, filter.Predict, options, random);

    // Each row has a law of its own, and every law costs a table, so these are always rough.
    private static RosenblattResiduals WithCovariates(
        Distribution fitted, Sample sample, ResidualOptions options, Random random)
    {
        if (fitted.Unpacked is null)
            return Mixed(fitted, sample, filter: null, (_, weights) => weights.Fill(1), options, random);
        StateFilter filter = StateFilter.After(fitted, sample).Filter;
        return Mixed(fitted, sample, filter, filter.Marginal, options, random);
    }

    private static RosenblattResiduals Mixed(
        Distribution fitted, Sample sample, StateFilter? filter, Action<int, Span<double>> weigh,
        ResidualOptions options, Random random)
    {
        int[] chosen = EvenRows.Distinct(sample.Points, options.MaxRows);
        Sample some = sample.Take(chosen, null);
        IReadOnlyList<Distribution> laws = filter is null ? [fitted] : fitted.Components;
        int[] patterns = laws[0].Model.Designs?.PatternsOf(some.Covariates!) ?? new int[chosen.Length];
        double[] angles = new double[chosen.Length], values = new double[chosen.Length];
        double[] weights = new double[laws.Count], givenRow = new double[laws.Count];
        bool isSound = true, isRandomized = false;
        var states = new RosenblattTransform[laws.Count];
        foreach (int[] rows in Enumerable.Range(0, chosen.Length)
            .GroupBy(row => patterns[row], (_, rows) => rows.ToArray()))
        {
            for (int k = 0; k < states.Length; k++)
            {
                Distribution law = laws[k].Given(some.Covariates, rows[0]);
                states[k] = new RosenblattTransform(law, some, mayBeRough: true, rows, earlier: states[k]);
            }
            foreach (int row in rows)
            {
                weigh(chosen[row], weights);
                for (int k = 0; k < states.Length; k++)
                    givenRow[k] = weights[k] * (filter?.DensityRatios[k * filter.Stride + chosen[row]] ?? 1);
                StateVectors.LinearCombination(1 / Vectors.Sum(givenRow), givenRow, 0, givenRow, givenRow);
                RowCell cell = states[0].CellOf(row);

                // Where in its cell the angle was depends on the state, so one is drawn first.
                (double angle, double middle) = cell.Angle.IsExact
                    ? (cell.Angle.Lower, cell.Angle.Lower)
                    : states[MixtureLaw.Pick(givenRow, random)].DrawAngle(cell, random);
                angles[row] = MixedArc(states, weights, options.Origin, angle);
                values[row] = MixedCdf(states, weights, middle, cell.Value, random);
            }
            isSound &= Array.TrueForAll(states, state => state.IntegratesToOne);
            isRandomized = states[0].IsRandomized;
        }
        isSound &= !double.IsNaN(angles.Sum() + values.Sum());
        return new RosenblattResiduals(angles, values, isRandomized,
            isSound ? [] : [Unreliable(fitted, filter is null ? "its density" : "a state's density")]);
    }

    // A state that yields calms has less of a share in the rows that are kept.
    private static double MixedArc(RosenblattTransform[] states, double[] predicted, double origin, double angle)
    {
        double sum = 0, total = 0;
        for (int k = 0; k < states.Length; k++)
        {
            DensityTable law = states[k].table;
            double from = states[k].InTable(origin), to = states[k].InTable(angle);
            double weight = predicted[k] * Math.Exp(law.LogMass);
            sum += weight > 0 ? weight * (law.Cdf(to) - law.Cdf(from) + (to < from ? 1 : 0)) : 0;
            total += weight;
        }
        return Math.Clamp(sum / total, 0, 1);
    }

    private static double MixedCdf(
        RosenblattTransform[] states, double[] predicted, double angle, Interval value, Random random)
    {
        double[] logs = [.. states.Select((state, k) => Math.Log(predicted[k]) + state.LogKeptDensity(angle))];
        double largest = logs.Max(), place = value.IsExact ? 0 : random.NextDouble(), sum = 0, total = 0;
        for (int k = 0; k < states.Length; k++)
        {
            double weight = double.IsFinite(largest) ? Math.Exp(logs[k] - largest) : predicted[k];
            if (!(weight > 0))
                continue;
            Arc arc = states[k].ArcAt(angle, 0, 0);
            double from = states[k].KeptCdf(arc, value.Lower);
            sum += weight * (value.IsExact ? from : from + (states[k].KeptCdf(arc, value.Upper) - from) * place);
            total += weight;
        }
        return sum / total;
    }

    // A point of the cell, and the middle of the short arc that holds it.
    private (double Angle, double Middle) DrawAngle(RowCell cell, Random random)
    {
        double middle = Choose(cell, random).Middle;
        return (middle + (random.NextDouble() - 0.5) * cell.Angle.Width / ArcsOf(cell).Length, middle);
    }
}
