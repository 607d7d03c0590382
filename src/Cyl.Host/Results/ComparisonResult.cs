using System.Text.Json.Serialization;
using Cyl.Host.Models.Regression;
using Cyl.Host.Notes;
using Cyl.Host.Results;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>
/// A finished comparison: an immutable value, which is also the shape of the result JSON. What is unknown or not finite
/// is null.
/// </summary>
public sealed partial record ComparisonResult
{
    internal const int CurrentFormat = 1;

    /// <summary>The version of the JSON format.</summary>
    public int FormatVersion { get; init; } = CurrentFormat;

    /// <summary>The version of Cyl that computed it.</summary>
    public string CylVersion { get; init; } = "";

    /// <summary>What was read.</summary>
    public required DataSummary Data { get; init; }

    /// <summary>What was asked for.</summary>
    public ComparisonOptions Options { get; init; } = new();

    /// <summary>How the rows were taken to go together; null in results of version 0.1.</summary>
    public DependenceSummary? Dependence { get; init; }

    /// <summary>The model to use as the law of one row, and the one to use for the rows in their order.</summary>
    public Answers Answers => AnswerRule.Apply(Models);

    /// <summary>The models in rank order, the unranked ones last.</summary>
    public required IReadOnlyList<ModelResult> Models { get; init; }

    /// <summary>The likelihood ratio tests.</summary>
    public IReadOnlyList<TestResult> Tests { get; init; } = [];

    /// <summary>How the rows were resampled for <see cref="ModelResult.WinShare"/>; null without a bootstrap.</summary>
    public ResamplingSummary? Resampling { get; init; }

    /// <summary>The plugins that did not load.</summary>
    public IReadOnlyList<PluginProblem> PluginProblems { get; init; } = [];

    /// <summary>Sentences on when a number should not be trusted, and what to do.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The same notes in the same order, each with a code for programs to go by.</summary>
    public IReadOnlyList<Note> NoteDetails
    {
        // A result that version 0.1 stored has only the sentences, and so has one whose Notes a program replaced.
        get => field.Texts().SequenceEqual(Notes)
            ? field
            : [.. Notes.Select(
                text => field.FirstOrDefault(note => note.Text == text) ?? FirstReleaseNotes.Recognize(text))];
        init => field = [.. value.OfType<Note>()];
    } = [];

    /// <summary>The model ranked first; null if none could be fitted.</summary>
    [JsonIgnore]
    public ModelResult? Best => Models is [{ Rank: not null } first, ..] ? first : null;

    /// <summary>The rows that every model was scored on; null for a result that was read from JSON.</summary>
    [JsonIgnore]
    public Observations? Observations
    {
        get => Rows?.Observations;
        init
        {
            if (value != Rows?.Observations)
                Rows = value is null ? null : new DataSet(value, order: null, Data ?? new DataSummary(), []);
        }
    }

    internal bool IsRemark(Note note) => NoteTopics.IsRemark(note, hasTimes: Data.Times is not null);

    internal AnswerRule AnswerRule => new(Options.RankBy, IsSeries);

    /// <summary>Whether the robust figures are the ones to show.</summary>
    internal bool IsSeries => Dependence?.Rows == RowDependence.Series;

    /// <summary>Whether a hidden Markov model is ranked, whose likelihood has the order of the rows in it.</summary>
    internal bool HasChain => Models.Any(model => model.ModelsDependence);

    /// <summary>The data as they were compared; null in a result that was read from JSON.</summary>
    internal DataSet? Rows { get; init; }

    /// <summary>The row of one of its fitted distributions.</summary>
    internal ModelResult RowOf(Distribution fitted) =>
        Models.First(row => row.Name.Equals(fitted.Model.Name, StringComparison.OrdinalIgnoreCase));

    /// <summary>A fitted model as a distribution.</summary>
    /// <param name="catalog">Supplies the model's plugin.</param>
    /// <param name="model">
    /// The model's name, or "law" or "sequence" for an answer; null for the one ranked first.
    /// </param>
    /// <exception cref="InputException">The model is not in this result or the catalog, or has no fit.</exception>
    public Distribution Fitted(ModelCatalog catalog, string? model = null)
    {
        ModelResult found = RowNamed(model);
        catalog = Data.SphereDimension is int dimension ? catalog.InDimension(dimension) : catalog;
        catalog = Options.ZeroMass ? catalog.WithZeroMass() : catalog;
        Model loaded = catalog.Lookup(ModelFormula.PlainName(found.Name))
            ?? throw new InputException(
                $"The result's model {found.Name} is not loaded. Give its plugin with --plugins.");
        if (loaded.Source == ModelSource.Extra
            && (found.Source == ModelSource.User || (found.Source is null && loaded.Loaded.IsNewcomer)))
            throw new InputException(
                $"The result's {found.Name} is not Cyl's extra model of that name. Give its plugin with --plugins.");
        if (loaded.Source == ModelSource.User && found.Source == ModelSource.Extra)
        {
            throw new InputException($"The result's {found.Name} is Cyl's extra model, whose place {loaded.Origin} "
                + "takes here. Leave that out.");
        }
        if (ModelFormula.InName(found.Name) is { } formula)
        {
            loaded = CovariateCatalog.Build(loaded, formula,
                found.Design ?? throw new InputException($"The result lacks the design of {found.Name}."));
        }
        return loaded.At(found.Parameters.ToDictionary(pair => pair.Key, pair => pair.Value.Estimate));
    }

    private ModelResult RowNamed(string? model)
    {
        if (model is Answers.OfLaw or Answers.OfSequence && !Models.Any(result => result.Name == model))
        {
            model = (model == Answers.OfLaw ? Answers.Law : Answers.Sequence)
                ?? throw new InputException($"This result has no answer for the {model}.");
        }

        string Names() => Text.List(Models.Select(result => result.Name));
        ModelResult found = model is null
            ? Best ?? throw new InputException("No model in this result could be fitted.")
            : Models.FirstOrDefault(result => Text.Loose(result.Name) == Text.Loose(model))
                ?? throw new InputException($"The result has no model '{model}'. It has {Names()}.");
        return found.Rank is null
            ? throw new InputException($"{found.Name} has no fit in this result: {found.Cause}.")
            : found;
    }
}

/// <summary>The resampling of the rows.</summary>
/// <param name="Replicates">The resamples drawn.</param>
/// <param name="Failed">Those left out because a ranked model could not be fitted to them.</param>
/// <param name="BlockLength">The rows in a block; 1 unless the rows are serially correlated.</param>
public sealed record ResamplingSummary(int Replicates, int Failed, int BlockLength);
