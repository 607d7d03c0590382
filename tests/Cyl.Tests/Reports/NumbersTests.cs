using System.Globalization;
using CsCheck;
using Cyl.Reports.Comparison;
using Cyl.Reports.Tables;

namespace Cyl.Tests.Reports;

public class NumbersTests
{
    [Theory]
    [InlineData(2.0123, 0.251, "2.01", "0.25")]
    [InlineData(0.04931, 0.00827, "0.0493", "0.0083")]
    [InlineData(28.581, 13.86, "28.58", "13.86")]
    [InlineData(1016.234, 0.0996, "1016.23", "0.10")]
    [InlineData(123456, 2345, "123500", "2300")]
    [InlineData(4.931e7, 8265839, "4.93e7", "8.3e6")]
    [InlineData(2.443e-8, 3.1e-9, "2.44e-8", "3.1e-9")]
    [InlineData(-1e-17, 0.3, "0.00", "0.30")]
    public void An_estimate_has_the_digits_that_its_error_earns(
        double estimate, double error, string shown, string shownError)
    {
        int place = Numbers.Place(estimate, error);
        Assert.Equal((shown, shownError), (Numbers.AtPlace(estimate, place), Numbers.AtPlace(error, place)));
    }

    [Fact]
    public void Rounding_never_moves_an_estimate_by_a_tenth_of_its_error() =>
        Gen.Select(Gen.Double[-9, 9], Gen.Int[-200, 200], Gen.Double[-9, 2]).ForCases(2000, one =>
        {
            double estimate = one.Item1 * Math.Pow(10, one.Item2), error = Math.Pow(10, one.Item2 + one.Item3);
            string text = Numbers.AtPlace(estimate, Numbers.Place(estimate, error));
            Assert.InRange(double.Parse(text, CultureInfo.InvariantCulture) - estimate, -error / 10, error / 10);
            Assert.InRange(text.Length, 1, 22);
        });

    [Theory]
    [InlineData(0, "1.000")]
    [InlineData(-1.30103, "0.050")]
    [InlineData(-2.5, "0.0032")]
    [InlineData(-6.2387796, "5.8e-7")]
    [InlineData(-5.001, "1.0e-5")]
    [InlineData(-88200.5, "3.2e-88201")]
    public void A_p_value_is_right_far_below_the_smallest_double(double log10, string shown) =>
        Assert.Equal(shown, Numbers.Probability(log10));

    [Theory]
    [InlineData(-0.1, "354.3")]
    [InlineData(-1e-5, "0.0")]
    [InlineData(-Math.PI, "180.0")]
    public void A_bearing_lies_from_0_up_to_360(double radians, string shown) => Assert.Equal(
        shown, AngleDisplay.Of(new DataSummary { AngleUnit = AngleUnit.Degrees, IsBearing = true }).Show(radians, 1));
}
