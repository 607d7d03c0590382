using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class NoteTests
{
    private static readonly Observations Clean = At("WeiSSVM", 6, 0.1, 1, 0.8, 0.3).Simulate(600);

    [Fact]
    public void A_large_clean_sample_has_no_notes() => Assert.Empty(Comparer.Compare(new DataSet(Clean)).Notes);

    [Theory]
    [InlineData("With 31 rows")]
    [InlineData("On an edge of the range: WeiSSVM.lambda")]
    [InlineData("mass below zero")]
    public void The_periwinkles_carry_their_warnings(string part) => AssertNote(PeriwinkleResult, part);

    [Fact]
    public void Without_a_test_the_small_sample_note_speaks_of_intervals_only() => AssertNote(
        Comparer.Compare(DataReader.Read(Periwinkles), new() { Models = ["JohnsonWehrly"] }),
        "With 31 rows, intervals can be too narrow. Prefer --profile.");

    [Fact]
    public void Serial_correlation_is_noted_and_resampled_in_blocks()
    {
        ComparisonResult result = Comparer.Compare(
            new DataSet(Clean.Take([.. Enumerable.Range(0, 600).Select(row => row / 6)], null)),
                new() { Models = ["JohnsonWehrly"], Bootstrap = 2 });
        AssertNote(result, "Neighbouring rows are correlated");
        Assert.InRange(result.Resampling.BlockLength, 12, 40);
    }

    [Fact]
    public void Coarse_rounding_is_noted_and_fine_rounding_is_not()
    {
        ComparisonResult Rounded(double degrees) =>
            Changed((angle, _) => Math.Round(angle * 180 / Math.PI / degrees) * degrees * Math.PI / 180);
        AssertNote(Rounded(45), "The angles are coarsely rounded, in steps of about 0.7854 rad");
        Assert.Empty(Rounded(5).Notes);
    }

    [Fact]
    public void A_pile_of_tied_angles_is_noted() =>
        AssertNote(Changed((angle, row) => row % 5 == 0 ? 2 : angle), "20% of the angles are exactly 2 rad");

    private static ComparisonResult Changed(Func<double, int, double> change) =>
        Comparer.Compare(new DataSet(Observations.OnCircle([.. Clean.Angles.ToArray().Select(change)], Clean.Values)),
            new() { Models = ["WeiSSVM"] });

    private static void AssertNote(ComparisonResult result, string part) =>
        Assert.Contains(result.Notes, note => note.Contains(part, StringComparison.Ordinal));
}
