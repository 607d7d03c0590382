using Cyl.Reports.Drawing;

namespace Cyl.Reports.Figures;

/// <summary>The distinct numbers of a column in order, with their weights.</summary>
internal sealed class Tally
{
    private readonly double[] levels, below;

    public Tally(ReadOnlySpan<double> column, ReadOnlySpan<double> weights)
    {
        double[] sorted = column.ToArray(), sums = new double[sorted.Length + 1];
        double[]? sortedWeights = weights.IsEmpty ? null : weights.ToArray();
        Array.Sort(sorted, sortedWeights);
        int count = 0;
        for (int row = 0; row < sorted.Length; row++)
        {
            if (count == 0 || sorted[row] != sorted[count - 1])
                (sorted[count], sums[count + 1], count) = (sorted[row], sums[count], count + 1);
            sums[count] += sortedWeights?[row] ?? 1;
        }
        (levels, below) = (sorted[..count], sums[..(count + 1)]);
        Step = count is > 1 and < 20_000 && count < 0.6 * Total ? FindStep() : 0;
    }

    public double Total => below[^1];

    public double Lowest => levels[0];

    public double Highest => levels[^1];

    /// <summary>The step that the numbers are rounded to; 0 if they hardly repeat.</summary>
    public double Step { get; }

    /// <summary>The most frequent number.</summary>
    public double Mode => levels[Enumerable.Range(0, levels.Length).MaxBy(Weight)];

    public double Quantile(double share) => levels[Math.Clamp(Search(below, share * Total) - 1, 0, levels.Length - 1)];

    /// <summary>The weight from one number up to, but without, another.</summary>
    public double Between(double from, double to) => below[Search(levels, to)] - below[Search(levels, from)];

    /// <summary>
    /// The edges of about so many bins along a scale. For rounded numbers they fall midway between the recorded ones:
    /// otherwise bins would hold unequal numbers of steps, and show stripes that are not in the data.
    /// </summary>
    public double[] Edges(Scale scale, int bins)
    {
        double[] even = scale.Grid(bins + 1);
        if (Step == 0)
        {
            // Round edges, if some give nearly as many bins.
            Tick[]? round = scale.IsLog
                ? null
                : Scale.RoundTicks(scale.Low, scale.High, (_, _) => "", finer: 10)
                    .MinBy(ticks => Math.Abs(ticks.Length - bins));
            return round is null || Math.Abs(round.Length - bins) > 0.3 * bins ? even
                : [.. round.Select(tick => tick.Value).Prepend(2 * round[0].Value - round[1].Value)
                    .Append(2 * round[^1].Value - round[^2].Value)];
        }
        if (!scale.IsLog && (scale.High - scale.Low) / bins is var wanted && wanted < 50 * Step)
        {
            double width = Step * Math.Max(1, Math.Round(wanted / Step)), first = Lowest - Step / 2;
            first -= width * Math.Ceiling((first - scale.Low) / width);
            even = [.. Enumerable.Range(0, (int)Math.Ceiling((scale.High - first) / width) + 1)
                .Select(i => first + i * width)];
        }
        return [.. even.Select(Snap).Select(edge => Math.Clamp(edge, scale.Low, scale.High)).Prepend(scale.Low)
            .Append(scale.High).Distinct().Order()];
    }

    /// <summary>The index of the first element that is not below a number.</summary>
    public static int Search(double[] sorted, double number)
    {
        int found = Array.BinarySearch(sorted, number);
        return found >= 0 ? found : ~found;
    }

    private double Weight(int level) => below[level + 1] - below[level];

    private double Snap(double edge)
    {
        int next = Search(levels, edge);
        double before = next > 0 ? levels[next - 1] : double.NegativeInfinity,
            after = next < levels.Length ? levels[next] : double.PositiveInfinity;
        return after - before <= 3.5 * Step
            ? before + (after - before) / 2
            : Math.Clamp(edge, before + Step / 2, after - Step / 2);
    }

    // Rare numbers are ignored, since a few rows with more digits do not undo the rounding of the rest.
    private double FindStep()
    {
        double typical =
            Enumerable.Range(0, levels.Length).Sum(level => Weight(level) * Math.Log(Weight(level))) / Total;
        double[] common = [.. levels.Where((_, level) => Weight(level) >= 0.15 * Math.Exp(typical))];
        double[] gaps = [.. (common.Length > 3 ? common.Zip(common.Skip(1)) : levels.Zip(levels.Skip(1)))
            .Select(pair => pair.Second - pair.First).Order()];
        double median = gaps[(gaps.Length - 1) / 2];
        return gaps.Where(gap => gap > 0.7 * median && gap < 1.4 * median).Average();
    }
}
