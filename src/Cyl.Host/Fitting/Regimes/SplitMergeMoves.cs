using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// Makes a start out of another fit, by splitting, inserting and merging components, as in split-and-merge EM
/// (Ueda, Nakano, Ghahramani and Hinton 2000). Each move takes its choices from the given stream. Safe to share.
/// </summary>
internal sealed class SplitMergeMoves
{
    // A split gives the new component between these shares of the old one's rows.
    private const double MinSplit = 0.15, MaxSplit = 0.65;

    // An insertion gives it between these shares of all rows.
    private const double MinInserted = 0.02, MaxInserted = 0.3;

    // Where the mixing has covariates, one split in so many goes by one of those.
    private const int CovariateSplitEvery = 5;

    private readonly RowFeatures[] features;
    private readonly double minShare;

    // The columns that the weights or transitions depend on.
    private readonly double[][] design;

    public SplitMergeMoves(Sample sample, RegimeModel model)
    {
        var plain = RowFeatures.Of(sample.Points);
        features = model.Layout.IsChain ? [plain, plain, plain.Smoothed(2), plain.Smoothed(10)] : [plain];
        design = model.Mixing?.Matrix(sample.Covariates!) ?? [];
        minShare = Math.Clamp(DegenerateComponents.MinRows(model.Component) / sample.Size, MinInserted, MaxInserted);
    }

    /// <summary>One more component: split from one of the others, or inserted across all of them.</summary>
    public Responsibilities Add(Responsibilities fit, Random random)
    {
        bool splits = (fit.Components.Length > 1 && random.Next(3) > 0) || random.Next(3) == 0;
        if (splits)
            return Split(fit, random.Next(fit.Components.Length), random);
        double share = minShare * Math.Pow(MaxInserted / minShare, random.NextDouble());
        return fit.Insert(Region(fit.Merged(), share, random));
    }

    /// <summary>
    /// One more component on the highest or the lowest values. A few rows far out in a tail often need one, and a
    /// region in ranks seldom holds them alone.
    /// </summary>
    public Responsibilities AddOnTail(Responsibilities fit, bool isUpper) =>
        fit.Insert(features[0].Tail(minShare, isUpper));

    /// <summary>So many components that owe nothing to the fit's, each split from the largest so far.</summary>
    public Responsibilities Partition(Responsibilities fit, int count, Random random)
    {
        var start = new Responsibilities([fit.Merged()]);
        while (start.Components.Length < count)
        {
            double[] sizes = Array.ConvertAll(start.Components, component => component.Size);
            start = Split(start, Array.IndexOf(sizes, sizes.Max()), random);
        }
        return start;
    }

    /// <summary>
    /// As many components as before: one is fitted anew, or one or two are merged into the rest and as many are added.
    /// </summary>
    public Responsibilities Rearrange(Responsibilities fit, Random random)
    {
        int count = fit.Components.Length, kind = random.Next(5);
        if (kind == 0)
            return fit.Refitting(random.Next(count));
        Responsibilities start = fit.Without(random.Next(count));
        if (kind == 1 && count > 2)
            start = Add(start.Without(random.Next(count - 1)), random);
        return Add(start, random);
    }

    private Responsibilities Split(Responsibilities fit, int source, Random random)
    {
        double share = MinSplit + (MaxSplit - MinSplit) * random.NextDouble();

        // A covariate can reveal a component that the rows alone do not.
        if (design.Length > 0 && random.Next(CovariateSplitEvery) == 0)
        {
            double[] column = design[random.Next(design.Length)];
            double cut = column[random.Next(column.Length)];
            return fit.Split(source, Array.ConvertAll(column, x => cut < 0 ? x <= cut : x >= cut));
        }
        return fit.Split(source, Region(fit.Components[source], share, random));
    }

    private bool[] Region(Responsibilities.Component component, double share, Random random) => component.Size > 0
        ? features[random.Next(features.Length)].Region(component.Counts, share, random)
        : new bool[component.Counts.Length];
}
