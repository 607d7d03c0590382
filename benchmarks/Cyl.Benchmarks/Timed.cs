using System.Diagnostics;

namespace Cyl.Benchmarks;

/// <summary>A whole process, timed from outside.</summary>
internal sealed record Timed(double Seconds, double Megabytes, string Output)
{
    /// <summary>The run with the median time, and the peak memory of them all.</summary>
    public static Timed Median(int runs, Func<int, Timed> run)
    {
        Timed[] all = [.. Enumerable.Range(0, runs).Select(run).OrderBy(timed => timed.Seconds)];
        return all[runs / 2] with { Megabytes = all.Max(timed => timed.Megabytes) };
    }

    public static Timed Run(params string[] command)
    {
        var start = new ProcessStartInfo(
            "time", ["-f", "%M", .. command])
        { RedirectStandardOutput = true, RedirectStandardError = true };
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new Timed(seconds, double.Parse(errors.Result.TrimEnd().Split('\n')[^1]) * 1024 / 1e6, output)
            : throw new InvalidOperationException($"{string.Join(' ', command)} failed: {errors.Result}");
    }
}
