using Cyl.Host.Plugins;

namespace Cyl.Host.Models;

/// <summary>
/// The names that the user's plugins claim. An extra model gives way to them, so that a new one never hides a user's.
/// </summary>
internal sealed class UsersNames
{
    private readonly HashSet<string> plugins = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> derived = new(StringComparer.OrdinalIgnoreCase);

    public UsersNames(IEnumerable<LoadedPlugin> loaded)
    {
        foreach (LoadedPlugin plugin in loaded)
        {
            if (plugin.Source != ModelSource.User || ModelDeclaration.FaultOrFailure(plugin.Model) is not null)
                continue;
            plugins.Add(plugin.Model.Name);
            derived.UnionWith(
                plugin.Model.Submodels.Where(submodel => !submodel.IsPlugin).Select(submodel => submodel.Name));
        }
    }

    /// <summary>
    /// Whether a plugin must give up a name, its own or a submodel's. A user's submodel that bears the name of one of
    /// the first release's models has always meant that model.
    /// </summary>
    public bool Displace(LoadedPlugin plugin, string name) =>
        plugin.Source == ModelSource.Extra && (plugins.Contains(name) || (plugin.IsNewcomer && derived.Contains(name)));
}
