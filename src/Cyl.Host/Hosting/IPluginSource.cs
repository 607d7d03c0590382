namespace Cyl.Host;

/// <summary>
/// Where a container's models come from. Register one to load them from somewhere other than the plugin folders.
/// </summary>
public interface IPluginSource
{
    /// <summary>
    /// Called once, when the catalog is first needed. <see cref="ModelCatalog.Of"/> makes one from models in memory.
    /// </summary>
    ModelCatalog Load();
}
