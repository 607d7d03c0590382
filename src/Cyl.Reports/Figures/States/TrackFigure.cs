using Cyl.Host;
using OxyPlot;

namespace Cyl.Reports;

/// <summary>Maps of the longest tracks, with each step in the colour of its state. Their size does not grow with the rows.</summary>
internal sealed class TrackFigure(DataSet data)
{
    // With the figure of the contours, they fill two rows of the page.
    private const int MostTracks = 5;

    // The lines of all maps together. A longer track is drawn on a grid, as fine as this allows.
    private const int MostLines = 5000, FinestGrid = 500;

    // A step of fewer pixels would not show as a line, so it is drawn as a dot.
    private const double ShortestLine = 1.5;

    // The height of a map that spans the page, over its width.
    private const double FlattestAlone = 0.35, TallestAlone = 0.65;

    private readonly List<(string? Name, List<Step> Steps)> tracks = Tracks(data);

    public int Count => tracks.Count;

    private bool IsOnGlobe => data.Summary.Positions?.IsOnGlobe == true;

    public IEnumerable<Figure> Draw(Subject model, RowStates states)
    {
        int[] drawn = [.. Enumerable.Range(0, tracks.Count).OrderByDescending(i => tracks[i].Steps.Count).Take(MostTracks).Order()];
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
            bool isThinned = steps.Count > MostLines / drawn.Length;
            Line[] lines = [.. steps.Select(step => new Line(step.From, step.To, states.MostLikely[step.Row]))];
            AddLines(chart, isThinned ? OnGrid(lines, x, y, MostLines / drawn.Length) : lines, x, y);
            var start = new Marker(OxyColors.White, Palette.Ink, 3.2);
            chart.Dots([steps[0].From], start);
            chart.Keys.AddRange([.. StateFigures.Keys(model), new("Start", Dot: start)]);

            string caption = $"The track, with each step coloured by {StateFigures.Colouring(model)}. The shortest steps are dots."
                + (isThinned ? $" Steps that nearly coincide are one line, in the colour of their commonest {StateFigures.Noun(model)}." : "")
                + (tracks.Count > drawn.Length ? $" The {drawn.Length} longest of {Numbers.Count(tracks.Count)} tracks are drawn." : "");
            string suffix = isAlone ? "" : Text.Invariant($"-{track + 1}");
            yield return chart.Draw($"track-{model.Id}{suffix}", $"{model.Name}. {caption}").WithRemark(track == drawn[0] ? caption : "");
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
            last = positions.IsOnGlobe && before is { X: double x } ? row with { X = x + Math.IEEERemainder(row.X - x, 360) } : row;
            if (before is not { Row: >= 0 } from)
                continue;
            if (tracks.Count == 0 || tracks[^1].Name != row.Track)
                tracks.Add((row.Track, []));
            tracks[^1].Steps.Add(new Step(new(from.X, from.Y), new(last.Value.X, row.Y), from.Row));
        }
        return tracks;
    }

    // The states of long steps go first, so that they do not cover those of short ones.
    private static void AddLines(Chart chart, Line[] lines, Scale x, Scale y)
    {
        double Length(Line line) => chart.Width
            * double.Hypot(x.Place(line.To.X) - x.Place(line.From.X), chart.Aspect * (y.Place(line.To.Y) - y.Place(line.From.Y)));

        foreach (IGrouping<int, Line> alike in lines.GroupBy(line => line.State).OrderByDescending(group => group.Average(Length)))
        {
            OxyColor colour = Palette.OfState(alike.Key);
            chart.Strokes(alike.Where(line => Length(line) >= ShortestLine).Select(line => (line.From, line.To)), new Pen(colour, 1.1));
            chart.Strokes(alike.Where(line => Length(line) < ShortestLine).Select(line => (line.From, line.To)), new Pen(colour, 2));
        }
    }

    private static Line[] OnGrid(Line[] lines, Scale x, Scale y, int most)
    {
        for (double cells = FinestGrid; ; cells /= 1.3)
        {
            double Snap(Scale scale, double at) => scale.At(Math.Round(scale.Place(at) * cells) / cells);
            DataPoint Snapped(DataPoint point) => new(Snap(x, point.X), Snap(y, point.Y));
            Line[] merged =
            [
                .. lines.CountBy(line => new Line(Snapped(line.From), Snapped(line.To), line.State))
                    .GroupBy(pair => (pair.Key.From.X, pair.Key.From.Y, pair.Key.To.X, pair.Key.To.Y), (_, alike) => alike.MaxBy(pair => pair.Value).Key),
            ];
            if (merged.Length <= most)
                return merged;
        }
    }

    // A map on which a distance is as long eastward as northward.
    private (Scale X, Scale Y, double Aspect) Axes(List<Step> steps, double flattest, double tallest)
    {
        DataPoint[] ends = [.. steps.SelectMany(step => (DataPoint[])[step.From, step.To])];
        (double left, double right) = (ends.Min(end => end.X), ends.Max(end => end.X));
        (double bottom, double top) = (ends.Min(end => end.Y), ends.Max(end => end.Y));
        (double x, double y) = ((left + right) / 2, (bottom + top) / 2);
        double shrink = IsOnGlobe ? Math.Max(Math.Cos(double.DegreesToRadians(y)), 0.05) : 1;
        double least = 1e-9 * (1 + Math.Abs(x) + Math.Abs(y));
        (double wide, double tall) = (Math.Max(shrink * (right - left), least), Math.Max(top - bottom, least));
        double aspect = Math.Clamp(tall / wide, flattest, tallest), up = 0.54 * Math.Max(aspect * wide, tall), across = up / aspect / shrink;
        IReadOnlyList<string> names = data.Summary.Positions?.Columns ?? ["x", "y"];
        return IsOnGlobe
            ? (Plain(x - across, x + across, "Longitude (degrees)", at => Math.IEEERemainder(at, 360)),
                Plain(y - up, y + up, "Latitude (degrees)", at => Math.Abs(at) > 90 ? null : at), aspect)
            : (Plain(x - across, x + across, names[0], at => at), Plain(y - up, y + up, names[1], at => at), aspect);
    }

    // Coordinates are read in full, without a shared power of ten.
    private static Scale Plain(double low, double high, string title, Func<double, double?> shown) =>
        Math.Max(-low, high) is > 1e-3 and < 1e8
            ? new Scale(low, high, title, Scale.RoundTicks(low, high, (at, place) => Scale.Signed(Numbers.Fixed(shown(at), Math.Max(0, -place)))))
            : Scale.Linear(low, high, title);

    private readonly record struct Step(DataPoint From, DataPoint To, int Row);

    private readonly record struct Line(DataPoint From, DataPoint To, int State);
}
