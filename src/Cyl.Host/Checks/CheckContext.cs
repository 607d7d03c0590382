using System.Diagnostics;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Checks;

/// <summary>Something that a check found, with the parameters at which it did. Thrown, it fails the check.</summary>
internal sealed class Finding(string detail, string likelyCause, IReadOnlyDictionary<string, double>? parameters)
    : Exception(detail)
{
    public string LikelyCause => likelyCause;

    public IReadOnlyDictionary<string, double>? Parameters => parameters;
}

/// <summary>
/// One check of one model under way. It remembers the parameters last visited, so that any trouble can be placed.
/// </summary>
internal sealed class CheckContext(Model model, ModelCatalog catalog, long seed, string check)
{
    private volatile Dictionary<string, double>? place;

    public Model Model => model;

    public ModelCatalog Catalog => catalog;

    public Random Random { get; } = new SeededRandom(seed, check);

    public CancellationToken Cancellation { get; private set; }

    /// <summary>The first finding that deserves a warning.</summary>
    public Finding? Doubt { get; private set; }

    /// <summary>Whether two results of one formula agree to rounding.</summary>
    public static bool Agree(double a, double b, double tolerance = 1e-7) =>
        a == b || (double.IsFinite(a - b) && Math.Abs(a - b) <= tolerance * (1 + Math.Abs(a)));

    /// <summary>The first row at which two lists of log-densities disagree, as text; null if there is none.</summary>
    public static string? Disagreement(double[] first, double[] second, Observations rows) =>
        Enumerable.Range(0, rows.Count).FirstOrDefault(row => !Agree(first[row], second[row]), -1) is var at and >= 0
            ? Text.Invariant($"{first[at]:G8} against {second[at]:G8} at {Describe(rows, at)}")
            : null;

    public static string Describe(Observations rows, int row)
    {
        IEnumerable<string> vector = Enumerable.Range(0, rows.Dimension)
            .Select(axis => Text.Invariant($"{rows.Component(axis)[row]:G4}"));
        string where = rows.IsSpherical
            ? $"direction ({string.Join(", ", vector)})"
            : Text.Invariant($"angle {rows.Angles[row]:G6}");
        return Text.Invariant($"the {where} and the value {rows.Values[row]:G6}");
    }

    public CheckContext Until(CancellationToken cancellation)
    {
        Cancellation = cancellation;
        return this;
    }

    /// <summary>Ordinary parameter values of the model, or of another.</summary>
    public double[][] Typical(int count, Model? of = null) =>
        [.. Enumerable.Range(0, count).Select(_ => TestPoints.Typical((of ?? model).Parameters, Random))];

    /// <summary>The model, or another, at these parameters, which later findings will quote.</summary>
    public Distribution Visit(double[] parameters, Model? of = null)
    {
        Cancellation.ThrowIfCancellationRequested();
        place = (of ?? model).Parameters.Zip(parameters).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        return (of ?? model).At([.. parameters]);
    }

    public Finding Fault(FormattableString detail, string likelyCause) =>
        new(Text.Invariant(detail), likelyCause, place);

    public void Warn(Finding finding) => Doubt ??= finding;

    /// <summary>Whatever a check threw, as a finding.</summary>
    public Finding Explain(Exception error)
    {
        if (error is Finding finding)
            return finding;
        StackFrame? frame = Array.Find(
            new StackTrace(error.GetBaseException(), fNeedFileInfo: true).GetFrames(),
            frame => frame.GetMethod()?.Module == model.Plugin.GetType().Module);
        string line = frame?.GetFileLineNumber() is int number and > 0 ? Text.Invariant($", near line {number}") : "";
        return Fault($"{PluginFailure.Describe(error)}", error switch
        {
            TimeoutException => "a loop that never ends here, such as a rejection sampler that never accepts",
            InputException => "Sample must return finite numbers inside the support",
            _ when frame?.GetMethod() is { } method =>
                $"an error in {method.Name}{line}; no parameter inside the bounds may make it throw",
            _ => "a result of the wrong length, or an exception at parameters inside the bounds",
        });
    }
}
