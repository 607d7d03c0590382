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
        Criterion criterion = result.Options.RankBy;
        string name = RankingTable.NameOf(criterion);
        string ranking = result.Models is [_, { Rank: not null } second, ..] && second.Delta(criterion) is double gap
            ? gap < Close
                ? $"{best.Name} ranks first by {name}, but {second.Name} is close: only {Numbers.Fixed(gap, 2)} behind."
                : $"{best.Name} ranks first by {name}, {Numbers.Fixed(gap, 2)} ahead of {second.Name}."
            : $"{best.Name} is the only model ranked.";
        bool Says(string words) =>
            result.Notes.Any(note => note.StartsWith($"Even the best model, {best.Name}, {words}", StringComparison.Ordinal));
        return ranking + (best.Status == FitStatus.Limit ? $" {best.Name} has no maximum on these data, only a limit." : "")
            + (Says("fits badly") ? $" Yet even {best.Name} fits badly." : Says("may fit badly")
                ? $" Yet even {best.Name} may fit badly."
                : "");
    }
}
