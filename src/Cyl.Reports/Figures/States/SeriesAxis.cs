using Cyl.Host;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Reports.Drawing;

namespace Cyl.Reports.Figures.States;

/// <summary>
/// The axis along which the first so many rows of a sample follow each other: time, or their number, track after track.
/// </summary>
internal sealed class SeriesAxis
{
    // Time is the axis only if the rows fill this share of it. Otherwise the gaps would squeeze them into slivers.
    private const double MinFilled = 0.4;

    private readonly RowOrder order;
    private readonly double[]? times;

    public SeriesAxis(DataSet data, int count)
    {
        order = data.Sample.Order;
        TrackStarts = [.. Enumerable.Range(1, Math.Max(0, order.Segments.Length - 1))
            .Where(segment => order.DistanceBefore(segment) == long.MaxValue)
            .Select(segment => order.Segments[segment].FirstRow)
            .Where(row => row < count)];
        Width = 1;
        string title = TrackStarts.Length == 0 ? "Row in use" : "Row in use, track after track";
        if (data is { Summary.Times: { Step: double step } summary, Inputs: { } inputs } && TrackStarts.Length == 0)
        {
            double[] read = [.. inputs.Where(row => row.Row >= 0).Take(count).Select(row => row.Time)];
            double span = read[^1] - read[0];
            if (span > 0 && count * step >= MinFilled * span)
            {
                (double seconds, string unit) = summary.IsCalendar ? TimeSummary.UnitOf(span / 3) : (1, "");
                double origin = summary.IsCalendar ? Math.Floor(read[0] / seconds) * seconds : 0;
                times = Array.ConvertAll(read, time => (time - origin) / seconds);
                Width = step / seconds;
                string start = TimeSummary.Stamp(origin, unit == "d" ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss") ?? "";
                title = summary.IsCalendar ? $"Time since {start} ({unit})" : Text.List(summary.Columns);
            }
        }
        Scale = Scale.Linear(At(0) - Width / 2, At(count - 1) + Width / 2, title);
    }

    public Scale Scale { get; }

    /// <summary>The same ticks without words, for a panel that has another below it.</summary>
    public Scale Bare => Scale with { Title = "", Choices = [[]] };

    /// <summary>What one row takes of the axis.</summary>
    public double Width { get; }

    /// <summary>The rows that begin a track, the first apart.</summary>
    public int[] TrackStarts { get; }

    public double At(int row) => times?[row] ?? row + 1;

    /// <summary>Whether a row directly follows the one before it in its track.</summary>
    public bool Continues(int row) =>
        row > 0 && order.PlaceOf(row - 1) is var (track, step) && order.PlaceOf(row) == (track, step + 1);
}
