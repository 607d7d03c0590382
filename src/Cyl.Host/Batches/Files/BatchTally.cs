using Cyl.Host.Batches.Running;
using Cyl.Host.Results;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Files;

/// <summary>The running totals behind a <see cref="BatchSummary"/>. Items are added in order.</summary>
internal sealed class BatchTally(RunHeader header, long count)
{
    private const int MaxBands = 60;

    private readonly Dictionary<string, Standing> standings =
        header.Models.ToDictionary(model => model.Name, _ => new Standing());
    private readonly List<string> names = [.. header.Models.Select(model => model.Name)];
    private readonly SortedDictionary<AngleUnit, long> units = [];
    private readonly SortedDictionary<string, long> laws = new(StringComparer.Ordinal);
    private readonly List<ItemBand> bands = [];
    private readonly List<ItemStates> states = [];
    private readonly BatchMap map = new();
    private readonly List<Dictionary<string, BandCell>> bandCells = [];
    private readonly long bandSize = (count + MaxBands - 1) / MaxBands;
    private (string Name, string Columns)? firstRead, otherRead;
    private string firstInBand = "";
    private long seen, inBand, ranked, withNotes, series, withSequence;

    public void Add(string item, ComparisonResult? result)
    {
        if (result is not null)
            AddResult(item, result);
        firstInBand = inBand++ == 0 ? item : firstInBand;
        if (++seen < count && inBand < bandSize)
            return;
        bandCells.Add(standings.ToDictionary(pair => pair.Key, pair => pair.Value.CloseBand()));
        bands.Add(new ItemBand(firstInBand, item, inBand, bandCells[^1]));
        inBand = 0;
    }

    /// <param name="empty">The number of series that had no data.</param>
    public BatchSummary Finish(long empty)
    {
        ModelStanding Row(string name, Standing model) => new(
            name, model.Wins, model.Fits.Ranked == 0 ? null : model.Ranks / (double)model.Fits.Ranked,
            ranked == 0 || header.Options.IsScoring ? null : model.Weights / ranked, model.Fits);
        ModelStanding[] models = [.. names.Select(name => Row(name, standings[name]))
            .OrderByDescending(model => model.Wins).ThenBy(model => model.MeanRank ?? double.PositiveInfinity)];
        return new BatchSummary
        {
            By = header.By,
            Models = models,
            Bands = bands,
            States = states,
            Map = map.Points.Count > 1 ? map : null,
            Empty = empty,
            HasSeries = series > 0,
            Notes = [.. Notes(models)],
        };
    }

    private void AddResult(string item, ComparisonResult result)
    {
        map.Add(result, header.Options.RankBy);
        ranked += result.Best is null ? 0 : 1;
        series += result.IsSeries ? 1 : 0;
        withSequence += result.Answers.Sequence is null ? 0 : 1;
        if (result.Answers.Law is { } law)
            laws[law] = laws.GetValueOrDefault(law) + 1;
        if (states.Count < BatchSummary.MaxListedItems && StateTable.BestIn(result) is { } best)
            states.Add(new ItemStates(item, best.Name, best.Regimes!));
        withNotes += result.Notes.Count == 0 ? 0 : 1;
        units[result.Data.AngleUnit] = units.GetValueOrDefault(result.Data.AngleUnit) + 1;
        string columns = Text.List(
            result.Data.DirectionColumns.Append(result.Data.ValueColumn).OfType<string>().Select(name => $"'{name}'"));
        firstRead ??= (item, columns);
        otherRead ??= columns == firstRead.Value.Columns ? null : (item, columns);
        foreach (ModelResult model in result.Models)
            StandingOf(model.Name).Add(item, model, model.Behind(header.Options.RankBy));
    }

    // An automatic search brings models of its own, which the earlier items did not try.
    private Standing StandingOf(string name)
    {
        if (standings.TryGetValue(name, out Standing? standing))
            return standing;
        names.Add(name);
        standings[name] = standing = new Standing();
        foreach (Dictionary<string, BandCell> band in bandCells)
            band[name] = standing.CloseBand();
        return standing;
    }

    private IEnumerable<string> Notes(ModelStanding[] models)
    {
        if (withSequence > 0 && laws.Count > 0)
        {
            (string law, long wins) = laws.MaxBy(pair => pair.Value);
            yield return $"A hidden Markov model wins in {Text.Count(withSequence, "item")}, as a model of the rows in "
                + $"their order. For the law of one row, the commonest answer is {law} ({Text.Count(wins, "item")}). "
                + "The column answer of ranking.csv marks both for each item.";
        }
        if (units.Count > 1)
        {
            IEnumerable<string> shares =
                units.Select(pair => $"{pair.Key.ToString().ToLowerInvariant()} in {Text.Count(pair.Value, "item")}");
            yield return $"The angles were read as {Text.List(shares)}. Check angleUnit in items.csv, or give --unit.";
        }
        if ((firstRead, otherRead) is ({ } one, { } other))
            yield return $"The columns differ: {one.Name} was read from {one.Columns}, and {other.Name} from "
                + $"{other.Columns}. items.csv has them all.";
        foreach (ModelStanding model in models.Where(
            model => ranked > 0 && (model.Fits.Failed > 0 || model.Fits.Ranked == 0)))
        {
            string trouble = model.Fits.Failed > 0
                ? $"failed in {Text.Count(model.Fits.Failed, "item")}"
                : "was applicable to no item";
            yield return $"{model.Name} {trouble}. The first is {standings[model.Name].FirstCause}.";
        }
        if (models.Where(model => model.Fits.Ranked > 0 && model.Fits.Ranked < ranked).Select(model => model.Name)
            .ToArray() is [_, ..] partial)
        {
            string how = header.Options.Models is null
                ? "could not be ranked"
                : "could not be ranked, or were not tried,";
            yield return $"{Messages.Some(partial, max: 8)} {how} in every item, so the mean ranks are over different "
                + "items. ranking.csv has the causes.";
        }
        if (models.Any(model => model.Fits.Limit > 0))
            yield return "A fit at a limit has no maximum. It is ranked by the supremum that its likelihood "
                + "approaches, and its estimates mean little.";
        if (states.Count > 1 && header.Options is { OrderStates: not StateOrder.Value, IsScoring: false })
        {
            yield return "States are numbered by their shares, so state 1 may mean another thing in each item. "
                + "--order-states value numbers them by their mean values.";
        }

        if (series > 0 && !header.Options.IsScoring)
        {
            yield return $"The rows are dependent in {Text.Count(series, "item")}. There, quote the robust columns of "
                + "estimates.csv and tests.csv, and go by clic and versusBest in ranking.csv: "
                + "AIC gaps and Akaike weights overstate the evidence.";
        }
        if (withNotes > 0)
            yield return $"notes.csv has the notes of {Text.Count(withNotes, "item")}. Read them before you quote an "
                + "estimate or a test.";
    }

    private sealed class Standing
    {
        private long[] classes = new long[BatchSummary.DifferenceLimits.Count + 2];
        private double differences;

        public FitCounts Fits { get; private set; }

        /// <summary>The first failed fit, or else the first that was not applicable, with its item.</summary>
        public string? FirstCause { get; private set; }

        public long Wins { get; private set; }

        public long Ranks { get; private set; }

        public double Weights { get; private set; }

        public void Add(string item, ModelResult model, double? difference)
        {
            Fits = Fits.Add(model.Status);
            if (model.Status == FitStatus.Failed ? Fits.Failed == 1 : model.Rank is null && FirstCause is null)
                FirstCause = $"{item}: {model.Cause}";
            if (model.Rank is not int rank)
                return;
            (Wins, Ranks, Weights) = (Wins + (rank == 1 ? 1 : 0), Ranks + rank, Weights + (model.AkaikeWeight ?? 0));
            classes[rank == 1 ? 0 : 1 + BatchSummary.DifferenceLimits.Count(limit => !(difference <= limit))]++;
            differences += difference ?? double.PositiveInfinity;
        }

        public BandCell CloseBand()
        {
            var cell = new BandCell(classes, classes.Sum() is var items and > 0 ? differences / items : null);
            (classes, differences) = (new long[classes.Length], 0);
            return cell;
        }
    }
}
