namespace Cyl.Host.Models.Regimes;

/// <summary>
/// The parameters of a mixture or a chain, taken apart. A mixture is the chain whose next state does not depend on the
/// present one.
/// </summary>
/// <param name="Components">All of the plugin's parameters, for each component.</param>
/// <param name="Mixing">A mixture's weights, or a chain's transition matrix row by row.</param>
internal sealed record RegimeParameters(double[][] Components, double[] Mixing)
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

    /// <summary>The same law as a chain.</summary>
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
        double[] mixing = MixingIn(order);
        for (int row = 0; row < mixing.Length; row += order.Length)
            mixing[row + largest] = mixing[row + Count] /= 2;
        return new RegimeParameters(ComponentsIn(order), mixing);
    }

    /// <summary>The same law with the components in another order.</summary>
    public RegimeParameters Reordered(int[] order) => new(ComponentsIn(order), MixingIn(order));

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

    private double[] MixingIn(int[] order)
    {
        var mixing = new double[IsChain ? order.Length * order.Length : order.Length];
        for (int i = 0; i < mixing.Length; i++)
            mixing[i] = Mixing[(IsChain ? order[i / order.Length] * Count : 0) + order[i % order.Length]];
        return mixing;
    }
}
