namespace Cyl;

/// <summary>
/// A family of distributions for a direction in <see cref="Dimension"/> dimensions paired with a value.
/// </summary>
public interface ISphericalModel : IModel
{
    /// <summary>The length of a direction vector: 3 for the ordinary sphere. The parameters depend on it.</summary>
    int Dimension { get; }

    /// <summary>The same family for directions of another length (2 or more), or null if it has none there.</summary>
    ISphericalModel? InDimension(int dimension);

    /// <summary>The member of the family at these parameters.</summary>
    /// <param name="parameters">In the order of <see cref="IModel.Parameters"/>, and inside their bounds.</param>
    ISphericalDistribution At(ReadOnlySpan<double> parameters);
}

/// <summary>One distribution of a direction and a value. It may be called from many threads at once.</summary>
public interface ISphericalDistribution
{
    /// <summary>The log of the density per unit of surface area and per unit of the value.</summary>
    /// <param name="direction">A unit vector.</param>
    /// <param name="value">Inside the model's support.</param>
    double LogDensity(ReadOnlySpan<double> direction, double value);

    /// <summary>One exact draw: writes a unit vector to <paramref name="direction"/> and returns the value.</summary>
    double Sample(Random random, Span<double> direction);
}
