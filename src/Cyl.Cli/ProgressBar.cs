using System.Diagnostics;
using Cyl.Host;
using Cyl.Host.Utilities;

namespace Cyl.Cli;

/// <summary>One line that is redrawn in place, with the time left. It draws nothing without a terminal.</summary>
internal sealed class ProgressBar(TextWriter? terminal) : IProgress<WorkProgress>, IDisposable
{
    private const int Cells = 16, StageWidth = 44, RedrawMilliseconds = 500;

    private readonly Lock gate = new();
    private readonly long started = Stopwatch.GetTimestamp();
    private (string Name, double Seconds, long Done) stage = ("", 0, 0);
    private double nextDraw = 0.5;
    private int drawn;
    private WorkProgress latest;
    private Timer? redraw;

    public void Report(WorkProgress value)
    {
        if (terminal is null)
            return;
        lock (gate)
        {
            double now = Stopwatch.GetElapsedTime(started).TotalSeconds;
            if (value.Stage != stage.Name)
                stage = (value.Stage, now, value.Done);

            // A report that comes too soon to be drawn may be the last for a long time.
            latest = value;
            redraw ??= new Timer(_ => Redraw(), null, RedrawMilliseconds, RedrawMilliseconds);
            if (now < nextDraw || value.Total <= 0)
                return;
            nextDraw = now + 0.1;
            int filled = (int)(Cells * Math.Min(value.Done, value.Total) / value.Total);
            string name = Text.Printable(value.Stage);
            string left = value.Done > stage.Done
                ? ", " + Duration((now - stage.Seconds) * (value.Total - value.Done) / (value.Done - stage.Done)) + " "
                    + "left"
                : "";
            string bar = new string('#', filled).PadRight(Cells, '.');
            string line =
                Text.Invariant($"{name[..Math.Min(name.Length, StageWidth)]} [{bar}] {value.Done}/{value.Total}{left}");
            terminal.Write("\r" + line.PadRight(drawn));
            drawn = line.Length;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            redraw?.Dispose();
            if (drawn > 0)
                terminal!.Write($"\r{new string(' ', drawn)}\r");
            (drawn, nextDraw) = (0, double.PositiveInfinity);
        }
    }

    private void Redraw()
    {
        lock (gate)
            Report(latest);
    }

    private static string Duration(double seconds) =>
        seconds < 90 ? Text.Invariant($"{Math.Ceiling(seconds)} s")
        : seconds < 5400 ? Text.Invariant($"{seconds / 60:F0} min")
        : Text.Invariant($"{seconds / 3600:F1} h");
}
