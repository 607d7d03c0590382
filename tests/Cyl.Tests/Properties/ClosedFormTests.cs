using CsCheck;
using Cyl.Host.Properties;
using Cyl.Numerics;

namespace Cyl.Tests;

public sealed class ClosedFormTests
{
    [Theory]
    [Trait("Depth", "Thorough")]
    [InlineData("WeiSSVM", new double[] { 2, 0.5, 1, 1.2, 0.6 })]
    [InlineData("WeiSSVM", new double[] { 1, 2, -2.5, 0.4, -0.9 })]
    [InlineData("WeiSSVM", new double[] { 0.5, 3, 2, 0.8, 1 })]
    [InlineData("WeiSSVM", new double[] { 2, 1, 3.1, 0, -1 })]
    [InlineData("WeiSSVM", new double[] { 2, 0.5, 3, 18, 0.6 })]
    [InlineData("WeiSSVM", new double[] { 400, 1e-3, -1, 2, 0.3 })]
    [InlineData("WeiSSVM", new double[] { 0.08, 1e9, 0.5, 1, 0.3 })]
    [InlineData("WeiSSVM", new double[] { 3, 1e-9, 0, 5, -1 })]
    [InlineData("JohnsonWehrly", new double[] { 0.5, -2, 1.4 })]
    [InlineData("GGSSVM", new double[] { 3.5, 0.5, 1.3, 2, 1.1, -0.7 })]
    [InlineData("GGSSVM", new double[] { 8, 1e50, 0.045, 2, 0.01, -0.3 })]
    [InlineData("GGSSVM", new double[] { 1.5, 0.1, 1e6, -1, 18, 0.5 })]
    [InlineData("GGSSVM", new double[] { 2000, 1, 2, 1, 3, 1 })]
    [InlineData("MardiaSutton", new double[] { 28, 24, 29, -2.1, -1.5, 2.6 })]
    [InlineData("MardiaSutton", new double[] { 1e9, 1e3, 1e6, 1, 3, 1e5 })]
    [InlineData("MardiaSutton", new double[] { 0, 1e-12, 1e-9, 1, 3, 0 })]
    [InlineData("KatoShimizu", new double[] { 0, 1, 2, 1, 0.5, 0.8, -0.9, 4 })]
    [InlineData("KatoShimizu", new double[] { 0, 0.01, 2, 1, 0.5, 3, -0.9, 4000 })]
    public void Closed_forms_agree_with_quadrature_even_at_extreme_parameters(string model, double[] parameters)
    {
        Distribution distribution = Fixtures.At(model, parameters);
        MassEstimate mass = new DistributionProperties(distribution).TotalMass();
        Assert.True(mass.IsAccurate);
        Assert.Equal(1, mass.Value, 1e-7);

        (IReadOnlyList<string> faults, IReadOnlyList<string> doubts) =
            ClosedFormCheck.Run(distribution, tolerance: 1e-7);
        Assert.Equal("", string.Join('\n', faults.Concat(doubts)));

        DistributionProperties closed = new(distribution), numeric = new(distribution, useClosedForms: false);
        (MomentSummary expected, MomentSummary actual) = (closed.Summary(), numeric.Summary());
        Assert.Equal(1, actual.Variance!.Value / expected.Variance!.Value, 1e-6);
        Assert.Equal(1, actual.VarianceCos / expected.VarianceCos, 1e-6);
        Assert.Equal(expected.CorrelationSquared!.Value, actual.CorrelationSquared!.Value, 1e-7);
        Assert.Equal(expected.CorrelationValueSin!.Value, actual.CorrelationValueSin!.Value, 1e-7);
        Assert.Equal(0.9, numeric.Value.Cdf(closed.Value.Quantile(0.9)), 1e-7);
        Assert.Equal("", string.Join('\n', closed.Warnings.Concat(numeric.Warnings)));
    }

    // From the paper's formulas with mpmath's legenp at 60 digits, a hair off the poles at α = 1 and 1/2.
    [Theory]
    [InlineData(1, 2, 0.4, -0.9, 1, 1, 0.222026495546906, -0.233765328832624)]
    [InlineData(1, 2, 0.4, -0.9, 1, 2, 0.0648802280592695, -0.0922790132716382)]
    [InlineData(1, 0.5, 3, 0.6, 2, 5, 118013.441276008, 1111.49458760925)]
    [InlineData(0.5, 3, 0.8, 1, 1, 3, 0.830781422852982, 0.479169647675682)]
    [InlineData(0.5, 3, 0.8, 1, 2, 6, 8.52682977536584, 4.81035969641804)]
    [InlineData(2, 0.5, 1.2, 0.6, 3, 2, 50.650854238124, 8.1369716703974)]
    [InlineData(2, 1, 18, 0.5, 1, 1, 26194537.8187342, 2.11274175461415e-7)]
    [InlineData(400, 0.001, 2, 0.3, 2, 1, 770200.458432325, 63077.6065820639)]
    [InlineData(0.3, 10, 0.01, 1, 4, 12, 2.33427723226668e-15, 1.1056351399479e-13)]
    [InlineData(1.5, 1, 6, -1, 32, 32, 9.89263229367741e+123, -1.86721940654281e+119)]
    [InlineData(2, 1, 1.5, 1, 0, 32, 4.92060785135219e-7, 2.31092628052107e-7)]
    [InlineData(0.05, 1e+20, 0.3, 1, 3, 1, 8.32447099121511e+29, 3.40264162185265e+28)]
    public void The_WeiSSVM_moments_match_the_Legendre_functions(
        double alpha, double beta, double kappa, double lambda, int power, int harmonic, double cos, double sin)
    {
        JointMoment moment = new DistributionProperties(Fixtures.At("WeiSSVM", alpha, beta, 0, kappa, lambda))
            .Moment(power, harmonic);
        Assert.Equal(1, moment.Cos!.Value / cos, 1e-10);
        Assert.Equal(1, moment.Sin!.Value / sin, 1e-10);
    }

    // From mpmath at 60 digits.
    [Theory]
    [InlineData(1.0, 1e-06, 1.2825488929236e-6)]
    [InlineData(1e-06, 1e-06, 0.577350269191525)]
    [InlineData(178.0, 22.2, 3.2951520050645)]
    [InlineData(10000.0, 50.0, 0.531457007724519)]
    [InlineData(0.5, 0.9, 1.2754749639963)]
    [InlineData(3.0, 2.0, 1.22474487139159)]
    [InlineData(1e-12, 0.5, 564189.583547652)]
    public void The_spread_of_a_gamma_power_does_not_cancel(double shape, double power, double expected) =>
        Assert.Equal(1, GammaLaw.Variation(shape, power) / expected, 1e-9);

    [Fact]
    public void The_correlation_ignores_beta_mu_and_the_sign_of_lambda() =>
        Gen.Select(Gen.Double[0.3, 7], Gen.Double[0.05, 5], Gen.Double[0, 1], Gen.Double[-3, 3]).ForCases(40, drawn =>
        {
            (double alpha, double kappa, double lambda, double mu) = drawn;
            double expected = Correlation(alpha, 1, 0, kappa, lambda);
            Assert.Equal(expected, Correlation(alpha, Math.Exp(5 * mu), mu, kappa, -lambda), 1e-8);
        });

    [Fact]
    public void The_correlation_grows_with_alpha_unless_kappa_is_small()
    {
        Gen.Select(Gen.Double[0.3, 6.9], Gen.Double[1.5, 5], Gen.Double[0, 1]).ForCases(40, drawn => Assert.True(
            Correlation(drawn.Item1 + 0.1, 1, 0, drawn.Item2, drawn.Item3) > Correlation(
                drawn.Item1, 1, 0, drawn.Item2, drawn.Item3)));

        // The paper claims it for every κ. These come from its own formulas, by mpmath.
        Assert.Equal(0.089663, Correlation(2, 1, 0, 0.5, 0), 1e-6);
        Assert.Equal(0.078103, Correlation(7, 1, 0, 0.5, 0), 1e-6);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0.5, 0.5)]
    [InlineData(3, 1)]
    public void The_correlation_has_one_peak_in_kappa(double alpha, double lambda)
    {
        double[] curve = [.. Enumerable.Range(0, 51).Select(step => Correlation(alpha, 1, 0, step / 10.0, lambda))];
        int peak = Array.IndexOf(curve, curve.Max());
        Assert.Equal(0, curve[0], 1e-12);
        Assert.InRange(peak, 1, 49);
        Assert.All(Enumerable.Range(1, 50), step => Assert.Equal(step <= peak, curve[step] > curve[step - 1]));
    }

    [Fact]
    public void A_closed_form_that_is_slightly_wrong_is_named()
    {
        string fault = Assert.Single(ClosedFormCheck.Run(Formula.Of(Support.Positive, new WrongMean())).Faults);
        Assert.StartsWith("the mean of ConditionalMoments gives 1.001 ", fault, StringComparison.Ordinal);
    }

    private static double Correlation(params double[] parameters) =>
        new DistributionProperties(Fixtures.At("WeiSSVM", parameters)).Summary().CorrelationSquared!.Value;

    private sealed class WrongMean : ICylindricalDistribution, IValueGivenAngle
    {
        public double LogDensity(double angle, double value) => -value - Circle.LogTwoPi;

        public (double Angle, double Value) Sample(Random random) =>
            (Math.Tau * random.NextDouble(), random.NextExponential());

        public double ConditionalCdf(double angle, double value) => 1 - Math.Exp(-value);

        public double ConditionalQuantile(double angle, double probability) => -Math.Log(1 - probability);

        public (double? Mean, double? Deviation) ConditionalMoments(double angle) => (1.001, 1);
    }
}
