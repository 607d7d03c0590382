using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Tests;

/// <summary>What <c>--rounded auto</c> makes of levels that are not plainly even.</summary>
public class GridTests
{
    private const double Knot = 1852.0 / 3600;

    private static readonly ReadOptions Auto = new() { Rounded = Rounding.Auto };

    [Theory]
    [InlineData(1, 1)]
    [InlineData(Knot, 1)]
    [InlineData(1.852, 0)]
    [InlineData(1.150779, 0)]
    public void Whole_knots_are_found_behind_a_converted_unit(double factor, int decimals)
    {
        DataSet Read(double by, int digits, ReadOptions options) => Station.Read(3000,
            (angle, knots) => knots < Station.Calm
                ? (FormattableString)$"0,0"
                : $"{Math.Round(angle / 10) * 10},{Math.Round(Math.Round(knots) * by, digits)}",
            options);
        DataSet converted = Read(factor, decimals, Auto);
        DataSet stated = Read(1, 0, new() { Rounded = new(10, 1), Calm = Station.Calm });
        Assert.Equal(factor, converted.Summary.Rounding!.ValueStep, 1e-4);
        Assert.Equal(Station.Calm * factor, converted.Summary.Rounding.CalmThreshold!.Value, 1e-3);
        Assert.Equal(stated.Sample.Pooled.Count, converted.Sample.Pooled.Count);
        Assert.All(Enumerable.Range(0, 3000), row => Assert.Equal(
            stated.Sample.CellOf(row).Value.Upper * factor, converted.Sample.CellOf(row).Value.Upper, 1e-3));
    }

    [Theory]
    [InlineData(0.44704, 0)]
    [InlineData(1 / 3.6, 1)]
    public void Whole_knots_are_found_behind_an_archive_in_metres_a_second(double unit, int decimals)
    {
        double Converted(double knots) => Math.Round(Math.Round(Math.Round(knots) * Knot, 1) / unit, decimals);
        DataSet data = Station.Read(3000, (angle, knots) => $"{Math.Round(angle)},{Converted(knots)}", Auto);
        Assert.Equal(Knot / unit, data.Summary.Rounding!.ValueStep, 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void Sixteen_points_are_found_behind_rounded_degrees(double step)
    {
        DataSet data = Station.Read(
            500, (angle, speed) => $"{Math.Round(Math.Round(angle / 22.5) * 22.5 / step) * step},{speed}", Auto);
        Assert.Equal(Math.Tau / 16, data.Summary.Rounding!.AngleStep, 1e-12);
        Assert.All(data.Sample.Cells!.Distinct, cell =>
            Assert.Equal(0, Math.IEEERemainder(cell.Angle.Middle, Math.Tau / 16), 1e-9));
    }

    [Fact]
    public void The_cells_of_a_widening_scale_meet_halfway_and_are_doubted()
    {
        double[] levels = [0, 1, 2.6, 4.6, 6.7, 9.3, 12.3, 15.4, 19, 22.6, 26.8, 30.9, 35];
        DataSet data = Station.Read(
            3000, (angle, speed) => $"{Math.Round(angle)},{levels.MinBy(level => Math.Abs(level - speed))}", Auto);
        foreach (int level in Enumerable.Range(2, 9))
        {
            Interval cell = data.Sample.CellOf(data.Sample.Points.Values.IndexOf(levels[level])).Value;
            Assert.Equal((levels[level - 1] + levels[level]) / 2, cell.Lower, 1e-9);
            Assert.Equal((levels[level] + levels[level + 1]) / 2, cell.Upper, 0.1);
        }
        Assert.Contains(data.NoteDetails, note => note.Kind == NoteCode.RoundingDoubted);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public void A_few_rows_with_more_digits_do_not_hide_the_grid(int decimals)
    {
        int row = 0;
        RoundingSummary taken = Station.Read(3000, (angle, speed) => ++row % 25 == 0
            ? (FormattableString)$"{Math.Round(angle, decimals - 1)},{Math.Round(speed, decimals)}"
            : $"{Math.Round(angle / 10) * 10},{Math.Round(speed)}", Auto).Summary.Rounding!;
        Assert.Equal(Math.PI / 18, taken.AngleStep, 1e-9);
        Assert.Equal((1, 0.5), (taken.ValueStep, taken.CalmThreshold));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.01)]
    public void Rounded_components_make_no_grid_and_no_stuck_vane(double side)
    {
        var random = new Random(1);
        double Component(double mean) => side * Math.Round(mean + 2 * Cyl.Numerics.Draws.NextNormal(random));
        string text = "u,v\n"
            + string.Concat(Enumerable.Range(0, 300).Select(_ => Text.Invariant($"{Component(1)},{Component(0)}\n")));
        DataSet data = Data.Tables.Read(text, Auto with { U = "u", V = "v" });
        RoundingSummary taken = data.Summary.Rounding!;
        Assert.Equal((0, 0), (taken.AngleStep, taken.ValueStep));
        Assert.Equal(side * side, Math.PI * Math.Pow(taken.CalmThreshold!.Value, 2), 1e-12);
        IReadOnlyList<Note> notes = Fixtures.Comparer.Compare(data, new() { Models = ["JohnsonWehrly"] }).NoteDetails;
        Assert.DoesNotContain(notes, note => note.Kind == NoteCode.Pile);
        Assert.Contains(notes, note => note.Kind == NoteCode.CoarseRounding);
    }

    [Fact]
    public void A_stuck_vane_is_noted_but_a_full_sector_is_not()
    {
        bool HasPile(Func<double, double> written) => Fixtures.Comparer
            .Compare(Station.Read(400, (angle, speed) => $"{written(angle)},{speed}", Auto),
                new() { Models = ["JohnsonWehrly"] })
            .NoteDetails.Any(note => note.Kind == NoteCode.Pile);
        Assert.True(HasPile(angle => angle % 1 < 0.2 ? 302 : Math.Round(angle)));
        Assert.False(HasPile(angle => 45 * Math.Round(angle / 45 * (angle % 1 < 0.7 ? 0 : 1))));
    }
}
