using Cyl.Host;
using Cyl.Host.Notes;
using Cyl.Host.Results;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>Which model to use for what, and how far to trust it.</summary>
internal static class Verdict
{
    // By the usual rule of thumb, a model within 2 of the best has about as much support.
    private const double Close = 2;

    // A long record proves even a misplaced share below this, which matters to few users.
    private const double SmallMisfit = 0.08;

    public static string Of(ComparisonResult result) => string.Join(' ', Paragraphs(result));

    /// <summary>Whether the verdict gives the substance of a note.</summary>
    public static bool Covers(Note note) => note.Kind
        is NoteCode.Interrupted or NoteCode.FewEffectiveRows or NoteCode.BadFit or NoteCode.DoubtfulFit
        or NoteCode.MemoryLeft or NoteCode.WeakComponent or NoteCode.SearchCapped or NoteCode.NoMaximum;

    /// <summary>One for each answer, and one for what holds for both.</summary>
    public static List<string> Paragraphs(ComparisonResult result)
    {
        if (result.Best is null)
            return ["No model could be fitted."];
        List<string> paragraphs =
            [.. Leaders.Answers(result).Select(answer => string.Join(' ', About(result, answer)))];
        if (result.Options.IsScoring)
            paragraphs.Insert(0,
                "These are saved fits, scored on these rows. Nothing was fitted, so there are no errors or criteria.");
        if (string.Join(' ', AboutTheRecord(result)) is not "" and string doubts)
            paragraphs.Add(doubts);
        if (result.NoteDetails.FirstOrDefault(note => note.Kind == NoteCode.Interrupted) is { } partial)
            paragraphs.Insert(0, partial.Text);
        return paragraphs;
    }

    private static IEnumerable<string> About(ComparisonResult result, ModelResult answer)
    {
        bool IsNoted(NoteCode code) => result.NoteDetails.Any(note => note.Kind == code && note.Model == answer.Name);
        string noun = answer.ModelsDependence ? "state" : "component";
        if (HasTwoQuestions(result))
            yield return Use(answer);
        yield return Lead(result, answer);
        foreach (string sentence in Rivals.Of(result, answer))
            yield return sentence;
        if (answer.Terms.Count > 0 && !result.Options.IsScoring && answer.Status == FitStatus.Converged
            && !IsNoted(NoteCode.SteepEffect))
            yield return EffectTables.Finding(result, answer);
        if (answer.Status == FitStatus.Limit)
            yield return Limit(result, answer);
        if (IsNoted(NoteCode.WeakComponent))
            yield return $"Its last {noun} is weak, and may be chance.";
        if (IsNoted(NoteCode.SearchCapped))
            yield return $"The search ended here, so the number of {noun}s is not settled.";
        if (!answer.ModelsDependence || result.Answers.Law is null)
            yield return AdequacyWords.Of(result, answer);
        if (IsNoted(NoteCode.BadFit) || IsNoted(NoteCode.DoubtfulFit))
            yield return Misfit(result, answer, isCertain: IsNoted(NoteCode.BadFit));
        if (IsNoted(NoteCode.MemoryLeft))
        {
            yield return "Its states leave memory unexplained (the residuals' lag-1 correlation is "
                + $"{Numbers.Fixed(answer.Adequacy?.ResidualLagOne, 2)}), so do not rely on its forecasts.";
        }
    }

    private static bool HasTwoQuestions(ComparisonResult result) => result.HasChain || result.IsSeries;

    private static string Use(ModelResult answer) => answer.ModelsDependence
        ? $"For the rows in their order (states, dwell times), use {answer.Name}."
        : $"For the law of one row (sectors, quantiles, means), use {answer.Name}.";

    private static string Lead(ComparisonResult result, ModelResult answer)
    {
        AnswerRule rule = result.AnswerRule;
        ModelResult[] peers = rule.Ordered(result.Models, answer.ModelsDependence);
        string kind = answer.ModelsDependence ? "hidden Markov model" : result.HasChain ? "law" : "model";
        (string subject, string use) = HasTwoQuestions(result) ? ("It", "") : (answer.Name, " and is the one to use");
        if (peers is not [_, var second, ..])
            return $"{subject} is the only {kind} ranked.";
        double gap = rule.Score(second) - rule.Score(answer);
        string first = $"{subject} ranks first of {Text.Count(peers.Length, kind)} by "
            + $"{RankingTable.NameOf(result.Options, rule.Criterion)}{use}";
        string margin = gap < Close
            ? $"{first}, but {second.Name} is close: only {Numbers.Fixed(gap, 2)} behind."
            : $"{first}, {Numbers.Fixed(gap, gap < 100 ? 2 : 0)} ahead of {second.Name}.";
        ModelResult leader = result.Models.First(peers.Contains);
        return leader == answer
            ? margin
            : $"{margin} {leader.Name} leads by {RankingTable.NameOf(result.Options.RankBy)}, which takes the "
                + "rows as independent.";
    }

    private static string Limit(ComparisonResult result, ModelResult answer)
    {
        ModelResult? sound = Array.Find(result.AnswerRule.Ordered(result.Models, answer.ModelsDependence), model =>
            model.Status == FitStatus.Converged);
        return $"{answer.Name} has no maximum on these data, only a limit: "
            + (sound is null ? "do not report its estimates." : $"for estimates to report, use {sound.Name}.");
    }

    private static string Misfit(ComparisonResult result, ModelResult answer, bool isCertain)
    {
        string finding = isCertain ? "fits badly" : answer.Adequacy?.IsPoor == true ? "fits poorly" : "may fit badly";
        if (answer.Adequacy is { IsPoor: false, MisplacedShare: < SmallMisfit } && !answer.ModelsDependence)
            finding = isCertain ? "is not exact, though its misfit is small" : finding;
        string advice = result.Options.SearchesModels || result.Options.IsScoring ? "see where in --report"
            : result.Data.AutoFlags is null ? "--auto searches for a better model"
            : "without --models, --auto searches for a better model";
        return $"Yet even {answer.Name} {finding}: {advice}.";
    }

    private static IEnumerable<string> AboutTheRecord(ComparisonResult result)
    {
        if (result.NoteDetails.Any(note => note.Kind == NoteCode.FewEffectiveRows)
            && result.Dependence?.EffectiveRows is double effective)
        {
            string worth = Text.Count((long)Math.Round(effective), "independent row");
            yield return $"The record is worth only about {worth}, so every figure is doubtful.";
        }
        if (result.NoteDetails.Any(note => note.Kind == NoteCode.RoundingMatters))
            yield return "Taking the rows as exact biases the estimates: add --rounded auto.";
    }
}
