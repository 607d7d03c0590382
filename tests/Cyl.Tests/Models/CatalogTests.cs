using Microsoft.Extensions.DependencyInjection;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class CatalogTests
{
    [Fact]
    public void Independence_is_derived_and_takes_over_the_sign_convention()
    {
        Model model = Catalog.Find("independence");
        Assert.Equal("WeiSSVM", model.DerivedFrom);
        Assert.Equal(["alpha", "beta", "mu", "lambda"], model.Parameters.Select(parameter => parameter.Name));
        Assert.Equal((0, 1, "mu"), (model.Parameters[3].Lower, model.Parameters[3].Upper, model.Parameters[3].Phase));
    }

    [Theory]
    [InlineData("mu", 1, null)]
    [InlineData("lambda", 0.5, null)]
    [InlineData("lambda", 0, "mu")]
    [InlineData("alpha", 2, "mu")]
    public void Zero_becomes_a_true_edge_when_a_held_parameter_breaks_the_symmetry(
        string held, double value, string? phase) =>
        Assert.Equal(phase, Catalog.Find("WeiSSVM").With(Constraint.Fix(held, value)).Parameters
            .Single(parameter => parameter.Name == "kappa").Phase);

    [Fact]
    public void An_absent_plugin_is_not_derived_from_its_parent() => Assert.Equal(
        ["WeiSSVM", "Independence"], ModelCatalog.Of(Toy.Plain("WeiSSVM")).Models.Select(model => model.Name));

    [Fact]
    public void A_mistaken_declaration_is_a_problem_and_not_a_model()
    {
        Toy Named(string name, params Parameter[] parameters) => new(name, (_, _, _) => 0, parameters);
        var catalog = ModelCatalog.Of(
            Named("a b", Parameter.Real("x")), Named("Twice", Parameter.Real("x"), Parameter.Real("x")),
            Named("NoPhase", Parameter.Amplitude("kappa", "mu")),
            new Toy("Outside", (_, _, _) => 0, Parameter.Positive("x"))
            {
                Submodels = [new("Zero", Constraint.Fix("x", 0))],
            },
            Named("Fine", Parameter.Real("x")), Named("FINE", Parameter.Real("x")));
        Assert.Equal("Fine", Assert.Single(catalog.Models).Name);
        Assert.Equal(
            [
                "must begin with a letter", "two parameters called x", "not one of its angles",
                "outside its range (0, inf)", "already taken",
            ],
            catalog.Problems.Select(problem => problem.Cause),
            (part, cause) => cause.Contains(part, StringComparison.Ordinal));
    }

    [Fact]
    public void A_container_supplies_the_comparer_with_its_own_models_added()
    {
        using ServiceProvider services = new ServiceCollection()
            .AddSingleton<IModel>(new Toy("Registered", (_, _, _) => 0, Parameter.Real("x")))
            .AddCyl()
            .BuildServiceProvider();
        Assert.Superset(
            new HashSet<string> { "Registered", "WeiSSVM" },
            services.GetRequiredService<ModelComparer>().Catalog.Models.Select(model => model.Name).ToHashSet());
    }
}
