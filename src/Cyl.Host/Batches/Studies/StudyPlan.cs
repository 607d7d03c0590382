using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Models.Regression;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Studies;

/// <summary>A specification checked against a catalog. Every mistake is named by its key.</summary>
internal sealed class StudyPlan
{
    private readonly StudySpecification specification;

    public StudyPlan(ModelComparer comparer, StudySpecification specification)
    {
        this.specification = specification;
        ComparisonOptions options = specification.Comparison;
        CheckNumbers(options);
        Distribution?[] saved = [.. specification.Truths.Select(
            (truth, index) => truth.From is null ? null : Saved(truth, Key("truths", index), comparer.Catalog))];
        string[] names =
        [
            .. specification.Truths.Select((truth, i) => saved[i]?.Model.Name ?? truth.Model ?? ""),
            .. options.Models ?? [],
        ];
        Covariates = specification.Covariates is { } path
            ? At("covariates", () => new StudyCovariates(path, names))
            : null;
        Require(
            Covariates is not null
                || !(options.Covariates is not null || names.Any(name => name.Contains('[', StringComparison.Ordinal))),
            "covariates", "this key is missing. A formula needs a table of covariates, which all samples share.");
        options = options with { DesignRows = Covariates?.Rows };
        Truths = [.. specification.Truths.Select(
            (truth, index) => Resolve(truth, saved[index], Key("truths", index), comparer.Catalog))];
        int? dimension = Truths[0].Distribution.Model.SphereDimension;
        for (int i = 1; i < Truths.Count; i++)
        {
            Require(Truths[i].Distribution.Model.SphereDimension == dimension, Key("truths", i),
                "its directions are of another kind than those of truths[0], so no model fits both. "
                    + "Give it a study of its own.");
            Require(Truths.Take(i).All(earlier => earlier.Name != Truths[i].Name), Key("truths", i) + ".name",
                $"another truth is called '{Truths[i].Name}' too. Give each its own name.");
        }

        Require(Truths.All(truth => truth.Distribution.Model.HasZeroMass == options.ZeroMass), "zeroMass",
            "it must be true if the truths have the parameter zero, and then they all need it.");
        Catalog = dimension is int length ? comparer.Catalog.InDimension(length)
            : options.ZeroMass ? comparer.Catalog.WithZeroMass()
            : comparer.Catalog;
        foreach ((int index, string name) in (options.Models ?? []).Index()
            .Where(entry => !entry.Item.Equals("all", StringComparison.OrdinalIgnoreCase)))
        {
            Require(
                !name.Equals(ComparisonOptions.Auto, StringComparison.OrdinalIgnoreCase)
                    || Catalog.Lookup(name) is not null,
                Key("models", index),
                "a study compares the same models on every sample. Name them, as in NAME:mix1-4.");
            Require(
                At(Key("models", index), () =>
                    Catalog.FindAll(ModelFormula.PlainName(name))[0]).SphereDimension == dimension,
                Key("models", index), $"{name} is a model for another kind of direction than the truths have.");
        }
        At("models", () => new CandidateModels(comparer.Catalog, dimension, options with { Fixed = [] }));
        for (int i = 0; i < options.Fixed.Count; i++)
        {
            At($"fix.{options.Fixed[i].Model}.{options.Fixed[i].Parameter}", () => new CandidateModels(
                comparer.Catalog, dimension, options with { Fixed = [.. options.Fixed.Take(i + 1)] }));
        }
        Candidates = comparer.Plan(options, dimension);
        if (Covariates is not null)
            Candidates =
                At("models", () => Candidates.On(new DesignFitter(Covariates.Rows, weights: null, Covariates.Path)));
    }

    public IReadOnlyList<(string Name, Distribution Distribution)> Truths { get; }

    /// <summary>In the truths' dimension.</summary>
    public ModelCatalog Catalog { get; }

    public CandidateModels Candidates { get; }

    /// <summary>Null if no model has any.</summary>
    public StudyCovariates? Covariates { get; }

    public List<string> Warnings { get; } = [];

    public double CorrelationOf(string truth) =>
        specification.Truths[Truths.TakeWhile(other => other.Name != truth).Count()].Correlation;

    private static string Key(string list, int index) => Text.Invariant($"{list}[{index}]");

    private void CheckNumbers(ComparisonOptions options)
    {
        Require(specification.Truths.Count > 0, "truths", "the list is empty.");
        Require(options.Models is not [], "models", "the list is empty. Leave it out to compare the default models.");
        Require(specification.Replicates is >= 1 and <= 10_000_000, "replicates", "it must be from 1 to 10,000,000.");
        Require(options.Bootstrap is >= 0 and <= 10_000_000, "bootstrap", "it must be from 0 to 10,000,000.");
        Require(options.Effort is >= 1 and <= 1000, "effort", "it must be from 1 to 1000.");
        CheckList("sampleSizes", specification.SampleSizes, size => size is >= 4 and <= 100_000_000,
            "a sample size must be from 4 to 100,000,000.");
        CheckList("levels", specification.Levels, level => level is > 0 and < 1,
            "a level must lie between 0 and 1, such as 0.05.");
        double lowest = specification.Levels.Min();
        Require(options.Bootstrap == 0 || 1.0 / (options.Bootstrap + 1) <= lowest, "bootstrap",
            Text.Invariant($"so few replicates can never reject at the level {lowest}. ")
                + Text.Invariant($"Give at least {Math.Ceiling(1 / lowest - 1)}."));
    }

    private void CheckList<T>(string key, IReadOnlyList<T> list, Func<T, bool> isAllowed, string rule)
    {
        Require(list.Count > 0, key, "the list is empty.");
        for (int i = 0; i < list.Count; i++)
        {
            Require(isAllowed(list[i]), Key(key, i), rule);
            Require(!list.Take(i).Contains(list[i]), Key(key, i), "this number is in the list twice.");
        }
    }

    private (string, Distribution) Resolve(StudyTruth truth, Distribution? saved, string key, ModelCatalog catalog)
    {
        Require(truth.Name is null || !string.IsNullOrWhiteSpace(truth.Name), key + ".name", "it is empty.");
        Require(SeriesSimulation.IsCorrelation(truth.Correlation), key + ".correlation",
            "it must be at least 0 and below 1.");

        // A saved fit with covariates is centred anew, so that its parameters are those that the study estimates.
        Distribution distribution = saved switch
        {
            null => Given(truth, key, catalog),
            { Model.Designs: null } => saved,
            _ => Given(
                new StudyTruth
                {
                    Model = saved.Model.Name,
                    Parameters = saved.Parameters,
                    Dimension = saved.Model.SphereDimension,
                },
                key, catalog),
        };

        // A sampler that cannot serve these parameters should say so now, and not once for every replicate.
        var settings = new FitSettings(1, specification.Comparison.Timeout, CancellationToken.None);
        At(key, () => settings.Guarded(distribution.Model, _ => distribution.SimulateSeries(4, truth.Correlation)));
        return (truth.Name ?? distribution.Model.Name, distribution);
    }

    private Distribution Given(StudyTruth truth, string key, ModelCatalog catalog)
    {
        Require(truth.Model is not null, key + ".model",
            "this key is missing. A truth has a model with its parameters, or is from a saved result.");
        Require(truth.Parameters is not null, key + ".parameters", "this key is missing.");
        ModelCatalog sized = truth.Dimension is int length
            ? At(key + ".dimension", () => catalog.InDimension(length))
            : catalog;
        sized = At(key + ".model", () => sized.For(truth.Model!, truth.Parameters!.Keys));
        Model model = At(key + ".model", () =>
            Covariates is null ? sized.Find(truth.Model!) : sized.Find(truth.Model!, Covariates.Rows, Covariates.Path));
        Require(truth.Dimension is null || model.SphereDimension is not null, key + ".dimension",
            $"it is for the sphere, and {model.Name} has a single angle.");
        foreach ((string name, double value) in truth.Parameters!)
        {
            At($"{key}.parameters.{name}", () =>
            {
                model.RequireAllowed(name, value);
                return value;
            });
        }
        return At(key + ".parameters", () => model.At(truth.Parameters));
    }

    private Distribution Saved(StudyTruth truth, string key, ModelCatalog catalog)
    {
        Require(truth.Parameters is null && truth.Dimension is null, key + ".from",
            "it gives the parameters and the dimension, so leave those keys out.");
        ComparisonResult saved = At(key + ".from", () => ComparisonResult.Load(truth.From!));
        Distribution fitted =
            At(key + (truth.Model is null ? ".from" : ".model"), () => saved.Fitted(catalog, truth.Model));
        if (saved.Models.FirstOrDefault(row => row.Name == fitted.Model.Name) is { Status: FitStatus.Limit } limit)
            Warnings.Add($"{key}: {limit.Name} had no maximum ({limit.Cause}), so its parameters are one point on the "
                + "way to a limit.");
        return fitted;
    }

    private void Require(bool holds, string key, string cause)
    {
        if (!holds)
            throw StudySpecification.Mistake(specification.Source, key, cause);
    }

    private T At<T>(string key, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error)
        {
            string cause = error is InputException
                ? error.Message.Replace("--fix ", "it ", StringComparison.Ordinal)
                : PluginFailure.Describe(error) + ".";
            throw StudySpecification.Mistake(specification.Source, key, cause);
        }
    }
}
