using Cyl.Host.Models;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;

namespace Cyl.Host.Goodness.Regression;

/// <summary>Rows whose laws are alike.</summary>
/// <param name="Rows">Their places in the sample.</param>
/// <param name="Row">The covariates that stand for them.</param>
internal sealed record Stratum(int[] Rows, DesignRow Row);

/// <summary>
/// Divides rows into strata by their linear predictors, always halving the one that varies most. Those of the weights
/// and transitions do not count, since the shares are averaged exactly.
/// </summary>
internal sealed class CovariateStrata
{
    private readonly Sample sample;
    private readonly double[][] predictors;

    private CovariateStrata(Distribution fitted, Sample sample) =>
        (this.sample, predictors) = (sample, [.. Predictors(fitted, sample)]);

    /// <summary>At most so many. If the rows have no more distinct laws, each stratum has just one.</summary>
    public static Stratum[] Of(Distribution fitted, Sample sample, int max) =>
        new CovariateStrata(fitted, sample).Divide(max);

    private static IEnumerable<double[]> Predictors(Distribution fitted, Sample sample)
    {
        Model model = fitted.Model;
        Design[] ofComponents = (model.Component ?? model).Designs?.All ?? [];
        foreach ((string slot, Design design) in model.Specification!.Slots.Where(
            pair => ofComponents.Contains(pair.Value)))
        {
            double[][] matrix = design.Matrix(sample.Covariates!);
            double[] factors = Array.ConvertAll(design.Columns, column =>
                model.Restriction.IndexOf($"{slot}~{column.Name}") is >= 0 and int i
                    ? fitted.Vector[i] / model.Parameters[i].Unit.SizeAt(sample.Scale.ValueSpread)
                    : 0);
            yield return [.. Enumerable.Range(0, sample.Count)
                .Select(row => Enumerable.Range(0, design.LinearCount).Sum(c => factors[c] * matrix[c][row]))];
            for (int c = design.LinearCount; c < design.Width; c++)
            {
                double pull = factors[(design.LinearCount + c) / 2];
                yield return Array.ConvertAll(matrix[c], entry => pull * entry);
            }
        }
    }

    private Stratum[] Divide(int max)
    {
        Group whole = Measure([.. Enumerable.Range(0, sample.Count)]);
        var groups = new PriorityQueue<Group, double>([(whole, 0)]);
        while (groups.Count < max && groups.Peek().Squares > 0)
        {
            Group widest = groups.Dequeue();
            foreach (IGrouping<bool, int> half in widest.Rows.GroupBy(row => predictors[widest.Axis][row] > widest.Cut))
            {
                Group part = Measure([.. half]);
                groups.Enqueue(part, -part.Squares);
            }
        }

        // The strata's means vary less than the rows do. Spreading them out again removes the second-order bias.
        Group[] found = [.. groups.UnorderedItems.Select(entry => entry.Element)];
        double within = found.Sum(group => group.Squares);
        double spread = within > 0 ? 1 / Math.Sqrt(1 - within / whole.Squares) : 1;
        DesignRow centre = MeanOf(whole.Rows);
        DesignRow Spread(DesignRow own) => within == 0
            ? own
            : design => [.. centre(design).Zip(own(design), (mean, entry) => mean + spread * (entry - mean))];
        return Array.ConvertAll(found, group => new Stratum(group.Rows, Spread(MeanOf(group.Rows))));
    }

    private DesignRow MeanOf(int[] rows)
    {
        Dictionary<Design, double[]> means = [];
        return design => means.TryGetValue(design, out double[]? known)
            ? known
            : means[design] = Array.ConvertAll(design.Matrix(sample.Covariates!), column => Mean(rows, column));
    }

    private double Mean(int[] rows, double[] column)
    {
        double sum = 0, weight = 0;
        foreach (int row in rows)
        {
            sum += sample.Points.Weight(row) * (column[row] - column[rows[0]]);
            weight += sample.Points.Weight(row);
        }

        return column[rows[0]] + sum / weight;
    }

    private Group Measure(int[] rows)
    {
        var group = new Group(rows, 0, 0, 0);
        double largest = 0;
        foreach ((int axis, double[] predictor) in predictors.Index())
        {
            double mean = Mean(rows, predictor);
            double squares = rows.Sum(row => sample.Points.Weight(row) * Math.Pow(predictor[row] - mean, 2));

            // Rounding can put the mean of nearly equal numbers at the largest of them.
            squares = rows.Any(row => predictor[row] > mean) && rows.Any(row => predictor[row] <= mean) ? squares : 0;
            group =
                (squares > largest ? new Group(rows, axis, mean, 0) : group) with { Squares = group.Squares + squares };
            largest = Math.Max(largest, squares);
        }

        return group;
    }

    /// <summary>Rows, where to halve them, and their sum of squares over all predictors.</summary>
    private sealed record Group(int[] Rows, int Axis, double Cut, double Squares);
}
