using System.Globalization;
using System.Text;
using Cyl.Host.Utilities;

namespace Cyl.Tests.Batches;

/// <summary>A scratch folder with small data files, and ways to run and read jobs in it.</summary>
public abstract class JobFixture : IDisposable
{
    private protected static readonly BatchOptions Quick =
        new() { Comparison = new() { Models = ["JohnsonWehrly", "MardiaSutton"] } };

    private protected Scratch Scratch { get; } = new();

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static string Rows(int seed, string prefix = "")
    {
        Observations data = Fixtures.At("WeiSSVM", 2, 1, 1, 1, 0.5).Simulate(24, seed);
        return string.Concat(
            Enumerable.Range(0, data.Count).Select(row => $"{prefix}{Csv.Row(data.Angles[row], data.Values[row])}\n"));
    }

    private protected static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private protected string At(string name) => Scratch.PathOf(name);

    private protected string Data(string name, int seed) => Scratch.Write(name, "angle_rad,value\n" + Rows(seed));

    private protected void Files(int count)
    {
        for (int i = 1; i <= count; i++)
            Data($"data/f{i}.csv", i);
    }

    private protected Batch Batch(string folder = "out", BatchOptions? options = null, bool update = false) =>
        new(Fixtures.Comparer, [At("data")], At(folder), options ?? Quick) { Update = update };

    /// <summary>Every file of a folder with its text.</summary>
    private protected SortedDictionary<string, string> Contents(string folder) => new(
        Directory.EnumerateFiles(At(folder), "*", SearchOption.AllDirectories)
            .ToDictionary(file => Path.GetRelativePath(At(folder), file), File.ReadAllText),
        StringComparer.Ordinal);

    /// <summary>A CSV table by its column names, read as RFC 4180 has it.</summary>
    private protected List<Dictionary<string, string>> Table(string path)
    {
        using var parser = new Microsoft.VisualBasic.FileIO.TextFieldParser(
            At(path), Encoding.UTF8)
        { Delimiters = [","], TrimWhiteSpace = false };
        string[] names = parser.ReadFields()!;
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } cells)
        {
            Assert.Equal(names.Length, cells.Length);
            rows.Add(names.Zip(cells).ToDictionary());
        }
        return rows;
    }

    /// <summary>Calls back on the worker's own thread, which <see cref="Progress{T}"/> does not.</summary>
    private protected sealed class Watcher(Action<WorkProgress> onReport) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => onReport(value);
    }
}
