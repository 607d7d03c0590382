using Cyl.Host.Samples;

namespace Cyl.Host.Inference.Series;

/// <summary>
/// The rows cut into independent pieces, and each piece into bins of equal duration. A piece is a track, or the part of
/// one between two long gaps. A shorter gap stays in its place as empty time, so the rows at its two sides are as far
/// apart as they really were. Only sums over bins are ever kept, which is why a million rows need no more memory than a
/// thousand.
/// </summary>
internal sealed class Timeline
{
    /// <summary>The fewest cosines from which a variance is estimated.</summary>
    public const int MinCosines = 6;

    // The sums of this many tracks give a variance as well as the fewest cosines do, with no assumption about what goes
    // on within one.
    private const int ManyTracks = MinCosines + 1;

    // More cosines than this would sharpen an error by less than 4%.
    private const int MaxUsefulCosines = 320;

    // Bins must be short beside the fastest cosine, for their sums to stand in for their rows.
    private const int BinsPerCosine = 4, MinBins = 128;

    // Pieces with less than this share of the rows are pooled. Their pool is as independent of the rest as they are.
    private const double TinyPiece = 1.0 / 2048;

    // A gap is long if it outlasts this share of the rows and this many of them: no longer memory could be measured.
    private const double LongGapShare = 0.1, LongGapRows = 20;

    // More such gaps than this are the record's own rhythm, as between bursts, and its memory may well outlast them.
    private const int MaxLongGaps = 20;

    private readonly List<int> edges = [], pieceStarts = [];

    /// <param name="sample">The rows, track by track and in the order of time.</param>
    /// <param name="byTrack">Whether to keep each track whole, however few there are.</param>
    public Timeline(Sample sample, bool byTrack = false)
    {
        RowOrder order = sample.Order;
        List<Piece> pieces = Pieces(order, double.PositiveInfinity);
        double concentration = 0;
        foreach (Piece track in pieces)
            concentration += Math.Pow((double)track.Rows / order.Count, 2);
        Tracks = pieces.Count;
        IsByTrack = Tracks > 1 && (byTrack || concentration * ManyTracks <= 1 + 1e-9);
        Spacing = order.UsualSpacing();
        if (!IsByTrack)
            pieces = Pieces(order, LongGap(order, Spacing));

        // The rule of Lazarus, Lewis, Stock and Watson (2018), and one more for the constant.
        MaxCosines = (int)Math.Clamp(0.4 * Math.Pow(order.Count, 2.0 / 3), MinCosines, MaxUsefulCosines) + 1;
        Cut(order, pieces, IsByTrack ? 0 : Math.Min(order.Count, Math.Max(MinBins, BinsPerCosine * MaxCosines)));
        Edges = [.. edges, order.Count];
        pieceStarts.Add(Bins);
        Weights = new double[Bins];
        for (int bin = 0; bin < Bins; bin++)
            Weights[bin] = WeightOf(sample.Points, Edges[bin], Edges[bin + 1]);
        Size = sample.Size;
    }

    public int Tracks { get; }

    /// <summary>Whether each bin is a whole track, or several.</summary>
    public bool IsByTrack { get; }

    /// <summary>The usual number of steps from one row to the next.</summary>
    public long Spacing { get; }

    public int MaxCosines { get; }

    /// <summary>The first row of each bin, and then the number of rows. A bin inside a gap is empty.</summary>
    public int[] Edges { get; }

    /// <summary>The observations in each bin.</summary>
    public double[] Weights { get; }

    /// <summary>The observations in all bins.</summary>
    public double Size { get; }

    public int Bins => Edges.Length - 1;

    public int PieceCount => pieceStarts.Count - 1;

    public int FirstBinOf(int piece) => pieceStarts[piece];

    public int BinsOf(int piece) => pieceStarts[piece + 1] - pieceStarts[piece];

    /// <summary>The bin that holds a row.</summary>
    public int BinOf(int row)
    {
        int bin = Array.BinarySearch(Edges, row);
        bin = bin < 0 ? ~bin - 1 : bin;
        while (Edges[bin + 1] <= row)
            bin++;
        return bin;
    }

    private static double WeightOf(Observations points, int from, int to)
    {
        if (points.Weights.IsEmpty)
            return to - from;
        double sum = 0;
        foreach (double weight in points.Weights[from..to])
            sum += weight;
        return sum;
    }

    private static double LongGap(RowOrder order, long spacing)
    {
        double min = spacing * Math.Max(LongGapRows, LongGapShare * order.Count);
        List<double> gaps = [];
        for (int segment = 1; segment < order.Segments.Length; segment++)
        {
            if (order.DistanceBefore(segment) is < long.MaxValue and long distance && distance >= min)
                gaps.Add(distance);
        }
        gaps.Sort();
        return gaps.Count <= MaxLongGaps ? min : 2 * gaps[^(MaxLongGaps + 1)];
    }

    private static List<Piece> Pieces(RowOrder order, double longGap)
    {
        List<Piece> pieces = [];
        ReadOnlySpan<Segment> segments = order.Segments;
        for (int first = 0, last = 0; last < segments.Length; last++)
        {
            bool goesOn = last + 1 < segments.Length && segments[last + 1].Track == segments[last].Track
                && segments[last + 1].FirstStep - order.StepAfter(last) < longGap;
            if (goesOn)
                continue;
            int firstRow = segments[first].FirstRow;
            pieces.Add(
                new Piece(first, order.EndOf(last) - firstRow, order.StepAfter(last) - segments[first].FirstStep));
            first = last + 1;
        }
        return pieces;
    }

    private void Cut(RowOrder order, List<Piece> pieces, int wantedBins)
    {
        double duration = 0, pooled = double.PositiveInfinity;
        foreach (Piece piece in pieces)
            duration += piece.Steps;
        foreach (Piece piece in pieces)
        {
            int bins = (int)Math.Clamp(Math.Round(wantedBins * (piece.Steps / duration)), 1, piece.Steps);
            bool isTiny = bins == 1 && piece.Rows < TinyPiece * order.Count;
            if (isTiny && pooled < TinyPiece * order.Count)
            {
                pooled += piece.Rows;
                continue;
            }
            pooled = isTiny ? piece.Rows : double.PositiveInfinity;
            pieceStarts.Add(edges.Count);
            CutPiece(order, piece, bins);
        }
    }

    private void CutPiece(RowOrder order, Piece piece, int bins)
    {
        int segment = piece.FirstSegment;
        long origin = order.Segments[segment].FirstStep;
        for (int bin = 0; bin < bins; bin++)
        {
            long step = origin + (long)((double)bin * piece.Steps / bins);
            while (order.StepAfter(segment) <= step)
                segment++;
            edges.Add(order.Segments[segment].FirstRow + (int)Math.Max(0, step - order.Segments[segment].FirstStep));
        }
    }

    private sealed record Piece(int FirstSegment, int Rows, long Steps);
}
