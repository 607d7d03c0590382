using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cyl.Plugins;

/// <summary>
/// The sums over rows behind the sine-skewed likelihoods and their derivatives, at one exponential a row. With
/// d = θ − μ, u = log x − max log x and the row's weight w, the power sums are of e = w·exp(γu), and the skew sums use
/// r = 1 / (1 + λ sin d).
/// </summary>
internal sealed class PowerSums
{
    private const int PowerCount = 8, SkewCount = 6;

    // 1 + λ sin d is at least 1e-16 unless it is zero, so a product of this many cannot underflow.
    private const int FactorsPerLog = 16;

    private readonly Observations data;
    private readonly double top;
    private readonly RowSum kernel;
    private readonly double[] totals = new double[PowerCount + SkewCount];
    private double gamma, cosMu, sinMu, lambda;

    public PowerSums(Observations data, double largestLog) => (this.data, top, kernel) = (data, largestLog, AddRows);

    /// <summary>Σ e uʲ, for j up to 2.</summary>
    public double Power(int j) => totals[j];

    /// <summary>Σ e uʲ (1 − cos d), for j up to 2.</summary>
    public double Versine(int j) => totals[3 + j];

    /// <summary>Σ e uʲ sin d, for j up to 1.</summary>
    public double Sine(int j) => totals[6 + j];

    /// <summary>Σ w log(1 + λ sin d), with its derivatives in the given variables.</summary>
    public Jet Skew(int muIndex, int lambdaIndex)
    {
        ReadOnlySpan<double> sums = totals.AsSpan(PowerCount);
        (double log, double sin, double cos, double sinSin, double cosR, double cosCos) =
            (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]);
        return new Jet(log)
        {
            [lambdaIndex] = sin,
            [muIndex] = -lambda * cos,
            [lambdaIndex, lambdaIndex] = -sinSin,
            [lambdaIndex, muIndex] = -cosR,
            [muIndex, muIndex] = -lambda * (sin + lambda * cosCos),
        };
    }

    public void Compute(double gamma, double mu, double lambda)
    {
        (this.gamma, this.lambda) = (gamma, lambda);
        (sinMu, cosMu) = Math.SinCos(mu);
        data.Sum(totals, kernel);
    }

    private void AddRows(int start, int count, Span<double> sums)
    {
        ReadOnlySpan<double> cos = data.Cos.Slice(start, count), sin = data.Sin.Slice(start, count);
        ReadOnlySpan<double> weights = data.Weights.IsEmpty ? [] : data.Weights.Slice(start, count);
        AddPowers(cos, sin, data.LogValues.Slice(start, count), weights, sums);
        AddSkew(cos, sin, weights, sums[PowerCount..]);
    }

    // Unoptimized vector code is several times slower than scalar code, so both loops skip the JIT's first tier.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPowers(
        ReadOnlySpan<double> cos, ReadOnlySpan<double> sin, ReadOnlySpan<double> logs, ReadOnlySpan<double> weights,
        Span<double> sums)
    {
        Vector<double> e0 = default;
        Vector<double> e1 = default;
        Vector<double> e2 = default;
        Vector<double> h0 = default;
        Vector<double> h1 = default;
        Vector<double> h2 = default;
        Vector<double> s0 = default;
        Vector<double> s1 = default;
        Vector<double> muCos = new(cosMu), muSin = new(sinMu), shift = new(top), power = new(gamma), floor = new(-600);
        for (int row = 0; row < cos.Length; row += Vector<double>.Count)
        {
            Vector<double> u = Lanes.Load(logs, row) - shift;
            Vector<double> dx = Lanes.Load(cos, row) - muCos;
            Vector<double> dy = Lanes.Load(sin, row) - muSin;

            // The lower limit keeps the exponential off its slow path and the sums clear of subnormal numbers.
            Vector<double> e =
                Lanes.LoadWeights(weights, row, cos.Length) * Vector.Exp(Vector.MaxNative(power * u, floor));
            Vector<double> eu = e * u;

            // Half the squared chord is 1 − cos d, without cancellation.
            Vector<double> versine = 0.5 * (dx * dx + dy * dy), sine = dy * muCos - dx * muSin;
            e0 += e;
            e1 += eu;
            e2 += eu * u;
            h0 += e * versine;
            h1 += eu * versine;
            h2 += eu * u * versine;
            s0 += e * sine;
            s1 += eu * sine;
        }
        (sums[0], sums[1], sums[2], sums[3]) = (Vector.Sum(e0), Vector.Sum(e1), Vector.Sum(e2), Vector.Sum(h0));
        (sums[4], sums[5], sums[6], sums[7]) = (Vector.Sum(h1), Vector.Sum(h2), Vector.Sum(s0), Vector.Sum(s1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSkew(
        ReadOnlySpan<double> cos, ReadOnlySpan<double> sin, ReadOnlySpan<double> weights, Span<double> sums)
    {
        Vector<double> logs = default;
        Vector<double> sinR = default;
        Vector<double> cosR = default;
        Vector<double> sinSin = default;
        Vector<double> cosRR = default;
        Vector<double> cosCos = default;
        Vector<double> muCos = new(cosMu);
        Vector<double> muSin = new(sinMu);
        Vector<double> skew = new(lambda);
        Vector<double> one = Vector<double>.One;
        Vector<double> product = one;
        for (int row = 0, factors = 0; row < cos.Length; row += Vector<double>.Count)
        {
            Vector<double> x = Lanes.Load(cos, row);
            Vector<double> y = Lanes.Load(sin, row);
            Vector<double> w = Lanes.LoadWeights(weights, row, cos.Length);
            Vector<double> sine = y * muCos - x * muSin, cosine = x * muCos + y * muSin;
            Vector<double> factor = Vector.MaxNative(one + skew * sine, Vector<double>.Zero), r = one / factor;
            Vector<double> sr = sine * r, cr = cosine * r, wsr = w * sr, wcr = w * cr;
            sinR += wsr;
            cosR += wcr;
            sinSin += wsr * sr;
            cosRR += wcr * r;
            cosCos += wcr * cr;

            // Rows of weight 1 share one logarithm, of their product.
            product *= Vector.ConditionalSelect(Vector.Equals(w, Vector<double>.Zero), one, factor);
            if (!weights.IsEmpty || ++factors == FactorsPerLog || row + Vector<double>.Count >= cos.Length)
            {
                logs += (weights.IsEmpty ? one : w) * Vector.Log(product);
                (product, factors) = (one, 0);
            }
        }
        (sums[0], sums[1], sums[2]) = (Vector.Sum(logs), Vector.Sum(sinR), Vector.Sum(cosR));
        (sums[3], sums[4], sums[5]) = (Vector.Sum(sinSin), Vector.Sum(cosRR), Vector.Sum(cosCos));
    }
}
