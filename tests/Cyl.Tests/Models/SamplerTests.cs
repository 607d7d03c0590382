using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class SamplerTests
{
    private const int Draws = 40_000;

    [Fact]
    public void A_seed_draws_through_the_envelope_of_the_first_release()
    {
        Observations rows = At("KatoShimizu", 28, 24, 30, 1, 2.2, 8, 0.7, 3.5).Simulate(3, seed: 1);
        Assert.Equal([1.3201466512732734, 3.0157760498982795, 1.6406621767632912], rows.Angles.ToArray(), (a, b) =>
            Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [MemberData(nameof(Grid.Members), MemberType = typeof(Grid))]
    public void A_sampler_has_the_moments_of_its_density(string model, double[] parameters)
    {
        Distribution distribution = At(model, parameters);
        var nodes = Grid.Nodes(distribution).ToList();
        Observations rows = distribution.Simulate(Draws, seed: 3);
        Func<double, double, double>[] functions =
        [
            (angle, _) => Math.Cos(angle), (angle, _) => Math.Sin(angle), (angle, _) => Math.Sin(2 * angle),
            (angle, _) => Math.Cos(3 * angle),
            (_, value) => Math.Asinh(value), (_, value) => Math.Pow(Math.Asinh(value), 2),
            (angle, value) => Math.Asinh(value) * Math.Cos(angle),
            (angle, value) => Math.Asinh(value) * Math.Sin(angle),
        ];
        foreach (var function in functions)
            AssertMean(nodes.Sum(node => node.Mass * function(node.Angle, node.Value)), row =>
                function(rows.Angles[row], rows.Values[row]));
    }

    // For any density, the score has mean zero under its own draws. That needs no grid, so it reaches sharp peaks.
    [Theory]
    [InlineData("WeiSSVM", new[] { 2, 1, 0, 12, 0.5 }, 3)]
    [InlineData("GGSSVM", new[] { 9, 1, 2, 0, 10, 0.5 }, 4)]
    [InlineData("GGSSVM", new[] { 0.4, 1, 40, 0, 15, 0.5 }, 0)]
    [InlineData("GGSSVM", new[] { 3000, 1e100, 0.04, 0, 0.002, 0.5 }, 4)]
    [InlineData("MardiaSutton", new[] { 0, 1, 1, 0, 1, 1e9 }, 5)]
    [InlineData("KatoShimizu", new[] { 0, 1, 1, 0, 0.3, 4e6, 1.87, 1.2e6 }, 5)]
    public void A_sampler_is_exact_at_high_concentration(string model, double[] parameters, int index)
    {
        Observations rows = At(model, parameters).Simulate(Draws, seed: 4);
        double[] Shifted(double factor) =>
            At(model, [.. parameters.Select((value, i) => i == index ? value * factor : value)]).LogDensities(rows);
        (double[] up, double[] down) = (Shifted(1 + 1e-6), Shifted(1 - 1e-6));
        AssertMean(0, row => up[row] - down[row]);
    }

    [Fact]
    public void The_seed_alone_decides_the_draws()
    {
        Distribution distribution = At("GGSSVM", 3.5, 0.5, 1.3, 2, 1.1, -0.7);
        Assert.Equal(distribution.Simulate(20, seed: 8).Values, distribution.Simulate(20, seed: 8).Values);
        Assert.NotEqual(
            distribution.Simulate(20, seed: 8).Values.ToArray(), distribution.Simulate(20, seed: 9).Values.ToArray());
    }

    private static void AssertMean(double expected, Func<int, double> term)
    {
        double[] terms = [.. Enumerable.Range(0, Draws).Select(term)];
        double mean = terms.Average(), error = Math.Sqrt(terms.Average(x => (x - mean) * (x - mean)) / Draws);
        Assert.InRange((mean - expected) / error, -4, 4);
    }
}
