using Cyl.Host.Inference.Series;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference;

/// <summary>How the rows go together, and so whether errors, tests and criteria must allow for it.</summary>
/// <param name="LagOne">The largest lag-1 autocorrelation among the value and the direction's coordinates.</param>
/// <param name="Inflation">
/// About how many rows carry the information of one independent row; 1 if they are taken as independent.
/// </param>
/// <param name="BlockLength">The rows that resampling should keep together.</param>
internal sealed record SerialCorrelation(double LagOne, double Inflation, int BlockLength)
{
    // Fewer rows cannot show a correlation.
    private const int MinToDetect = 10;

    // A pass over fewer rows is done before a thread has started.
    private const int RowsWorthThreads = 100_000;

    /// <summary>The bins for robust figures; null if the rows are taken as independent.</summary>
    public Timeline? Timeline { get; private init; }

    /// <summary>Whether the rows themselves show a correlation, whatever they are taken to be.</summary>
    public bool IsSeen { get; private init; }

    /// <summary>What the rows are sorted by, if that is why neighbours are alike.</summary>
    public string? SortedBy { get; private init; }

    public bool IsPresent => Timeline is not null;

    /// <summary>The number of independent rows that would tell as much as these.</summary>
    public double EffectiveRows => Timeline is null ? double.PositiveInfinity : Math.Max(1, Timeline.Size / Inflation);

    /// <param name="sample">The rows.</param>
    /// <param name="rows">What the user said of them.</param>
    /// <param name="isTimed">Whether their order comes from their times, so that it cannot be a sorting.</param>
    public static SerialCorrelation Of(Sample sample, RowDependence rows = RowDependence.Auto, bool isTimed = false)
    {
        var timeline = new Timeline(sample);
        List<ColumnAutocorrelation> profiles = Profiles(sample, timeline);
        double lagOne = 0;
        foreach (ColumnAutocorrelation profile in profiles)
            lagOne = Math.Max(lagOne, profile.LagOne);
        bool isSeen = sample.Count >= MinToDetect && profiles.Exists(profile => profile.IsCorrelated);
        string? sortedBy = isSeen && !isTimed ? SortedRows.By(sample) : null;
        var independent = new SerialCorrelation(lagOne, 1, 1) { IsSeen = isSeen, SortedBy = sortedBy };
        bool looksDependent = timeline.Tracks > 1 || (isSeen && sortedBy is null);
        if (rows == RowDependence.Independent || (rows == RowDependence.Auto && !looksDependent))
            return independent;

        // A track's total is the same in any order.
        if (sortedBy is not null && timeline is { Tracks: > 1, IsByTrack: false })
            profiles = Profiles(sample, timeline = new Timeline(sample, byTrack: true));
        double inflation = 1;
        foreach (ColumnAutocorrelation profile in profiles)
            inflation = Math.Max(inflation, profile.Inflation());
        int blockLength = timeline.IsByTrack
            ? (int)Math.Round(Math.Min(sample.Size / timeline.Bins, int.MaxValue))
            : BlockLengthFor(inflation, sample.Size);
        return independent with { Inflation = inflation, BlockLength = blockLength, Timeline = timeline };
    }

    public DependenceSummary Summary() => new()
    {
        Rows = IsPresent ? RowDependence.Series : RowDependence.Independent,
        LagOne = LagOne,
        EffectiveRows = IsPresent ? EffectiveRows : null,
        IsByTrack = Timeline?.IsByTrack == true,
    };

    // The best for a first-order autoregression with this inflation (Politis and White 2004).
    private static int BlockLengthFor(double inflation, double size)
    {
        double rho = (inflation - 1) / (inflation + 1);
        double block = Math.Cbrt(6 * Math.Pow(rho / (1 - rho * rho), 2) * size);
        return (int)Math.Clamp(Math.Ceiling(block), 2, Math.Max(2, size / 8));
    }

    private static List<ColumnAutocorrelation> Profiles(Sample sample, Timeline timeline)
    {
        Observations rows = sample.Points;
        bool isPositive = sample.Pooled.Scale.LowestValue > 0;
        var profiles = new ColumnAutocorrelation[1 + rows.Dimension];
        Workers.For(profiles.Length, rows.Count < RowsWorthThreads ? 1 : sample.Threads, i =>
        {
            ReadOnlySpan<double> column = i > 0 ? rows.Component(i - 1) : isPositive ? rows.LogValues : rows.Values;
            profiles[i] = new ColumnAutocorrelation(column, sample, timeline);
        }, CancellationToken.None);
        return [.. profiles];
    }
}
