namespace Cyl;

/// <summary>A family of distributions for an angle paired with a value.</summary>
public interface ICylindricalModel : IModel
{
    /// <summary>The member of the family at these parameters. Compute the normalizing constant here, once.</summary>
    /// <param name="parameters">In the order of <see cref="IModel.Parameters"/>, and inside their bounds.</param>
    ICylindricalDistribution At(ReadOnlySpan<double> parameters);
}

/// <summary>One distribution on the cylinder. It may be called from many threads at once.</summary>
public interface ICylindricalDistribution
{
    /// <summary>
    /// The log of the density per radian and per unit of the value; negative infinity where the density is zero.
    /// </summary>
    /// <param name="angle">In radians, on any turn.</param>
    /// <param name="value">Inside the model's support.</param>
    double LogDensity(double angle, double value);

    /// <summary>
    /// One exact draw, using <paramref name="random"/> and no other source of randomness. The host wraps the angle.
    /// </summary>
    (double Angle, double Value) Sample(Random random);
}
