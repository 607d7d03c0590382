using Cyl.Host;

namespace Cyl.Reports;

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

        List<string> sentences = [Lead(result, best)];
        if (best.Status == FitStatus.Limit)
            sentences.Add($"{best.Name} has no maximum on these data, only a limit.");
        if (IsNoted(NoteCode.BadFit))
            sentences.Add($"Yet even {best.Name} fits badly.");
        else if (IsNoted(NoteCode.DoubtfulFit))
            sentences.Add($"Yet even {best.Name} may fit badly.");
        return string.Join(' ', sentences);
    }

    private static string Lead(ComparisonResult result, ModelResult best)
    {
        Criterion criterion = result.Options.RankBy;
        if (result.Models is not [_, { Rank: not null } second, ..] || second.Delta(criterion) is not double gap)
            return $"{best.Name} is the only model ranked.";
        string first = $"{best.Name} ranks first by {RankingTable.NameOf(criterion)}";
        return gap < Close
            ? $"{first}, but {second.Name} is close: only {Numbers.Fixed(gap, 2)} behind."
            : $"{first}, {Numbers.Fixed(gap, 2)} ahead of {second.Name}.";
    }
}
