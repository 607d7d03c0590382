using Cyl.Host.Fitting;
using Cyl.Host.Goodness;
using Cyl.Host.Inference;
using Cyl.Host.Inference.Regimes;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Comparison.Scoring;

/// <summary>
/// Scores the fits of a saved result on other rows. Nothing is estimated, so nothing has an error or a criterion.
/// </summary>
internal sealed class ScoringRun
{
    // A mean that is off by this factor is more likely in another unit than from another sample.
    private const double OtherUnit = 10;

    private readonly ComparisonResult saved;
    private readonly ComparisonOptions options;
    private readonly Distribution[] laws;
    private readonly DataSet data;
    private readonly Sample sample;
    private readonly FitSettings settings;

    /// <exception cref="InputException">A model is not at hand, or the rows are of another kind.</exception>
    public ScoringRun(ModelCatalog catalog, DataSet rows, ComparisonOptions options, CancellationToken cancellation)
    {
        saved = options.From!;
        this.options = options with
        {
            ZeroMass = saved.Options.ZeroMass,
            OrderStates = saved.Options.OrderStates,
            ScoredFrom = options.ScoredFrom,
            From = null,
        };
        laws = Array.ConvertAll(saved.RankedNames(options.Models), name => saved.Fitted(catalog, name));
        SameKind.Require(saved.Data, rows.Summary, laws.Any(law => saved.RowOf(law).ModelsDependence));
        if (!saved.Options.ZeroMass && rows.Summary.Zeros > 0)
            throw new InputException(
                $"{rows.Summary.Source}: the saved fits have no mass at zero. Leave out --zero-mass.");

        bool lacksZeros = saved.Data.SetAside.ContainsKey(DataSet.ZeroValue)
            || laws.Any(law => law.Model.Support == Support.Positive);
        data = saved.Options.ZeroMass ? rows.WithZeros() : lacksZeros ? rows.ForPositiveModels() : rows;
        sample = data.Sample.WithThreads(options.Threads ?? Environment.ProcessorCount);
        settings = new FitSettings(1, options.Timeout, cancellation);
        if (sample.Count == 0)
            throw new InputException($"{data.Summary.Source}: there is no usable row to score.");
        foreach (Distribution law in laws)
            law.Model.RequireCovariates(sample);
    }

    public ComparisonResult Result(IReadOnlyList<PluginProblem> problems)
    {
        var serial = SerialCorrelation.Of(sample, options.Rows, isTimed: data.Summary.Times is not null);
        Fit[] fits = [.. laws.Select(Score).OrderByDescending(fit => fit.LogLikelihood)];
        ModelResult[] models = new AnswerRule(options.RankBy, serial.IsPresent)
            .Mark([.. fits.Select((fit, i) => Row(fit, i + 1))]);
        models = new HeldOutDifferences(fits, sample, serial, settings).AddTo(models);
        List<Note> notes = [.. data.NoteDetails];
        models = new GoodnessOfFit(sample, data.Summary, serial, options, settings, replicates: null)
            .AddTo(models, fits, notes);
        AddNotes(notes, models);
        return new ComparisonResult
        {
            CylVersion = Product.Version,
            Data = data.Summary,
            Options = options,
            Dependence = serial.Summary(),
            Models = models,
            PluginProblems = problems,
            Notes = notes.Texts(),
            NoteDetails = notes,
            Rows = data,
        };
    }

    private static ParameterResult Bare(ParameterResult saved) =>
        new() { Estimate = saved.Estimate, Period = saved.Period };

    private static Dictionary<string, ParameterResult> Bare(IReadOnlyDictionary<string, ParameterResult> saved) =>
        saved.ToDictionary(pair => pair.Key, pair => Bare(pair.Value));

    private static StateResult Bare(StateResult saved) => saved with
    {
        Parameters = Bare(saved.Parameters),
        Share = Bare(saved.Share),
        Transitions = saved.Transitions?.Select(Bare).ToArray(),
        MeanDwell = saved.MeanDwell is { } dwell ? Bare(dwell) : null,
    };

    private static TermResult Bare(TermResult saved) => saved with
    {
        Statistic = null,
        PValue = null,
        RobustPValue = null,
        Effects = [.. saved.Effects.Select(effect => effect with { Size = Bare(effect.Size) })],
    };

    private Fit Score(Distribution law)
    {
        var problem = Problem.Of(law.Model, sample);
        if (problem.Obstacle is { Code: not CauseCode.TooFewRows } obstacle)
            return Fit.Failure(law.Model, obstacle, FitStatus.NotApplicable);
        try
        {
            double found = settings.Guarded(law.Model, _ => problem.LogLikelihood(law.Vector));
            return double.IsFinite(found)
                ? new Fit(law.Model, FitStatus.Converged, law.Vector, found)
                : Fit.Failure(law.Model, new Cause(CauseCode.ZeroDensity, "it gives some of these rows no density"));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            return Fit.Failure(law.Model, PluginFailure.Cause(error));
        }
    }

    private ModelResult Row(Fit fit, int rank)
    {
        ModelResult then = saved.RowOf(Array.Find(laws, law => law.Model == fit.Model)!);
        ModelResult row = Ranking.Row(fit) with { ParameterCount = then.ParameterCount };
        if (!fit.IsRanked)
            return row;

        row = row with
        {
            Status = then.Status,
            Cause = then.Cause,
            CauseCode = then.CauseCode,
            Rank = rank,
            LogLikelihood = fit.LogLikelihood,
            Parameters = Bare(then.Parameters),
            Terms = [.. then.Terms.Select(Bare)],
            Design = then.Design,
        };

        // Results of the first release have no account of their mixtures' components.
        RegimeResult? regimes = RegimeEstimates.AddTo(row, fit.Model).Regimes;
        row =
            row with { Regimes = regimes is null ? null : regimes with { States = [.. regimes.States.Select(Bare)] } };
        return RowLaws.AddTo(row, fit, sample, settings);
    }

    private void AddNotes(List<Note> notes, ModelResult[] models)
    {
        (DataSummary then, DataSummary now) = (saved.Data, data.Summary);
        if (then.Sha256 is not null && (then.Sha256, then.Source) == (now.Sha256, now.Source) && then.Used != now.Used)
        {
            notes.Add(NoteCode.OtherRows, $"The fit took {Text.Count(then.Used, "row")} of this file, and these are "
                + $"{Text.Count(now.Used, "row")}. For the same rows, repeat its input flags.");
        }

        if (now is { Positions: null, SphereDimension: null }
            && then.DirectionColumns.Count + now.DirectionColumns.Count == 3)
        {
            notes.Add(NoteCode.OtherRows, "Only one of the fit and these rows was read from components, which give the "
                + "bearing toward which a flow goes. A wind's direction is usually the opposite one.");
        }

        if (models[0].Adequacy?.MeanError + 1 is > OtherUnit or < 1 / OtherUnit)
            notes.Add(NoteCode.OtherRows,
                "The fit's mean is far from that of these rows. Check that they are in the same unit.");
        IEnumerable<string> doubts =
            sample.Covariates is { } rows ? laws.SelectMany(law => law.Model.DoubtsAbout(rows)) : [];
        foreach (string doubt in doubts.Distinct())
            notes.Add(NoteCode.OtherRows, doubt);
    }
}
