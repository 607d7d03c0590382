using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>A start for a mixture or a chain: each row's share in each component. Immutable.</summary>
/// <param name="Components">One for each component.</param>
internal sealed record Responsibilities(Responsibilities.Component[] Components)
{
    // Added to every count, so that a row for which no remaining component is responsible is shared equally.
    private const double Tiny = 1e-200;

    /// <summary>The posterior probabilities of the components; null if the rows have no likelihood there.</summary>
    public static Responsibilities? Under(RegimeParameters regimes, StateFilter filter)
    {
        if (!double.IsFinite(filter.Run(regimes)))
            return null;
        var components = new Component[regimes.Count];
        for (int k = 0; k < components.Length; k++)
        {
            components[k] = new Component(new double[filter.Sample.Count], regimes.Components[k], IsFitted: true);
            filter.Responsibilities(k, components[k].Counts);
        }
        return new Responsibilities(components);
    }

    /// <summary>All rows in one component.</summary>
    public Component Merged()
    {
        var counts = new double[Components[0].Counts.Length];
        foreach (Component component in Components)
            StateVectors.LinearCombination(1, counts, 1, component.Counts, counts);
        return new Component(counts, Components[0].Parameters, IsFitted: false);
    }

    /// <summary>One component's rows in a region become a new component.</summary>
    public Responsibilities Split(int source, bool[] region)
    {
        (Component outside, Component inside) = Cut(Components[source], region);
        Component[] components = [.. Components, inside];
        components[source] = outside with { IsFitted = false };
        return new Responsibilities(components);
    }

    /// <summary>All rows in a region become a new component.</summary>
    public Responsibilities Insert(bool[] region, bool isCluster = false)
    {
        Component inserted = Cut(Merged(), region).Inside with { IsCluster = isCluster };
        return new([.. Array.ConvertAll(Components, component => Cut(component, region).Outside), inserted]);
    }

    /// <summary>One component's rows go to the others, in proportion to their responsibilities.</summary>
    public Responsibilities Without(int dropped)
    {
        Component[] kept = [.. Components[..dropped], .. Components[(dropped + 1)..]];
        double[] rest = new Responsibilities(kept).Merged().Counts, freed = Components[dropped].Counts;
        return new Responsibilities(Array.ConvertAll(kept, component =>
        {
            double[] counts = [.. component.Counts];
            for (int row = 0; row < counts.Length; row++)
                counts[row] += freed[row] * (counts[row] + Tiny) / (rest[row] + kept.Length * Tiny);
            return component with { Counts = counts };
        }));
    }

    /// <summary>One component is to be fitted anew, since its own likelihood can have several maxima.</summary>
    public Responsibilities Refitting(int k)
    {
        Component[] components = [.. Components];
        components[k] = components[k] with { IsFitted = false };
        return new Responsibilities(components);
    }

    private static (Component Outside, Component Inside) Cut(Component whole, bool[] region)
    {
        double[] outside = new double[region.Length], inside = new double[region.Length];
        for (int row = 0; row < region.Length; row++)
            (region[row] ? inside : outside)[row] = whole.Counts[row];
        return (whole with { Counts = outside }, new Component(inside, whole.Parameters, IsFitted: false));
    }

    /// <summary>One component's rows.</summary>
    /// <param name="Counts">How many observations of each row it has.</param>
    /// <param name="Parameters">All of its plugin's.</param>
    /// <param name="IsFitted">False if the parameters are only those of the component that it came from.</param>
    internal sealed record Component(double[] Counts, double[] Parameters, bool IsFitted)
    {
        /// <summary>Whether its rows were picked for lying close together, so that its fit must keep to them.</summary>
        public bool IsCluster { get; init; }

        /// <summary>Its expected number of observations.</summary>
        public double Size => Vectors.Sum(Counts);
    }
}
