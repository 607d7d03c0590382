using Cyl.Host.Models;
using Cyl.Numerics;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class DroppedParameterTests
{
    private static readonly DataSet Data = DataReader.Read(Periwinkles);

    [Fact]
    public void The_phase_of_an_amplitude_held_at_zero_is_not_counted_and_the_errors_are_those_of_a_normal_sample()
    {
        ComparisonResult result = Compare("MardiaSutton,KatoShimizu", "MardiaSutton.lambda");
        ModelResult row = result.Row("MardiaSutton");
        double[] values = Data.Observations.Values.ToArray();
        double deviation = Math.Sqrt(values.Average(value => Math.Pow(value - values.Average(), 2)));
        Assert.Equal((4, true), (row.ParameterCount, row.Parameters["nu"].Fixed));
        Assert.Equal(deviation / Math.Sqrt(31), row.Parameters["mu"].StandardError.Value, 1e-4);
        Assert.Equal(
            row.LogLikelihood.Value, result.Fitted(Catalog, "MardiaSutton").LogLikelihood(Data.Observations), 1e-9);
        Assert.Contains(result.NoteDetails, note => note is { Code: "dropsOut", Model: "MardiaSutton" });
        TestResult test = result.Tests.Single();
        Assert.Equal(
            (4, TestReference.ChiSquare, "kappa2 = 0, lambda held"), (test.Df, test.Reference, test.Hypothesis));
    }

    [Fact]
    public void A_shared_phase_drops_out_with_both_its_amplitudes_and_leaves_a_chi_square_law_only_if_one_is_tested()
    {
        ComparisonResult both = Compare("WeiSSVM,Independence", "WeiSSVM.lambda", "Independence.lambda");
        Assert.Equal((4, 2), (both.Row("WeiSSVM").ParameterCount, both.Row("Independence").ParameterCount));
        Assert.Equal((2, TestReference.ChiSquare), (both.Tests.Single().Df, both.Tests.Single().Reference));
        TestResult cone = Compare("WeiSSVM,Independence", "Independence.lambda").Tests.Single();
        Assert.Equal((3, TestReference.BootstrapOnly), (cone.Df, cone.Reference));
    }

    [Theory]
    [InlineData(true, TestReference.ChiSquare)]
    [InlineData(false, TestReference.BootstrapOnly)]
    public void A_derived_submodel_loses_a_phase_that_nobody_declared(bool isAmplitude, TestReference reference)
    {
        Parameter size = isAmplitude
            ? Parameter.Amplitude("k", phase: "m")
            : Parameter.Between("k", 0, double.PositiveInfinity);
        var model = new Toy("Parent",
            (p, angle, x) =>
                Math.Log(p[0]) - p[0] * x + p[1] * (Math.Cos(angle - p[2]) - 1) - Special.LogBesselI0Scaled(p[1]),
            Parameter.Rate("beta"), size, Parameter.Angle("m"))
        {
            Submodels = [new("Flat", Constraint.Fix("k", 0))],
        };
        ComparisonResult result = Toy.Comparer(model).Compare(Data);
        Assert.Equal((1, 2, reference),
            (result.Row("Flat").ParameterCount, result.Tests.Single().Df, result.Tests.Single().Reference));
    }

    [Theory]
    [InlineData("MardiaSutton", "lambda", 1e-20, 5)]
    [InlineData("MardiaSutton", "mu", 1e15, 5)]
    [InlineData("MardiaSutton", "sigma", 1e-15, 5)]
    [InlineData("WeiSSVM", "beta", 1e30, 4)]
    [InlineData("WeiSSVM", "kappa", 12, 4)]
    [InlineData("KatoShimizu", "kappa2", 0, 6)]
    [InlineData("WeiSSFVML", "lambda", 0, 5)]
    public void Only_what_is_idle_drops_out_in_any_unit(string model, string name, double value, int count) =>
        Assert.Equal(
            count, RedundantParameters.Drop(Catalog.Find(model).With(Constraint.Fix(name, value))).Parameters.Count);

    [Fact]
    public void A_component_without_weight_loses_all_its_parameters()
    {
        var mixture = new Toy(
            "Two", (p, _, x) => Math.Log((1 - p[0]) * p[1] * Math.Exp(-p[1] * x) + p[0] * p[2] * Math.Exp(-p[2] * x)),
            Parameter.Between("w", 0, 1), Parameter.Rate("a"), Parameter.Rate("b"));
        ModelResult row = Toy.Comparer(mixture).Compare(Data, new() { Fixed = [new("Two", "w", 0)] }).Best;
        Assert.Equal(1, row.ParameterCount);
        Assert.Equal(1 / Data.Observations.Values.ToArray().Average(), row.Parameters["a"].Estimate, 1e-5);
    }

    [Fact]
    public void A_mistaken_name_beside_all_is_refused() => Assert.Contains(
        "Nonsense", Assert.Throws<InputException>(() => Compare("all,Nonsense")).Message, StringComparison.Ordinal);

    private static ComparisonResult Compare(string models, params string[] zeros) => Comparer.Compare(Data, new()
    {
        Models = models.Split(','),
        Fixed = [.. zeros.Select(name => new FixedParameter(name.Split('.')[0], name.Split('.')[1], 0))],
    });
}
