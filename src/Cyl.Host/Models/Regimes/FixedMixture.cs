namespace Cyl.Host.Models.Regimes;

/// <summary>A mixture of given laws, as a model without parameters.</summary>
internal abstract class FixedMixture(Model like) : IModel
{
    public string Name => like.Name;

    public Support Support => like.Support;

    public IReadOnlyList<Parameter> Parameters => [];

    public IReadOnlyList<Submodel> Submodels => [];

    /// <param name="like">Gives its name, support and plugin.</param>
    /// <param name="parts">With weights of any sum. If that is 0, they count alike.</param>
    public static Distribution Of(Model like, (Distribution Law, double Weight)[] parts)
    {
        double total = parts.Sum(part => part.Weight);
        double[] weights = Array.ConvertAll(parts, part => total > 0 ? part.Weight / total : 1.0 / parts.Length);
        if (like.SphereDimension is not int dimension)
            return Of(like, MixtureLaw.Of(Array.ConvertAll(parts, part => part.Law.Cylindrical), weights));

        return Member(like, new OnSphere(
            like, dimension, new SphereMixtureLaw(Array.ConvertAll(parts, part => part.Law.Spherical), weights)));
    }

    /// <summary>One that is mixed already.</summary>
    public static Distribution Of(Model like, ICylindricalDistribution law) => Member(like, new OnCircle(like, law));

    private static Distribution Member(Model like, FixedMixture plugin) =>
        new Model(like.Loaded with { Model = plugin }).At(Array.Empty<double>());

    private sealed class OnCircle(Model like, ICylindricalDistribution law) : FixedMixture(like), ICylindricalModel
    {
        public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => law;
    }

    private sealed class OnSphere(Model like, int dimension, ISphericalDistribution law)
        : FixedMixture(like), ISphericalModel
    {
        public int Dimension => dimension;

        public ISphericalModel? InDimension(int other) => other == dimension ? this : null;

        public ISphericalDistribution At(ReadOnlySpan<double> parameters) => law;
    }
}
