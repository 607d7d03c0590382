using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Running;

/// <summary>The differences between a folder's record and a job, of which only the first few are kept.</summary>
internal sealed class Changes
{
    private readonly List<string> first = [];

    public long Count { get; private set; }

    /// <summary>
    /// Whether a file that could not be read now can. It has no result that could be mixed in, so it needs no consent.
    /// </summary>
    public bool HasRecovered { get; set; }

    public void Add(string change)
    {
        if (Count++ < 3)
            first.Add(change);
    }

    public override string ToString() =>
        Text.List(Count > first.Count ? [.. first, $"{Text.Count(Count - first.Count, "more difference")}"] : first);
}
