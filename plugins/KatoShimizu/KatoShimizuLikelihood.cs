using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// The likelihood as a regression of the value plus a fit of the angle, from sufficient statistics. About the mean
/// direction, the angle is an exponential family in the four terms of <see cref="TwoHarmonics"/>, and concave in their
/// coefficients.
/// </summary>
internal sealed class KatoShimizuLikelihood : ILikelihood
{
    private const int Terms = 4;

    // Angles with a smaller mean versine are tight: the coefficients are then confined to a narrow region, outside
    // which a second mode appears far away.
    private const double Tight = 0.01;

    private const int MaxSteps = 500;
    private const double ShortestStep = 1e-12, MinGain = 1e-13;

    private readonly HarmonicRegression regression;
    private readonly double[] observed;
    private readonly double largestKappa;

    public KatoShimizuLikelihood(Observations data)
    {
        regression = new HarmonicRegression(data);
        observed = regression.AngleMeans();
        largestKappa = LargestKappa(data);
    }

    public int DerivativeOrder => 2;

    /// <summary>
    /// A concentration beyond this has diverged. Angles with a spread σ need up to 1/σ⁴; past the upper end, the
    /// paper's parameters no longer hold the digits in which the harmonics differ.
    /// </summary>
    public static double LargestKappa(Observations data)
    {
        const int RowsAsked = 64;
        double widest = 0;
        for (int row = 0; row < data.Count; row += 1 + data.Count / RowsAsked)
            widest = Math.Max(widest, Circle.Versine(data.Angles[row] - data.Angles[0]));
        return Math.Clamp(1e5 / (widest * widest), 1e9, 1e18);
    }

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        double centre = regression.Direction;
        var harmonics = TwoHarmonics.About(centre, parameters[4], parameters[5], parameters[6], parameters[7]);
        Span<double> score = stackalloc double[Terms], covariance = stackalloc double[Terms * Terms];
        Jet perRow = new(AnglePart(harmonics, score, covariance));
        Jet first = Jet.Variable(0, parameters[4] - centre), second = 2 * Jet.Variable(2, parameters[6] - centre);
        Jet kappa1 = Jet.Variable(1, parameters[5]), kappa2 = Jet.Variable(3, parameters[7]);
        Jet c = -2 * kappa2 * second.Sin(), d = 2 * kappa2 * second.Cos();
        Span<Jet> change = [kappa1 * first.Sin() - c, -2 * d - kappa1 * first.Cos(), c, d];

        // The chain rule, as the second-order expansion in the coefficients about their present values.
        foreach (ref Jet coefficient in change)
            coefficient += -coefficient.Value;
        for (int i = 0; i < Terms; i++)
        {
            Jet midway = new(score[i]);
            for (int j = 0; j < Terms; j++)
                midway -= covariance[i * Terms + j] / 2 * change[j];
            perRow += midway * change[i];
        }
        hessian.Clear();
        return regression.Evaluate(parameters, gradient, hessian)
            + (regression.Size * perRow).Report(gradient, hessian, Terms, offset: 4);
    }

    /// <summary>
    /// Scoring steps in the coefficients. In amplitudes and phases the same path is a narrow curved valley.
    /// </summary>
    public double[] Start()
    {
        TwoHarmonics best = FirstGuess();
        double[] score = new double[Terms], covariance = new double[Terms * Terms], step = new double[Terms];
        double value = AnglePart(best, score, covariance), gain = 1;
        for (int round = 0; round < MaxSteps && gain > MinGain; round++)
        {
            score.CopyTo(step, 0);
            if (!Cholesky.TrySolve(covariance, step))
                break;
            gain = -1;
            TwoHarmonics next = best;
            for (double share = 1; share > ShortestStep && !(gain > -MinGain); share /= 2)
            {
                next = new(best.Centre, best.A + share * step[0], best.B + share * step[1], best.C + share * step[2],
                    best.D + share * step[3]);
                if (Math.Max(next.Polar.Kappa1, next.Polar.Kappa2) <= largestKappa)
                    gain = AnglePart(next, score, covariance) - value;
            }
            if (gain > 0)
                (best, value) = (next, value + gain);
        }
        (double mu1, double kappa1, double mu2, double kappa2) = best.Polar;
        return [.. regression.Maximum(), mu1, kappa1, mu2, kappa2];
    }

    // The von Mises estimate of Banerjee and others (2005). Tight angles start with lighter tails, well inside that
    // region.
    private TwoHarmonics FirstGuess()
    {
        double versine = Math.Max(observed[1], 1 / largestKappa), r = 1 - versine;
        double kappa = r * (2 - r * r) / (versine * (1 + r));
        return new(
            regression.Direction, 0, -kappa, 0, versine < Tight ? -Math.Min(kappa * kappa, largestKappa) / 8 : 0);
    }

    // The angle's log-likelihood a row, with its gradient in the coefficients and the negative of its Hessian.
    private double AnglePart(TwoHarmonics harmonics, Span<double> score, Span<double> covariance)
    {
        double logIntegral = harmonics.LogIntegral(observed, score, covariance);
        foreach (ref double excess in score)
            excess = -excess;
        return harmonics.A * observed[0] + harmonics.B * observed[1] + harmonics.C * observed[2]
            + harmonics.D * observed[3] - logIntegral;
    }
}
