using Cyl.Numerics;
using static Cyl.Plugins.SphereChart;

namespace Cyl.Plugins;

/// <summary>
/// With u = log x − max log x, e = exp(αu) and S = Σ e (1 − tanh κ θ′μ), the log-likelihood at the best β is
/// n (log α − log(S/n) − 1 − log Z) + α Σu − Σ log x + Σ log(1 + λ′θ). Rows are summed against the vectors μ and λ, and
/// the chart's derivatives follow.
/// </summary>
internal sealed class WeiSSFVMLLikelihood : IProfiledLikelihood
{
    // The sums begin Σ e uʲ and Σ e uʲ (1 − θ′μ) for j up to 2, and Σ log(1 + λ′θ). With r = 1 / (1 + λ′θ), then come
    // Σ eθ, Σ euθ, Σ rθ and Σ r²θθ′.
    private const int Versines = 3, Skew = 6, Vectors = 7;

    private readonly SphereChart chart;
    private readonly Observations data;
    private readonly int k, count;
    private readonly double n, topLog, meanLog;
    private readonly double[] mu, lambda, totals, gradientOfLogS, hessianOfLogS;
    private readonly double[][] muDerivatives, lambdaDerivatives;
    private double alpha;

    public WeiSSFVMLLikelihood(SphereChart chart, Observations data)
    {
        (this.chart, this.data, k, count, n) = (chart, data, chart.Dimension, chart.Count, data.TotalWeight);
        (topLog, meanLog, _) = SampleMoments.OfLogs(data);
        (mu, lambda, totals, gradientOfLogS, hessianOfLogS) = (new double[k],
            new double[k], new double[Vectors + k * (3 + k)], new double[count], new double[count * count]);
        (muDerivatives, lambdaDerivatives) =
            ([.. gradientOfLogS.Select(_ => new double[k])], [.. gradientOfLogS.Select(_ => new double[k])]);
    }

    public int DerivativeOrder => 2;

    public int ProfiledIndex => Beta;

    public double EvaluateProfile(Span<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        double value = Profile(parameters, gradient, hessian, out double logMeanS);
        parameters[Beta] = Math.Exp(-logMeanS / alpha - topLog);
        return value;
    }

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        // With t = α (log β + max log x) + log(S/n), the likelihood lies n (e^t − 1 − t) below the profile.
        double value = Profile(parameters, gradient, hessian, out double logMeanS);
        double scaled = alpha * (Math.Log(parameters[Beta]) + topLog), t = scaled + logMeanS, rise = Special.ExpM1(t);
        (gradientOfLogS[Alpha], gradientOfLogS[Beta]) = (gradientOfLogS[Alpha] + scaled, alpha);
        (hessianOfLogS[Alpha * count + Alpha], hessianOfLogS[Beta * count + Alpha]) =
            (hessianOfLogS[Alpha * count + Alpha] + scaled, alpha);
        for (int i = 0; i < gradient.Length; i++)
        {
            gradient[i] -= n * rise * gradientOfLogS[i];
            for (int j = 0; j <= i && !hessian.IsEmpty; j++)
                hessian[j * count + i] = hessian[i * count + j] -=
                    n * (rise * hessianOfLogS[i * count + j] + (rise + 1) * gradientOfLogS[i] * gradientOfLogS[j]);
        }
        return value - n * (rise - t);
    }

    // Fills the gradient of log S, and the lower triangle of its Hessian.
    private double Profile(
        ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian, out double logMeanS)
    {
        alpha = parameters[Alpha];
        chart.ToVectors(parameters, mu, lambda);
        data.Sum(totals, AddRows);
        var tilt = new Tilt(parameters[chart.Kappa]);
        TiltIntegral logZ = WeiSSFVMLDistribution.LogZ(k, tilt.Kappa);
        double tanh = tilt.Tanh, sech2 = tilt.Minimum * (1 + tanh), s = Tilted(0);
        double Tilted(int j) => tilt.Minimum * totals[j] + tanh * totals[Versines + j];
        logMeanS = Math.Log(s / n);
        double value = n * (Math.Log(alpha) - logMeanS - 1 - logZ.Value + (alpha - 1) * meanLog - topLog)
            + totals[Skew];
        if (gradient.IsEmpty)
            return value;

        ReadOnlySpan<double> e = totals.AsSpan(Vectors, k);
        ReadOnlySpan<double> eu = totals.AsSpan(Vectors + k, k);
        ReadOnlySpan<double> r = totals.AsSpan(Vectors + 2 * k, k);
        Span<double> point = stackalloc double[count];
        Span<double> muSecond = stackalloc double[k];
        Span<double> lambdaSecond = stackalloc double[k];
        parameters.CopyTo(point);
        Array.Clear(hessianOfLogS);
        hessian.Clear();
        int kappa = chart.Kappa;
        (gradientOfLogS[Alpha], gradientOfLogS[Beta], gradientOfLogS[kappa]) =
            (alpha * Tilted(1), 0, -sech2 * (totals[0] - totals[Versines]));
        hessianOfLogS[Alpha] = alpha * (Tilted(1) + alpha * Tilted(2));
        hessianOfLogS[kappa * count + Alpha] = -alpha * sech2 * (totals[1] - totals[Versines + 1]);
        hessianOfLogS[kappa * count + kappa] = -2 * tanh * gradientOfLogS[kappa];
        for (int i = Mu; i < count; i++)
        {
            if (i == kappa)
                continue;
            Differentiate(point, i, -1, muDerivatives[i], lambdaDerivatives[i]);
            gradientOfLogS[i] = -tanh * Dot(e, muDerivatives[i]);
            hessianOfLogS[i * count + Alpha] = -alpha * tanh * Dot(eu, muDerivatives[i]);
            hessianOfLogS[Math.Max(i, kappa) * count + Math.Min(i, kappa)] = -sech2 * Dot(e, muDerivatives[i]);
            for (int j = Mu; j <= i && !hessian.IsEmpty; j++)
            {
                if (j == kappa)
                    continue;
                Differentiate(point, i, j, muSecond, lambdaSecond);
                hessianOfLogS[i * count + j] = -tanh * Dot(e, muSecond);
                hessian[i * count + j] = Dot(r, lambdaSecond);
                for (int axis = 0; axis < k; axis++)
                    hessian[i * count + j] -= lambdaDerivatives[i][axis]
                        * Dot(totals.AsSpan(Vectors + (3 + axis) * k, k), lambdaDerivatives[j]);
            }
        }

        for (int i = 0; i < count; i++)
        {
            gradientOfLogS[i] /= s;
            gradient[i] = Dot(r, lambdaDerivatives[i])
                - n * (gradientOfLogS[i] + (i == kappa ? logZ.ByKappa : i == Alpha ? -1 - alpha * meanLog : 0));
            for (int j = 0; j <= i && !hessian.IsEmpty; j++)
            {
                hessianOfLogS[i * count + j] = hessianOfLogS[i * count + j] / s - gradientOfLogS[i] * gradientOfLogS[j];
                double own = i != j ? 0 : i == kappa ? logZ.ByKappaKappa : i == Alpha ? -alpha * meanLog : 0;
                hessian[j * count + i] = hessian[i * count + j] -= n * (hessianOfLogS[i * count + j] + own);
            }
        }
        return value;
    }

    // The derivative of both vectors in parameter i, and then in j unless it is −1. They are linear in λ's length and
    // in the sine and cosine of each angle, so half the difference over ±1, or over a quarter turn each way, is exact.
    private void Differentiate(Span<double> point, int i, int j, Span<double> ofMu, Span<double> ofLambda)
    {
        Span<double> muBelow = stackalloc double[k], lambdaBelow = stackalloc double[k];
        double centre = point[i], shift = i == chart.Lambda ? 1 : Math.PI / 2;
        for (int side = 1; side >= -1; side -= 2)
        {
            point[i] = centre + side * shift;
            if (j < 0)
                chart.ToVectors(point, side > 0 ? ofMu : muBelow, side > 0 ? ofLambda : lambdaBelow);
            else
                Differentiate(point, j, -1, side > 0 ? ofMu : muBelow, side > 0 ? ofLambda : lambdaBelow);
        }
        point[i] = centre;
        for (int axis = 0; axis < k; axis++)
            (ofMu[axis], ofLambda[axis]) = ((ofMu[axis] - muBelow[axis]) / 2, (ofLambda[axis] - lambdaBelow[axis]) / 2);
    }

    private void AddRows(int start, int rows, Span<double> sums)
    {
        Span<double> theta = stackalloc double[k];
        for (int row = start; row < start + rows; row++)
        {
            double versine = 0;
            double skew = 1;
            double w = data.Weight(row);
            double u = data.LogValues[row] - topLog;
            double e = w * Math.Exp(alpha * u);
            for (int axis = 0; axis < k; axis++)
            {
                theta[axis] = data.Component(axis)[row];
                (versine, skew) = (versine + (theta[axis] - mu[axis]) * (theta[axis] - mu[axis]) / 2,
                    skew + lambda[axis] * theta[axis]);
            }
            for (int j = 0; j < Versines; j++)
            {
                double power = j == 0 ? e : j == 1 ? e * u : e * u * u;
                (sums[j], sums[Versines + j]) = (sums[j] + power, sums[Versines + j] + power * versine);
            }
            sums[Skew] += w * Math.Log(Math.Max(skew, 0));
            for (int axis = 0; axis < k; axis++)
            {
                double tilted = e * theta[axis], ratio = w * theta[axis] / skew;
                sums[Vectors + axis] += tilted;
                sums[Vectors + k + axis] += tilted * u;
                sums[Vectors + 2 * k + axis] += ratio;
                for (int other = 0; other < k; other++)
                    sums[Vectors + (3 + axis) * k + other] += ratio * theta[other] / skew;
            }
        }
    }
}
