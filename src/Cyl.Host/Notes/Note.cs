using System.Text.Json.Serialization;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>
/// A warning about a result. Programs go by its code, which stays the same in every release; its text may be reworded.
/// </summary>
public sealed record Note
{
    internal Note(NoteCode code, string text, string? model = null) : this(Codes.Of(code), model, text)
    {
    }

    [JsonConstructor]
    internal Note(string code, string? model, string text) => (Code, Model, Text) = (code, model, text);

    /// <summary>What kind of note it is, such as "serialCorrelation". Later releases add kinds.</summary>
    public string Code { get; }

    /// <summary>The one model that it concerns; null if it concerns the data, or several models.</summary>
    public string? Model { get; }

    /// <summary>The sentences for the user.</summary>
    public string Text { get; }

    /// <summary>The parts of a report beside which it must stand.</summary>
    internal Topic Topics => NoteTopics.Of(Kind);

    /// <summary>A code from a later release counts as <see cref="NoteCode.Other"/>.</summary>
    internal NoteCode Kind => Enum.TryParse(Code, ignoreCase: true, out NoteCode kind) ? kind : NoteCode.Other;
}
