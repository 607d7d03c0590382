namespace Cyl.Host;

/// <summary>The ways to make a start out of another fit. Each takes its choices from the stream that it is given. Safe to share.</summary>
internal sealed class Moves
{
    // A split gives the new part between these shares of the old, and an insertion between those of all rows.
    private const double LeastSplit = 0.15, LargestSplit = 0.65, LeastInserted = 0.02, LargestInserted = 0.3;

    private readonly RowFeatures[] features;
    private readonly double leastShare;

    public Moves(Sample sample, Model component, bool isChain)
    {
        var plain = RowFeatures.Of(sample.Points);
        features = isChain ? [plain, plain, plain.Smoothed(2), plain.Smoothed(10)] : [plain];
        leastShare = Math.Clamp(Collapse.FewestRows(component) / sample.Size, LeastInserted, LargestInserted);
    }

    /// <summary>One more part: cut from one of the others, or laid over all of them.</summary>
    public Allotment Grow(Allotment parent, Random random)
    {
        if (parent.Parts.Length > 1 && random.Next(3) > 0 || random.Next(3) == 0)
            return Split(parent, random.Next(parent.Parts.Length), random);
        double share = leastShare * Math.Pow(LargestInserted / leastShare, random.NextDouble());
        return parent.Insert(Region(parent.Merged().Parts[0], share, random));
    }

    /// <summary>So many parts that owe nothing to the parent's.</summary>
    public Allotment Fresh(Allotment parent, int count, Random random)
    {
        Allotment start = parent.Merged();
        while (start.Parts.Length < count)
        {
            double[] sizes = Array.ConvertAll(start.Parts, part => StateVectors.Total(part.Counts));
            start = Split(start, Array.IndexOf(sizes, sizes.Max()), random);
        }
        return start;
    }

    /// <summary>As many parts as before: one fitted afresh, or one or two merged into the rest and as many grown elsewhere.</summary>
    public Allotment Rearrange(Allotment parent, Random random)
    {
        int count = parent.Parts.Length, kind = random.Next(5);
        if (kind == 0)
            return parent.Refitting(random.Next(count));
        Allotment start = parent.Without(random.Next(count));
        if (kind == 1 && count > 2)
            start = Grow(start.Without(random.Next(count - 1)), random);
        return Grow(start, random);
    }

    private Allotment Split(Allotment parent, int source, Random random) =>
        parent.Split(source, Region(parent.Parts[source], LeastSplit + (LargestSplit - LeastSplit) * random.NextDouble(), random));

    private bool[] Region(Allotment.Part part, double share, Random random) => StateVectors.Total(part.Counts) > 0
        ? features[random.Next(features.Length)].Region(part.Counts, share, random)
        : new bool[part.Counts.Length];
}
