using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// The closed forms of Abe and Ley for the GGSSVM, and so for the WeiSSVM (k = 1) and Johnson-Wehrly
/// (also γ = 1, λ = 0). With d = θ − μ and T = 1 − tanh κ cos d, they all follow from this: given the angle, (βX)^γ T
/// is Gamma(k).
/// </summary>
internal abstract class SkewedPowerDistribution(IFormula model, ReadOnlySpan<double> parameters)
    : FormulaDistribution(model, parameters),
        IAngleDensity, IValueDensity, IValueGivenAngle, IAngleGivenValue, IJointMoments
{
    /// <summary>The parameters, with k = α/γ.</summary>
    protected abstract (double K, double Gamma, double Lambda) Shape { get; }

    // Made on first use, since many distributions are asked for nothing but their density.
    private protected Constants Known => field ??= new Constants(Shape, Parameters);

    /// <summary>Sine-skewed Jones-Pewsey, which at k = 1 is the sine-skewed wrapped Cauchy.</summary>
    public double LogAngleDensity(double angle)
    {
        Constants c = Known;
        return Circle.LogSineSkew(c.Lambda, angle - c.Mu) - c.K * c.Tilt.LogAt(angle - c.Mu) - c.LogMeanTilt
            - Circle.LogTwoPi;
    }

    /// <summary>γ wᵏ e⁻ʷ I₀(w tanh κ) / (x Γ(k) · mean of T⁻ᵏ), with w = (βx)^γ.</summary>
    public double LogValueDensity(double value)
    {
        Constants c = Known;
        double logPower = c.LogPower(value), power = Math.Exp(logPower);
        return double.IsInfinity(power)
            ? double.NegativeInfinity
            : Math.Log(c.Gamma) - Math.Log(value) + c.K * logPower - power * c.Tilt.Minimum - Special.LogGamma(c.K)
                - c.LogMeanTilt + Special.LogBesselI0Scaled(power * c.Tilt.Tanh);
    }

    public double ConditionalCdf(double angle, double value) =>
        GammaLaw.Cdf(Known.K, Known.LogPower(value) + Known.Tilt.LogAt(angle - Known.Mu));

    public double ConditionalQuantile(double angle, double probability) =>
        Math.Exp(GammaLaw.LogQuantile(Known.K, probability) / Known.Gamma + Known.LogScale(angle));

    public (double? Mean, double? Deviation) ConditionalMoments(double angle)
    {
        double mean = Math.Exp(GammaLaw.LogMoment(Known.K, 1 / Known.Gamma) + Known.LogScale(angle));
        return (mean, mean * Known.Variation);
    }

    /// <summary>Given the value, the angle is sine-skewed von Mises with the concentration (βx)^γ tanh κ.</summary>
    public (double Cos, double Sin) ConditionalResultant(double value)
    {
        Constants c = Known;
        double concentration = c.Tilt.Tanh == 0 ? 0 : Math.Exp(c.LogPower(value)) * c.Tilt.Tanh;
        double length = Special.BesselRatio(concentration);
        return Turn(length, c.Lambda * (concentration < 1e-8 ? 0.5 : length / concentration), c.Mu);
    }

    /// <summary>
    /// The paper's Γ(ν + 1 − m) Pᵐ_ν(cosh κ), with ν = k − 1 + n/γ, is 0·∞ at whole ν below m. It equals Γ(ν + 1 + m)
    /// P⁻ᵐ_ν(cosh κ), which has no pole. The paper's difference of two such terms for the sine is, by parts, one term
    /// of degree ν − 1.
    /// </summary>
    public (double Cos, double Sin)? Moment(int power, int harmonic)
    {
        Constants c = Known;
        double order = c.K + power / c.Gamma;
        double logScale = GammaLaw.LogMoment(c.K, power / c.Gamma) - power * c.LogBeta - c.LogMeanTilt;
        double cos = Math.Exp(logScale + LogLegendre(order, harmonic, harmonic, c.Tilt));
        double sin = harmonic == 0
            ? 0
            : c.Lambda * harmonic * Math.Exp(logScale + LogLegendre(order, harmonic - 1, harmonic, c.Tilt));
        return Turn(cos, sin, harmonic * c.Mu);
    }

    // The log of (s)ⱼ tanhʲκ / (2m − 1)!! times the mean of sin²ᵐd T^−(s+j): Laplace's integral for P⁻ᵐ, whose
    // integrand is positive. For j = m it is the mean of T⁻ˢ cos md, and for j = m − 1 the mean of T⁻ˢ sin md sin d
    // over m.
    private static double LogLegendre(double s, int j, int m, Tilt tilt)
    {
        double log = TiltIntegral.At(s + j, tilt.Kappa, 2 * m).Value;
        for (int i = 0; i < m; i++)
            log += (i < j ? Math.Log((s + i) * tilt.Tanh) : 0) - Math.Log(2 * i + 1);
        return log;
    }

    // The paper measures the angle from μ.
    private static (double Cos, double Sin) Turn(double cos, double sin, double angle) => angle == 0
        ? (cos, sin)
        : (cos * Math.Cos(angle) - sin * Math.Sin(angle), cos * Math.Sin(angle) + sin * Math.Cos(angle));

    private protected sealed class Constants((double K, double Gamma, double Lambda) shape, ByName<double> p)
    {
        public readonly double K = shape.K;
        public readonly double Gamma = shape.Gamma;
        public readonly double Lambda = shape.Lambda;
        public readonly double LogBeta = Math.Log(p["beta"]);
        public readonly double Mu = p["mu"];
        public readonly Tilt Tilt = new(p["kappa"]);

        // The log of the mean of T⁻ᵏ over the circle, coshᵏκ P_{k−1}(cosh κ).
        public readonly double LogMeanTilt = shape.K == 1
            ? Special.LogCosh(p["kappa"])
            : TiltIntegral.At(shape.K, p["kappa"]).Value;

        public double Variation => GammaLaw.Variation(K, 1 / Gamma);

        public double LogPower(double value) => Gamma * (LogBeta + Math.Log(value));

        /// <summary>The point at the offset d whose (βx)^γ T has this logarithm.</summary>
        public (double Angle, double Value) Point(double d, double log) =>
            (Mu + d, Math.Exp((log - Tilt.LogAt(d)) / Gamma - LogBeta));

        public double LogScale(double angle) => -Tilt.LogAt(angle - Mu) / Gamma - LogBeta;
    }
}
