using Cyl.Numerics;

namespace Cyl.Tests;

public sealed class QuadratureTests
{
    [Theory]
    [InlineData(1.02)]
    [InlineData(0.5)]
    public void A_wrong_constant_shows_in_the_mass_and_in_a_warning(double factor)
    {
        var properties =
            new DistributionProperties(Formula.Plain(Fixtures.At("WeiSSVM", 2, 0.5, 1, 1.2, 0.6), Math.Log(factor)));
        Assert.Equal(factor, properties.TotalMass().Value, 1e-9);
        Assert.True(properties.TotalMass().IsAccurate);
        Assert.Equal(3.0352072336239453, properties.Value.Mean!.Value, 1e-8);
        Assert.Contains($"integrate to {factor}, not 1", Assert.Single(properties.Warnings), StringComparison.Ordinal);
    }

    // Lomax: the mean is 1 / (a − 1) and E[X²] is 2 / (a − 1)(a − 2), where those are positive.
    [Theory]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(1.02)]
    [InlineData(2)]
    [InlineData(2.01)]
    [InlineData(3)]
    [InlineData(30)]
    public void A_heavy_tail_has_exactly_the_moments_below_its_index(double index)
    {
        // The second density underflows and overflows where a plugin written without logs would.
        foreach (Func<double, double> log in (Func<double, double>[])[
            x => Math.Log(index) - (index + 1) * Math.Log(1 + x), x => Math.Log(index / Math.Pow(1 + x, index + 1))])
        {
            DistributionProperties properties =
                Formula.OfValue(Support.Positive, log, random => Math.Exp(random.NextExponential() / index) - 1);
            MomentSummary summary = properties.Summary();
            Assert.Equal(1, properties.TotalMass().Value, 1e-8);
            AssertClose(index > 1 ? 1 / (index - 1) : null, summary.Mean);
            AssertClose(index > 2 ? index / ((index - 1) * (index - 1) * (index - 2)) : null, summary.Variance);
            AssertClose(summary.Variance, properties.ValueGiven(1).Variance);
            AssertClose(Math.Pow(0.01, -1 / index) - 1, properties.Value.Quantile(0.99));
            Assert.Equal(index > 2, summary.CorrelationSquared is not null);
            Assert.Equal(index > 3, properties.Moment(3, 1).Exists);
            Assert.Equal(index > 30, properties.Moment(30, 0).Exists);
            Assert.Empty(properties.Warnings);
        }
    }

    [Fact]
    public void A_Cauchy_value_has_no_mean_although_its_tails_cancel()
    {
        DistributionProperties properties = Formula.OfValue(Support.Real, x => -Math.Log(Math.PI * (1 + x * x)));
        Assert.Null(properties.Summary().Mean);
        Assert.False(properties.Moment(1, 0).Exists);
        Assert.Equal(-1, properties.Value.Quantile(0.25), 1e-8);
        Assert.Null(properties.Angle.MeanDirection);
        Assert.Empty(properties.Warnings);
    }

    [Fact]
    public void A_narrow_mode_on_the_flank_of_a_wide_one_is_found()
    {
        static double Bell(double x, double mean, double width) =>
            -Math.Pow((x - mean) / width, 2) / 2 - Math.Log(width) - Circle.LogTwoPi / 2;
        DistributionProperties properties = Formula.OfValue(Support.Real,
            x => Special.LogAddExp(Math.Log(0.99) + Bell(x, 0, 1), Math.Log(0.01) + Bell(x, 1.2345, 1e-6)),
            random => random.NextDouble() < 0.01 ? 1.2345 + 1e-6 * random.NextNormal() : random.NextNormal());
        Assert.Equal(1, properties.TotalMass().Value, 1e-8);
        Assert.Equal(0.012345, properties.ValueGiven(0).Mean!.Value, 1e-8);
        Assert.Empty(properties.Warnings);
    }

    [Fact]
    public void Modes_far_apart_in_angle_and_in_value_are_both_counted()
    {
        Distribution low = Fixtures.At("WeiSSVM", 50, 1e6, 1, 9, 0), high = Fixtures.At("WeiSSVM", 20, 1e-3, -2, 6, 1);
        var properties = new DistributionProperties(Formula.Of(Support.Positive, new Formula.Member(
            (angle, x) =>
                Special.LogAddExp(Math.Log(0.9) + low.LogDensity(angle, x), Math.Log(0.1) + high.LogDensity(angle, x)),
            random => (random.NextDouble() < 0.9 ? low : high).Cylindrical.Sample(random))));
        AssertClose(
            0.9 * new DistributionProperties(low).Value.Mean + 0.1 * new DistributionProperties(high).Value.Mean,
            properties.Value.Mean);
        Assert.Equal(0.9, properties.Value.Cdf(1), 1e-8);
        Assert.Empty(properties.Warnings);
    }

    [Fact]
    public void A_density_that_is_singular_at_zero_and_ends_in_a_jump_is_integrated()
    {
        // A thousandth of this mass lies below the smallest double.
        const double Power = 0.01;
        DistributionProperties properties = Formula.OfValue(
            Support.Positive, x => x < 3 ? Math.Log(Power / x) + Power * Math.Log(x / 3) : double.NegativeInfinity,
            random => 3 * Math.Pow(random.NextDouble(), 1 / Power));
        Assert.Equal(1, properties.TotalMass().Value, 1e-8);
        AssertClose(3 * Power / (1 + Power), properties.Value.Mean);
        AssertClose(3 * Math.Pow(0.9, 1 / Power), properties.ValueGiven(2).Quantile(0.9));
        Assert.Empty(properties.Warnings);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void The_mass_is_found_without_a_sampler(double scale) => Assert.Equal(1,
        Formula.OfValue(Support.Positive, x => Math.Log(400 / x) + 400 * Math.Log(x / scale) - Math.Pow(x / scale, 400))
            .TotalMass().Value,
        1e-8);

    [Fact]
    public void What_cannot_be_integrated_is_said_and_never_given_as_a_number()
    {
        Assert.Equal(
            double.PositiveInfinity, Formula.OfValue(Support.Positive, x => -Math.Log(1 + x)).TotalMass().Value);
        Assert.False(Formula.OfValue(Support.Positive, _ => double.NegativeInfinity).TotalMass().IsAccurate);

        DistributionProperties holed = Formula.OfValue(Support.Positive, x => x is > 1 and < 2 ? double.NaN : -x);
        Assert.False(holed.TotalMass().IsAccurate);
        Assert.Equal(double.NaN, holed.Value.Mean);
        Assert.Contains(
            holed.Warnings, warning => warning.Contains("the mean could not be computed", StringComparison.Ordinal));

        var huge = new DistributionProperties(Fixtures.At("WeiSSVM", 0.003, 1, 0, 1, 0));
        Assert.Equal(double.NaN, huge.Value.Mean);
        Assert.Equal(Math.Tanh(0.5), huge.Summary().MeanResultantLength, 1e-9);
        Assert.NotEmpty(huge.Warnings);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(18)]
    public void The_angle_has_the_wrapped_Cauchy_distribution_function_across_the_seam(double kappa)
    {
        AngleLaw law = new DistributionProperties(Fixtures.At("JohnsonWehrly", 1, 3, kappa)).Angle;
        double quartile = 2 * Math.Atan(Math.Exp(-kappa));
        Assert.Equal(0.5, law.Cdf(Circle.Wrap(3 + quartile), from: 3 - quartile), 1e-7);
        Assert.Equal(1, (law.Quantile(0.75, from: 3 - Math.PI) - 3) / quartile, 1e-6);
        Assert.Equal((0, 1), (law.Cdf(-Math.PI), law.Cdf(Math.PI)));
    }

    private static void AssertClose(double? expected, double? actual)
    {
        Assert.Equal(expected is null, actual is null);
        Assert.Equal(1, actual / expected ?? 1, 1e-6);
    }
}
