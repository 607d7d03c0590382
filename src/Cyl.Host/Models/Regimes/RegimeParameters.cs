using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Models.Regimes;

/// <summary>
/// The parameters of a mixture or a chain, taken apart. A mixture is the chain whose next state does not depend on the
/// present one.
/// </summary>
/// <param name="Components">All of the plugin's parameters, for each component.</param>
/// <param name="Mixing">A mixture's weights, or a chain's transition matrix row by row.</param>
/// <param name="Slopes">For each of those probabilities, what each column of covariates adds to its logarithm.</param>
internal sealed record RegimeParameters(double[][] Components, double[] Mixing, double[][]? Slopes = null)
{
    public int Count => Components.Length;

    public bool IsChain => Mixing.Length > Count;

    /// <summary>Null for a mixture.</summary>
    public Transitions? Chain { get; } = Mixing.Length > Components.Length
        ? new Transitions(Mixing, Components.Length)
        : null;

    /// <summary>The weights, or the stationary law; null if a chain has no single one.</summary>
    public double[]? Shares => Chain is null ? Mixing : Chain.Stationary;

    public static RegimeParameters Single(double[] component) => new([component], [1]);

    /// <summary>With the mixing that one row of its design gives, and no slopes.</summary>
    public RegimeParameters Given(double[] row)
    {
        double[] mixing = [.. Mixing.Select((probability, i) => Math.Log(probability) + Vectors.Dot(Slopes![i], row))];
        for (int first = 0; first < mixing.Length; first += Count)
        {
            double total = mixing[first..(first + Count)].Aggregate(Special.LogAddExp);
            for (int i = first; i < first + Count; i++)
                mixing[i] = Math.Exp(mixing[i] - total);
        }
        return new RegimeParameters(Components, mixing);
    }

    /// <summary>The same law as a chain, for a mixture without slopes.</summary>
    public RegimeParameters AsChain()
    {
        if (IsChain)
            return this;
        var matrix = new double[Count * Count];
        for (int i = 0; i < Count; i++)
            Mixing.CopyTo(matrix, i * Count);
        return new RegimeParameters(Components, matrix);
    }

    /// <summary>
    /// The same law with one more component: the last is a copy of the one with the largest share, and takes half of
    /// its share.
    /// </summary>
    public RegimeParameters WithDuplicate()
    {
        double[] shares = Shares ?? Mixing[..Count];
        int largest = ByFallingShare(shares)[0];
        var order = new int[Count + 1];
        for (int k = 0; k < order.Length; k++)
            order[k] = k < Count ? k : largest;
        double[] mixing = EntriesIn(Mixing, order);
        for (int row = 0; row < mixing.Length; row += order.Length)
            mixing[row + largest] = mixing[row + Count] /= 2;
        return new RegimeParameters(ComponentsIn(order), mixing, SlopesIn(order));
    }

    /// <summary>The same law with the components in another order.</summary>
    public RegimeParameters Reordered(int[] order) =>
        new(ComponentsIn(order), EntriesIn(Mixing, order), SlopesIn(order));

    /// <summary>In the order of reports.</summary>
    public RegimeParameters Ordered() => Shares is { } shares ? Reordered(ByFallingShare(shares)) : this;

    // Equal shares keep their order.
    private static int[] ByFallingShare(double[] shares)
    {
        var order = new int[shares.Length];
        for (int k = 0; k < order.Length; k++)
        {
            int place = k;
            for (; place > 0 && shares[order[place - 1]] < shares[k]; place--)
                order[place] = order[place - 1];
            order[place] = k;
        }
        return order;
    }

    private double[][] ComponentsIn(int[] order)
    {
        var components = new double[order.Length][];
        for (int k = 0; k < order.Length; k++)
            components[k] = Components[order[k]];
        return components;
    }

    private double[][]? SlopesIn(int[] order) => Slopes is null ? null : EntriesIn(Slopes, order);

    private T[] EntriesIn<T>(T[] entries, int[] order)
    {
        var moved = new T[IsChain ? order.Length * order.Length : order.Length];
        for (int i = 0; i < moved.Length; i++)
            moved[i] = entries[(IsChain ? order[i / order.Length] * Count : 0) + order[i % order.Length]];
        return moved;
    }
}
