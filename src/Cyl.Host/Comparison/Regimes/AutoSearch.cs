using Cyl.Host.Fitting;
using Cyl.Host.Inference;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Comparison.Regimes;

/// <summary>
/// Decides what <c>--models auto</c> tries next. The best few single models each begin a line of mixtures, and on a series one of
/// chains. A line grows by a component for as long as its CL-BIC falls, which for independent rows is the BIC.
/// </summary>
/// <param name="size">The number of observations.</param>
/// <param name="isSeries">Whether the rows are taken as a series.</param>
/// <param name="triesChains">Whether they can also form a chain.</param>
internal sealed class AutoSearch(double size, bool isSeries, bool triesChains)
{
    // So many lines of each kind get a second component, a third, and any further one.
    private static readonly int[] Widths = [3, 2, 1];

    // A long record rewards ever more states, long after they have stopped meaning anything, and each costs more than the last.
    private const int MaxComponents = 8, MaxStates = 5;

    // On more rows than this, the last of those states would take longer than all the rest of the search.
    private const int ManyRows = 10_000;

    // A model with more parameters has several regimes built in. Copies of it cost many times as much, and simpler ones catch up.
    private const int MaxParameters = 8;

    private readonly List<Line> lines = [];
    private string[] passedOver = [];
    private int count = 1, singles;

    /// <summary>The models to add, given those that were fitted so far; none once the search is over.</summary>
    public List<string> Next(Fit[] fits, ModelResult[] rows)
    {
        double Score(int i) => fits[i].IsRanked && fits[i].Cause?.Code != CauseCode.SpareComponent
            ? Ranking.Score(fits[i], Criterion.Clbic, size, rows[i].EffectiveParameters ?? fits[i].Parameters.Length)
            : double.PositiveInfinity;

        if (count == 1)
            Begin(fits, Score);
        foreach (Line line in lines.Where(line => line.IsGrowing && count > 1))
        {
            double score = Score(Array.FindIndex(fits, fit => fit.Model.Name == line.Name(count)));
            line.IsGrowing = score < line.Score;
            line.Score = Math.Min(score, line.Score);
        }

        int width = Widths[Math.Min(count++, Widths.Length) - 1];
        foreach (bool isChain in (bool[])[false, true])
        {
            foreach (Line beaten in lines.Where(line => line.IsGrowing && line.IsChain == isChain).OrderBy(line => line.Score).Skip(width))
                beaten.IsGrowing = false;
        }
        List<Line> growing = lines.FindAll(line => line.IsGrowing && count <= Max(line));
        foreach (Line line in lines)
        {
            line.IsCutShort |= line.IsGrowing && !growing.Contains(line);
            line.IsGrowing = growing.Contains(line);
            line.Tried = line.IsGrowing ? count : line.Tried;
        }
        return growing.ConvertAll(line => line.Name(count));
    }

    /// <summary>Says what was tried, and what came of it.</summary>
    public void AddNote(List<Note> notes, ModelResult[] ranked)
    {
        string criterion = isSeries ? "CL-BIC" : "BIC";
        List<string> sentences = [$"--models auto fitted {Text.Count(singles, "single model")}."];
        string Tried(bool isChain) => Text.List(lines.Where(line => line.IsChain == isChain)
            .Select(line => line.Tried > 2 ? Text.Invariant($"{line.Name(2)}-{line.Tried}") : line.Name(2)));
        if (lines.Count > 0)
        {
            sentences.Add($"The best of them grew into mixtures while the {criterion} improved, the leaders furthest: {Tried(false)}.");
            sentences.Add(triesChains
                ? $"So did hidden Markov models: {Tried(true)}."
                : "Hidden Markov models were not tried, as the rows are not a series in order.");
        }
        if (passedOver.Length > 0)
            sentences.Add($"With over {MaxParameters} parameters, {Text.List(passedOver)} did not serve as a component.");
        if (ranked.Where(row => row.Rank is not null).MinBy(row => row.Clbic) is { } best)
            sentences.Add($"{best.Name} has the lowest {criterion}.");
        foreach (Line line in lines.Where(line => line.IsCutShort))
        {
            sentences.Add(Text.Invariant($"{line.Name(line.Tried)} was still an improvement, and is as far as the search goes; ")
                + Text.Invariant($"--models {line.Name(line.Tried)}-{line.Tried + 2} goes on."));
        }
        sentences.Add("Errors and p-values do not allow for the search.");
        notes.Add(NoteCode.ModelsTried, string.Join(' ', sentences));
    }

    private int Max(Line line) => line.IsChain ? MaxStates - (size > ManyRows ? 1 : 0) : MaxComponents;

    // A model that runs off to a limit would do so in every component, so it is taken only for want of others.
    private void Begin(Fit[] fits, Func<int, double> score)
    {
        int[] plain = [.. Enumerable.Range(0, fits.Length).Where(i => fits[i].Model.Plugin is not RegimeModel)];
        singles = plain.Length;
        int[] ranked = [.. plain.Where(i => fits[i].IsRanked).OrderBy(i => fits[i].Status).ThenBy(score)];
        int[] best = [.. ranked.OrderBy(i => fits[i].Parameters.Length > MaxParameters).Take(Widths[0])];
        passedOver = [.. ranked.Take(Widths[0]).Except(best).Select(i => fits[i].Model.Name)];
        foreach (bool isChain in triesChains ? (bool[])[false, true] : [false])
            lines.AddRange(best.Select(i => new Line(fits[i].Model.Name, isChain) { Score = score(i) }));
    }

    private sealed class Line(string component, bool isChain)
    {
        public bool IsChain => isChain;

        /// <summary>The lowest so far.</summary>
        public double Score { get; set; }

        public int Tried { get; set; }

        public bool IsGrowing { get; set; } = true;

        /// <summary>Whether it was still improving at the most components that are tried.</summary>
        public bool IsCutShort { get; set; }

        public string Name(int count) => RegimeName.Of(component, isChain, count);
    }
}
