using Cyl.Host.Batches.Running;

namespace Cyl.Host.Batches.Files;

/// <summary>
/// The groups of a record that is about to be replaced. Those whose rows have not changed keep their results.
/// </summary>
internal sealed class EarlierGroups(RunFolder folder, string key)
{
    private readonly ItemStore store = new(folder);

    private readonly Dictionary<string, BatchInput> inputs = folder.HasRecord
        ? folder.ReadEntries<BatchInput>().Where(input => input.Prints is not null).ToDictionary(input => input.File)
        : [];

    /// <summary>Saves each result that still holds under the name that the changed file gives it.</summary>
    public void CarryTo(BatchInput input, List<DataGroup> groups, CancellationToken cancellation)
    {
        if (!inputs.TryGetValue(input.File, out BatchInput? before) || before.Sha256 == input.Sha256)
            return;
        Dictionary<string, GroupFingerprint?> prints = before.Groups!.Zip(before.Prints!).ToDictionary();
        foreach ((DataGroup group, GroupFingerprint? now) in groups.Zip(input.Prints!))
        {
            cancellation.ThrowIfCancellationRequested();
            if (prints.GetValueOrDefault(group.Name) is { } then
                && then.Hash == now?.Hash
                && group.Data!.Summary.Sha256 == input.Sha256
                && store.Load(before.PathOf(key, group.Name)) is { IsFinal: true, Result: { } result })
                store.Save(input.PathOf(key, group.Name), new Outcome(then.Renewed(result, group.Data), null));
        }
    }
}
