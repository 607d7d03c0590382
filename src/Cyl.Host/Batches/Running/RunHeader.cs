using System.Text.Json;
using System.Text.Json.Serialization;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Running;

internal enum RunKind
{
    Batch,
    Study,
}

/// <summary>A compared model, and the fingerprint of its plugin's code.</summary>
internal sealed record RunModel(string Name, string Plugin);

/// <summary>The first line of a folder's record: all that every result in the folder has in common.</summary>
internal sealed record RunHeader
{
    public const int CurrentFormat = 1;

    public int FormatVersion { get; init; } = CurrentFormat;

    public required RunKind Kind { get; init; }

    public string CylVersion { get; init; } = Product.Version;

    public required IReadOnlyList<RunModel> Models { get; init; }

    public required ComparisonOptions Options { get; init; }

    public ReadOptions? Reading { get; init; }

    public string? By { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StudyRecording? Recording { get; init; }

    /// <summary>
    /// The list of models is kept once, as resolved, so that its spelling on the command line does not matter.
    /// </summary>
    public static RunHeader Of(RunKind kind, CandidateModels candidates, ComparisonOptions options) => new()
    {
        Kind = kind,
        Models = [.. candidates.Declared.Select(model => new RunModel(model.Name, model.Loaded.Fingerprint))],
        Options = options with { Models = candidates.IsOpen ? [ComparisonOptions.Auto] : null },
    };

    /// <summary>
    /// How the folder with this header differs from what is wanted, to follow "it"; null if it does not.
    /// </summary>
    public string? Difference(RunHeader wanted)
    {
        static string Names(RunHeader header) => Text.List(header.Models.Select(model => model.Name));
        if (Kind != wanted.Kind)
            return Kind == RunKind.Batch ? "holds a batch, not a study" : "holds a study, not a batch";
        if (CylVersion != wanted.CylVersion)
            return $"was made by Cyl {CylVersion}, and this is Cyl {wanted.CylVersion}";
        if (Names(this) != Names(wanted))
            return $"was made with other models: {Names(this)}, and now {Names(wanted)}";
        if (Models.Except(wanted.Models).FirstOrDefault() is { } changed)
            return $"was made with another version of the plugin for {changed.Name}";
        string[] options = [.. Differences(Options, wanted.Options), .. Differences(Reading, wanted.Reading),
            .. Differences(new { By, Recording }, new { wanted.By, wanted.Recording })];
        return options.Length == 0 ? null : $"was made with other options: {string.Join("; ", options)}";
    }

    private static IEnumerable<string> Differences(object? before, object? after)
    {
        static JsonElement Tree(object? value) =>
            JsonSerializer.SerializeToElement(value ?? new object(), RunFolder.OneLine);
        static string Show(JsonElement tree, string name) =>
            tree.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null
                ? value.GetRawText()
                : "not given";
        (JsonElement first, JsonElement second) = (Tree(before), Tree(after));
        IEnumerable<JsonProperty> members = first.EnumerateObject().Concat(second.EnumerateObject());
        return from name in members.Select(member => member.Name).Distinct()
               where Show(first, name) != Show(second, name)
               select $"{name} was {Show(first, name)} and is now {Show(second, name)}";
    }
}
