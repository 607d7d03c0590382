using Cyl.Host.Plugins;

namespace Cyl.Tests;

/// <summary>A model given by its formula alone, for likelihoods whose shape is known.</summary>
internal sealed class Toy(string name, Func<double[], double, double, double> logDensity, params Parameter[] parameters)
    : ICylindricalModel
{
    public string Name => name;

    public Support Support { get; init; }

    public IReadOnlyList<Parameter> Parameters => parameters;

    public IReadOnlyList<Submodel> Submodels { get; init; } = [];

    public IReadOnlyList<Supermodel> Supermodels { get; init; } = [];

    /// <summary>A bundled model without its optional capabilities.</summary>
    public static ICylindricalModel Plain(string model) =>
        Plain((ICylindricalModel)Fixtures.Catalog.Find(model).Plugin);

    public static ICylindricalModel Plain(ICylindricalModel model) => new Stripped(model);

    /// <summary>These models as bundled ones, so that a formula need not be a normalized density.</summary>
    public static ModelComparer Comparer(params IModel[] models) =>
        new(new ModelCatalog(models.Select(model => new LoadedPlugin(model, model.Name, ModelSource.Bundled)), []));

    public ICylindricalDistribution At(ReadOnlySpan<double> values) => new Member(logDensity, values.ToArray());

    private sealed class Member(Func<double[], double, double, double> logDensity, double[] parameters)
        : ICylindricalDistribution
    {
        public double LogDensity(double angle, double value) => logDensity(parameters, angle, value);

        public (double Angle, double Value) Sample(Random random) => throw new NotSupportedException("no sampler");
    }

    private sealed class Stripped(ICylindricalModel model) : ICylindricalModel
    {
        public string Name => model.Name;

        public Support Support => model.Support;

        public IReadOnlyList<Parameter> Parameters => model.Parameters;

        public IReadOnlyList<Submodel> Submodels => model.Submodels;

        public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => model.At(parameters);
    }
}
