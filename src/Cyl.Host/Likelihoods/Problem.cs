namespace Cyl.Host;

/// <summary>
/// A model and a sample, and how the rows go together. The optimizer, the bootstrap and cross-validation know rows only through it.
/// </summary>
internal abstract class Problem(Model model, Sample sample)
{
    /// <summary>The most rows that a <see cref="ScoreReader"/> is given at once.</summary>
    public const int LongestRun = 1024;

    /// <summary>With any held parameters.</summary>
    public Model Model => model;

    /// <summary>The rows, in their order.</summary>
    public Sample Sample => sample;

    /// <summary>The number of observations.</summary>
    public double Size => sample.Size;

    /// <summary>The number of terms in one evaluation of the likelihood, which is what it costs.</summary>
    public abstract int TermCount { get; }

    /// <summary>What the plugin is shown when it is asked for starts, limits or objections.</summary>
    public abstract Observations Points { get; }

    public abstract SampleScale Scale { get; }

    public static Problem Of(Model model, Sample sample) =>
        model.Plugin is RegimeModel { Layout.IsChain: true } chain
            ? new ChainProblem(model, sample, chain)
            : new IndependentProblem(model, sample);

    public static Problem Of(Model model, Observations rows) => Of(model, new Sample(rows));

    /// <summary>The same rows under the same plugin with other parameters held.</summary>
    public abstract Problem With(Model restricted);

    /// <summary>The log-likelihood in all of the plugin's parameters. Each call gives a new one, for one thread.</summary>
    public abstract ILikelihood Likelihood();

    /// <summary>What each row of <see cref="Sample"/> adds to the log-likelihood at these free parameters, without its weight.</summary>
    public abstract double[] Contributions(double[] parameters);

    /// <summary>Hands every row's term and its derivatives to a reader, a run at a time, so that none need be kept.</summary>
    /// <param name="parameters">The free parameters.</param>
    /// <param name="cuts">From 0 to the number of rows. Parts between them may be read at once, but the runs of each come in order.</param>
    /// <param name="read">Takes the runs, none of which crosses a cut.</param>
    /// <param name="cancellation">Stops the pass.</param>
    public abstract void Scores(double[] parameters, int[] cuts, ScoreReader read, CancellationToken cancellation);

    /// <summary>A smaller version for the global search, of about this many terms; itself if it has not many more.</summary>
    public abstract Problem Reduced(int terms);

    /// <summary>Draws resamples of the rows, with neighbours kept together in blocks. The function may be called concurrently.</summary>
    public abstract Func<Random, Sample> Resampler(int blockLength);

    /// <summary>Cuts the rows into contiguous folds. The function gives one of them, and may be called concurrently.</summary>
    public abstract Func<int, Fold> Folds(int count);

    /// <summary>A sample like this one from a member of the model, recorded as stated.</summary>
    /// <exception cref="InputException">The sampler is wrong, or nearly every draw is a calm.</exception>
    public abstract Sample Simulate(Distribution truth, Recording recording, Random random);
}

/// <summary>Takes the unweighted terms and scores of a run of rows, as <see cref="TermsAt.Scores"/> writes them.</summary>
internal delegate void ScoreReader(int part, int start, ReadOnlySpan<double> terms, ReadOnlySpan<double> scores);

/// <summary>One fold of a cross-validation.</summary>
/// <param name="Training">The rows to fit.</param>
/// <param name="HeldOut">The rows to score, each as often as its weight said.</param>
/// <param name="Start">The number of observations that the earlier folds hold out.</param>
internal sealed record Fold(Sample Training, Sample HeldOut, int Start);
