using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Batches;

/// <summary>What the summaries of batches and studies share.</summary>
internal static class JobBlocks
{
    /// <summary>A count in a column where most are zero, and so are left blank.</summary>
    public static Cell Tally(long count) => count == 0 ? Cell.Empty : Cell.Figure(Numbers.Count(count));

    /// <summary>A name cut in the middle, since files differ most at their ends.</summary>
    public static string Short(string name, int max = 60)
    {
        if (name.Length <= max)
            return name;
        (int head, int tail) = (max / 2 - 1, name.Length - (max - 3) / 2);
        (head, tail) =
            (char.IsLowSurrogate(name[head]) ? head - 1 : head, char.IsLowSurrogate(name[tail]) ? tail + 1 : tail);
        return $"{name[..head]}...{name[tail..]}";
    }

    /// <summary>An item with its cause. The reader's causes start with the file's name already.</summary>
    public static string Line(ItemFailure failure) =>
        failure.Cause.StartsWith(failure.Item + ":", StringComparison.Ordinal)
            || failure.Cause.StartsWith(failure.Item + ", ", StringComparison.Ordinal)
            ? failure.Cause
            : $"{Short(failure.Item)}: {failure.Cause}";

    public static Bullets Failures(JobSummary summary)
    {
        long more = summary.Failed - summary.Failures.Count;
        string list = summary is BatchSummary ? "items.csv" : "failures.csv";
        string[] rest = more == 0 ? [] : [$"{list} lists these and {Numbers.Count(more)} more."];
        return new Bullets("Failed", [.. summary.Failures.Select(Line), .. rest]);
    }

    public static Facts Settings(JobSummary summary)
    {
        ComparisonOptions options = summary.Options;
        var facts = new Facts("Settings");
        facts.Add("Models", string.Join(", ", options.Models ?? []));
        if (options.Fixed.Count > 0)
            facts.Add("Held", string.Join(
                ", ", options.Fixed.Select(held => $"{held.Model}.{held.Parameter} = {Numbers.Exact(held.Value)}")));
        facts.Add("Intervals", options.Profile
            ? $"{options.LevelInWords}, from the profile likelihood"
            : $"{options.LevelInWords}, Wald; from the profile likelihood for an estimate on an edge");
        if (options.Bootstrap > 0)
            facts.Add("Bootstrap", Text.Count(options.Bootstrap, "replicate"));
        if (options.Folds > 0)
            facts.Add("Cross-validation", Text.Count(options.Folds, "fold"));
        if (options.Effort > 1)
            facts.Add("Effort", Numbers.Count(options.Effort));
        facts.Add("Seed", Text.Invariant($"{options.Seed}"));
        facts.Add("Cyl", summary.CylVersion);
        return facts;
    }
}
