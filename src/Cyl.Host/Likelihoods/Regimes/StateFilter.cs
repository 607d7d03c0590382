using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// What the rows say of their hidden states, at the parameters of the last <see cref="Run"/>. For one thread.
/// </summary>
internal abstract class StateFilter
{
    // The densities of a block stay in the processor's cache until they are rescaled.
    private const int BlockRows = 512;

    protected StateFilter(Model component, int count, Sample sample)
    {
        Sample = sample;
        Count = count;
        Component = RowTerms.Of(component, sample);

        // One cache line more, since columns that lie a multiple of 4 KB apart would evict each other.
        Stride = StateVectors.Padded(sample.Count + 8);
        DensityRatios = new double[count * Stride];
        LogTerms = new double[Stride];
    }

    public Sample Sample { get; }

    /// <summary>The number of states.</summary>
    public int Count { get; }

    /// <summary>The terms that every state shares.</summary>
    public RowTerms Component { get; }

    /// <summary>The same at each state's parameters.</summary>
    public TermsAt[] ComponentTerms { get; private set; } = [];

    /// <summary>Each row's log-likelihood given the rows before it, without its weight.</summary>
    public ReadOnlySpan<double> Terms => LogTerms.AsSpan(0, Sample.Count);

    /// <summary>The distance between two states' columns.</summary>
    public int Stride { get; }

    /// <summary>For each state, its density at each row, divided by the row's predictive density.</summary>
    public double[] DensityRatios { get; }

    protected double[] LogTerms { get; }

    public static StateFilter Of(RegimeModel model, Sample sample) =>
        Of(model.Component, model.Layout.IsChain, model.Layout.Count, sample, model.Mixing);

    /// <summary>One that has been run on a mixture's or a chain's own parameters, with the log-likelihood.</summary>
    public static (StateFilter Filter, double LogLikelihood) After(Distribution fitted, Sample sample)
    {
        StateFilter filter = Of((RegimeModel)fitted.Model.Plugin, sample);
        return (filter, filter.Run(fitted.Unpacked!));
    }

    /// <summary>One that can be run on these regimes of a model's component, which may be fewer than its own.</summary>
    public static StateFilter Of(RegimeModel model, RegimeParameters regimes, Sample sample) =>
        Of(model.Component, regimes.IsChain, regimes.Count, sample, regimes.Slopes is null ? null : model.Mixing);

    /// <summary>
    /// Goes through the rows, and returns their log-likelihood. Only if that is finite does the rest mean anything.
    /// </summary>
    public abstract double Run(RegimeParameters regimes);

    /// <summary>
    /// Writes the probability of a state at each row from <paramref name="start"/> on, given all rows.
    /// </summary>
    public abstract void Smoothed(int state, int start, Span<double> probabilities);

    /// <summary>Writes the probability of each state at a row, given only the rows before it.</summary>
    public abstract void Predict(int row, Span<double> probabilities);

    /// <summary>Writes the probability of each state at a row, given no row's angle or value.</summary>
    public abstract void Marginal(int row, Span<double> probabilities);

    /// <summary>The sum of the rows' terms under their marginal laws.</summary>
    public double MarginalLogLikelihood()
    {
        Span<double> probabilities = stackalloc double[Count];
        double sum = 0;
        for (int row = 0; row < Sample.Count; row++)
        {
            Marginal(row, probabilities);
            double ratio = 0;
            for (int k = 0; k < Count; k++)
                ratio += probabilities[k] * DensityRatios[k * Stride + row];
            sum += Sample.Points.Weight(row) * (LogTerms[row] + Math.Log(ratio));
        }
        return sum;
    }

    /// <summary>
    /// For a filter with covariates: what it knows of a mixture's weights, or of the moves from one state.
    /// </summary>
    public virtual MixingRows MixingRows(int group) => throw new InvalidOperationException("The mixing is constant.");

    /// <summary>The most likely sequence of states.</summary>
    public abstract int[] MostLikely();

    /// <summary>
    /// Writes how many observations of each row a state is expected to have, and returns their total.
    /// </summary>
    public double Responsibilities(int state, Span<double> counts)
    {
        Smoothed(state, 0, counts);
        if (Sample.Points.Weights is { IsEmpty: false } weights)
            StateVectors.Multiply(weights, counts, counts);
        return Vectors.Sum(counts);
    }

    /// <summary>
    /// Fills <see cref="DensityRatios"/> with the states' log-densities, block by block, and has each block rescaled to
    /// ratios.
    /// </summary>
    protected void EvaluateDensities(RegimeParameters regimes)
    {
        ComponentTerms = Array.ConvertAll(regimes.Components, parameters => Component.At(parameters));
        for (int start = 0; start < Sample.Count; start += BlockRows)
        {
            int rows = Math.Min(BlockRows, Sample.Count - start);
            for (int k = 0; k < Count; k++)
                ComponentTerms[k].Values(start, DensityRatios.AsSpan(k * Stride + start, rows));
            Rescale(start, rows);
        }
    }

    protected abstract void Rescale(int start, int rows);

    private static StateFilter Of(Model component, bool isChain, int count, Sample sample, Design? mixing) =>
        (isChain, mixing) switch
        {
            (false, _) => new MixtureFilter(component, count, sample, mixing),
            (_, null) => new ChainFilter(component, count, sample),
            _ => new VaryingChainFilter(component, count, sample, mixing),
        };
}

/// <summary>The rows or steps at which one group of weights or transitions applies, as columns.</summary>
/// <param name="Counts">For each component, how often it is expected to have been chosen, given all rows.</param>
/// <param name="Probabilities">For each component, the model's probability of that.</param>
/// <param name="Design">The covariates.</param>
internal sealed record MixingRows(double[][] Counts, double[][] Probabilities, double[][] Design);
