namespace Cyl.Benchmarks;

/// <summary>A bundled model with its optional capabilities hidden, as a stranger would write it.</summary>
internal class PlainModel(Model model) : ICylindricalModel
{
    private readonly ICylindricalModel plugin = (ICylindricalModel)model.Plugin;

    public string Name => plugin.Name;

    public Support Support => plugin.Support;

    public IReadOnlyList<Parameter> Parameters => plugin.Parameters;

    public IReadOnlyList<Submodel> Submodels => plugin.Submodels;

    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => plugin.At(parameters);
}
