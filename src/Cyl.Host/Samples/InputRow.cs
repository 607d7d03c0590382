namespace Cyl.Host.Samples;

/// <summary>A row of the input, whether it counts or not.</summary>
/// <param name="Line">Where it starts in the file, counted from 1.</param>
/// <param name="Row">Its place in the sample; −1 if it was set aside.</param>
/// <param name="SetAside">The reason, if it was.</param>
/// <param name="Track">The name of its track; null if it has none.</param>
/// <param name="Time">In seconds for dates; NaN if it has none.</param>
/// <param name="X">The first coordinate of its position; NaN if it has none that counts.</param>
/// <param name="Y">The second.</param>
internal readonly record struct InputRow(
    int Line, int Row, string? SetAside = null, string? Track = null,
    double Time = double.NaN, double X = double.NaN, double Y = double.NaN)
{
    /// <summary>Whether its position is part of its track.</summary>
    public bool IsFix => !double.IsNaN(X);
    /// <summary>The same rows once the sample has lost some.</summary>
    public static IEnumerable<InputRow> Keeping(IEnumerable<InputRow> rows, Func<int, bool> isKept, string reason)
    {
        int kept = 0;
        foreach (InputRow row in rows)
            yield return row.Row < 0 ? row
                : isKept(row.Row) ? row with { Row = kept++ }
                : row with { Row = -1, SetAside = reason };
    }
}
