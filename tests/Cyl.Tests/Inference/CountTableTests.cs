using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class CountTableTests
{
    [Theory]
    [InlineData(1000, false, true)]
    [InlineData(20, false, true)]
    [InlineData(1, false, true)]
    [InlineData(1, true, false)]
    [InlineData(20, true, false)]
    public void Weights_hide_serial_correlation_only_in_a_table_of_counts(
        int rowsPerRepeat, bool isSorted, bool isWarned)
    {
        int[] times = [.. Enumerable.Range(1, 200)];
        var rows = Observations.OnCircle(
            [.. times.Select(time => isSorted ? time / 40.0 : Math.Sin(time / 5.0))],
            [.. times.Select(time => 3 + Math.Sin(time / 7.0))],
            [.. times.Select(time => time % rowsPerRepeat == 0 ? 2.0 : 1)]);
        Assert.Equal(rowsPerRepeat > 200, rows.Weights.IsEmpty);
        ComparisonResult result = Comparer.Compare(new DataSet(rows), new() { Models = ["MardiaSutton"] });
        Assert.Equal(isWarned, result.NoteDetails.Any(note => note.Code == "serialCorrelation"));
    }
}
