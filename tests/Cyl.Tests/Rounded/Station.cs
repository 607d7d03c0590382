using Cyl.Host.Samples;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

/// <summary>A weather station that records a known WeiSSVM.</summary>
internal static class Station
{
    public const double Calm = 2.5;

    public static Distribution Truth { get; } = At("WeiSSVM", 2, 0.15, 1, 0.8, 0.4);

    public static Rounding Steps { get; } = new(Math.PI / 18, 1);

    public static Observations Rows(int count, long seed = 1) => Steps.Apply(Truth.Simulate(count, seed), Calm);

    /// <summary>A file of the truth's draws, each written by the caller from its degrees and its speed.</summary>
    public static DataSet Read(int count, Func<double, double, FormattableString> line, ReadOptions options)
    {
        Observations exact = Truth.Simulate(count, seed: 3);
        return Read(
            Enumerable.Range(0, count).Select(row =>
                FormattableString.Invariant(line((exact.Angles[row] * 180 / Math.PI + 360) % 360, exact.Values[row]))),
            options);
    }

    public static DataSet Read(IEnumerable<string> lines, ReadOptions options)
    {
        using var scratch = new Scratch();
        return DataReader.Read(
            scratch.Write("station.csv", $"direction_deg,speed\n{string.Join('\n', lines)}\n"), options);
    }

    public static ModelResult Fit(DataSet data) =>
        Comparer.Compare(data, new() { Models = ["WeiSSVM"], Threads = 1 }).Models[0];

    /// <summary>Each cell once, as it is.</summary>
    public static Sample Of(params RowCell[] cells)
    {
        double[] ones = [.. cells.Select(_ => 1.0)];
        var oneEach = new RowCells(cells, [.. Enumerable.Range(0, cells.Length)]);
        return new Sample(Observations.OnCircle(ones, ones), null, oneEach, Recording.Exact);
    }
}
