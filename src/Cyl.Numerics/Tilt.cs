namespace Cyl.Numerics;

/// <summary>
/// The factor 1 − tanh κ cos d that couples an angle to a value, without its cancellation at large κ.
/// </summary>
public readonly struct Tilt
{
    /// <summary>Prepares the factor for a κ of at least zero.</summary>
    public Tilt(double kappa)
    {
        double decay = Math.Exp(-2 * kappa);
        (Kappa, Tanh, Minimum) = (kappa, Math.Tanh(kappa), 2 * decay / (1 + decay));
    }

    /// <summary>κ.</summary>
    public double Kappa { get; }

    /// <summary>tanh κ.</summary>
    public double Tanh { get; }

    /// <summary>The factor at d = 0, which is 1 − tanh κ.</summary>
    public double Minimum { get; }

    /// <summary>The factor at the angle d.</summary>
    public double At(double d) => Minimum + Tanh * Circle.Versine(d);

    /// <summary>Its logarithm, accurate also where the factor is near 1 or underflows.</summary>
    public double LogAt(double d)
    {
        if (Tanh < 0.5)
            return Special.Log1P(-Tanh * Math.Cos(d));
        double factor = At(d);
        return factor > 1e-280
            ? Math.Log(factor)
            : Math.Log(2) + Special.LogAddExp(-2 * Kappa, 2 * Math.Log(Math.Abs(Math.Sin(d / 2))));
    }
}
