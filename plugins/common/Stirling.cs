using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// k log k − k − log Γ(k), the part of a gamma constant that cancels at large k, with its two derivatives.
/// </summary>
internal static class Stirling
{
    /// <summary>The same for <see cref="Term.Computed(SmoothFunction, Term[])"/>.</summary>
    public static double Of(double[] k, Span<double> gradient, Span<double> hessian)
    {
        (double value, double derivative, double curvature) = At(k[0]);
        gradient.Fill(derivative);
        hessian.Fill(curvature);
        return value;
    }

    public static (double Value, double Derivative, double Curvature) At(double k)
    {
        // The series below is good to 1e-15 from 15 on; the recurrences of ψ and ψ′ bring a smaller k up to there.
        double x = k, derivative = 0, curvature = 0;
        for (; x < 15; x++)
            (derivative, curvature) = (derivative + 1 / x, curvature - 1 / (x * x));
        double r = 1 / x, q = r * r;
        derivative += Math.Log(k / x) + r / 2
            + q * (1.0 / 12 - q * (1.0 / 120 - q * (1.0 / 252 - q * (1.0 / 240 - q / 132))));
        curvature += (1 / k - r)
            - q * (0.5 + r * (1.0 / 6 - q * (1.0 / 30 - q * (1.0 / 42 - q * (1.0 / 30 - q * 5 / 66)))));
        double value = k < 15
            ? k * Math.Log(k) - k - Special.LogGamma(k)
            : (Math.Log(k) - Circle.LogTwoPi) / 2
                - r * (1.0 / 12 - q * (1.0 / 360 - q * (1.0 / 1260 - q * (1.0 / 1680 - q / 1188))));
        return (value, derivative, curvature);
    }
}
