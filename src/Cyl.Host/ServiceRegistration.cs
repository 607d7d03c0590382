using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Cyl.Host;

/// <summary>Composes Cyl in a service container.</summary>
public static class ServiceRegistration
{
    /// <summary>
    /// Registers the <see cref="ModelCatalog"/> and the <see cref="ModelComparer"/>. Every <see cref="IModel"/> in the container joins the
    /// plugins.
    /// </summary>
    public static IServiceCollection AddCyl(this IServiceCollection services, PluginOptions? plugins = null)
    {
        services.TryAddSingleton(provider =>
        {
            var catalog = ModelCatalog.Load(plugins);
            return provider.GetServices<IModel>().ToArray() is [_, ..] registered ? catalog.With(registered) : catalog;
        });
        services.TryAddSingleton(provider => new ModelComparer(provider.GetRequiredService<ModelCatalog>()));
        return services;
    }
}
