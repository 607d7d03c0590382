using Cyl.Host.Utilities;

namespace Cyl.Cli;

/// <summary>
/// Shows where the exceptions came from that are reported as a model's trouble. A search may meet one hundreds of
/// times.
/// </summary>
internal sealed class StackPrinter(TextWriter error)
{
    private readonly HashSet<string> shown = [];

    public void Print(Exception exception)
    {
        lock (shown)
        {
            if (shown.Add($"{exception.GetType()}{exception.StackTrace}"))
                error.WriteLine(
                    $"debug: {Text.Printable(exception.ToString().ReplaceLineEndings("\n"), keepLineBreaks: true)}");
        }
    }
}
