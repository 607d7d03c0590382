using Cyl.Host.Inference;
using Cyl.Host.Inference.Series;
using Cyl.Host.Notes;
using Cyl.Host.Results;
using Cyl.Host.Utilities;

namespace Cyl.Host.Comparison;

/// <summary>Says how the rows were taken to go together, and what follows from it.</summary>
internal static class SeriesNotes
{
    public static void Add(List<Note> notes, SerialCorrelation serial, bool hasWeights, ComparisonResult result)
    {
        ComparisonOptions options = result.Options;
        ModelResult[] models = [.. result.Models.Where(model => model.Rank is not null)];

        // Nobody need be told that a table of counts is sorted.
        if (serial.SortedBy is { } column && (serial.IsPresent || !hasWeights))
            AddSorted(notes, column, serial, options);

        // A chain's likelihood has the order in it.
        int chains = models.Count(model => model.ModelsDependence);
        if (chains > 0)
            AddChainSteps(notes, result);
        if (serial.Timeline is { } timeline)
        {
            AddSeries(notes, serial, timeline, options, chains > 0);
            if (options.Bootstrap > 0 && chains < models.Length)
                AddWithheld(notes, chains > 0);
        }
        else if (serial is { IsSeen: true, SortedBy: null } && chains < models.Length)
        {
            notes.Add(NoteCode.CorrelationIgnored,
                Text.Invariant($"Neighbouring rows are correlated (lag 1: {serial.LagOne:F2}), yet --rows independent ")
                    + "takes them as independent. Standard errors and p-values are too small, and AIC gaps too large.");
        }
    }

    private static void AddChainSteps(List<Note> notes, ComparisonResult result)
    {
        if (result.Data.UnusedIdColumn is { } id)
        {
            notes.Add(NoteCode.TracksJoined, "All rows were taken as one track. If they are of several, the hidden "
                + $"chain runs from one into the next: add --id {id}.");
        }
        if (result.Data is { Times: null, Positions: null }
            && result.Rows?.Sample.Order.SamplingInterval() is > 1 and long lines)
        {
            notes.Add(NoteCode.TimeGaps, Text.Invariant($"Only one line in {lines} has a usable row, yet a hidden ")
                + "chain steps from line to line. Its transitions and dwell times count lines, and the rows may not "
                + "determine them. Give --time, or remove the other lines.");
        }
    }

    private static void AddSorted(List<Note> notes, string column, SerialCorrelation serial, ComparisonOptions options)
    {
        string consequence = serial.Timeline switch
        {
            null =>
                "so they are taken as independent. If they were a time series before, give their times with --time.",
            { IsByTrack: true } => "so the robust figures rest on whole tracks alone. --time restores their order.",
            _ => "and --rows series takes that order for time, which makes the robust errors far too large.",
        };
        string folds = options.Folds == 0 ? ""
            : serial.IsPresent ? " Each fold of --cv may be unlike the rest, so the held-out scores mislead."
            : " The folds of --cv are dealt at random.";
        notes.Add(NoteCode.SortedRows, $"The rows are sorted by their {column}, {consequence}{folds}");
    }

    private static void AddSeries(
        List<Note> notes, SerialCorrelation serial, Timeline timeline, ComparisonOptions options, bool hasChains)
    {
        string effective = Text.Count((long)Math.Round(serial.EffectiveRows), "independent row");
        string finding = serial.IsSeen ? "Neighbouring rows are correlated" : "The rows are taken as a series";
        string tracks = timeline.Tracks > 1 ? $" in {Text.Count(timeline.Tracks, "track")}" : "";
        string ranking = options.RankBy.IsComposite() ? "" : " AIC and BIC do not; --rank-by clic does.";
        if (hasChains)
            ranking =
                " For a hidden Markov model they, and the CLIC, allow only for what its chain leaves unexplained.";
        notes.Add(NoteCode.SerialCorrelation,
            Text.Invariant($"{finding}{tracks} (lag 1: {serial.LagOne:F2}), and tell about as much as {effective}. ")
                + $"The robust errors, intervals and p-values allow for that.{ranking}");
        if (timeline is { Tracks: > 1, IsByTrack: false })
        {
            notes.Add(NoteCode.FewTracks,
                "The tracks are too few, or too unequal, to show how tracks vary. The robust figures rest on the "
                    + "course of time within each, so they speak for these tracks and not for others.");
        }
        if (serial.EffectiveRows < DependenceSummary.FewRows)
        {
            string verdict = serial.EffectiveRows < DependenceSummary.TooFewRows
                ? "No interval is given, and even the robust errors and p-values may be far too small"
                : "Even the robust intervals may be too narrow, and the p-values too small";
            notes.Add(NoteCode.FewEffectiveRows, timeline.IsByTrack
                ? $"The tracks are few beside their differences: they are worth only about {effective}. {verdict}. "
                    + "To say more takes more tracks."
                : $"The record is short beside its correlation time: it is worth only about {effective}. {verdict}. "
                    + "The fit describes this period; to say more takes a longer record.");
        }
    }

    private static void AddWithheld(List<Note> notes, bool hasChains) => notes.Add(NoteCode.BootstrapWithheld,
        $"The bootstrap's p-values and the test of fit are withheld{(hasChains ? " for models without a chain" : "")}: "
            + "they simulate independent rows, and would reject a right model on a series. "
            + "Go by the robust p-values and the residuals in --report.");
}
