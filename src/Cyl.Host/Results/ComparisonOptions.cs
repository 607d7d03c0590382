using System.Text.Json.Serialization;
using Cyl.Host.Models.Regression;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>An information criterion.</summary>
public enum Criterion
{
    /// <summary>Akaike's: 2k − 2ℓ.</summary>
    Aic,

    /// <summary>Akaike's, plus 2k(k + 1) / (n − k − 1) for small samples.</summary>
    Aicc,

    /// <summary>Schwarz's: k log n − 2ℓ.</summary>
    Bic,

    /// <summary>
    /// The composite likelihood's form of Akaike's, with <see cref="ModelResult.EffectiveParameters"/> in place of k.
    /// </summary>
    Clic,

    /// <summary>The same form of Schwarz's.</summary>
    Clbic,
}

/// <summary>How the components of a mixture, or the states of a chain, are numbered.</summary>
public enum StateOrder
{
    /// <summary>By falling share.</summary>
    Share,

    /// <summary>By rising mean value, so that they mean the same from one data set to the next.</summary>
    Value,
}

/// <summary>A parameter held at a value.</summary>
/// <param name="Model">The model's name.</param>
/// <param name="Parameter">The parameter's name.</param>
/// <param name="Value">In radians, for an angle.</param>
public sealed record FixedParameter(string Model, string Parameter, double Value)
{
    /// <summary>From MODEL.NAME; null if the text is not of that form.</summary>
    internal static FixedParameter? Of(string target, double value) =>
        Text.SplitOutsideBrackets(target, '.') is [string model, _, ..] parts
            && (parts.Count == 2 || model.EndsWith(']'))
            ? new FixedParameter(model, string.Join('.', parts[1..]), value)
            : null;
}

/// <summary>What to compare, and how.</summary>
public sealed record ComparisonOptions
{
    /// <summary>Among the names of models, it asks for every single one and a search for more.</summary>
    internal const string Auto = "auto";

    private readonly Criterion? rankBy;

    /// <summary>
    /// The models by name, which may be NAME:mixK, NAME:hmmK or a range such as NAME:mix2-5. "all" stands for every one
    /// in the catalog. "auto" fits every single model and grows mixtures and chains from the best, by
    /// <see cref="Criterion.Clbic"/>. Null compares the bundled ones and the user's.
    /// </summary>
    public IReadOnlyList<string>? Models { get; init; }

    /// <summary>
    /// Formulas such as "beta ~ temp". Each model that has the targets of one, and no formula in its name, is ranked
    /// with it and without it.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Covariates { get; init; }

    /// <summary>
    /// The criterion that orders the ranking. Unless it is set, that is the AIC, or the CL-BIC if <see cref="Models"/>
    /// has "auto": the search fits one model beyond its choice, and the AIC would often put that one first.
    /// </summary>
    public Criterion RankBy
    {
        get => rankBy ?? (SearchesModels ? Criterion.Clbic : Criterion.Aic);
        init => rankBy = value;
    }

    /// <summary>
    /// Whether every model gains the parameter "zero", the probability of a value of exactly 0. Rows that were read
    /// with <see cref="ReadOptions.ZeroMass"/> set it.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool ZeroMass { get; init; }

    /// <summary>
    /// Null numbers them by share, or by value for rows that were read with <see cref="ReadOptions.Auto"/>.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StateOrder? OrderStates { get; init; }

    /// <summary>
    /// A saved result, whose fits are scored on the rows with no fitting, and ranked by their log-likelihoods.
    /// <see cref="Models"/> may name some of them.
    /// </summary>
    [JsonIgnore]
    public ComparisonResult? From { get; init; }

    /// <summary>The SHA-256 of the fits that were scored; null if the models were fitted to these rows.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonInclude]
    internal string? ScoredFrom { get => field ?? From?.FitsHash(); init; }

    /// <summary>Whether neighbouring rows may be correlated.</summary>
    public RowDependence Rows { get; init; }

    /// <summary>Parameters to hold. They are not counted, and the tests follow.</summary>
    public IReadOnlyList<FixedParameter> Fixed { get; init; } = [];

    /// <summary>Whether every parameter gets a profile interval, rather than only those on an edge.</summary>
    public bool Profile { get; init; }

    /// <summary>The confidence level of the intervals; null for 0.95.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Level { get; init; }

    /// <summary>The number of bootstrap replicates; 0 for none.</summary>
    public int Bootstrap { get; init; }

    /// <summary>The number of cross-validation folds; 0 for none.</summary>
    public int Folds { get; init; }

    /// <summary>The seed of the bootstrap. The fits themselves use no random numbers.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Multiplies the number of starts in the global search.</summary>
    public int Effort { get; init; } = 1;

    /// <summary>The most threads to use; null for every core. It changes no result.</summary>
    [JsonIgnore]
    public int? Threads { get; init; }

    /// <summary>
    /// The longest that one fit of one model may take. Null gives the user's plugins five minutes, and the bundled ones
    /// no limit.
    /// </summary>
    [JsonIgnore]
    public TimeSpan? Timeout { get; init; }

    /// <summary>
    /// Whether this is one of many simulated samples, which need no win shares and no check of their rounding.
    /// </summary>
    internal bool IsReplicate { get; init; }

    /// <summary>The rows that designs are centred on, where those must be the same for many samples.</summary>
    internal Samples.Covariates? DesignRows { get; init; }

    /// <summary>The level as a heading has it: "95%".</summary>
    internal string LevelInWords => Text.Invariant($"{100 * (Level ?? 0.95):G6}%");

    internal bool IsScoring => From is not null || ScoredFrom is not null;

    internal bool SearchesModels => Models?.Any(IsAuto) == true;

    /// <summary>
    /// The options to read with: those given, and the covariates that these formulas name. With <see cref="From"/>,
    /// what is left open is as it was for that fit.
    /// </summary>
    /// <exception cref="InputException">A formula is malformed.</exception>
    public ReadOptions ToRead(ReadOptions? reading = null)
    {
        reading ??= new ReadOptions();
        reading = From?.ToRead(reading) ?? reading;
        reading = ZeroMass ? reading with { ZeroMass = true } : reading;
        ModelFormula[] formulas =
        [
            .. (From?.RankedNames(Models) ?? Models ?? []).Select(ModelFormula.InName).OfType<ModelFormula>(),
            .. (Covariates ?? []).Select(ModelFormula.Parse),
        ];
        return formulas.Length == 0
            ? reading
            : reading with { Covariates = [.. (reading.Covariates ?? []).Union(ModelFormula.ColumnsOf(formulas))] };
    }

    /// <summary>
    /// The same with what <see cref="ReadOptions.Auto"/> chooses: a search unless models are named, and the states'
    /// order.
    /// </summary>
    internal ComparisonOptions Searching() =>
        IsScoring ? this : this with { Models = Models ?? [Auto], OrderStates = OrderStates ?? StateOrder.Value };

    internal static bool IsAuto(string name) => name.Equals(Auto, StringComparison.OrdinalIgnoreCase);
}
