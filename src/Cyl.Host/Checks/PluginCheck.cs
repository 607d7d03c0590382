using Cyl.Host.Checks;
using Cyl.Host.Plugins;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>
/// Tells an author whether a model is right. In a unit test: <c>PluginCheck.Run(new MyModel()).ThrowIfFailed()</c>.
/// </summary>
public static class PluginCheck
{
    private static readonly int[] Dimensions = [2, 3, 5];

    // A check that returns null does not apply to the model.
    internal static readonly (string Name, Func<CheckContext, string?> Run, string[] Needs)[] Checks =
    [
        ("finite", FiniteCheck.Run, []),
        ("formula", FormulaCheck.Run, []),
        ("repeatable", DensityChecks.Repeatable, []),
        ("periodic", DensityChecks.Periodic, []),
        ("mass", DensityChecks.TotalMass, []),
        ("amplitudes", DensityChecks.Amplitudes, []),
        ("seed", SamplerChecks.Seed, []),
        ("sampler", SamplerChecks.Distribution, []),
        ("nestings", NestingCheck.Run, ["mass"]),
        ("likelihood", LikelihoodCheck.Run, []),
        ("starts", SearchChecks.Starts, []),
        ("limits", SearchChecks.Limits, []),
        ("guard", SearchChecks.Guard, ["sampler"]),
        ("canonical", SearchChecks.Canonical, []),
        ("closed forms", DensityChecks.ClosedForms, ["mass"]),
        ("recovery", RecoveryCheck.Run,
            ["formula", "repeatable", "periodic", "mass", "sampler", "likelihood", "starts", "limits", "canonical"]),
    ];

    /// <summary>Checks a model from the program's own code.</summary>
    public static CheckReport Run(
        IModel model, CheckOptions? options = null, CancellationToken cancellation = default) =>
        Run([new LoadedPlugin(model, model.GetType().Name, ModelSource.User)], [], WithCatalog(options), cancellation);

    /// <summary>Checks every model in a file, project or folder, or else the catalog's model of that name.</summary>
    /// <exception cref="InputException">There is no such path or model.</exception>
    public static CheckReport RunOn(
        string pathOrName, CheckOptions? options = null, CancellationToken cancellation = default)
    {
        options = WithCatalog(options);
        if (!Path.Exists(pathOrName) && ModelDeclaration.IsName(pathOrName))
            return Run([options.Catalog!.Find(pathOrName).Loaded.AsDeclared], [], options, cancellation);
        var finder = new PluginFinder();
        finder.AddAsked(pathOrName);
        (List<LoadedPlugin> loaded, List<PluginProblem> problems) =
            PluginLoading.Load(finder, new PluginOptions { Timeout = options.Timeout });
        return Run(loaded, problems, options, cancellation);
    }

    private static CheckOptions WithCatalog(CheckOptions? options) => (options ?? new CheckOptions()) with
    {
        Catalog = options?.Catalog ?? ModelCatalog.Load(new() { IncludeInstalled = false }),
    };

    private static CheckReport Run(
        List<LoadedPlugin> subjects, List<PluginProblem> problems, CheckOptions options, CancellationToken cancellation)
    {
        // The models under check come first, so that each replaces an installed one of the same name, which may be an
        // older copy of it.
        LoadedPlugin[] others = [.. options.Catalog!.Models.Where(model => model.DerivedFrom is null)
            .Select(model => model.Loaded.AsDeclared)];
        var catalog = new ModelCatalog(
            [.. subjects, .. others.Where(other => !subjects.Exists(subject => subject.Origin == other.Origin))],
            problems);
        bool IsRelevant(PluginProblem problem) =>
            problems.Contains(problem) || subjects.Exists(subject => subject.Origin == problem.Plugin);
        List<CheckResult> results =
        [
            .. catalog.Problems
                .Where(IsRelevant)
                .Select(fault => new CheckResult
                {
                    Model = fault.Plugin,
                    Check = "loads",
                    Outcome = CheckOutcome.Failed,
                    Detail = fault.Cause,
                }),
        ];
        foreach (Model model in catalog.Models.Where(
            model => model.DerivedFrom is null && subjects.Contains(model.Loaded.AsDeclared)))
        {
            if (Array.Find(others, other => other.Model.Name.Equals(model.Name, StringComparison.OrdinalIgnoreCase))
                is { } namesake
                && namesake.Fingerprint != model.Loaded.AsDeclared.Fingerprint)
            {
                string detail =
                    $"{namesake.Origin} has a model of the same name, and a comparison takes only one of the two";
                results.Add(new CheckResult
                {
                    Model = model.Name,
                    Check = "name",
                    Outcome = CheckOutcome.Warning,
                    Detail = detail,
                });
            }
            foreach (int? dimension in model.SphereDimension is int own
                ? Dimensions.Append(own).Distinct().Cast<int?>()
                : [null])
                results.AddRange(InDimension(model, dimension, catalog, options, cancellation));
        }
        return new CheckReport(results);
    }

    private static List<CheckResult> InDimension(
        Model subject, int? dimension, ModelCatalog catalog, CheckOptions options, CancellationToken cancellation)
    {
        CheckResult Result(string check, CheckOutcome outcome, string detail) => new()
        {
            Model = subject.Name,
            SphereDimension = dimension,
            Check = check,
            Outcome = outcome,
            Detail = detail,
        };
        CheckResult Found(string check, CheckOutcome outcome, Finding finding) =>
            Result(check, outcome, finding.Message) with
            {
                Parameters = finding.Parameters,
                LikelyCause = finding.LikelyCause,
            };

        ModelCatalog resized = dimension is int length ? catalog.InDimension(length) : catalog;
        if (resized.Problems.Except(catalog.Problems).FirstOrDefault(problem => problem.Plugin == subject.Origin)
            is { } problem)
            return [Result("loads", CheckOutcome.Failed, problem.Cause)];
        if (resized.Models.FirstOrDefault(other => other.Name == subject.Name && other.Origin == subject.Origin)
            is not { } model)
            return [];
        if (model.SphereDimension != dimension)
            return [Result(
                "loads", CheckOutcome.Failed, $"InDimension({dimension}) gave the dimension {model.SphereDimension}")];

        List<CheckResult> results = [];
        int begun = 0;
        foreach ((string name, Func<CheckContext, string?> check, string[] needs) in Checks)
        {
            options.Progress?.Report(new WorkProgress($"Checking {model.Name}: {name}", begun++, Checks.Length));
            if (results.Find(result => result.Outcome == CheckOutcome.Failed && needs.Contains(result.Check))
                is { } failed)
            {
                results.Add(Result(name, CheckOutcome.Skipped, $"it needs '{failed.Check}' to pass"));
                continue;
            }
            var trial = new CheckContext(model, resized, options.Seed, name);
            try
            {
                string? summary = Watchdog.Run(
                    token => check(trial.Until(token)), options.Timeout ?? Watchdog.DefaultLimit, cancellation);
                if (trial.Doubt is { } doubt)
                    results.Add(Found(name, CheckOutcome.Warning, doubt));
                else if (summary is not null)
                    results.Add(Result(name, CheckOutcome.Passed, summary));
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                Finding finding = trial.Explain(error);
                string? reordering = error is TimeoutException
                    ? null
                    : ParameterOrder.Suspicion(model, name, options, cancellation);
                results.Add(
                    Found(name, CheckOutcome.Failed, finding) with { LikelyCause = reordering ?? finding.LikelyCause });

                // Every further check would meet the same NaN or exception and misname its cause, or wait as long.
                if (error is TimeoutException || name == Checks[0].Name)
                {
                    if (name != Checks[^1].Name)
                        results.Add(Result("the rest", CheckOutcome.Skipped, $"they need '{name}' to pass"));
                    break;
                }
            }
        }
        return results;
    }
}
