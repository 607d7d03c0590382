namespace Cyl.Host.Likelihoods;

/// <summary>
/// The sum of any row terms under the rows' weights, block by block on the threads that the rows allow.
/// </summary>
/// <param name="terms">The terms.</param>
/// <param name="rows">Their rows.</param>
/// <param name="derivativeOrder">2, or 0 if their derivatives would mislead a search.</param>
internal sealed class SummedTerms(RowTerms terms, Observations rows, int derivativeOrder = 2) : IComposedLikelihood
{
    private double[] ones = [];

    public int DerivativeOrder => derivativeOrder;

    public bool HasExactDerivatives => terms.HasExactDerivatives;

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        TermsAt at = terms.At(parameters);
        int size = gradient.Length;
        var totals = new double[1 + size + hessian.Length];
        rows.Sum(totals, (start, count, sums) => sums[0] = at.AddWeighted(
            start, WeightsOf(start, count), sums.Slice(1, size), sums[(1 + size)..]));
        totals.AsSpan(1, size).CopyTo(gradient);
        totals.AsSpan(1 + size).CopyTo(hessian);
        return totals[0];
    }

    private ReadOnlySpan<double> WeightsOf(int start, int count)
    {
        if (!rows.Weights.IsEmpty)
            return rows.Weights.Slice(start, count);
        double[] known = ones;
        if (known.Length < count)
        {
            Array.Fill(known = new double[count], 1);
            ones = known;
        }
        return known.AsSpan(0, count);
    }
}
