namespace Cyl.Host;

/// <summary>A start for a mixture or a chain: a way to share the rows among components. Its changes leave it as it is.</summary>
/// <param name="Parts">One for each component.</param>
internal sealed record Allotment(Allotment.Part[] Parts)
{
    // A row that no remaining component has a chance at is shared equally.
    private const double Trace = 1e-200;

    /// <summary>The rows as a filter shares them, after a run on these regimes.</summary>
    public static Allotment Of(StateFilter filter, Regimes regimes)
    {
        var parts = new Part[regimes.Count];
        for (int k = 0; k < parts.Length; k++)
        {
            parts[k] = new Part(new double[filter.Sample.Count], regimes.Components[k], IsFitted: true);
            filter.Observed(k, parts[k].Counts);
        }
        return new Allotment(parts);
    }

    /// <summary>All rows in one part.</summary>
    public Allotment Merged()
    {
        var counts = new double[Parts[0].Counts.Length];
        foreach (Part part in Parts)
            StateVectors.Combine(1, counts, 1, part.Counts, counts);
        return new Allotment([new Part(counts, Parts[0].Parameters, IsFitted: false)]);
    }

    /// <summary>A part's rows in a region become a new part.</summary>
    public Allotment Split(int source, bool[] region)
    {
        (Part outside, Part inside) = Cut(Parts[source], region);
        Part[] parts = [.. Parts, inside];
        parts[source] = outside with { IsFitted = false };
        return new Allotment(parts);
    }

    /// <summary>All rows in a region become a new part.</summary>
    public Allotment Insert(bool[] region, bool isSharp = false) =>
        new([.. Array.ConvertAll(Parts, part => Cut(part, region).Outside),
            Cut(Merged().Parts[0], region).Inside with { IsSharp = isSharp }]);

    /// <summary>A part's rows go to the others, by their chances there.</summary>
    public Allotment Without(int dropped)
    {
        Part[] kept = [.. Parts[..dropped], .. Parts[(dropped + 1)..]];
        double[] rest = new Allotment(kept).Merged().Parts[0].Counts, freed = Parts[dropped].Counts;
        return new Allotment(Array.ConvertAll(kept, part =>
        {
            var counts = new double[rest.Length];
            for (int row = 0; row < counts.Length; row++)
                counts[row] = part.Counts[row] + freed[row] * (part.Counts[row] + Trace) / (rest[row] + kept.Length * Trace);
            return part with { Counts = counts };
        }));
    }

    /// <summary>One part is to be fitted afresh, since a component can have several maxima of its own.</summary>
    public Allotment Refitting(int k)
    {
        Part[] parts = [.. Parts];
        parts[k] = parts[k] with { IsFitted = false };
        return new Allotment(parts);
    }

    private static (Part Outside, Part Inside) Cut(Part part, bool[] region)
    {
        double[] outside = new double[region.Length], inside = new double[region.Length];
        for (int row = 0; row < region.Length; row++)
            (region[row] ? inside : outside)[row] = part.Counts[row];
        return (part with { Counts = outside }, new Part(inside, part.Parameters, IsFitted: false));
    }

    /// <summary>One component's rows.</summary>
    /// <param name="Counts">How many observations of each row it has.</param>
    /// <param name="Parameters">All of its plugin's.</param>
    /// <param name="IsFitted">False if the parameters are only those of the part that it came from.</param>
    internal sealed record Part(double[] Counts, double[] Parameters, bool IsFitted)
    {
        /// <summary>Whether its rows were picked for lying close together, so that its fit must keep to them.</summary>
        public bool IsSharp { get; init; }
    }
}
