using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Samples;

namespace Cyl.Host.Reading.Meaning;

/// <summary>
/// The rows that have a value but no direction: calms, variable winds, blanks and codes. As points they are set aside.
/// </summary>
internal sealed class PartialRows(ColumnChoice choice, FieldTable fields, RowVerdicts verdicts)
{
    private readonly int calm = verdicts.IndexOf(DataSet.Calm);

    /// <summary>
    /// Takes back those of every group, each with NaN for its angle. A word for a calm becomes a value of 0.
    /// </summary>
    public void Readmit()
    {
        foreach (int row in Find(rows: null))
        {
            fields.Numbers[choice.Value][row] = ValueOf(row);
            fields.Numbers[0][row] = double.NaN;
            verdicts.OfRow[row] = 0;
        }
        BlameMissingValues();
    }

    /// <summary>Takes back only those whose value is at most a threshold, each with this angle.</summary>
    public void ReadmitCalms(double threshold, double angle)
    {
        foreach (int row in Array.FindAll(Find(rows: null), row => ValueOf(row) >= 0 && ValueOf(row) <= threshold))
            (fields.Numbers[choice.Value][row], fields.Numbers[0][row], verdicts.OfRow[row]) = (ValueOf(row), angle, 0);
    }

    /// <summary>A copy of them, which stay set aside; null if there are none.</summary>
    /// <param name="rows">Null for all.</param>
    public WrittenRows? Copy(int[]? rows)
    {
        int[] found = Find(rows);
        double[] angles = new double[found.Length];
        double[] values = new double[found.Length];
        double[] weights = new double[found.Length];
        for (int i = 0; i < found.Length; i++)
        {
            angles[i] = double.NaN;
            values[i] = ValueOf(found[i]);
            weights[i] = choice.HasWeight ? fields.Numbers[choice.Weight][found[i]] : 1;
        }
        return found.Length == 0 ? null : new WrittenRows(angles, values, weights);
    }

    // A row that lacks both was set aside for its angle, which is no reason any more.
    private void BlameMissingValues()
    {
        if (choice.Form != DirectionForm.Angle || verdicts.Reasons.Count == 1)
            return;
        int unreadable = verdicts.IndexOf("unreadable row"), flagged = verdicts.IndexOf(RowVerdicts.Flagged);
        ushort missing = verdicts.Reason("missing value");
        ushort[] ofRow = verdicts.OfRow;
        for (int row = 0; row < ofRow.Length; row++)
        {
            if (ofRow[row] != 0 && ofRow[row] != unreadable && ofRow[row] != flagged
                && double.IsNaN(fields.Numbers[0][row]) && !HasValue(row))
                ofRow[row] = missing;
        }
    }

    private bool HasValue(int row) => !double.IsNaN(ValueOf(row)) || fields.Kinds[choice.Value][row] == FieldKind.Range;

    /// <summary>Their places in the file.</summary>
    /// <param name="rows">Null for all.</param>
    public int[] Find(int[]? rows)
    {
        if (choice.Form != DirectionForm.Angle || verdicts.Reasons.Count == 1)
            return [];
        List<int> found = [];
        ushort[] ofRow = verdicts.OfRow;
        for (int i = 0; i < (rows?.Length ?? ofRow.Length); i++)
        {
            int row = rows is null ? i : rows[i];
            if (ofRow[row] != 0 && IsPartial(row))
                found.Add(row);
        }
        return found.ToArray();
    }

    private bool IsPartial(int row)
    {
        bool lacksOnlyAngle = verdicts.OfRow[row] == calm || double.IsNaN(fields.Numbers[0][row]);
        return lacksOnlyAngle && HasValue(row) && (!choice.HasWeight || fields.Numbers[choice.Weight][row] > 0);
    }

    private double ValueOf(int row)
    {
        double value = fields.Numbers[choice.Value][row];
        FieldKind kind = fields.Kinds[choice.Value][row];
        bool saysCalm = kind == FieldKind.Calm || (kind != FieldKind.Range && fields.Kinds[0][row] == FieldKind.Calm);
        return double.IsNaN(value) && saysCalm ? 0 : value;
    }
}
