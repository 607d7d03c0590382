using Cyl.Host.Models.Regimes;

namespace Cyl.Host;

/// <summary>One component of a mixture, or one state of a hidden Markov model, at given parameters.</summary>
public sealed record StateSummary
{
    /// <summary>Its parameters, under the names that they have in its own model.</summary>
    public required IReadOnlyDictionary<string, double> Parameters { get; init; }

    /// <summary>
    /// A component's weight, or the share of the time that the chain spends in the state in the long run.
    /// </summary>
    public required double Share { get; init; }

    /// <summary>The probability of each state at the next step; null for a mixture.</summary>
    public IReadOnlyList<double>? Transitions { get; init; }

    /// <summary>The mean length of a stay, in steps; null for a mixture, and for a state that is never left.</summary>
    public double? MeanDwell { get; init; }

    /// <summary>The moments of its rows.</summary>
    public required MomentSummary Summary { get; init; }

    /// <summary>Why the moments may be wrong; empty if they are accurate.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Each state of a distribution; empty unless it is a mixture or a chain.</summary>
    /// <exception cref="InputException">The model is spherical, or the chain has no single stationary law.</exception>
    public static IReadOnlyList<StateSummary> Of(Distribution distribution)
    {
        if (distribution.Model.Plugin is not RegimeModel model
            || distribution.Regimes is not { } regimes)
            return [];
        double[] shares = model.SharesOf(regimes);
        return [.. distribution.Components.Select((component, k) =>
        {
            double[]? transitions = regimes.Chain?.From(k).ToArray();
            var properties = new DistributionProperties(component);
            return new StateSummary
            {
                Parameters = component.Parameters,
                Share = shares[k],
                Transitions = transitions,
                MeanDwell = transitions?[k] < 1 ? 1 / (1 - transitions[k]) : null,
                Summary = properties.Summary(),
                Warnings = [.. properties.Warnings],
            };
        })];
    }
}
