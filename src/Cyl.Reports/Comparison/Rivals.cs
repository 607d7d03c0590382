using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>What the tests say of an answer beside the other models of its kind.</summary>
internal static class Rivals
{
    private const int MaxNamed = 3;
    private const double ClearLead = 10;

    // In the order in which rivals are named.
    private enum Standing { Better, Close, Burst, Unsteady, Untested, Beaten }

    public static IEnumerable<string> Of(ComparisonResult result, ModelResult answer)
    {
        Rival[] compared =
        [
            .. from model in result.AnswerRule.Ordered(result.Models, answer.ModelsDependence)
               let versus = answer.Rank == 1 ? model.VersusBest : answer.ModelsDependence ? null : model.VersusLaw
               where versus is not null
               select new Rival(model, versus, StandingOf(versus)),
        ];

        // Where no test holds, as between numbers of components, a clear lead in the criterion settles it.
        bool IsNear(ModelResult model) => result.AnswerRule.Score(model) - result.AnswerRule.Score(answer) < ClearLead;
        Rival[] open = Array.FindAll(compared, rival => rival.Standing != Standing.Beaten);
        Rival[] rivals = Array.FindAll(open, rival => rival.Standing != Standing.Untested || IsNear(rival.Model));
        if (compared.Length > 0 && open.Length == 0)
            yield return $"The data tell it from the {(compared.Length == 1 ? "other one" : "others")} compared.";
        int left = MaxNamed;
        for (Standing standing = 0; standing < Standing.Beaten; standing++)
        {
            Rival[] named = [.. rivals.Where(rival => rival.Standing == standing).Take(left)];
            left -= named.Length;
            if (named.Length > 0)
                yield return Sentence(standing, answer.Name, named);
        }
        if (rivals.Length > MaxNamed)
            yield return $"The tests leave {Text.Count(rivals.Length - MaxNamed, "more rival")} open.";
    }

    private static Standing StandingOf(VersusBestResult versus) => versus switch
    {
        { IsDistinguishable: true } => versus.Difference > 0 ? Standing.Better : Standing.Beaten,
        { RestsOnBurst: true } => Standing.Burst,
        { IsDistinguishable: null } => Standing.Untested,
        _ => Math.Abs(versus.Difference) > VersusBestResult.LargeGap ? Standing.Unsteady : Standing.Close,
    };

    private static string Sentence(Standing standing, string answer, Rival[] named)
    {
        string[] names = Array.ConvertAll(named, rival => rival.Model.Name);
        double smallestGap = double.PositiveInfinity;
        foreach (Rival rival in named)
            smallestGap = Math.Min(smallestGap, Math.Abs(rival.Versus.Difference));
        string gap = $"The gap to {Text.List(names)} is large ({Numbers.Fixed(smallestGap, 0)}"
            + $"{(names.Length > 1 ? " or more" : "")} in log-likelihood)";
        return standing switch
        {
            Standing.Better =>
                $"{Text.List(names)} fit{(names.Length == 1 ? "s" : "")} significantly better, with more parameters.",
            Standing.Close => $"The data cannot tell {answer} from {Text.List(names, "or")}.",
            Standing.Burst => $"{gap}, but most of it comes from one burst of rows: check that those are sound.",
            Standing.Unsteady => $"{gap}, but varies so much along the record that another could reverse it.",
            _ => $"No test holds against {Text.List(names, "or")}.",
        };
    }

    private sealed record Rival(ModelResult Model, VersusBestResult Versus, Standing Standing);
}
