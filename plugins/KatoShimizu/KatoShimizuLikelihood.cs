using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// The likelihood as a regression of the value plus a fit of the angle, from sufficient statistics. With d measured from the mean
/// direction, the angle is an exponential family in (cos d, sin d, cos 2d, sin 2d), and concave in their coefficients.
/// </summary>
internal sealed class KatoShimizuLikelihood : ILikelihood
{
    /// <summary>Beyond this the two harmonics cancel each other in more digits than a fit can spare.</summary>
    public const double LargestKappa = 1e9;

    private const int Terms = 4;

    private readonly HarmonicRegression regression;
    private readonly double[] observed;

    public KatoShimizuLikelihood(Observations data)
    {
        regression = new HarmonicRegression(data);
        observed = [regression.ResultantLength, 0, regression.SecondHarmonic.Cos, regression.SecondHarmonic.Sin];
    }

    public int DerivativeOrder => 2;

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        var harmonics =
            new TwoHarmonics(parameters[4] - regression.Direction, parameters[5], parameters[6] - regression.Direction, parameters[7]);
        Span<double> score = stackalloc double[Terms], covariance = stackalloc double[Terms * Terms];
        Jet perRow = new(AnglePart(harmonics, score, covariance));
        Jet first = Jet.Variable(0, harmonics.Mu1), second = 2 * Jet.Variable(2, harmonics.Mu2);
        Jet kappa1 = Jet.Variable(1, harmonics.Kappa1), kappa2 = Jet.Variable(3, harmonics.Kappa2);
        Span<Jet> change = [kappa1 * first.Cos(), kappa1 * first.Sin(), kappa2 * second.Cos(), kappa2 * second.Sin()];

        // The chain rule, as the second-order expansion in the coefficients about their present values.
        foreach (ref Jet coefficient in change)
            coefficient += -coefficient.Value;
        for (int i = 0; i < Terms; i++)
        {
            Jet slope = new(score[i]);
            for (int j = 0; j < Terms; j++)
                slope -= covariance[i * Terms + j] / 2 * change[j];
            perRow += slope * change[i];
        }
        hessian.Clear();
        return regression.Evaluate(parameters, gradient, hessian) + (regression.Size * perRow).Report(gradient, hessian, Terms, offset: 4);
    }

    /// <summary>Scoring steps in the coefficients. In amplitudes and phases the same path is a narrow curved valley.</summary>
    public double[] Start()
    {
        double r = Math.Min(regression.ResultantLength, 1 - 1e-9);
        double[] coefficients = [r * (2 - r * r) / (1 - r * r), 0, 0, 0], trial = new double[Terms];
        double[] score = new double[Terms], covariance = new double[Terms * Terms], step = new double[Terms];
        double value = AnglePart(Polar(coefficients), score, covariance), gain = 1;
        for (int round = 0; round < 60 && gain > 1e-12; round++)
        {
            score.CopyTo(step, 0);
            if (!Cholesky.TrySolve(covariance, step))
                break;
            gain = -1;
            for (double share = 1; share > 1e-4 && !(gain > -1e-13); share /= 2)
            {
                for (int i = 0; i < Terms; i++)
                    trial[i] = coefficients[i] + share * step[i];
                TwoHarmonics next = Polar(trial);
                if (Math.Max(next.Kappa1, next.Kappa2) <= LargestKappa)
                    gain = AnglePart(next, score, covariance) - value;
            }
            if (gain > 0)
                (coefficients, trial, value) = (trial, coefficients, value + gain);
        }
        TwoHarmonics best = Polar(coefficients);
        return [.. regression.Maximum(), best.Mu1 + regression.Direction, best.Kappa1, best.Mu2 + regression.Direction, best.Kappa2];
    }

    private static TwoHarmonics Polar(double[] c) =>
        new(Math.Atan2(c[1], c[0]), double.Hypot(c[0], c[1]), Math.Atan2(c[3], c[2]) / 2, double.Hypot(c[2], c[3]));

    // The angle's log-likelihood a row, with its gradient in the coefficients and the negative of its Hessian.
    private double AnglePart(TwoHarmonics harmonics, Span<double> score, Span<double> covariance)
    {
        double logIntegral = harmonics.LogIntegral(out List<(double Angle, double Weight)> nodes);
        score.Clear();
        covariance.Clear();
        Span<double> gap = stackalloc double[Terms];
        foreach ((double angle, double weight) in nodes)
        {
            (double sin, double cos) = Math.SinCos(angle);
            (gap[0], gap[1], gap[2], gap[3]) =
                (observed[0] - cos, observed[1] - sin, observed[2] - 1 + 2 * sin * sin, observed[3] - 2 * sin * cos);
            for (int i = 0; i < Terms; i++)
            {
                score[i] += weight * gap[i];
                for (int j = 0; j <= i; j++)
                    covariance[i * Terms + j] += weight * gap[i] * gap[j];
            }
        }
        for (int i = 0; i < Terms; i++)
        {
            for (int j = 0; j <= i; j++)
                covariance[j * Terms + i] = covariance[i * Terms + j] -= score[i] * score[j];
        }
        return harmonics.Kappa1 * (observed[0] * Math.Cos(harmonics.Mu1) - 1)
            + harmonics.Kappa2 * (observed[2] * Math.Cos(2 * harmonics.Mu2) + observed[3] * Math.Sin(2 * harmonics.Mu2) - 1) - logIntegral;
    }
}
