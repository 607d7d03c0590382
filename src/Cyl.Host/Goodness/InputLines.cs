using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Goodness;

/// <summary>What the tables with a row for each line of the input share.</summary>
internal static class InputLines
{
    public static string Heading(IEnumerable<string> own) =>
        string.Join(',', ["line,id,time,x,y,angle,value", .. own, "setAside"]);

    /// <summary>Every row of the input, in the order of the sample.</summary>
    public static IEnumerable<InputRow> Of(DataSet data) =>
        data.Inputs ?? Enumerable.Range(0, data.Sample.Count).Select(row => new InputRow(row + 1, row));

    /// <summary>Rows in the order of the sample, as CSV in the order of their lines.</summary>
    public static IEnumerable<(int Line, string Cells)> Write(
        DataSet data, IEnumerable<(InputRow Row, IEnumerable<object?> Own)> rows)
    {
        // Only tracks and times reorder the rows, and a sort must hold them all.
        if (data.Summary is not { IdColumn: null, Times: null })
            rows = rows.OrderBy(pair => pair.Row.Line);
        return rows.Select(pair => (pair.Row.Line, Cells(data, pair.Row, pair.Own)));
    }

    /// <exception cref="InputException">The data are a table of classes.</exception>
    public static void Require(DataSet data, string flag)
    {
        if (!data.Sample.HasOrder)
            throw new InputException(
                $"{data.Summary.Source}: {flag} is for a file of rows, and this is a table of classes by sectors.");
    }

    /// <exception cref="InputException">The result was read from JSON.</exception>
    public static DataSet RowsOf(ComparisonResult result) =>
        result.Rows ?? throw new InputException("A saved result does not hold the rows. Read them, and use its fit.");

    private static string Cells(DataSet data, InputRow row, IEnumerable<object?> own)
    {
        Sample sample = data.Sample;
        bool hasAngle = row.Row >= 0 && !sample.Points.IsSpherical && sample.CellOf(row.Row).HasAngle;
        return Csv.Row(
        [
            row.Line,
            row.Track,
            data.Summary.Times is { IsCalendar: true } ? TimeSummary.Stamp(row.Time) : row.Time,
            row.X,
            row.Y,
            hasAngle ? sample.Points.Angles[row.Row] : null,
            row.Row >= 0 && sample.HasPlainValue(row.Row) ? sample.ValueOf(row.Row) : null,
            .. own,
            row.SetAside,
        ]);
    }
}
