using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>Starts from ways of splitting the rows, by sector and by size, with moment estimates for each part.</summary>
internal static class MixtureStarts
{
    public static IEnumerable<double[]> Of(Observations data, int components)
    {
        double centre = new SkewedPowerStarts(data).MeanDirection;
        double[] turn = Ranks(data, row => Circle.Wrap(data.Angles[row] - centre)), size = Ranks(data, row => data.Values[row]);
        double[] compass = [.. data.Angles.ToArray().Select(angle => Circle.Wrap(angle - centre) / (2 * Math.PI) + 0.5)];
        int Part(double place, int parts) => Math.Min((int)(place % 1 * parts), parts - 1);

        List<Func<int, int>> splits = [row => Part(size[row], components)];
        foreach (double shift in (double[])[0, 0.25, 0.5, 0.75])
        {
            // Sectors of equal count, then of equal width.
            splits.Add(row => Part(turn[row] + shift / components, components));
            splits.Add(row => Part(compass[row] + shift / components, components));
        }
        for (int step = 0; step < 6; step++)
        {
            // A narrow regime, on top of one or two broad ones.
            double shift = step / 6.0;
            splits.Add(row => (turn[row] + shift) % 1 < 0.2 && size[row] > 0.4 ? 0 : 1 + Part(turn[row] + shift + 0.9, components - 1));
            if (components > 2)
                splits.Add(row => Part(turn[row] + shift, 2) == 0 ? 0 : 1 + Part(size[row], 2));
        }
        splits.Add(row => size[row] < 0.15 ? 0 : 1 + Part(turn[row], components - 1));
        splits.Add(row => size[row] > 0.85 ? 0 : 1 + Part(turn[row], components - 1));
        return splits.Select(split => Start(data, components, split));
    }

    // Each row's place in an order, from 0 to 1 by weight.
    private static double[] Ranks(Observations data, Func<int, double> key)
    {
        var ranks = new double[data.Count];
        double passed = 0;
        foreach (int row in Enumerable.Range(0, data.Count).OrderBy(key))
            (ranks[row], passed) = ((passed + data.Weight(row) / 2) / data.TotalWeight, passed + data.Weight(row));
        return ranks;
    }

    private static double[] Start(Observations data, int components, Func<int, int> split)
    {
        List<double> start = [];
        var weights = new double[components];
        var counts = new double[data.Count];
        for (int k = 0; k < components; k++)
        {
            // Every row counts a little in every part, so that no part is empty or all tied.
            for (int row = 0; row < counts.Length; row++)
                counts[row] = data.Weight(row) * (split(row) == k ? 50 : 1);
            var part = Observations.OnCircle(data.Angles, data.Values, counts);
            var moments = new SkewedPowerStarts(part);
            (double beta, double mu, double kappa) = moments.ForPower(moments.WeibullShape);
            start.AddRange(moments.WeibullShape, beta, mu, kappa, 0);
            weights[k] = part.TotalWeight / ((49 + components) * data.TotalWeight);
        }
        return [.. start, .. Mixture.Shares(weights)];
    }
}
