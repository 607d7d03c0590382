using Xunit.Abstractions;

namespace Cyl.Tests;

public sealed class ClosedFormTests(ITestOutputHelper output)
{
    [Theory]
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
        var clock = System.Diagnostics.Stopwatch.StartNew();
        Distribution distribution = Fixtures.At(model, parameters);
        MassEstimate mass = new DistributionProperties(distribution).TotalMass();
        output.WriteLine($"{mass} {clock.ElapsedMilliseconds}");
        Assert.True(mass.IsAccurate);
        Assert.Equal(1, mass.Value, 1e-7);

        (IReadOnlyList<string> faults, IReadOnlyList<string> doubts) = ClosedFormCheck.Run(distribution, tolerance: 1e-7);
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
}
