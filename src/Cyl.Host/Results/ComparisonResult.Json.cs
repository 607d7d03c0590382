using System.Text.Json;
using Cyl.Host.Utilities;

namespace Cyl.Host;

public sealed partial record ComparisonResult
{
    /// <summary>Reads a result that <see cref="ToJson"/> or <c>cyl compare --format json</c> wrote.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read, is not such a result, or has a newer format.
    /// </exception>
    public static ComparisonResult Load(string path)
    {
        try
        {
            return Directory.Exists(path)
                ? throw new InputException($"{path}: this is a folder, not a saved result.")
                : FromJson(File.ReadAllText(path), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                File.Exists(path) ? $"{path}: cannot be read: {error.Message}" : $"{path}: there is no such file.",
                error);
        }
    }

    /// <summary>Parses a result. <paramref name="label"/> names it in errors.</summary>
    /// <exception cref="InputException">The text is not such a result, or has a newer format.</exception>
    public static ComparisonResult FromJson(string json, string label = "result")
    {
        const string NotAResult = "not a result of 'cyl compare --format json'";
        try
        {
            using var document = JsonDocument.Parse(json);
            if (document.RootElement.ValueKind != JsonValueKind.Object
                || !document.RootElement.TryGetProperty("formatVersion", out JsonElement version)
                || version.ValueKind != JsonValueKind.Number || !version.TryGetInt32(out int format) || format < 1)
            {
                throw new InputException($"{label}: {NotAResult}: it has no formatVersion.");
            }
            if (format > CurrentFormat)
                throw new InputException($"{label}: its format version is {format}, and this Cyl reads up to version "
                    + $"{CurrentFormat}. Update Cyl.");
            ComparisonResult result = JsonSerializer.Deserialize<ComparisonResult>(json, Json.Options)!;
            return result.Models.Any(
                model => model is null || model.Parameters.Values.Any(parameter => parameter is null))
                || result.Tests.Contains(null) || result.Notes.Contains(null)
                ? throw new InputException($"{label}: {NotAResult}: a model, parameter, test or note is null.")
                : result;
        }
        catch (JsonException error)
        {
            string where = error.Path is null or "$" ? "" : $" at {error.Path[1..].TrimStart('.')}";
            throw new InputException(
                $"{label}, line {error.LineNumber + 1}: {NotAResult}: the JSON is malformed or incomplete{where}.",
                error);
        }
    }

    /// <summary>The result as strict JSON.</summary>
    public string ToJson() => Json.Write(this);
}
