using Cyl.Host.Batches.Studies;
using Cyl.Host.Fitting;

namespace Cyl.Tests.Batches;

public sealed class TruthFinderTests
{
    private static readonly string[] Six =
        ["GGSSVM", "WeiSSVM", "JohnsonWehrly", "Independence", "MardiaSutton", "KatoShimizu"];

    [Theory]
    [InlineData("WeiSSVM", new[] { 2, 1, 0, 1, 0.5 }, "GGSSVM WeiSSVM")]
    [InlineData("WeiSSVM", new[] { 2, 1, 0, 1e-4, 0.5 }, "GGSSVM WeiSSVM")]
    [InlineData("WeiSSVM", new[] { 1, 1, 0, 1, 0.0 }, "GGSSVM WeiSSVM JohnsonWehrly")]
    [InlineData("GGSSVM", new[] { 2, 1, 2, 0, 0, -0.5 }, "GGSSVM WeiSSVM Independence")]
    [InlineData("GGSSVM", new[] { 2, 1, 3, 0, 0, 0.5 }, "GGSSVM")]
    [InlineData("JohnsonWehrly", new[] { 1, 0, 0.0 }, "GGSSVM WeiSSVM JohnsonWehrly Independence")]
    [InlineData("KatoShimizu", new[] { 50, 1, 1, 0, 0, 1, 0.7, 0 }, "MardiaSutton KatoShimizu")]
    public void The_models_that_contain_a_truth_do_not_depend_on_how_it_is_written(
        string model, double[] parameters, string expected)
    {
        TruthFinder finder = Finder(Fixtures.At(model, parameters), Fixtures.Catalog);
        Assert.Equal(expected.Split(' '),
            Six.Where(name => finder.In(Fixtures.Catalog.Find(name), Fixtures.Catalog.Find(name)) is not null));
    }

    [Fact]
    public void True_values_take_the_form_that_fits_report()
    {
        Distribution truth = Fixtures.At("WeiSSVM", 2, 1, 1 + 4 * Math.PI, 0, -0.5);
        TrueParameter[] folded = In("Independence", truth);
        Assert.Equal(
            [2, 1, 1 - Math.PI, 0.5], folded.Select(parameter => parameter.Value), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.All(folded, parameter => Assert.Equal(ParameterCase.Regular, parameter.Case));

        // In the larger model (mu, 0, lambda) and (mu + pi, 0, -lambda) are one density.
        Assert.Equal(
            "alpha:Regular beta:Regular mu:Unidentified kappa:Edge lambda:Unidentified", Cases(In("WeiSSVM", truth)));
        Assert.EndsWith("mu2:Unidentified kappa2:Edge",
            Cases(In("KatoShimizu", Fixtures.At("MardiaSutton", 0, 1, 1, 0, 0, 1))), StringComparison.Ordinal);
        Assert.All(In("WeiSSVM", Fixtures.At("WeiSSVM", 300, 1e-3, 0, 0.5, 0.2)),
            parameter => Assert.Equal(ParameterCase.Regular, parameter.Case));
    }

    [Fact]
    public void A_model_with_other_parameters_and_no_declared_nesting_is_still_found()
    {
        ModelCatalog catalog = Fixtures.Catalog.With(new Rescaled(isRedundant: false));
        Distribution truth = Fixtures.At("WeiSSVM", 1, 4, 2, 0.7, 0);
        Assert.Equal([0.25, 2, Math.Tanh(0.7)], In("Rescaled", truth, catalog).Select(parameter => parameter.Value),
            (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal([1, 4, 0], In("WeiSSVM", catalog.Find("Rescaled").At([0.25, 2, 0.5]), catalog)
            .Where((_, i) => i is 0 or 1 or 4).Select(found => found.Value));
    }

    [Fact]
    public void Parameters_that_only_matter_as_a_product_are_singular()
    {
        ModelCatalog catalog = ModelCatalog.Of(new Rescaled(isRedundant: true));
        Assert.Equal("scale:Singular mu:Regular rho:Regular factor:Singular",
            Cases(In("Rescaled", catalog.Models[0].At([1, 0, 0.5, 2]), catalog)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_zero_amplitude_leaves_the_other_parameters_regular_however_it_is_declared(bool declaresAmplitude)
    {
        ModelCatalog catalog = ModelCatalog.Of(new Rescaled(isRedundant: false, declaresAmplitude));
        Assert.Equal(
            "scale:Regular mu:Unidentified rho:Edge", Cases(In("Rescaled", catalog.Models[0].At([1, 3, 0]), catalog)));
    }

    [Fact]
    public void No_parameter_of_a_mixture_is_regular_when_one_component_is_enough() => Assert.All(
        In("WeiSSVMMixture2", Fixtures.At("WeiSSVM", 2, 1, 1, 1, 0.5)),
        parameter => Assert.True(parameter.Case is ParameterCase.Singular or ParameterCase.Unidentified));

    private static TruthFinder Finder(Distribution truth, ModelCatalog catalog) =>
        new(truth, null, catalog, new FitSettings(1, null, CancellationToken.None));

    private static TrueParameter[] In(string model, Distribution truth, ModelCatalog? catalog = null)
    {
        catalog ??= Fixtures.Catalog;
        return [.. Finder(truth, catalog).In(catalog.Find(model), catalog.Find(model))!];
    }

    private static string Cases(TrueParameter[] parameters) =>
        string.Join(' ', parameters.Select(parameter => $"{parameter.Name}:{parameter.Case}"));

    // JohnsonWehrly in other parameters.
    private sealed class Rescaled(bool isRedundant, bool declaresAmplitude = true) : ICylindricalModel
    {
        public string Name => "Rescaled";

        public Support Support => Support.Positive;

        public IReadOnlyList<Parameter> Parameters { get; } =
        [
            Parameter.Scale("scale"), Parameter.Angle("mu"),
            declaresAmplitude
                ? Parameter.Amplitude("rho", "mu", upper: 1, includesUpper: false)
                : Parameter.Between("rho", 0, 1, includesUpper: false),
            .. isRedundant ? [Parameter.Positive("factor")] : Array.Empty<Parameter>(),
        ];

        public IReadOnlyList<Submodel> Submodels => [];

        public ICylindricalDistribution At(ReadOnlySpan<double> p) =>
            Fixtures.At("JohnsonWehrly", 1 / (p[0] * (isRedundant ? p[3] : 1)), p[1], Math.Atanh(p[2])).Cylindrical;
    }
}
