using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// The log-likelihood of the GGSSVM, or of the WeiSSVM (γ = α). With k = α/γ, B = γ(log β + max log x) and S = Σ e
/// (1 − tanh κ cos d), it is α Σu − Σ log x + Σ log(1 + λ sin d) − e^B S + n (log γ + kB − log Γ(k) − log 2π − G), and
/// the best β has e^B = nk / S.
/// </summary>
internal sealed class SkewedPowerLikelihood : IProfiledLikelihood
{
    private const int Alpha = 0, Beta = 1;

    private readonly bool isGeneralized;
    private readonly int gammaIndex, muIndex, kappaIndex, lambdaIndex;
    private readonly double n, topLog, meanLog;
    private readonly PowerSums sums;

    public SkewedPowerLikelihood(Observations data, bool isGeneralized)
    {
        this.isGeneralized = isGeneralized;
        (gammaIndex, muIndex, kappaIndex, lambdaIndex) = isGeneralized ? (2, 3, 4, 5) : (Alpha, 2, 3, 4);
        n = data.TotalWeight;
        (topLog, meanLog, _) = SampleMoments.OfLogs(data);
        sums = new PowerSums(data, topLog);
    }

    public int DerivativeOrder => 2;

    public int ProfiledIndex => Beta;

    public double EvaluateProfile(Span<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        Jet profile = Profile(parameters, out Jet logMeanS);
        double gamma = parameters[gammaIndex];
        parameters[Beta] = Math.Exp((Math.Log(parameters[Alpha] / gamma) - logMeanS.Value) / gamma - topLog);
        return profile.Report(gradient, hessian, parameters.Length);
    }

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        // With t the distance of B from its best value, the likelihood lies nk (e^t − 1 − t) below the profile.
        Jet profile = Profile(parameters, out Jet logMeanS), logK = LogK(parameters);
        Jet t =
            Jet.LogScaled(gammaIndex, parameters[gammaIndex]) * Jet.Variable(Beta, Math.Log(parameters[Beta]) + topLog)
                + logMeanS - logK;
        double rise = Special.ExpM1(t.Value);
        return (profile - n * logK.Exp() * t.Apply(rise - t.Value, rise, rise + 1))
            .Report(gradient, hessian, parameters.Length);
    }

    private Jet LogK(ReadOnlySpan<double> parameters) => isGeneralized
        ? new Jet(Math.Log(parameters[Alpha] / parameters[gammaIndex])) { [Alpha] = 1, [gammaIndex] = -1 }
        : default;

    private Jet Profile(ReadOnlySpan<double> parameters, out Jet logMeanS)
    {
        double gamma = parameters[gammaIndex], kappa = parameters[kappaIndex];
        var tilt = new Tilt(kappa);
        sums.Compute(gamma, parameters[muIndex], parameters[lambdaIndex]);
        logMeanS = TiltedSum(gamma, tilt).Log() + -Math.Log(n);

        Jet perRow = meanLog * Jet.LogScaled(Alpha, parameters[Alpha])
            + Jet.Variable(gammaIndex, Math.Log(gamma) - meanLog - topLog - Circle.LogTwoPi);
        if (isGeneralized)
        {
            Jet k = LogK(parameters).Exp();
            (double stirling, double derivative, double curvature) = Stirling.At(k.Value);
            var g = TiltIntegral.At(k.Value, kappa);
            perRow += Jet.Apply(
                k, Jet.Variable(kappaIndex, kappa), stirling - g.Value,
                derivative - g.ByK, -g.ByKappa, curvature - g.ByKK, -g.ByKKappa, -g.ByKappaKappa);
            perRow -= k * logMeanS;
        }
        else
        {
            // At k = 1, G is log cosh κ and the gamma constant is −1.
            Jet logCosh = Jet.Variable(kappaIndex, kappa)
                .Apply(Special.LogCosh(kappa), tilt.Tanh, tilt.Minimum * (1 + tilt.Tanh));
            perRow -= logMeanS + logCosh + 1;
        }
        return n * perRow + sums.Skew(muIndex, lambdaIndex);
    }

    // S, with its derivatives in log γ, μ and κ.
    private Jet TiltedSum(double gamma, Tilt tilt)
    {
        double tanh = tilt.Tanh, sech2 = tilt.Minimum * (1 + tanh), cosine = sums.Power(0) - sums.Versine(0);
        double Tilted(int j) => tilt.Minimum * sums.Power(j) + tanh * sums.Versine(j);
        return new Jet(Tilted(0))
        {
            [gammaIndex] = gamma * Tilted(1),
            [muIndex] = -tanh * sums.Sine(0),
            [kappaIndex] = -sech2 * cosine,
            [gammaIndex, gammaIndex] = gamma * (Tilted(1) + gamma * Tilted(2)),
            [gammaIndex, muIndex] = -gamma * tanh * sums.Sine(1),
            [gammaIndex, kappaIndex] = -gamma * sech2 * (sums.Power(1) - sums.Versine(1)),
            [muIndex, muIndex] = tanh * cosine,
            [muIndex, kappaIndex] = -sech2 * sums.Sine(0),
            [kappaIndex, kappaIndex] = 2 * tanh * sech2 * cosine,
        };
    }
}
