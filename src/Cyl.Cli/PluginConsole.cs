using System.Diagnostics;
using System.Runtime.Loader;
using System.Text;
using Cyl.Host.Utilities;

namespace Cyl.Cli;

/// <summary>
/// Stands in for the console: what a plugin prints goes to standard error under its name, and a flood is cut short.
/// </summary>
internal sealed class PluginConsole(TextWriter error) : TextWriter
{
    private const int MaxLines = 10, LongestLine = 1000, MutedWritesBetweenLooks = 256;

    [ThreadStatic]
    private static int writesToSkip;

    private readonly Dictionary<string, Speaker> speakers = [];
    private readonly bool showsAll = Environment.GetEnvironmentVariable("CYL_DEBUG") is not null;

    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + "\n");

    public override void Write(string? value)
    {
        // Reading the stack is slow, and a plugin may print for every row.
        if (writesToSkip > 0 && writesToSkip-- > 0)
            return;
        string name = Caller();
        lock (speakers)
        {
            if (!speakers.TryGetValue(name, out Speaker? speaker))
            {
                speakers[name] = speaker = new Speaker();
                error.WriteLine($"warning: {name} writes to the console. Its output goes to standard error.");
            }
            foreach (char letter in value ?? "")
            {
                if (letter is not ('\n' or '\r'))
                    speaker.Line.Append(letter);
                if (letter == '\n' || speaker.Line.Length >= LongestLine)
                    EndLine(name, speaker);
            }
            writesToSkip = speaker.Lines > MaxLines && !showsAll ? MutedWritesBetweenLooks : 0;
        }
    }

    // Only plugins live outside the default load context, and each context bears its file's name.
    private static string Caller() => Text.Printable(new StackTrace()
        .GetFrames()
        .Select(frame =>
            frame.GetMethod()?.Module.Assembly is { } assembly ? AssemblyLoadContext.GetLoadContext(assembly) : null)
        .FirstOrDefault(context => context is not null && context != AssemblyLoadContext.Default)?.Name
        ?? "A plugin");

    private void EndLine(string name, Speaker speaker)
    {
        if (++speaker.Lines <= MaxLines || showsAll)
            error.WriteLine($"{name}: {Text.Printable(speaker.Line.ToString())}");
        else if (speaker.Lines == MaxLines + 1)
            error.WriteLine($"{name}: ... (set CYL_DEBUG=1 to see the rest)");
        speaker.Line.Clear();
    }

    private sealed class Speaker
    {
        public StringBuilder Line { get; } = new();

        public long Lines { get; set; }
    }
}
