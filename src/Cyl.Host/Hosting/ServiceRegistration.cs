using Cyl.Host.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Cyl.Host;

/// <summary>Composes Cyl in a service container.</summary>
public static class ServiceRegistration
{
    /// <summary>
    /// Registers an <see cref="IPluginSource"/>, the <see cref="ModelCatalog"/> that it fills, an
    /// <see cref="IDataSetReader"/> and the <see cref="ModelComparer"/>. A program's own registration of any of them
    /// wins, and every <see cref="IModel"/> in the container joins the catalog.
    /// </summary>
    /// <param name="services">The container.</param>
    /// <param name="plugins">Where the default source looks.</param>
    public static IServiceCollection AddCyl(this IServiceCollection services, PluginOptions? plugins = null)
    {
        // Factories rather than types, since finding constructors by reflection would slow every start of the tool.
        services.TryAddSingleton<IPluginSource>(_ => new PluginFolders(plugins));
        services.TryAddSingleton<IDataSetReader>(_ => new FileReader());
        services.TryAddSingleton(Catalog);
        services.TryAddSingleton(provider => new ModelComparer(provider.GetRequiredService<ModelCatalog>()));
        return services;
    }

    private static ModelCatalog Catalog(IServiceProvider provider)
    {
        ModelCatalog loaded = provider.GetRequiredService<IPluginSource>().Load();
        IModel[] registered = [.. provider.GetServices<IModel>()];
        return registered.Length == 0 ? loaded : loaded.With(registered);
    }
}
