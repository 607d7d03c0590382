namespace Cyl.Host;

/// <summary>
/// Each row's log-likelihood under one model, whatever was seen of the row. How the rows go together is the <see cref="Problem"/>'s
/// business. Parameters are all of the plugin's, held ones included.
/// </summary>
internal abstract class RowTerms(Model model, Sample sample)
{
    /// <summary>The plugin with nothing held.</summary>
    protected Model Model { get; } = model.Restriction.IsWhole ? model : new Model(model.Loaded);

    protected Sample Sample => sample;

    public static RowTerms Of(Model model, Sample sample) => new PointTerms(model, sample);

    /// <summary>The term of each stored row, without its weight.</summary>
    public abstract double[] Values(ReadOnlySpan<double> parameters);

    /// <summary>The weighted sum of the terms, with as many derivatives as can be had exactly.</summary>
    public abstract ILikelihood Sum();
}
