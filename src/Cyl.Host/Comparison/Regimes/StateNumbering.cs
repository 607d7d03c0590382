using Cyl.Host.Fitting;
using Cyl.Host.Models.Regimes;

namespace Cyl.Host.Comparison.Regimes;

/// <summary>Numbers a fit's components or states by their mean values.</summary>
internal static class StateNumbering
{
    // Where there is no mean, so many draws give the median.
    private const int Draws = 2001;

    /// <summary>The same fit in that order, unless a held parameter or a formula fixes the places.</summary>
    public static Fit ByValue(Fit fit, FitSettings settings)
    {
        if (!fit.IsRanked || fit.Model.Plugin is not RegimeModel regimes)
            return fit;

        return settings.Try(fit.Model, _ =>
        {
            Distribution fitted = fit.Distribution;
            double[] sizes = [.. fitted.Components.Select(SizeOf)];
            int[] order = [.. Enumerable.Range(0, sizes.Length).OrderBy(k => sizes[k])];
            double[] all = regimes.Layout.Pack(fitted.Unpacked!.Reordered(order));
            double[] free = fit.Model.Restriction.Reduce(all);
            bool keepsHeld = fit.Model.Restriction.Expand(free).SequenceEqual(all);
            bool isAllowed = fit.Model.Parameters.Zip(free).All(pair => pair.First.Allows(pair.Second));
            return keepsHeld && isAllowed && !order.SequenceEqual(order.Order()) ? fit with { Parameters = free } : fit;
        }) ?? fit;
    }

    private static double SizeOf(Distribution law) =>
        (law.Model.SphereDimension is null ? new DistributionProperties(law).Moment(1, 0).Cos : null) is double mean
            && !double.IsNaN(mean)
            ? mean
            : law.Simulate(Draws).Values.ToArray().Order().ElementAt(Draws / 2);
}
