using System.Text.RegularExpressions;

namespace Cyl.Reports;

/// <summary>A part of the page that a warning can concern.</summary>
internal enum Topic { Data, Ranking, Tests, Estimates, Densities, Goodness, Marginals, Regression }

/// <summary>Tells from a note's words which parts of the page it concerns. A result holds its notes as plain sentences.</summary>
internal static partial class NoteTopics
{
    private static readonly (Topic Topic, string[] Words)[] vocabulary =
    [
        (Topic.Data, ["coarsely rounded", "Such a pile"]),
        (Topic.Ranking, ["ranking", "rank by", "AIC", "criteria", "log-likelihood", "maximum", "win shares", "held-out"]),
        (Topic.Tests, ["p-value", "chi-square", "not tested", " tests ", " within "]),
        (Topic.Estimates, ["standard error", "interval", "estimates"]),
        (Topic.Densities, ["The sampler of"]),
        (Topic.Goodness, ["test of fit", "residuals", "fits badly"]),
        (Topic.Marginals, ["mass below zero"]),
    ];

    /// <summary>A note with none of the words concerns the ranking if it starts with a model's name, and otherwise the data.</summary>
    public static Topic[] Of(string note, IEnumerable<string> models)
    {
        // What stands in quotes is the user's, and a column may well be called 'maximum gust'.
        string own = Quoted().Replace(note, "");
        List<Topic> topics = [.. vocabulary.Where(entry => entry.Words.Any(word => own.Contains(word, StringComparison.Ordinal)))
            .Select(entry => entry.Topic)];

        // The test of fit has p-values too, which are not those of the ratio tests.
        if (topics.Contains(Topic.Goodness))
            topics.Remove(Topic.Tests);
        return topics.Count > 0 ? [.. topics]
            : models.Any(model => note.StartsWith(model + ": ", StringComparison.Ordinal)) ? [Topic.Ranking]
            : [Topic.Data];
    }

    [GeneratedRegex(@"(?<!\w)'.*?'(?!\w)")]
    private static partial Regex Quoted();
}
