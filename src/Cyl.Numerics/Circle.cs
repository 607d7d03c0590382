namespace Cyl.Numerics;

/// <summary>Arithmetic on angles, in radians.</summary>
public static class Circle
{
    /// <summary>log 2π.</summary>
    public const double LogTwoPi = 1.8378770664093454836;

    /// <summary>The same angle in [−period/2, period/2).</summary>
    public static double Wrap(double angle, double period = 2 * Math.PI)
    {
        if (angle >= -period / 2 && angle < period / 2)
            return angle;
        double wrapped = Math.IEEERemainder(angle, period);
        return wrapped >= period / 2 ? -period / 2 : wrapped;
    }

    /// <summary>1 − cos d, accurate for small d.</summary>
    public static double Versine(double d)
    {
        double half = Math.Sin(d / 2);
        return 2 * half * half;
    }

    /// <summary>log(1 + λ sin d) for λ in [−1, 1], accurate where the factor nearly vanishes.</summary>
    public static double LogSineSkew(double lambda, double d)
    {
        double factor = 1 + lambda * Math.Sin(d), size = Math.Abs(lambda);
        return Math.Log(factor > 1e-3 ? factor : 1 - size + size * Versine(d + Math.CopySign(Math.PI / 2, lambda)));
    }
}
