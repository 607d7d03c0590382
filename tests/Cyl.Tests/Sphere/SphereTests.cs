using Cyl.Numerics;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class SphereTests
{
    private static readonly double[] OnGlobe = [2, 0.5, 1, 0.6, 1.2, 0.7, -2];

    [Fact]
    public void On_the_circle_it_is_the_WeiSSVM()
    {
        Observations angles = DataReader.Read(Periwinkles).Observations;
        var vectors = Observations.OnSphere([angles.Cos.ToArray(), angles.Sin.ToArray()], angles.Values);
        double[] parameters = [2, 0.05, 1, 1.7, -0.6];
        Assert.Equal(At("WeiSSVM", parameters).LogDensities(angles), In(2, parameters).LogDensities(vectors), (a, b) =>
            Math.Abs(a - b) < 1e-11);
        ComparisonResult result = Comparer.Compare(new DataSet(vectors));
        foreach ((string sphere, string cylinder) in ((string, string)[])[("WeiSSFVML", "WeiSSVM"),
            ("ExpFVML", "JohnsonWehrly"), ("SphereIndependence", "Independence")])
            Assert.Equal(PeriwinkleResult.Row(cylinder).Aic.Value, result.Row(sphere).Aic.Value, 1e-7);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1.2)]
    [InlineData(25)]
    public void In_three_dimensions_it_has_the_papers_closed_form(double kappa)
    {
        // μ is on the equator at longitude 90°, and λ points north-east from there.
        double[] theta = [0.48, 0.6, 0.64];
        double skew = 0.5 * (-theta[0] + theta[2]) / Math.Sqrt(2);
        double density = 2 * 0.25 * Math.Tanh(kappa) / (4 * Math.PI * kappa) * (1 + skew) * 3
            * Math.Exp(-2.25 * (1 - Math.Tanh(kappa) * theta[1]));
        Assert.Equal(
            Math.Log(density), In(3, [2, 0.5, Math.PI / 2, 0, kappa, 0.5, Math.PI / 4]).LogDensity(theta, 3), 1e-12);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(9)]
    public void In_five_dimensions_the_constant_is_the_elementary_integral(double kappa)
    {
        // 2π² ∫ (1 − t²) / (1 − τt) dt over [−1, 1].
        double tau = Math.Tanh(kappa);
        double z = 2 * Math.PI * Math.PI * (2 / (tau * tau) - 2 * kappa * (1 - tau * tau) / (tau * tau * tau));
        Assert.Equal(
            -Math.Log(z) - 1, In(5, [1, 1, 0, 0, 0, 0, kappa, 0, 0, 0, 0]).LogDensity([0, 1, 0, 0, 0], 1), 1e-12);
    }

    [Theory]
    [InlineData(new[] { 2, 0.5, 1, 0.6, 1.2, 0.7, -2 })]
    [InlineData(new[] { 1.5, 3, -2, 0.4, -0.8, 0.3, 1.5, 0.8, 2.5, -0.5, 0.6 })]
    public void Parameters_are_recovered_from_simulated_data(double[] parameters)
    {
        Distribution truth = In(parameters.Length / 2, parameters);
        ModelResult row = Comparer.Compare(new DataSet(truth.Simulate(5000))).Best;
        Assert.Equal(("WeiSSFVML", FitStatus.Converged), (row.Name, row.Status));
        foreach ((string name, ParameterResult found) in row.Parameters)
        {
            Assert.InRange(found.StandardError.Value, 0, 0.2);
            Assert.InRange(Circle.Wrap(found.Estimate - truth.Parameters[name]) / found.StandardError.Value, -3.5, 3.5);
        }
    }

    [Fact]
    public void Rotating_the_sphere_changes_no_maximum_even_onto_the_pole()
    {
        Observations data = In(3, [2, 0.5, 0, 0, 1.2, 0.7, -2]).Simulate(300);
        var polar = Observations.OnSphere(
            [data.Component(1).ToArray(), data.Component(2).ToArray(), data.Component(0).ToArray()], data.Values);
        ComparisonResult before = Comparer.Compare(new DataSet(data)), after = Comparer.Compare(new DataSet(polar));
        Assert.All(
            before.Models, row => Assert.Equal(row.LogLikelihood.Value, after.Row(row.Name).LogLikelihood.Value, 1e-7));
        Assert.All(after.Models, row =>
            Assert.Equal(row.LogLikelihood.Value, after.Fitted(Catalog, row.Name).LogLikelihood(polar), 1e-7));
        Assert.InRange(after.Best.Parameters["mu2"].Estimate, 1.3, Math.PI / 2);
    }

    [Fact]
    public void The_independence_test_has_a_bootstrap_p_value_only()
    {
        ComparisonResult result = Comparer.Compare(new DataSet(In(3, OnGlobe).Simulate(150)), new() { Bootstrap = 19 });
        Assert.Equal(
            [("ExpFVML", 3, true), ("WeiFVML", 2, true), ("SphereIndependence", 2, false)],
            result.Tests.Select(test => (test.Null, test.Df, test.PValue is not null)));
        Assert.Equal(0.05, result.Tests[2].BootstrapPValue);
    }

    [Fact]
    public void Cylinder_and_sphere_never_share_a_ranking()
    {
        Assert.Throws<InputException>(
            () => Comparer.Compare(DataReader.Read(Periwinkles), new() { Models = ["WeiSSVM", "WeiSSFVML"] }));
        Assert.Throws<InputException>(
            () => Comparer.Compare(new DataSet(In(3, OnGlobe).Simulate(50)), new() { Models = ["WeiSSVM"] }));
    }

    private static Distribution In(int dimension, double[] parameters) =>
        Catalog.InDimension(dimension).Find("WeiSSFVML").At(parameters);
}
