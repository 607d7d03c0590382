using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// G = log (1/π) ∫₀^π sinᵐd (1 − tanh κ cos d)⁻ᵏ dd, with its derivatives in k and κ. For m = 0 it is log(coshᵏκ
/// P_{k−1}(cosh κ)). An even grid in d misses the peak, whose width is e^−κ; the trapezoid rule in u = log tan(d/2)
/// holds 1e-13 at any κ.
/// </summary>
internal readonly record struct TiltIntegral(
    double Value, double ByK, double ByKappa, double ByKK, double ByKKappa, double ByKappaKappa)
{
    // This far beyond the peak and the antipode the integrand falls geometrically to 1e-14, and each tail is summed as
    // a series.
    private const double Reach = 11;

    public static TiltIntegral At(double k, double kappa, int m = 0)
    {
        var tilt = new Tilt(kappa);
        double tanh = tilt.Tanh;
        double step = Math.Max(0.12, 0.28 / (1 + 0.2 * Math.Sqrt(k * k + m * m))) / Math.Max(1, Math.Sqrt(m / 16.0));
        double first = -kappa - Math.Log(1 + k * tanh) / 2 - Reach, tail = -1 / Special.ExpM1(-(m + 1) * step);
        int last = (int)Math.Ceiling((Reach - first) / step);

        // Moments of y = log(1 − tanh κ cos d) − y(0) and z = ∂y/∂κ − z(0), under the integrand scaled by its largest
        // node so far.
        double y0 = tilt.LogAt(0);
        double z0 = -(1 + tanh);
        double top = double.NegativeInfinity;
        double mass = 0;
        double sy = 0;
        double sz = 0;
        double syy = 0;
        double syz = 0;
        double szz = 0;
        for (int node = 0; node <= last; node++)
        {
            // With t = tan(d/2): the factor over its minimum is 1 + (e^2κ − 1) t² / (1 + t²), and
            // sin d = 2t / (1 + t²).
            double u = first + node * step, t = Math.Exp(u), inverse = 1 / (1 + t * t);
            double excess = kappa < 300
                ? 2 * tanh / tilt.Minimum * t * t * inverse
                : Math.Exp(2 * (kappa + u)) * inverse;
            double y = excess < 1e290 ? Special.Log1P(excess) : 2 * (kappa + u) + Math.Log(inverse);
            double z = (1 + tanh) * (1 - (1 - t * t) * inverse / (1 + excess));
            double exponent = (m + 1) * u - k * y;
            if (exponent > top && (node == 0 || exponent > top + 200))
            {
                double shrink = Math.Exp(top - exponent);
                (top, mass, sy, sz, syy, syz, szz) =
                    (exponent, mass * shrink, sy * shrink, sz * shrink, syy * shrink, syz * shrink, szz * shrink);
            }
            double weight = Math.Exp(exponent - top) * (m == 0 ? 2 * inverse : Math.Pow(2 * inverse, m + 1))
                * (node == 0 || node == last ? tail : 1);
            (mass, sy, sz) = (mass + weight, sy + weight * y, sz + weight * z);
            (syy, syz, szz) = (syy + weight * y * y, syz + weight * y * z, szz + weight * z * z);
        }

        double meanY = sy / mass, meanZ = sz / mass, varianceZ = szz / mass - meanZ * meanZ, byKappa = meanZ + z0;
        return new TiltIntegral(
            Value: top + Math.Log(mass * step / Math.PI) - k * y0,
            ByK: -(meanY + y0),
            ByKappa: -k * byKappa,
            ByKK: syy / mass - meanY * meanY,
            ByKKappa: k * (syz / mass - meanY * meanZ) - byKappa,
            ByKappaKappa: k * (k * varianceZ + 2 * tanh * byKappa + varianceZ + byKappa * byKappa));
    }
}
