namespace Cyl;

/// <summary>The values that a model gives a density to.</summary>
public enum Support
{
    /// <summary>Values above zero: speeds, lengths, heights.</summary>
    Positive,

    /// <summary>Any real value.</summary>
    Real,
}

/// <summary>
/// What every model declares, whatever its geometry. Implement <see cref="ICylindricalModel"/> or
/// <see cref="ISphericalModel"/>. The host makes one instance, through a public constructor without arguments, and
/// calls it from many threads.
/// </summary>
public interface IModel
{
    /// <summary>The name on the command line and in results: letters, digits, hyphens and underscores.</summary>
    string Name { get; }

    /// <summary>One line for <c>cyl models</c>.</summary>
    string Description => "";

    /// <summary>The values that the density covers.</summary>
    Support Support { get; }

    /// <summary>The parameters with their bounds, in the order of every parameter vector.</summary>
    IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The models that constraints on these parameters give. Each earns a likelihood ratio test.</summary>
    IReadOnlyList<Submodel> Submodels { get; }

    /// <summary>
    /// Existing models that contain this one, so that a new plugin is tested against them without editing them.
    /// </summary>
    IReadOnlyList<Supermodel> Supermodels => [];
}
