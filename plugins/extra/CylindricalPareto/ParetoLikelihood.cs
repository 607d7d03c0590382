namespace Cyl.Plugins;

/// <summary>The log-likelihood with its gradient, from the logs, cosines and sines that the rows keep.</summary>
internal sealed class ParetoLikelihood(Observations data) : ILikelihood
{
    public int DerivativeOrder => 1;

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        var distribution = new ParetoDistribution(parameters);
        (double sinMu, double cosMu) = Math.SinCos(parameters[3]);
        Span<double> totals = stackalloc double[1 + gradient.Length];
        data.Sum(totals, (start, count, sums) =>
        {
            ReadOnlySpan<double> cos = data.Cos, sin = data.Sin, logs = data.LogValues;
            Span<double> terms = stackalloc double[sums.Length];
            for (int row = start; row < start + count; row++)
            {
                // Half the squared chord is 1 − cos(θ − μ), without cancellation.
                double across = cos[row] - cosMu, up = sin[row] - sinMu, weight = data.Weight(row);
                terms[0] = distribution.LogDensity((across * across + up * up) / 2, up * cosMu - across * sinMu, logs[row], terms[1..]);
                for (int i = 0; i < terms.Length; i++)
                    sums[i] += weight * terms[i];
            }
        });
        totals[1..].CopyTo(gradient);
        return totals[0];
    }
}
