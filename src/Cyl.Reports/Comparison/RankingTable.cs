using Cyl.Host;
using Cyl.Host.Results;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>The ranking, and the further scores that flags ask for.</summary>
internal static class RankingTable
{
    public const string LimitMark = "*";

    public static string NameOf(Criterion criterion) => criterion switch
    {
        Criterion.Aic => "AIC",
        Criterion.Aicc => "AICc",
        Criterion.Clic => "CLIC",
        Criterion.Clbic => "CL-BIC",
        _ => "BIC",
    };

    /// <summary>What orders a ranking. Fits that were scored on other rows go by −2 log-likelihood.</summary>
    public static string NameOf(ComparisonOptions options, Criterion? criterion = null) =>
        options.IsScoring ? "deviance" : NameOf(criterion ?? options.RankBy);

    /// <summary>A model's name, marked if its fit is only a limit.</summary>
    public static Cell Name(ModelResult model) =>
        new(model.Name, Mark: model.Status == FitStatus.Limit ? LimitMark : "");

    /// <summary>The ranked models, with the others in footnotes; only a list of causes if none is ranked.</summary>
    public static Block Of(ComparisonResult result)
    {
        if (result.Best is null)
            return new Bullets("Models", Remarks(result));
        Criterion criterion = result.Options.RankBy;
        if (result.Options.IsScoring)
            return OfScored(result);
        if (result.IsSeries)
            return OfSeries(result, criterion);
        var table = new Table($"Ranking by {NameOf(criterion)}, lowest first", new("#"), Column.Left("Model"), new("k"),
            new("Log-lik."), new("AIC"), new("AICc"), new("BIC"), new($"Δ{NameOf(criterion)}"), new("AIC weight"))
        { KeyColumns = 2 };
        foreach (ModelResult model in result.Models.Where(model => model.Rank is not null))
        {
            table.Add(Cell.Fixed(model.Rank, 0), Name(model), Cell.Fixed(model.ParameterCount, 0),
                Cell.Fixed(model.LogLikelihood, 2), Cell.Fixed(model.Aic, 2), Cell.Fixed(model.Aicc, 2),
                Cell.Fixed(model.Bic, 2), Cell.Fixed(model.Delta(criterion), 2),
                model.AkaikeWeight < 0.0005 ? Cell.Figure("<0.001") : Cell.Fixed(model.AkaikeWeight, 3));
        }
        table.Footnotes.AddRange(Remarks(result));
        return table;
    }

    private static Table OfScored(ComparisonResult result)
    {
        var table = new Table(
            "Saved fits on these rows, best first",
            new("#"), Column.Left("Model"), new("Log-lik."), new("Per row"), new("Difference"), new("Std. error"))
        { KeyColumns = 2 };
        foreach (ModelResult model in result.Models.Where(model => model.Rank is not null))
        {
            table.Add(Cell.Fixed(model.Rank, 0), Name(model), Cell.Fixed(model.LogLikelihood, 2),
                Cell.Fixed(model.LogLikelihood / result.Data.Used, 4), Cell.Fixed(model.VersusBest?.Difference, 2),
                Cell.Fixed(model.VersusBest?.StandardError, 2));
        }

        table.Footnotes.AddRange(Remarks(result));
        return table.WithoutEmptyColumns();
    }

    // Akaike weights would claim a certainty that a series does not give.
    private static Table OfSeries(ComparisonResult result, Criterion criterion)
    {
        Criterion plain = criterion.Plain(), composite = criterion.Composite();
        var table = new Table($"Ranking by {NameOf(criterion)}, lowest first", new("#"), Column.Left("Model"), new("k"),
            new("Log-lik."), new(NameOf(plain)), new($"Δ{NameOf(plain)}"), new("Eff. k"), new(NameOf(composite)),
            new($"Δ{NameOf(composite)}"))
        { KeyColumns = 2 };
        foreach (ModelResult model in result.Models.Where(model => model.Rank is not null))
        {
            table.Add(Cell.Fixed(model.Rank, 0), Name(model), Cell.Fixed(model.ParameterCount, 0),
                Cell.Fixed(model.LogLikelihood, 2), Cell.Fixed(model.Score(plain), 2),
                Cell.Fixed(model.Delta(plain), 2), Cell.Fixed(model.EffectiveParameters, 1),
                Cell.Fixed(model.Score(composite), 1), Cell.Fixed(model.Delta(composite), 1));
        }
        string limit = result.HasChain
            ? "allows only for the dependence that a hidden chain explains, so its gaps may overstate"
            : "takes the rows as independent, so its gaps overstate";
        table.Footnotes.Add($"The {NameOf(plain)} {limit} the evidence. "
            + $"The {NameOf(composite)} counts the effective number of parameters, which allows for their dependence.");
        table.Footnotes.AddRange(Remarks(result));
        return table;
    }

    /// <summary>Why each model is marked or has no rank.</summary>
    public static List<string> Remarks(ComparisonResult result)
    {
        List<string> remarks = [];
        foreach (ModelResult model in result.Models)
        {
            if (model.Status == FitStatus.Limit)
                remarks.Add($"{LimitMark} {model.Name} is at a limit, not a maximum: {model.Cause}.");
            else if (model.Rank is null)
                remarks.Add(WhyUnranked(model));
        }
        foreach (PluginProblem problem in result.PluginProblems)
        {
            if (!result.Models.Any(model => model.Name == problem.Plugin))
                remarks.Add(NotLoaded(problem));
        }
        return remarks;
    }

    public static string WhyUnranked(ModelResult model) =>
        $"{model.Name} {(model.Status == FitStatus.Failed ? "failed" : "does not apply")}: {model.Cause}.";

    public static string NotLoaded(PluginProblem problem) =>
        $"The plugin {problem.Plugin} did not load: {problem.OneLine}.";

    /// <summary>The bootstrap's win shares and the held-out scores; null if neither was asked for.</summary>
    public static Table? Stability(ComparisonResult result)
    {
        if (result.Best is null || (result.Resampling is null && result.Options.Folds == 0))
            return null;
        var table = new Table("How firm the ranking is", Column.Left("Model"), new("Ranks first"),
            new("Held-out log-lik."), new("Difference"), new("Std. error"));
        foreach (ModelResult model in result.Models.Where(model => model.Rank is not null))
        {
            CrossValidationResult? held = model.CrossValidation;
            table.Add(Name(model), Cell.Figure(Numbers.Percent(model.WinShare)),
                held is { LogLikelihood: null } ? "failed" : Cell.Fixed(held?.LogLikelihood, 2),
                Cell.Fixed(held?.Difference, 2),
                Cell.Fixed(held is { Difference: 0, StandardError: 0 } ? null : held?.StandardError, 2));
        }
        if (result.Resampling is { } resampling)
        {
            string blocks = resampling.BlockLength > 1 ? $", in blocks of {Numbers.Count(resampling.BlockLength)}" : "";
            string resamples = Text.Count(resampling.Replicates - resampling.Failed, "resample");
            string units = result.Dependence?.IsByTrack == true ? ", track by track" : blocks;
            string failed = resampling.Failed > 0 ? $"; {Numbers.Count(resampling.Failed)} more failed" : "";
            table.Footnotes.Add($"Ranks first: the share of {resamples} of the rows{units}{failed}.");
        }
        if (result.Options.Folds > 0)
        {
            string folds = Text.Count(result.Options.Folds, result.IsSeries ? "contiguous fold" : "fold");
            table.Footnotes.Add($"Held out: over {folds}; higher is better. The error is that of the difference.");
        }
        return table.WithoutEmptyColumns();
    }
}
