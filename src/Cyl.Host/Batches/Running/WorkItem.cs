namespace Cyl.Host.Batches.Running;

/// <summary>One comparison to make.</summary>
/// <param name="Name">What the user knows it by.</param>
/// <param name="Path">Where it is saved within the folder, without the extension.</param>
/// <param name="Compute">Makes it, given the job's options with the item's threads.</param>
internal sealed record WorkItem(string Name, string Path, Func<ComparisonOptions, ComparisonResult> Compute);
