using Cyl.Host.Models.Regimes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// Weights and transitions with covariates are differentiated in their log odds, each with its constant and then its
/// slopes. This turns such derivatives into those in the model's shares and slopes. A share on an edge gets none.
/// </summary>
internal sealed class LogOddsMap
{
    private readonly RegimeLayout layout;

    // The derivative of each log odds' constant in each share, and its second derivative in that share.
    private readonly SmallMatrix first, second;

    public LogOddsMap(RegimeLayout layout, ReadOnlySpan<double> parameters)
    {
        this.layout = layout;
        (first, second) = (new(layout.ShareCount, layout.ShareCount), new(layout.ShareCount, layout.ShareCount));
        int others = layout.Count - 1, reference = layout.IsChain ? others : 0;
        for (int odds = 0; odds < layout.ShareCount; odds++)
        {
            // The stick is broken for a chain's transitions before its stay, and for a mixture's first weight first.
            (int group, int own) = Math.DivRem(odds, others);
            own += layout.IsChain ? 0 : 1;
            for (int a = 0; a < others; a++)
            {
                double share = layout.SharesIn(parameters, group)[a];
                double OfLog(int j) => share is 0 or 1 || a > j ? 0 : a == j ? 1 / share : -1 / (1 - share);
                first[odds, group * others + a] = OfLog(own) - OfLog(reference);
                second[odds, group * others + a] = OfLog(reference) * OfLog(reference) - OfLog(own) * OfLog(own);
            }
        }
    }

    /// <summary>The place of a log odds' constant among the derivatives. Those of its slopes follow.</summary>
    public static int PlaceOf(RegimeLayout layout, int odds) => layout.FirstShare + odds * (1 + layout.Columns);

    /// <summary>Writes the probabilities of some rows: a column for each entry of the mixing, a stride apart.</summary>
    public static void WriteProbabilities(
        RegimeParameters regimes, double[][] design, int start, int rows, Span<double> columns, int stride)
    {
        for (int entry = 0; entry < regimes.Mixing.Length; entry++)
        {
            Span<double> logs = columns.Slice(entry * stride, rows);
            logs.Fill(Math.Log(regimes.Mixing[entry]));
            for (int c = 0; c < design.Length; c++)
            {
                if (regimes.Slopes?[entry][c] is double slope and not 0)
                    StateVectors.LinearCombination(1, logs, slope, design[c].AsSpan(start, rows), logs);
            }
        }
        var ones = new double[regimes.Count];
        Array.Fill(ones, 1);
        Span<double> unused = stackalloc double[StateVectors.Padded(rows)];
        for (int entry = 0; entry < regimes.Mixing.Length; entry += regimes.Count)
            StateVectors.Mix(columns[(entry * stride)..], stride, ones, rows, unused);
    }

    /// <summary>Converts the scores of so many rows, which are laid out parameter by parameter.</summary>
    public void Convert(Span<double> scores, int rows)
    {
        Span<double> mixing = scores[(layout.FirstShare * rows)..(layout.Size * rows)];
        double[] inOdds = mixing.ToArray();
        mixing[..(layout.ShareCount * rows)].Clear();
        for (int odds = 0; odds < layout.ShareCount; odds++)
        {
            ReadOnlySpan<double> own = inOdds.AsSpan(odds * (1 + layout.Columns) * rows, (1 + layout.Columns) * rows);
            own[rows..].CopyTo(mixing[((layout.ShareCount + odds * layout.Columns) * rows)..]);
            for (int share = 0; share < layout.ShareCount; share++)
            {
                Span<double> target = mixing.Slice(share * rows, rows);
                if (first[odds, share] != 0)
                    StateVectors.LinearCombination(1, target, first[odds, share], own, target);
            }
        }
    }

    /// <summary>Converts a gradient, and a Hessian unless that is empty.</summary>
    public void Convert(Span<double> gradient, Span<double> hessian)
    {
        int size = layout.Size;
        if (!hessian.IsEmpty)
        {
            Convert(hessian, size);
            for (int row = 0; row < size; row++)
                Convert(hessian.Slice(row * size, size), 1);
            for (int entry = 0; entry < second.Entries.Length; entry++)
            {
                (int odds, int share) = Math.DivRem(entry, layout.ShareCount);
                hessian[(layout.FirstShare + share) * (size + 1)] +=
                    gradient[PlaceOf(layout, odds)] * second[odds, share];
            }
        }
        Convert(gradient, 1);
    }
}
