using Cyl.Host.Utilities;

namespace Cyl.Cli;

/// <summary>One run's surroundings. Results go to <c>Out</c>; progress, warnings and errors to <c>Error</c>.</summary>
internal sealed record Terminal(
    string[] Arguments, TextWriter Out, TextWriter Error, bool ShowsProgress, CancellationToken Cancellation)
{
    public const int Width = 100;

    public void Warn(string message) => Say("warning", message);

    public void Fail(string message) => Say("error", message);

    /// <summary>A progress bar that appears once the work has taken a moment, and vanishes when disposed.</summary>
    public ProgressBar Progress() => new(ShowsProgress ? Error : null);

    private void Say(string kind, string message) =>
        Error.WriteLine($"{kind}: {Text.Printable(message, keepLineBreaks: true)}");
}

/// <summary>The tool's exit codes.</summary>
internal static class Exit
{
    public const int Done = 0, Failed = 1, WrongInput = 2, Interrupted = 130;
}
