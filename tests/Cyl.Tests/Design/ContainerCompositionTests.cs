using Microsoft.Extensions.DependencyInjection;

namespace Cyl.Tests;

public class ContainerCompositionTests
{
    [Fact]
    public void A_program_replaces_the_source_of_plugins()
    {
        using ServiceProvider services =
            new ServiceCollection().AddSingleton<IPluginSource, OneModel>().AddCyl().BuildServiceProvider();
        DataSet data = services.GetRequiredService<IDataSetReader>().Read(Fixtures.Periwinkles);
        ModelResult only = Assert.Single(services.GetRequiredService<ModelComparer>().Compare(data).Models);
        Assert.Equal(1 / data.Observations.Values.ToArray().Average(), only.Parameters["rate"].Estimate, 1e-6);
    }

    private sealed class OneModel : IPluginSource
    {
        public ModelCatalog Load() => Toy.Comparer(
            new Toy("Exponential", (p, _, x) => Math.Log(p[0] / Math.Tau) - p[0] * x, Parameter.Rate("rate"))).Catalog;
    }
}
