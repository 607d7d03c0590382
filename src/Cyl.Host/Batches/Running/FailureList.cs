namespace Cyl.Host.Batches.Running;

/// <summary>Counts the failed items, and keeps the first few. Safe to share between threads.</summary>
internal sealed class FailureList
{
    private const int Kept = 20;

    private readonly List<ItemFailure> first = [];

    public long Count { get; private set; }

    public IReadOnlyList<ItemFailure> First => first;

    public void Add(string item, Outcome outcome)
    {
        if (outcome.Failure is not { } cause)
            return;
        lock (first)
        {
            if (Count++ < Kept)
                first.Add(new ItemFailure(item, cause));
        }
    }
}
