namespace Cyl;

/// <summary>
/// Optional, on a cylindrical distribution: the marginal density of the angle. Without it the host integrates.
/// </summary>
public interface IAngleDensity
{
    /// <summary>The log of the density per radian, at an angle on any turn.</summary>
    double LogAngleDensity(double angle);
}

/// <summary>
/// Optional, on a cylindrical distribution: the marginal density of the value. Without it the host integrates.
/// </summary>
public interface IValueDensity
{
    /// <summary>The log of the density, at a value inside the support.</summary>
    double LogValueDensity(double value);
}

/// <summary>
/// Optional, on a cylindrical distribution: the law of the value given the angle. With <see cref="IAngleDensity"/>, it
/// spares the test of fit an integral for every row.
/// </summary>
public interface IValueGivenAngle
{
    /// <summary>The probability of a value up to this one, which lies inside the support.</summary>
    double ConditionalCdf(double angle, double value);

    /// <summary>The value below which this probability lies, for a probability strictly between 0 and 1.</summary>
    double ConditionalQuantile(double angle, double probability);

    /// <summary>The mean and the standard deviation; null for one that does not exist.</summary>
    (double? Mean, double? Deviation) ConditionalMoments(double angle);
}

/// <summary>Optional, on a cylindrical distribution: the regression of the angle on the value.</summary>
public interface IAngleGivenValue
{
    /// <summary>The means of cos Θ and sin Θ, given a value inside the support.</summary>
    (double Cos, double Sin) ConditionalResultant(double value);
}

/// <summary>Optional, on a cylindrical distribution: its joint moments.</summary>
public interface IJointMoments
{
    /// <summary>E[Xⁿ cos mΘ] and E[Xⁿ sin mΘ], with Θ measured from zero; null if E|X|ⁿ is infinite.</summary>
    /// <param name="power">n, from 0 to 32.</param>
    /// <param name="harmonic">m, from 0 to 32.</param>
    (double Cos, double Sin)? Moment(int power, int harmonic);
}
