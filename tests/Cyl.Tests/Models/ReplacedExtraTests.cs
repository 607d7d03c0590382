using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public sealed class ReplacedExtraTests
{
    private static Toy Users(string name, params Submodel[] submodels) =>
        new(name, (p, angle, value) => Math.Log(p[0] * (1 + p[1] * Math.Cos(angle)) / Math.Tau) - p[0] * value,
            Parameter.Rate("rate"), Parameter.Between("tilt", -1, 1))
        { Support = Support.Positive, Submodels = submodels };

    [Theory]
    [InlineData("OffsetNormal")]
    [InlineData("isotropicnormal")]
    [InlineData("WeibullVonMises")]
    public void A_users_plugin_takes_the_place_of_an_extra_model_and_inherits_no_nesting(string name)
    {
        ModelCatalog catalog = Catalog.With(Users(name)).With(Users("Another")).InDimension(4);
        Model found = catalog.Find(name);

        Assert.Empty(catalog.Problems);
        Assert.True(catalog.Replaces(found));
        Assert.False(catalog.Replaces(catalog.Find("Another")));
        Assert.Equal("rate", found.Parameters[0].Name);
        Assert.DoesNotContain(catalog.Nestings, pair => pair.Smaller == found || pair.Larger == found);
    }

    [Fact]
    public void So_does_a_users_derived_model_unless_the_first_release_had_that_name()
    {
        ModelCatalog catalog = Catalog.With(Users("Mine", new Submodel("GammaWrappedCauchy", Constraint.Fix("tilt", 0)),
            new Submodel("GammaVonMises", Constraint.Fix("tilt", 0))));
        Assert.Equal("Mine", catalog.Find("GammaWrappedCauchy").DerivedFrom);
        Assert.Equal(ModelSource.Extra, catalog.Find("GammaVonMises").Source);
    }

    [Fact]
    public void A_default_model_keeps_its_place()
    {
        ModelCatalog catalog = Catalog.With(Users("WeiSSVM"));
        Assert.Equal(ModelSource.Bundled, catalog.Find("WeiSSVM").Source);
        Assert.Contains("already taken", Assert.Single(catalog.Problems).Cause);
    }

    [Fact]
    public void A_saved_fit_is_never_read_as_that_of_its_namesake()
    {
        ModelCatalog users = Catalog.With(Users("OffsetNormal"));
        var options = new ComparisonOptions { Models = ["OffsetNormal"] };
        ComparisonResult own = new ModelComparer(users).Compare(DataReader.Read(Periwinkles), options);
        ComparisonResult extra = Comparer.Compare(DataReader.Read(Periwinkles), options);
        ComparisonResult released = own with { Models = [own.Models[0] with { Source = null }] };

        Assert.Equal(own.Best.Parameters["rate"].Estimate, released.Fitted(users).Parameters["rate"]);
        Assert.Contains("--plugins",
            Assert.Throws<InputException>(() => ComparisonResult.FromJson(own.ToJson()).Fitted(Catalog)).Message);
        Assert.Contains("--plugins", Assert.Throws<InputException>(() => released.Fitted(Catalog)).Message);
        Assert.Contains("extra model", Assert.Throws<InputException>(() => extra.Fitted(users)).Message);
    }
}
