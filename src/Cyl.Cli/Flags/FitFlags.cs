using System.CommandLine;
using Cyl.Cli.Commands;
using Cyl.Host;
using Cyl.Host.Utilities;

namespace Cyl.Cli.Flags;

/// <summary>The flags that say which models to compare and how, shared by compare and batch.</summary>
internal sealed class FitFlags
{
    private readonly Option<string[]> models = Flag.Repeatable("--models", "A,B|all|auto",
        "The models to compare: A:mix2-4 are mixtures, A:hmm3 has hidden states, auto searches. Default: "
            + "the paper's and yours.");
    private readonly Option<string[]> covariates = Flag.Repeatable("--covariates", "'TARGET ~ TERMS'",
        "Rank each model with and without this formula. Or give a model its own: 'A[beta ~ x; mu ~ site]'.");
    private readonly Option<string> from = Flag.Single(
        "--from", "RESULT.json", "Score the fits of a saved result on these rows, and fit nothing.");

    private readonly Option<string> orderStates = Flag.OneOf(
        "--order-states", "Number states by falling share or by rising mean value, as --auto does.", "share", "value");

    private readonly Option<string> rankBy = Flag.OneOf(
        "--rank-by", "The criterion that orders the ranking. clic and clbic allow for a series.", "aic", "aicc", "bic",
        "clic", "clbic");
    private readonly Option<string> rows =
        Flag.OneOf("--rows", "Whether neighbouring rows may be correlated.", "auto", "independent", "series");
    private readonly Option<string[]> fix =
        Flag.Repeatable("--fix", "MODEL.NAME=VALUE", "Hold a parameter. Angles are in radians.");
    private readonly Option<bool> profile =
        Flag.Switch("--profile", "Give every parameter a profile likelihood interval.");
    private readonly Option<string> level =
        Flag.Single("--level", "P", "The confidence level of the intervals. Default: 0.95.");
    private readonly Option<string> bootstrap =
        Flag.Single("--bootstrap", "N", "Replicates for bootstrap p-values and win shares.");
    private readonly Option<string> folds =
        Flag.Single("--cv", "K", "Score the models on K contiguous held-out folds.");
    private readonly Option<string> seed = Flag.Single("--seed", "N", "The seed of the bootstrap. Default: 1.");
    private readonly Option<string> effort =
        Flag.Single("--effort", "N", "Search with N times the usual number of starts.");
    private readonly Option<string> threads =
        Flag.Single("--threads", "N", "The most threads to use. It changes no result.");

    public PluginFlags Plugins { get; } = new();

    public void AddTo(CylCommand command)
    {
        command.AddGroup(Help.Series, rows);
        command.AddGroup(Help.Models, models, covariates, from, orderStates, fix, effort);
        command.AddGroup("Ranking and uncertainty", rankBy, profile, level, bootstrap, folds, seed);
        command.AddGroup(Help.Running, threads);
        Plugins.AddTo(command);
    }

    /// <param name="parsed">The call.</param>
    /// <param name="terminal">For a saved result.</param>
    /// <param name="readsStandardInput">Whether standard input is taken, or cannot be read again.</param>
    public ComparisonOptions Read(ParseResult parsed, Terminal terminal, bool readsStandardInput)
    {
        ComparisonOptions options = WithDefaultCriterion(parsed);
        if (parsed.GetValue(from) is { } path)
        {
            if (path == "-" && readsStandardInput)
                throw new InputException("Here --from needs a file, and cannot read standard input.");
            options = options with { From = SavedResult.Open(path, from.Name, terminal) };
        }

        bool isGiven = parsed.GetValue(rankBy) is not null;
        return isGiven
            ? options with { RankBy = Enum.Parse<Criterion>(parsed.Word(rankBy), ignoreCase: true) }
            : options;
    }

    private ComparisonOptions WithDefaultCriterion(ParseResult parsed) => new()
    {
        Models = parsed.GetResult(models) is null ? null : parsed.Names(models),
        Covariates = parsed.GetResult(covariates) is null ? null : parsed.GetValue(covariates),
        OrderStates = parsed.GetValue(orderStates) is null
            ? null
            : Enum.Parse<StateOrder>(parsed.Word(orderStates), ignoreCase: true),
        Rows = Enum.Parse<RowDependence>(parsed.Word(rows), ignoreCase: true),
        Fixed = Array.ConvertAll(parsed.Names(fix), Held),
        Profile = parsed.GetValue(profile),
        Level = parsed.GetValue(level) is { } text ? Flag.Number(text, level.Name) : null,
        Bootstrap = parsed.Count(bootstrap, min: 0) ?? 0,
        Folds = parsed.Count(folds, min: 2) ?? 0,
        Seed = parsed.Seed(seed),
        Effort = parsed.Count(effort) ?? 1,
        Threads = parsed.Count(threads),
        Timeout = Plugins.Timeout(parsed),
    };

    private static FixedParameter Held(string entry) =>
        Text.SplitOutsideBrackets(entry, '=') is [string target, string value]
            && FixedParameter.Of(target, 0) is { } held
            ? held with { Value = Flag.Number(value, $"--fix {target}") }
            : throw new InputException($"--fix takes MODEL.NAME=VALUE, not '{entry}'.");
}
