namespace Cyl.Host.Models.Regimes;

/// <summary>
/// Where the parameters of a mixture or a chain lie in a vector: those of each component in turn, and then the
/// <see cref="StickBreaking"/> of the weights, or of each state's transitions to the other states. What those leave is
/// its probability of staying.
/// </summary>
/// <param name="IsChain">Whether the components are the states of a Markov chain.</param>
/// <param name="Count">The number of components.</param>
/// <param name="Width">The number of parameters of the components' plugin.</param>
internal sealed record RegimeLayout(bool IsChain, int Count, int Width)
{
    public int FirstShare => Count * Width;

    /// <summary>The number of sets of shares: one for a mixture, and one for each state of a chain.</summary>
    public int Groups => IsChain ? Count : 1;

    public int Size => StartOf(Groups);

    /// <summary>The place of a group's first share.</summary>
    public int StartOf(int group) => FirstShare + group * (Count - 1);

    public ReadOnlySpan<double> SharesIn(ReadOnlySpan<double> parameters, int group) =>
        parameters.Slice(StartOf(group), Count - 1);

    public RegimeParameters Unpack(ReadOnlySpan<double> parameters)
    {
        var components = new double[Count][];
        for (int k = 0; k < Count; k++)
            components[k] = parameters.Slice(k * Width, Width).ToArray();
        var mixing = new double[Groups * Count];
        for (int group = 0; group < Groups; group++)
        {
            double[] probabilities = StickBreaking.Probabilities(SharesIn(parameters, group));
            for (int j = 0; j < Count; j++)
                mixing[group * Count + Target(group, j)] = probabilities[j];
        }
        return new RegimeParameters(components, mixing);
    }

    public double[] Pack(RegimeParameters regimes)
    {
        double[] parameters = new double[Size], probabilities = new double[Count];
        for (int k = 0; k < Count; k++)
            regimes.Components[k].CopyTo(parameters, k * Width);
        double[] mixing = IsChain ? regimes.AsChain().Mixing : regimes.Mixing;
        for (int group = 0; group < Groups; group++)
        {
            for (int j = 0; j < Count; j++)
                probabilities[j] = mixing[group * Count + Target(group, j)];
            StickBreaking.Shares(
                probabilities, parameters.AsSpan(StartOf(group), Count - 1), ofNothing: IsChain ? 0 : 1);
        }
        return parameters;
    }

    /// <summary>The component that the j-th probability of a group leads to.</summary>
    public int Target(int group, int j)
    {
        if (!IsChain || j < group)
            return j;
        return j == Count - 1 ? group : j + 1;
    }

    /// <summary>
    /// Turns derivatives in the probabilities, all but the last of each group, into derivatives in the shares.
    /// </summary>
    public void ToShares(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        for (int group = 0; group < Groups; group++)
            StickBreaking.ToShares(SharesIn(parameters, group), StartOf(group), gradient, hessian);
    }

    /// <summary>The same for the scores of so many rows, laid out parameter by parameter.</summary>
    public void ToShares(ReadOnlySpan<double> parameters, Span<double> scores, int rows)
    {
        for (int group = 0; group < Groups; group++)
            StickBreaking.ToShares(SharesIn(parameters, group), scores[(StartOf(group) * rows)..], rows, rows);
    }
}
