namespace Cyl.Host.Models.Regimes;

/// <summary>
/// A mixture's likelihood has its masses at zero only in Σ wₖzₖ and in each wₖ(1 − zₖ), so no rows can tell to which
/// component a zero belongs. Of all the equally good fits, the one with equal masses is taken.
/// </summary>
internal static class SharedZero
{
    /// <summary>Covariates on the weights or the masses tell the components apart, as a chain's order does.</summary>
    public static bool AppliesTo(Model model) =>
        model is { HasZeroMass: true, Plugin: RegimeModel { Layout.IsChain: false, Mixing: null } mixture }
            && !mixture.Component.Parameters.Any(
                own => own.Name.StartsWith(ZeroMassModel.Zero + "~", StringComparison.Ordinal));

    /// <summary>The model with its masses tied, unless a held mass or weight identifies them.</summary>
    public static Model Tied(Model model)
    {
        if (!AppliesTo(model))
            return model;
        var mixture = (RegimeModel)model.Plugin;
        string[] masses = Masses(mixture);
        bool areFree = masses.Concat(mixture.Parameters.Skip(mixture.Layout.FirstShare).Select(share => share.Name))
            .All(name => model.Restriction.IndexOf(name) >= 0);
        return areFree ? model.With([.. masses[1..].Select(later => Constraint.Tie(later, masses[0]))]) : model;
    }

    /// <summary>Whether <see cref="Tied"/> has tied them.</summary>
    public static bool IsIn(Model model) => AppliesTo(model)
        && Masses((RegimeModel)model.Plugin).Select(model.SourceOf).Distinct().ToArray() is [>= 0];

    /// <summary>The same law with equal masses.</summary>
    public static RegimeParameters Pooled(RegimeModel mixture, RegimeParameters regimes)
    {
        int place = mixture.Component.Plugin.Parameters.ToList().FindIndex(own => own.Name == ZeroMassModel.Zero);
        double[] weights = [.. regimes.Mixing.Zip(regimes.Components, (weight, own) => weight * (1 - own[place]))];
        double zero = regimes.Mixing.Zip(regimes.Components, (weight, own) => weight * own[place]).Sum();
        return new RegimeParameters(
            Array.ConvertAll(regimes.Components, own => (double[])[.. own[..place], zero, .. own[(place + 1)..]]),
            Array.ConvertAll(weights, weight => weight / (1 - zero)));
    }

    private static string[] Masses(RegimeModel mixture) =>
        [.. Enumerable.Range(0, mixture.Layout.Count).Select(k => mixture.NameIn(k, ZeroMassModel.Zero))];
}
