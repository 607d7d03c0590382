using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Results;
using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods;

/// <summary>
/// A model and a sample, and how the rows go together. The optimizer and all inference know the rows only through it,
/// and never ask which kind it is.
/// </summary>
internal abstract class Problem(Model model, Sample sample)
{
    /// <summary>The most rows that a <see cref="ScoreReader"/> is given at once.</summary>
    public const int MaxRun = 1024;

    /// <summary>With its refinement, a cell costs about as much as this many points.</summary>
    protected const int TermsPerCell = 200;

    // Beyond its parameters, a model needs two rows for the AICc to exist.
    private const int SpareRows = 2;

    /// <summary>With any held parameters.</summary>
    public Model Model => model;

    /// <summary>The rows, in their order.</summary>
    public Sample Sample => sample;

    /// <summary>
    /// The rows as the likelihood goes through them: with ties collapsed, if their order does not matter.
    /// </summary>
    public abstract Sample Summed { get; }

    /// <summary>The number of observations.</summary>
    public double Size => sample.Size;

    /// <summary>The cost of one evaluation of the likelihood, in log-densities.</summary>
    public abstract int TermCount { get; }

    /// <summary>What the plugin is shown when it is asked for starts, limits or objections.</summary>
    public Observations Points => Summed.Points;

    public SampleScale Scale => Summed.Scale;

    /// <summary>Why the model cannot be fitted to these rows; null if it can.</summary>
    public virtual Cause? Obstacle
    {
        get
        {
            if (model.Support == Support.Positive && Scale.LowestValue <= 0)
                return new Cause(CauseCode.NeedsPositiveValues, "it needs positive values");
            int count = model.Parameters.Count;
            return Size < count + SpareRows
                ? new Cause(CauseCode.TooFewRows, $"its {count} parameters need at least {count + SpareRows} rows")
                : null;
        }
    }

    /// <summary>Whether simulated rows are serially dependent, so that a bootstrap is valid on a series.</summary>
    public abstract bool SimulatesDependence { get; }

    /// <summary>The fewest neighbouring rows that a resample must keep together.</summary>
    public abstract int MinBlockLength { get; }

    /// <summary>
    /// The same with its cells integrated by a finer rule; null if the likelihood needs no quadrature.
    /// </summary>
    public Problem? Finer => sample.Finer is { } finer ? Of(model, finer) : null;

    /// <summary>Whether this is the <see cref="Finer"/> form of a problem that has been searched already.</summary>
    public bool IsRefined => sample.Cells is { Fineness: > 0 };

    /// <summary>
    /// The part whose terms are densities, with ties collapsed; null if there is none. Only a density can grow without
    /// bound, and the probability of a cell cannot.
    /// </summary>
    public Problem? OnExactRows => Summed.ExactRows is { } rows ? Of(model, Of(model, rows).Summed) : null;

    public static Problem Of(Model model, Sample sample) => model.Plugin switch
    {
        RegimeModel { Layout.IsChain: true, Mixing: null } chain => new ChainProblem(model, sample, chain),
        RegimeModel { Layout.IsChain: true } chain => new VaryingChainProblem(model, sample, chain),
        _ => new IndependentProblem(model, sample),
    };

    public static Problem Of(Model model, Observations rows) => Of(model, new Sample(rows));

    /// <summary>The same rows under the same plugin with other parameters held.</summary>
    public abstract Problem With(Model restricted);

    /// <summary>
    /// The log-likelihood in all of the plugin's parameters. Each call gives a new one, for one thread.
    /// </summary>
    public abstract ILikelihood Likelihood();

    /// <summary>The log-likelihood at these free parameters.</summary>
    public double LogLikelihood(double[] parameters) =>
        Likelihood().Evaluate(model.Restriction.Expand(parameters), [], []);

    /// <summary>
    /// What each row of <see cref="Sample"/> adds to the log-likelihood at these free parameters, without its weight.
    /// </summary>
    public abstract double[] Contributions(double[] parameters);

    /// <summary>Hands every row's term and score to a reader, a run at a time, so that none need be kept.</summary>
    /// <param name="parameters">The free parameters.</param>
    /// <param name="cuts">
    /// From 0 to the number of rows. The parts between them may be read at once, but the runs of each come in order.
    /// </param>
    /// <param name="read">Takes the runs, none of which crosses a cut.</param>
    /// <param name="cancellation">Stops the pass.</param>
    public abstract void Scores(double[] parameters, int[] cuts, ScoreReader read, CancellationToken cancellation);

    /// <summary>
    /// A smaller version for the global search, of about this many terms; itself if it has not many more.
    /// </summary>
    /// <param name="terms">See <see cref="TermCount"/>.</param>
    /// <param name="asPoints">Whether to replace cells by points within them, however few the cells are.</param>
    public abstract Problem Reduced(int terms, bool asPoints = false);

    /// <summary>
    /// For rows that count as points although they were rounded or censored: about so many of them, as points and as
    /// they were recorded. Null if the difference cannot matter, or cannot be found from a subsample.
    /// </summary>
    public virtual (Problem AsPoints, Problem AsRecorded)? WithAndWithoutRounding(int maxRows) => null;

    /// <summary>The sample of these rows, which a bootstrap has drawn with replacement and in blocks.</summary>
    public abstract Sample Resample(IEnumerable<int> rows);

    /// <summary>
    /// Cuts the rows into contiguous folds. The training rows keep their places in time, so a fold is a gap among them.
    /// The function gives one fold, and may be called concurrently.
    /// </summary>
    public Func<int, Fold> Folds(int count)
    {
        int[] rows = sample.ExpandedRows();
        return fold =>
        {
            int from = (int)((long)fold * rows.Length / count);
            int to = (int)((fold + 1L) * rows.Length / count);
            return new Fold(
                sample.Counted(rows.Take(from).Concat(rows.Skip(to))), sample.Take(rows[from..to], null), from);
        };
    }

    /// <summary>A sample like this one from a member of the model, recorded as the real rows were.</summary>
    /// <exception cref="InputException">The sampler is wrong, or nearly every draw is a calm.</exception>
    public abstract Sample Simulate(Distribution truth, Random random);

    /// <summary>The residuals of rows under a member of the model, each given the rows before it.</summary>
    public abstract RosenblattResiduals Residuals(Distribution fitted, ResidualOptions options, Random random);
}

/// <summary>
/// Takes the unweighted terms and scores of a run of rows, as <see cref="TermsAt.Scores"/> writes them.
/// </summary>
internal delegate void ScoreReader(int part, int start, ReadOnlySpan<double> terms, ReadOnlySpan<double> scores);

/// <summary>One fold of a cross-validation.</summary>
/// <param name="Training">The rows to fit.</param>
/// <param name="HeldOut">The rows to score, each as often as its weight said.</param>
/// <param name="Start">The number of observations that the earlier folds hold out.</param>
internal sealed record Fold(Sample Training, Sample HeldOut, int Start);
