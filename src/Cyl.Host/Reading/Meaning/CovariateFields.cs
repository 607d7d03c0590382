using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Times;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Meaning;

/// <summary>The covariates of a whole file, from which those of each data set are taken.</summary>
internal sealed class CovariateFields
{
    private readonly CovariateChoice[] choices;
    private readonly CovariateColumn[] columns;
    private readonly FieldTable fields;
    private readonly RowVerdicts verdicts;
    private readonly RowPlaces? places;

    public CovariateFields(ColumnChoice choice, FieldTable fields, RowVerdicts verdicts, RowPlaces? places)
    {
        (choices, this.fields, this.verdicts, this.places) = (choice.Covariates!, fields, verdicts, places);
        columns = Array.ConvertAll(choices, one => one.Numbers is { } used
            ? new CovariateColumn(one.Name, fields.Numbers[Array.IndexOf(choice.Used, used)])
            : OfText(one, fields.LabelsOf(one.Column)));
    }

    /// <param name="rows">Those of one data set; null for all.</param>
    public void SetAsideIncomplete(int[]? rows)
    {
        foreach (CovariateColumn column in columns)
        {
            for (int i = 0, count = rows?.Length ?? fields.Count; i < count; i++)
            {
                int row = rows?[i] ?? i;
                if (double.IsNaN(column.Values[row]) && verdicts.OfRow[row] == 0)
                    verdicts.SetAside(row, verdicts.Reason($"missing {Messages.Shorten(column.Name)}"));
            }
        }
    }

    /// <summary>Those of the rows that are kept, in a table of all rows that have a step of their own.</summary>
    /// <param name="rows">Those of one data set, in its order; null for all.</param>
    /// <param name="order">That of the kept ones.</param>
    /// <param name="step">The sampling interval, if there are times.</param>
    /// <param name="label">Names the file.</param>
    public Covariates OfKept(int[]? rows, RowOrder order, double? step, string label)
    {
        LineRuns lines = fields.Runs;
        Func<int, string> PlacesOf(int[]? listed) =>
            row => Text.Invariant($"{label}, line {lines.LineOf(listed?[row] ?? row)}");
        if (order.Count == (rows?.Length ?? fields.Count))
            return new Covariates(ColumnsOf(rows, step), order, PlacesOf(rows));

        int thinned = verdicts.IndexOf(Thinning.Reason);
        (int[] placed, RowOrder steps) = Place(
            [.. (rows ?? Enumerable.Range(0, fields.Count)).Where(row => verdicts.OfRow[row] != thinned)], order, step);
        CovariateColumn[] table = ColumnsOf(placed, step);
        foreach (CovariateColumn column in table)
            FillWithinTracks(column.Values, steps);
        return new Covariates(table, steps, PlacesOf(placed))
            .Take([.. Enumerable.Range(0, placed.Length).Where(i => verdicts.OfRow[placed[i]] == 0)]);
    }

    /// <summary>Those of any rows, without an order.</summary>
    public Covariates Of(int[] rows) => new(ColumnsOf(rows, step: null), RowOrder.Unbroken(rows.Length));

    private static CovariateColumn OfText(CovariateChoice choice, PlaceFields labels)
    {
        bool IsMissing(string text) => new SampleField(text).Kind == FieldKind.Missing
            || choice.Missing?.Contains(text, StringComparer.OrdinalIgnoreCase) == true;
        bool[] isMissing = [.. labels.TrackNames.Select(IsMissing)];
        return new CovariateColumn(
            choice.Name,
            [.. labels.Tracks.Select(level => level == PlaceFields.NoTrack || isMissing[level] ? double.NaN : level)],
            [.. labels.TrackNames]);
    }

    // A missing entry takes the last one of its track, or the first if none came before.
    private static void FillWithinTracks(double[] values, RowOrder order)
    {
        for (int segment = 0, first = 0; segment < order.Segments.Length; segment++)
        {
            if (segment + 1 < order.Segments.Length && order.DistanceBefore(segment + 1) < long.MaxValue)
                continue;
            Span<double> track = values.AsSpan(first..order.EndOf(segment));
            double last = track[Math.Max(0, track.IndexOfAnyExcept(double.NaN))];
            foreach (ref double value in track)
                value = last = double.IsNaN(value) ? last : value;
            first = order.EndOf(segment);
        }
    }

    private CovariateColumn[] ColumnsOf(int[]? rows, double? step)
    {
        TimeColumns? time = places?.Columns.Time;
        CovariateColumn Taken(CovariateColumn column, int i)
        {
            bool isTime = time is { IsCalendar: false, Columns: [var only] } && only == choices[i].Column;
            double[] values = column.Values.Length == fields.Count ? column.Values : column.Values[..fields.Count];
            return (rows is null ? column with { Values = values } : column.Take(rows)) with
            {
                PerStep = isTime ? step ?? 0 : 0,
            };
        }
        CovariateColumn[] taken = [.. columns.Select(Taken)];
        if (time is not { IsCalendar: true })
            return taken;
        double[] seconds = [.. (rows ?? Enumerable.Range(0, fields.Count)).Select(places!.TimeOf)];
        return [.. taken, .. CovariateColumn.OfTimes(seconds, step ?? 0).Take(time.LacksDate ? 1 : 2)];
    }

    // A row that was set aside is left out if its track has no kept row, or if it falls on a step that is taken.
    private (int[] Rows, RowOrder Order) Place(int[] rows, RowOrder kept, double? step)
    {
        List<int> placed = [];
        var order = new RowOrder.Builder();
        (int Track, long Step) last = (-1, 0);
        int[] keptAt = [.. Enumerable.Range(0, rows.Length).Where(i => verdicts.OfRow[rows[i]] == 0)];
        for (int i = 0, next = 0; i < rows.Length; i++)
        {
            bool IsInTrack(int k) =>
                k >= 0 && k < keptAt.Length && places?.TrackOf(rows[keptAt[k]]) == places?.TrackOf(rows[i]);
            bool isKept = next < keptAt.Length && keptAt[next] == i;
            int anchor = isKept || !IsInTrack(next - 1) ? next : next - 1;
            next += isKept ? 1 : 0;
            if (!IsInTrack(anchor))
                continue;
            double offset = places?.Columns.Time is null
                ? i - keptAt[anchor]
                : Math.Round(places.Between(rows[keptAt[anchor]], rows[i]) / (step ?? 1));
            if (!(Math.Abs(offset) < int.MaxValue))
                continue;
            (int track, long at) = kept.PlaceOf(anchor);
            at += (long)offset;
            if (!isKept
                && ((track == last.Track && at <= last.Step) || (IsInTrack(next) && at >= kept.PlaceOf(next).Step)))
                continue;
            placed.Add(rows[i]);
            order.Add(track, at);
            last = (track, at);
        }
        return ([.. placed], order.Finish());
    }
}
