using Cyl.Host;
using Cyl.Host.Notes;
using Cyl.Host.Results;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>The outcome of a comparison, in a plain sentence or two.</summary>
internal static class Verdict
{
    // By the usual rule of thumb, a model within 2 of the best has about as much support.
    private const double Close = 2;

    public static string Of(ComparisonResult result)
    {
        if (result.Best is not { } best)
            return "No model could be fitted.";
        bool IsNoted(NoteCode code) => result.NoteDetails.Any(note => note.Kind == code && note.Model == best.Name);

        List<string> sentences = [Lead(result, best), .. Rivals(result)];
        if (result.NoteDetails.Any(note => note.Kind == NoteCode.FewEffectiveRows)
            && result.Dependence?.EffectiveRows is double effective)
        {
            string worth = Text.Count((long)Math.Round(effective), "independent row");
            sentences.Add($"The record is worth only about {worth}, so every figure is doubtful.");
        }
        if (best.Status == FitStatus.Limit)
            sentences.Add($"{best.Name} has no maximum on these data, only a limit.");
        if (IsNoted(NoteCode.BadFit))
            sentences.Add($"Yet even {best.Name} fits badly.");
        else if (IsNoted(NoteCode.DoubtfulFit))
            sentences.Add($"Yet even {best.Name} may fit badly.");
        if (result.NoteDetails.Any(note => note.Kind == NoteCode.RoundingMatters))
            sentences.Add("Taking the rows as exact biases the estimates: add --rounded auto.");
        return string.Join(' ', sentences);
    }

    private static List<string> Rivals(ComparisonResult result)
    {
        ModelResult[] others = [.. result.Models.Where(model => model.VersusBest is not null)];
        string[] Names(Func<VersusBestResult, bool> holds) =>
            [.. others.Where(model => model.VersusBest is { } versus && holds(versus)).Select(model => model.Name)];
        string[] close = Names(versus => versus.IsDistinguishable == false);
        string[] untested = Names(versus => versus.IsDistinguishable is null);
        string[] better = Names(versus => versus is { IsDistinguishable: true, Difference: > 0 });
        List<string> sentences = [];
        if (close.Length > 0)
            sentences.Add($"The data cannot tell {result.Best!.Name} from {Text.List(close, "or")}.");
        if (better.Length > 0)
            sentences.Add($"{Text.List(better)} fit{(better.Length == 1 ? "s" : "")} significantly better, "
                + "with more parameters.");
        if (untested.Length > 0)
            sentences.Add(
                $"It is not known whether the data tell {result.Best!.Name} from {Text.List(untested, "or")}.");
        if (others.Length > 0 && sentences.Count == 0)
            sentences.Add($"The data tell {result.Best!.Name} from every other model.");
        return sentences;
    }

    private static string Lead(ComparisonResult result, ModelResult best)
    {
        Criterion criterion = result.Options.RankBy;
        if (result.Models is not [_, { Rank: not null } second, ..] || second.Delta(criterion) is not double gap)
            return $"{best.Name} is the only model ranked.";
        string first = $"{best.Name} ranks first by {RankingTable.NameOf(criterion)}";
        if (result.IsSeries)
        {
            Criterion composite = criterion.Composite();
            if (criterion == composite
                || result.Models.FirstOrDefault(model => model.Delta(composite) == 0) is not { } leader)
                return $"{first}.";
            string other = $"by {RankingTable.NameOf(composite)}, which allows for dependent rows";
            return leader.Name == best.Name
                ? $"{first}, and also {other}."
                : $"{first}, but {leader.Name} does {other}.";
        }
        return gap < Close
            ? $"{first}, but {second.Name} is close: only {Numbers.Fixed(gap, 2)} behind."
            : $"{first}, {Numbers.Fixed(gap, 2)} ahead of {second.Name}.";
    }
}
