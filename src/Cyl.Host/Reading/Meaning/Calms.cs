using System.Runtime.CompilerServices;
using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Meaning;

/// <summary>
/// Finds the calms among speeds. Stations write them as a speed of 0 with a direction that is blank, coded or 0.
/// </summary>
internal sealed class Calms(ColumnChoice choice, FieldTable fields, RowVerdicts verdicts, List<Note> notes)
{
    // Where no name says that the values are speeds, this many zeros, and this share of them, must lack a direction.
    private const int MinUnnamed = 3;
    private const double UnnamedShare = 0.9;

    // Rows at 0° are doubted when the fastest of them is below this share of the mean speed.
    private const double LightShare = 0.3;

    private readonly double[] angles = fields.Numbers[0], values = fields.Numbers[choice.Value];
    private readonly bool areSpeeds = !ColumnNames.IsRelative(choice.Used[0].Name)
        && ColumnNames.IsSpeed($"{choice.Used[choice.Value].Name} {choice.Used[choice.Value].Column.Unit}");

    /// <summary>Says how many calms were set aside, since the fits then describe only the rest of the time.</summary>
    public static void Note(DataSummary read, List<Note> notes)
    {
        if (!read.SetAside.TryGetValue(DataSet.Calm, out long count))
            return;
        notes.Add(NoteCode.LowValuesSetAside,
            Text.Invariant($"{Text.Count(count, "calm")} ({100.0 * count / (count + read.Used):0.0#}% of the usable ")
                + $"rows) {(count == 1 ? "was" : "were")} set aside for every model alike, since a calm has no "
                + "direction. --rounded auto counts calms too, and --zero-mass gives them a share of their own.");
    }

    /// <summary>
    /// Gives the calms their own reason. One without a direction may have any value up to <paramref name="threshold"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetAside(double threshold, AngleScale scale)
    {
        int low = 0, calms = 0;
        for (int row = 0; row < fields.Count; row++)
        {
            if (values[row] > threshold)
                continue;
            if (values[row] < 0 && !areSpeeds)
                return;
            low += values[row] >= 0 ? 1 : 0;
            calms += IsCalm(row, threshold) ? 1 : 0;
        }
        bool looksLikeWind = calms >= MinUnnamed && calms >= UnnamedShare * low
            && !ColumnNames.IsValue(choice.Used[choice.Value].Name);
        if (calms > 0 && (threshold > 0 || areSpeeds || looksLikeWind || fields.Has(choice.Value, FieldKind.Calm)))
        {
            ushort calm = verdicts.Reason(DataSet.Calm);
            for (int row = 0; row < fields.Count; row++)
            {
                if (IsCalm(row, threshold))
                    verdicts.OfRow[row] = calm;
            }
        }
        if (scale.Unit == AngleUnit.Degrees && areSpeeds)
            NoteLightWindsAtZero(threshold, scale.Turn);
    }

    private bool IsCalm(int row, double threshold)
    {
        if (fields.Kinds[choice.Value][row] == FieldKind.Calm)
            return true;
        if (double.IsNaN(angles[row]))
            return values[row] >= 0 && values[row] <= threshold;
        return values[row] == 0 && angles[row] == 0 && fields.Kinds[0][row] != FieldKind.Compass
            && verdicts.OfRow[row] == 0;
    }

    // Where north is 360, a direction of 0 means a calm, even if the speed is above zero.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NoteLightWindsAtZero(double threshold, double turn)
    {
        int atZero = 0, atTurn = 0, kept = 0;
        double fastest = 0, sum = 0;
        for (int row = 0; row < fields.Count; row++)
        {
            if (verdicts.OfRow[row] != 0 || !(values[row] > threshold))
                continue;
            kept++;
            sum += values[row];
            atTurn += angles[row] == turn ? 1 : 0;
            if (angles[row] != 0)
                continue;
            atZero++;
            fastest = Math.Max(fastest, values[row]);
        }
        if (atZero < MinUnnamed || atTurn == 0 || fastest >= LightShare * sum / kept)
            return;
        string max = Messages.Number(fastest);
        notes.Add(NoteCode.DoubtfulValue,
            $"North is written as {Messages.Number(turn)}, and the {Text.Count(atZero, "row")} with a direction of 0 "
                + $"all have speeds of {max} or less. They were read as north. If they are calms, pass --calm {max}.");
    }
}
