using System.Text.Json.Serialization;
using Cyl.Host.Batches.Running;

namespace Cyl.Host.Batches.Files;

/// <summary>A line of a batch's record.</summary>
/// <param name="File">Its name, from the folder that holds all the files.</param>
/// <param name="Size">In bytes; null if it could not be read.</param>
/// <param name="Sha256">Of its bytes; null if it could not be read, or not be split into groups.</param>
/// <param name="Groups">Its groups; null if the whole file is one item.</param>
internal sealed record BatchInput(string File, long? Size, string? Sha256, IReadOnlyList<string>? Groups)
{
    /// <summary>For each group, what its result rests on; null for a group with a wrong row.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<GroupFingerprint?>? Prints { get; init; }

    /// <summary>
    /// The columns that the tables get; null where the group's name says all, as for one column of text.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>Each group's value in each of them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string[]>? Keys { get; init; }

    /// <summary>The number of its series that are all missing, and so are no items.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Empty { get; init; }

    [JsonIgnore]
    public int ItemCount => Groups?.Count ?? 1;

    /// <summary>The items of a folder's record, in order.</summary>
    public static IEnumerable<BatchItem> ItemsOf(RunFolder folder, string key)
    {
        bool isAlone = !folder.ReadEntries<BatchInput>().Skip(1).Any();
        return folder.ReadEntries<BatchInput>()
            .SelectMany(input => (input.Groups ?? (IEnumerable<string?>)[null]).Select((group, place) =>
        {
            string name = group is null ? input.File : isAlone ? group : $"{input.File}: {group}";
            return new BatchItem(name, input.PathOf(key, group), input, group, input.Keys?[place]);
        }));
    }

    /// <summary>Where the result of this file's bytes, or of one of their groups, is saved.</summary>
    public string PathOf(string key, string? group) =>
        $"items/{Identity.FileName(group ?? Path.GetFileNameWithoutExtension(File), key, File, Sha256, group)}";
}

/// <summary>A file, or one group of its rows.</summary>
internal sealed record BatchItem(string Name, string Path, BatchInput Input, string? Group, string[]? Keys) : IItem;
