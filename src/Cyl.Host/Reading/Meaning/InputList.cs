using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Times;
using Cyl.Host.Reading.Tracks;
using Cyl.Host.Samples;

namespace Cyl.Host.Reading.Meaning;

/// <summary>Lists a file's rows on demand. It outlives the reading, so it holds none of the fields.</summary>
internal sealed class InputList(FieldTable fields, RowVerdicts verdicts, RowPlaces? places, TrackSteps? track)
{
    private readonly LineRuns lines = fields.Runs;
    private readonly ushort[] ofRow = verdicts.OfRow;
    private readonly IReadOnlyList<string> reasons = verdicts.Reasons;
    private readonly List<string>? names = places?.Columns.Id is null ? null : fields.Places.TrackNames;
    private readonly double[]? x = track?.X, y = track?.Y;

    /// <param name="rows">Those of one data set, in its order; null for all.</param>
    public IEnumerable<InputRow> Of(int[]? rows)
    {
        for (int i = 0, kept = 0; i < (rows?.Length ?? ofRow.Length); i++)
        {
            int row = rows?[i] ?? i, verdict = ofRow[row];
            yield return new InputRow(
                lines.LineOf(row),
                verdict == 0 ? kept++ : -1,
                verdict == 0 ? null : verdict < reasons.Count ? reasons[verdict] : "count of zero",
                names is not null && places?.TrackOf(row) is >= 0 and int name ? names[name] : null,
                places?.Columns.Time is null ? double.NaN : places.TimeOf(row),
                x?[row] ?? double.NaN,
                y?[row] ?? double.NaN);
        }
    }
}
