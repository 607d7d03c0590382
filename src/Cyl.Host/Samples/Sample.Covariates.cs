namespace Cyl.Host.Samples;

// The forms of a sample that a model with covariates needs.
internal sealed partial class Sample
{
    private Dictionary<ICovariatePatterns, Sample>? splitByPattern, pooledByPattern;

    /// <summary>Null if none were read, and once ties have been collapsed without regard to them.</summary>
    public Covariates? Covariates { get; }

    /// <summary>For a chain whose transitions depend on the covariates.</summary>
    public ChainSteps Steps => field ??= new ChainSteps(this);

    public Sample WithCovariates(Covariates? covariates) =>
        covariates == Covariates ? this : new(Points, Order, Cells, covariates, Threads, this);

    /// <summary>The same rows, of which only those with the same covariates share a cell.</summary>
    public Sample CellsByPattern(ICovariatePatterns? model) => model is null || Cells is null
        ? this
        : Remembered(ref splitByPattern, model, () =>
            new(Points, Order, Cells.Within(model.PatternsOf(Covariates!)), Covariates, Threads, this));

    /// <summary>As <see cref="Pooled"/>, but rows are tied only if a model's covariates are the same too.</summary>
    public Sample PooledByPattern(ICovariatePatterns? model)
    {
        if (model is null)
            return Pooled;
        return Remembered(ref pooledByPattern, model, () => Cells is null && Pooled == this
            ? this
            : Ties.Collapse(CellsByPattern(model), Cells is null ? model.PatternsOf(Covariates!) : null));
    }

    private Sample Remembered(
        ref Dictionary<ICovariatePatterns, Sample>? known, ICovariatePatterns model, Func<Sample> make)
    {
        lock (pooled)
        {
            known ??= [];
            return known.TryGetValue(model, out Sample? found) ? found : known[model] = make();
        }
    }
}
