using Cyl.Host;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;
using OxyPlot;

namespace Cyl.Reports.Figures.States;

/// <summary>
/// Maps of the longest tracks, with each step in the colour of its state. Their size does not grow with the rows.
/// </summary>
internal sealed class TrackFigure(DataSet data)
{
    // With the figure of the contours, they fill two rows of the page.
    private const int MaxTracks = 5;

    // The lines of all maps together. In a longer track, steps are joined until they number no more.
    private const int MaxLines = 6000;

    // A step of fewer pixels would not show as a line, so it is drawn as a dot.
    private const double ShortestLine = 1.5;

    // The height of a map that spans the page, over its width.
    private const double FlattestAlone = 0.35, TallestAlone = 0.65;

    private readonly List<(string? Name, List<Step> Steps)> tracks = Tracks(data);

    public int Count => tracks.Count;

    private bool IsOnGlobe => data.Summary.Positions?.IsOnGlobe == true;

    public IEnumerable<Figure> Draw(DrawnModel model, RowStates states)
    {
        int[] drawn = [.. Enumerable.Range(0, tracks.Count).OrderByDescending(i => tracks[i].Steps.Count)
            .Take(MaxTracks).Order()];
        foreach (int track in drawn)
        {
            (string? name, List<Step> steps) = tracks[track];

            // A lone track gets the width of the page.
            bool isAlone = tracks.Count == 1;
            (Scale x, Scale y, double aspect) = Axes(steps, isAlone ? FlattestAlone : 1, isAlone ? TallestAlone : 1);
            var chart = new Chart(x, y)
            {
                Title = isAlone ? model.Title : $"{model.Title}: {Messages.Shorten(name ?? "", 30)}",
                Width = isAlone ? Chart.PageWidth : Chart.ColumnWidth,
                PlotHeight = null,
                Aspect = aspect,
            };
            double Pixels(DataPoint from, DataPoint to) =>
                chart.Width * double.Hypot(x.Place(to.X) - x.Place(from.X), aspect * (y.Place(to.Y) - y.Place(from.Y)));

            List<Line> all = steps.ConvertAll(step => new Line(step.From, step.To, states.MostLikely[step.Row]));
            List<Line> lines = all;
            for (double reach = ShortestLine; lines.Count > MaxLines / drawn.Length && reach < 2 * chart.Width;
                reach *= 1.3)
                lines = Joined(all, reach, states.StateCount, Pixels);
            AddLines(chart, lines, Pixels);
            var start = new Marker(OxyColors.White, Palette.Ink, 3.2);
            chart.Dots([steps[0].From], start);
            chart.Keys.AddRange([.. StateFigures.Keys(model), new("Start", Dot: start)]);

            string caption = $"The track, with each step coloured by {StateFigures.Colouring(model)}. "
                + "The shortest steps are dots.";
            if (lines != all)
            {
                caption += $" Successive steps are joined into {Numbers.Count(lines.Count)} lines and dots: "
                    + "a line has the colour that covers most of its way, and a dot marks a longer stay in another.";
            }
            if (tracks.Count > drawn.Length)
                caption += $" The {drawn.Length} longest of {Numbers.Count(tracks.Count)} tracks are drawn.";
            string suffix = isAlone ? "" : Text.Invariant($"-{track + 1}");
            yield return chart.Draw($"track-{model.Id}{suffix}", $"{model.Name}. {caption}")
                .WithRemark(track == drawn[0] ? caption : "");
        }
    }

    // A row's step ends at the next position of its track. Longitudes run on past the date line.
    private static List<(string? Name, List<Step> Steps)> Tracks(DataSet data)
    {
        List<(string? Name, List<Step> Steps)> tracks = [];
        if (data is not { Summary.Positions: { } positions, Inputs: { } inputs })
            return tracks;
        InputRow? last = null;
        foreach (InputRow row in inputs.Where(row => row.IsFix))
        {
            InputRow? before = last?.Track == row.Track ? last : null;
            last = positions.IsOnGlobe && before is { X: double x }
                ? row with { X = x + Math.IEEERemainder(row.X - x, 360) }
                : row;
            if (before is not { Row: >= 0 } from)
                continue;
            if (tracks.Count == 0 || tracks[^1].Name != row.Track)
                tracks.Add((row.Track, []));
            tracks[^1].Steps.Add(new Step(new(from.X, from.Y), new(last.Value.X, row.Y), from.Row));
        }
        return tracks;
    }

    // The states of long steps go first, so that they do not cover those of short ones.
    private static void AddLines(Chart chart, List<Line> lines, Func<DataPoint, DataPoint, double> pixels)
    {
        double Length(Line line) => pixels(line.From, line.To);
        foreach (IGrouping<int, Line> alike in lines.GroupBy(line => line.State)
            .OrderByDescending(group => group.Average(Length)))
        {
            OxyColor colour = Palette.OfState(alike.Key);
            chart.Strokes(alike.Where(line => Length(line) >= ShortestLine).Select(line => (line.From, line.To)),
                new Pen(colour, 1.1));
            chart.Strokes(alike.Where(line => Length(line) < ShortestLine).Select(line => (line.From, line.To)),
                new Pen(colour, 2.2));
        }
    }

    // Successive steps become one line once they lead far enough. It has the state that covered most of the way, and a
    // dot marks another state in which most of the time was spent.
    private static List<Line> Joined(
        List<Line> steps, double reach, int stateCount, Func<DataPoint, DataPoint, double> pixels)
    {
        List<Line> lines = [];
        double[] ways = new double[stateCount], times = new double[stateCount];
        var places = new DataPoint[stateCount];
        for (int i = 0, first = 0; i < steps.Count; i++)
        {
            (DataPoint from, DataPoint to, int state) = steps[i];
            ways[state] += pixels(from, to);
            times[state]++;
            places[state] = from;
            if (i + 1 < steps.Count && pixels(steps[first].From, to) < reach && pixels(to, steps[i + 1].From) < reach)
                continue;
            (int farthest, int longest) = (Array.IndexOf(ways, ways.Max()), Array.IndexOf(times, times.Max()));
            lines.Add(new Line(steps[first].From, to, farthest));
            if (longest != farthest)
                lines.Add(new Line(places[longest], places[longest], longest));
            Array.Clear(ways);
            Array.Clear(times);
            first = i + 1;
        }
        return lines;
    }

    // A map on which a distance is as long eastward as northward.
    private (Scale X, Scale Y, double Aspect) Axes(List<Step> steps, double flattest, double tallest)
    {
        DataPoint[] ends = [.. steps.SelectMany(step => (DataPoint[])[step.From, step.To])];
        (double left, double right) = (ends.Min(end => end.X), ends.Max(end => end.X));
        (double bottom, double top) = (ends.Min(end => end.Y), ends.Max(end => end.Y));
        (double x, double y) = ((left + right) / 2, (bottom + top) / 2);
        double shrink = IsOnGlobe ? Math.Max(Math.Cos(double.DegreesToRadians(y)), 0.05) : 1;
        const double Margin = 0.04;
        double min = 1e-9 * (1 + Math.Abs(x) + Math.Abs(y));
        (double wide, double tall) = (Math.Max(shrink * (right - left), min), Math.Max(top - bottom, min));
        double aspect = Math.Clamp(tall / wide, flattest, tallest);
        double up = (0.5 + Margin) * Math.Max(aspect * wide, tall), across = up / aspect / shrink;
        IReadOnlyList<string> names = data.Summary.Positions?.Columns ?? ["x", "y"];
        return IsOnGlobe
            ? (Plain(x - across, x + across, "Longitude (degrees)", at => Math.IEEERemainder(at, 360)),
                Plain(y - up, y + up, "Latitude (degrees)", at => Math.Abs(at) > 90 ? null : at), aspect)
            : (Plain(x - across, x + across, names[0], at => at), Plain(y - up, y + up, names[1], at => at), aspect);
    }

    // Coordinates are read in full, without a shared power of ten.
    private static Scale Plain(double low, double high, string title, Func<double, double?> shown) =>
        Math.Max(-low, high) is > 1e-3 and < 1e8
            ? new Scale(low, high, title,
                Scale.RoundTicks(low, high, (at, place) => Scale.Signed(Numbers.Fixed(shown(at), Math.Max(0, -place)))))
            : Scale.Linear(low, high, title);

    private readonly record struct Step(DataPoint From, DataPoint To, int Row);

    private readonly record struct Line(DataPoint From, DataPoint To, int State);
}
