namespace Cyl.Host.Models.Regimes;

/// <summary>
/// Where the parameters of a mixture or a chain lie in a vector: those of each component in turn, and then the
/// <see cref="StickBreaking"/> of the weights, or of each state's transitions to the other states. What those leave is
/// its probability of staying.
/// </summary>
/// <param name="IsChain">Whether the components are the states of a Markov chain.</param>
/// <param name="Count">The number of components.</param>
/// <param name="Width">The number of parameters of the components' plugin.</param>
/// <param name="Columns">
/// The number of covariates' columns in the mixing. Each log odds has a slope for each, and these come last.
/// </param>
internal sealed record RegimeLayout(bool IsChain, int Count, int Width, int Columns = 0)
{
    public int FirstShare => Count * Width;

    /// <summary>The number of sets of shares: one for a mixture, and one for each state of a chain.</summary>
    public int Groups => IsChain ? Count : 1;

    /// <summary>The number of shares, and of log odds.</summary>
    public int ShareCount => Groups * (Count - 1);

    public int FirstSlope => FirstShare + ShareCount;

    public int Size => FirstSlope + ShareCount * Columns;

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
        return new RegimeParameters(components, mixing, Columns == 0 ? null : Slopes(parameters));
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
        for (int odds = 0; odds < ShareCount && Columns > 0 && regimes.Slopes is { } slopes; odds++)
        {
            (int group, int target) = LogOdds(odds);
            double[] own = slopes[group * Count + target], reference = slopes[group * Count + group];
            for (int column = 0; column < Columns && mixing[group * Count + target] > 0; column++)
                parameters[FirstSlope + odds * Columns + column] = own[column] - reference[column];
        }
        return parameters;
    }

    /// <summary>
    /// The group and the component of one log odds. Its reference is the component with the group's number: a mixture's
    /// first, or the state that is left.
    /// </summary>
    public (int Group, int Target) LogOdds(int index)
    {
        (int group, int other) = Math.DivRem(index, Count - 1);
        return (group, other < group ? other : other + 1);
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

    private double[][] Slopes(ReadOnlySpan<double> parameters)
    {
        var slopes = new double[Groups * Count][];
        Array.Fill(slopes, new double[Columns]);
        for (int odds = 0; odds < ShareCount; odds++)
        {
            (int group, int target) = LogOdds(odds);
            slopes[group * Count + target] = parameters.Slice(FirstSlope + odds * Columns, Columns).ToArray();
        }
        return slopes;
    }
}
