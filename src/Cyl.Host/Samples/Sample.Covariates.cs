namespace Cyl.Host.Samples;

// The forms of a sample that a model with covariates needs.
internal sealed partial class Sample
{
    private Dictionary<ICovariatePatterns, ByPattern>? splitByPattern, pooledByPattern;

    /// <summary>Null if none were read, and once ties have been collapsed without regard to them.</summary>
    public Covariates? Covariates { get; }

    /// <summary>For a chain whose transitions depend on the covariates.</summary>
    public ChainSteps Steps => field ??= new ChainSteps(this);

    public Sample WithCovariates(Covariates? covariates) =>
        covariates == Covariates ? this : new(Points, Order, Cells, covariates, Threads, this);

    /// <summary>The same rows, of which only those with the same covariates share a cell.</summary>
    public Sample CellsByPattern(ICovariatePatterns? model) => model is null || Cells is null
        ? this
        : Remembered(ref splitByPattern, model, patterns =>
            new(Points, Order, Cells.Within(patterns), Covariates, Threads, this));

    /// <summary>As <see cref="Pooled"/>, but rows are tied only if a model's covariates are the same too.</summary>
    public Sample PooledByPattern(ICovariatePatterns? model)
    {
        if (model is null)
            return Pooled;
        if (Cells is null && Pooled == this)
            return this;
        return Remembered(ref pooledByPattern, model, patterns =>
            Ties.Collapse(CellsByPattern(model), Cells is null ? patterns : null));
    }

    // Models with the same patterns share one sample, since its cells' quadrature nodes take tens of megabytes.
    private Sample Remembered(
        ref Dictionary<ICovariatePatterns, ByPattern>? known, ICovariatePatterns model, Func<int[], Sample> make)
    {
        lock (pooled)
        {
            known ??= [];
            if (known.TryGetValue(model, out ByPattern? found))
                return found.Sample;
            int[] patterns = model.PatternsOf(Covariates!);
            found = known.Values.FirstOrDefault(other => other.Patterns.AsSpan().SequenceEqual(patterns));
            return (known[model] = found ?? new ByPattern(patterns, make(patterns))).Sample;
        }
    }

    private sealed record ByPattern(int[] Patterns, Sample Sample);
}
