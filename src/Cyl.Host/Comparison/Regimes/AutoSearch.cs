using Cyl.Host.Fitting;
using Cyl.Host.Inference;
using Cyl.Host.Models;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Comparison.Regimes;

/// <summary>
/// Decides what <c>--models auto</c> tries next. The best few single models each begin a family of mixtures, and on a
/// series one of chains. A family grows by a component for as long as its CL-BIC falls, which for independent rows is
/// the BIC.
/// </summary>
/// <param name="size">The number of observations.</param>
/// <param name="isSeries">Whether the rows are taken as a series.</param>
/// <param name="triesChains">Whether they can also form a chain.</param>
/// <param name="forStates">Where the states are the main answer, it may add a family of chains.</param>
internal sealed class AutoSearch(double size, bool isSeries, bool triesChains, StateFamilies? forStates)
{
    // So many families of each kind get a second component, a third, and any further one.
    private static readonly int[] Widths = [3, 2, 1];

    // A long record rewards ever more states, long after they have stopped meaning anything, and each costs more than
    // the last.
    private const int MaxComponents = 8, MaxStates = 5;

    // On more rows than this, the last of those states would take longer than all the rest of the search.
    private const int ManyRows = 10_000;

    // A model with more parameters has several regimes built in. Copies of it cost many times as much, and simpler ones
    // catch up.
    private const int MaxParameters = 8;

    private readonly List<Family> families = [];
    private string[] passedOver = [];
    private Fit[] eligible = [];
    private int count = 1, singles;

    /// <summary>The models to add, given those that were fitted so far; none once the search is over.</summary>
    public List<string> Next(Fit[] fits, ModelResult[] rows)
    {
        // A short record can put the effective number of parameters below their count, which must not feed the search.
        double Charged(int i) => Math.Max(rows[i].EffectiveParameters ?? 0, rows[i].ParameterCount);
        double OwnScore(int i) => fits[i].IsRanked && fits[i].Cause?.Code != CauseCode.SpareComponent
            ? Ranking.Score(fits[i], Criterion.Clbic, size, Charged(i))
            : double.PositiveInfinity;

        // A model counts as its best version, so that no component is added for what the covariates explain.
        int BestVersion(int i) => Enumerable.Range(0, fits.Length)
            .Where(other => fits[other].Model.Specification?.Plain.Name == fits[i].Model.Name)
            .Prepend(i)
            .MinBy(OwnScore);
        double Score(int i) => OwnScore(BestVersion(i));

        if (count == 1)
            Begin(fits, Score);
        else if (FamilyForStates(fits, Score) is { } added)
            return [added.Name(count)];
        foreach (Family family in families.Where(family => family.IsGrowing && count > 1))
        {
            int latest = Array.FindIndex(fits, fit => fit.Model.Name == family.Name(count));
            double score = Score(latest);
            bool improves = score < family.Score;

            // The larger models would be limits too, whose estimates cannot be reported and whose fits are slow.
            family.IsGrowing = improves && fits[BestVersion(latest)].Status == FitStatus.Converged;
            family.IsCutShort = improves && !family.IsGrowing;
            family.LastGain = family.Score - score;
            family.Score = Math.Min(score, family.Score);
        }

        int width = Widths[Math.Min(count++, Widths.Length) - 1];
        foreach (bool isChain in (bool[])[false, true])
        {
            Family[] ordered = [.. families.Where(family => family.IsGrowing && family.IsChain == isChain)
                .OrderBy(family => family.Score)];
            for (int place = 1; place < ordered.Length; place++)
                ordered[place].IsGrowing = place < width && ordered[place].CanOvertake(ordered[0]);
        }
        List<Family> growing = families.FindAll(family => family.IsGrowing && count <= Max(family));
        foreach (Family family in families)
        {
            family.IsCutShort |= family.IsGrowing && !growing.Contains(family);
            family.IsGrowing = growing.Contains(family);
            family.Tried = family.IsGrowing ? count : family.Tried;
        }
        return growing.ConvertAll(family => family.Name(count));
    }

    /// <summary>Says what was tried, and what came of it.</summary>
    public void AddNote(List<Note> notes, ModelResult[] ranked)
    {
        string criterion = isSeries ? "CL-BIC" : "BIC";
        List<string> sentences = [$"--models auto fitted {Text.Count(singles, "single model")}."];
        string Tried(bool isChain) => Text.List(families.Where(family => family.IsChain == isChain)
            .Select(family => family.Tried > 2 ? Text.Invariant($"{family.Name(2)}-{family.Tried}") : family.Name(2)));
        if (families.Count > 0)
        {
            sentences.Add($"The best of them grew into mixtures while the {criterion} improved, the leaders furthest: "
                + $"{Tried(false)}.");
            sentences.Add(triesChains
                ? $"So did hidden Markov models: {Tried(true)}."
                : "Hidden Markov models were not tried, as the rows are not a series in order.");
        }
        if (passedOver.Length > 0)
            sentences.Add(
                $"With over {MaxParameters} parameters, {Text.List(passedOver)} did not serve as a component.");
        foreach (Family family in families.Where(family => family.IsCutShort))
        {
            string last = family.Name(family.Tried);
            string capped = $"{last} was still an improvement, and is as far as the search goes; "
                + Text.Invariant($"--models {last}-{family.Tried + 2} goes on.");
            if (Array.Find(ranked, row => ModelFormula.PlainName(row.Name) == last && row.Answer is not null)
                is { } answer)
                notes.Add(NoteCode.SearchCapped, answer.Name, capped);
            else
                sentences.Add(capped);
        }
        sentences.Add("Errors and p-values do not allow for the search.");
        notes.Add(NoteCode.ModelsTried, string.Join(' ', sentences));
    }

    // Once, when the chains of two states have been fitted.
    private Family? FamilyForStates(Fit[] fits, Func<int, double> score)
    {
        int IndexOf(string name) => Array.FindIndex(fits, fit => fit.Model.Name == name);
        (Fit[] candidates, eligible) = (eligible, []);
        int[] chains = [.. families.Where(family => family.IsChain).Select(family => IndexOf(family.Name(2)))
            .Where(i => double.IsFinite(score(i))).OrderBy(score)];
        if (forStates is null || candidates.Length == 0 || chains.Length == 0)
            return null;
        string best = forStates.BestFor(fits[chains[0]], candidates).Name;
        var added = new Family(best, isChain: true) { Score = score(IndexOf(best)), Tried = 2 };
        if (families.Exists(family => family.Name(2) == added.Name(2)))
            return null;
        families.Add(added);
        return added;
    }

    private int Max(Family family) => family.IsChain ? MaxStates - (size > ManyRows ? 1 : 0) : MaxComponents;

    // A model whose parameters diverge would do so in every component, so it is taken only for want of others.
    private void Begin(Fit[] fits, Func<int, double> score)
    {
        int[] plain = [.. Enumerable.Range(0, fits.Length).Where(i => fits[i].Model.Plugin is not IConditionalModel)];
        singles = plain.Length;
        int[] ranked =
            [.. plain.Where(i => fits[i].IsRanked).OrderBy(i => fits[i].Status).ThenBy(score)];
        int[] best = [.. ranked.OrderBy(i => fits[i].Parameters.Length > MaxParameters).Take(Widths[0])];
        eligible = [.. ranked.Select(i => fits[i])];
        passedOver = [.. ranked.Take(Widths[0]).Except(best).Select(i => fits[i].Model.Name)];
        foreach (bool isChain in triesChains ? (bool[])[false, true] : [false])
            families.AddRange(best.Select(i => new Family(fits[i].Model.Name, isChain) { Score = score(i) }));
    }

    private sealed class Family(string component, bool isChain)
    {
        public bool IsChain => isChain;

        /// <summary>The lowest so far.</summary>
        public double Score { get; set; }

        /// <summary>What its last component lowered the score by.</summary>
        public double LastGain { get; set; } = double.PositiveInfinity;

        public int Tried { get; set; }

        public bool IsGrowing { get; set; } = true;

        /// <summary>Whether it was still improving when it ended, at a limit or at the most components.</summary>
        public bool IsCutShort { get; set; }

        /// <summary>
        /// Each component gains less than the last, so a gap above half of that gain is seldom closed.
        /// </summary>
        public bool CanOvertake(Family leader) => Score - leader.Score < LastGain / 2;

        public string Name(int count) => RegimeName.Of(component, isChain, count);
    }
}
