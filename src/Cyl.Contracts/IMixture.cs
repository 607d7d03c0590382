namespace Cyl;

/// <summary>
/// Gives the mixture that the host builds as COMPONENT:mixK a name of its own in the catalog. Its support, parameters
/// and nestings are those of that mixture, so a class needs only its name and these two members.
/// </summary>
public interface IMixture : IModel
{
    /// <summary>The name of the plugin that each component follows. It must be loaded too.</summary>
    string Component { get; }

    /// <summary>The number of components, from 2 to 12.</summary>
    int Count { get; }

    /// <summary>Never asked for.</summary>
    Support IModel.Support => Support.Real;

    /// <summary>Never asked for.</summary>
    IReadOnlyList<Parameter> IModel.Parameters => [];

    /// <summary>Never asked for.</summary>
    IReadOnlyList<Submodel> IModel.Submodels => [];
}
