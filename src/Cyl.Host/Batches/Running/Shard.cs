using System.Globalization;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>A fixed share of a job: every <see cref="Count"/>th item, starting from item <see cref="Index"/>.</summary>
public sealed record Shard
{
    /// <exception cref="InputException">The index is not from 1 to the count.</exception>
    public Shard(int index, int count)
    {
        if (index < 1 || index > count)
            throw new InputException(
                Text.Invariant($"There is no shard {index}/{count}: in I/N, I counts from 1 to N."));
        (Index, Count) = (index, count);
    }

    /// <summary>Which share, from 1.</summary>
    public int Index { get; }

    /// <summary>The number of shares.</summary>
    public int Count { get; }

    /// <summary>Reads the form I/N.</summary>
    /// <exception cref="InputException">The text has another form.</exception>
    public static Shard Parse(string text) =>
        text.Split('/') is [string first, string second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
            ? new Shard(index, count)
            : throw new InputException($"--shard takes I/N, such as 2/8, not '{text}'.");

    /// <summary>The form I/N.</summary>
    public override string ToString() => Text.Invariant($"{Index}/{Count}");

    /// <summary>Whether the item at this position, counted from 0, is in the share.</summary>
    internal bool Holds(long position) => position % Count == Index - 1;

    /// <summary>How many of so many items are in the share.</summary>
    internal long ShareOf(long items) => (items + Count - Index) / Count;
}
