using System.Text.Json;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Running;

/// <summary>
/// What became of an item: a result or an error. A provisional result met a time limit or a lack of memory.
/// </summary>
internal sealed record Outcome(ComparisonResult? Result, string? Error, bool IsProvisional = false)
{
    /// <summary>
    /// Whether another run would give the same. Errors are cheap to meet again, so none is taken as final.
    /// </summary>
    public bool IsFinal => Result is not null && !IsProvisional;

    public string Extension => IsFinal ? ItemStore.Final : Result is null ? ItemStore.Failed : ItemStore.Provisional;

    /// <summary>Why the item has no ranking; null if it has one.</summary>
    public string? Failure => Result is not { Best: null }
        ? Error
        : "no model could be fitted "
            + $"({string.Join("; ", Result.Models.Take(1).Select(model => $"{model.Name}: {model.Cause}"))}).";
}

/// <summary>
/// The saved items of a folder. An item is named by its path within the folder, without the extension.
/// </summary>
internal sealed class ItemStore(RunFolder folder, bool isCompact = false)
{
    public const string Final = ".json", Provisional = ".provisional.json", Failed = ".error.json";

    private volatile bool isSummaryGone;

    public bool IsEmpty => !Directory.Exists(folder.PathOf("items"));

    public bool HasFinal(string item) => File.Exists(folder.PathOf(item + Final));

    /// <summary>The best that is saved of an item; null if nothing is, or if a power cut left it incomplete.</summary>
    public Outcome? Load(string item) =>
        Read<ComparisonResult>(item + Final) is { } result ? new Outcome(result, null)
        : Read<ComparisonResult>(item + Provisional) is { } partial ? new Outcome(partial, null, IsProvisional: true)
        : Read<SavedError>(item + Failed) is { } saved ? new Outcome(null, saved.Error)
        : null;

    public void Save(string item, Outcome outcome)
    {
        string name = item + outcome.Extension;
        string text = outcome.Result is null ? Json.Write(new SavedError(outcome.Error!))
            : isCompact ? JsonSerializer.Serialize(outcome.Result, RunFolder.OneLine) + "\n"
            : outcome.Result.ToJson();
        if (ReadText(name) != text)
        {
            if (!isSummaryGone)
                folder.DeleteSummary();
            isSummaryGone = true;
            folder.Write(name, text);
        }
        if (outcome.Result is not null)
            File.Delete(folder.PathOf(item + Failed));
        if (outcome.IsFinal)
            File.Delete(folder.PathOf(item + Provisional));
    }

    private T? Read<T>(string name) where T : class
    {
        try
        {
            return ReadText(name) is [.., '\n'] text ? JsonSerializer.Deserialize<T>(text, Json.Options) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string? ReadText(string name)
    {
        try
        {
            return File.Exists(folder.PathOf(name)) ? File.ReadAllText(folder.PathOf(name)) : null;
        }
        catch (FileNotFoundException)
        {
            // Another process has just replaced it with a better outcome.
            return null;
        }
    }

    private sealed record SavedError(string Error);
}
