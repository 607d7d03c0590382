using Cyl.Host;
using Microsoft.Extensions.DependencyInjection;

namespace Cyl.Cli;

/// <summary>The one place where the tool is composed. Each part is made when it is first asked for.</summary>
internal sealed class Services(PluginOptions plugins, Terminal terminal) : IDisposable
{
    private readonly ServiceProvider provider = new ServiceCollection().AddCyl(plugins).BuildServiceProvider();

    public IDataSetReader Reader => provider.GetRequiredService<IDataSetReader>();

    /// <summary>The catalog, for a command that reports on the plugins itself.</summary>
    public ModelCatalog Catalog => provider.GetRequiredService<ModelCatalog>();

    /// <summary>The comparer, after a warning of each plugin that did not load.</summary>
    public ModelComparer LoadComparer()
    {
        foreach (PluginProblem problem in Catalog.Problems)
            terminal.Warn($"{problem.Plugin}: {problem.Cause}");
        return provider.GetRequiredService<ModelComparer>();
    }

    public void Dispose() => provider.Dispose();
}
