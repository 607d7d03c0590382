using Cyl.Host;

namespace Cyl.Cli.Flags;

/// <summary>A result that the command line names.</summary>
internal static class SavedResult
{
    /// <summary>
    /// Opens a file, or reads standard input for "-". <paramref name="what"/> is the flag or the command, for messages.
    /// </summary>
    public static ComparisonResult Open(string path, string what, Terminal terminal)
    {
        if (path != "-")
            return ComparisonResult.Load(path);
        if (!Console.IsInputRedirected)
            throw new InputException($"{what} - reads a result from standard input, and nothing is piped in.");

        // A read that waits for a slow producer must not hold up Ctrl-C.
        using var reader = new StreamReader(Console.OpenStandardInput());
        string json = Task.Run(reader.ReadToEnd).WaitAsync(terminal.Cancellation).GetAwaiter().GetResult();
        return string.IsNullOrWhiteSpace(json)
            ? throw new InputException($"{what} - found standard input empty.")
            : ComparisonResult.FromJson(json, "standard input");
    }
}
