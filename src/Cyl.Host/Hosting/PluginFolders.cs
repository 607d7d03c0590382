namespace Cyl.Host.Hosting;

/// <summary>The bundled plugins and the user's, from their folders.</summary>
internal sealed class PluginFolders(PluginOptions? options) : IPluginSource
{
    public ModelCatalog Load() => ModelCatalog.Load(options);
}
