using System.Numerics;
using System.Runtime.CompilerServices;
using Cyl.Numerics;
using static Cyl.Plugins.Mixture;
using Lane = System.Numerics.Vector<double>;

namespace Cyl.Plugins;

/// <summary>
/// The log-likelihood of f = Σ wₖ fₖ with its gradient and Hessian, a vector of rows at a time. With ρₖ = fₖ / f, and gₖ and Hₖ the
/// derivatives of log fₖ, a row's Hessian is f″/f − ss′, where s is its score and f″/f is made of ρₖ, ρₖgₖ and ρₖ(Hₖ + gₖgₖ′).
/// </summary>
internal sealed class MixtureLikelihood(Observations data, int components) : ILikelihood
{
    // For each component, the sums of ρ, of ρg and of the lower triangle of ρ(H + gg′).
    private const int Triangle = Width * (Width + 1) / 2, Block = 1 + Width + Triangle;

    public int DerivativeOrder => 2;

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        double[] weights = Weights(parameters);
        var parts = new Part[components];
        for (int k = 0; k < components; k++)
            parts[k] = new Part(parameters[(k * Width)..], weights[k]);

        // The derivative of each weight in each share.
        (double first, double second) = (parameters[components * Width], parameters[^1]);
        double[] slopes = components == 2 ? [1, -1] : [1, -second, second - 1, 0, 1 - first, first - 1];
        int size = parameters.Length, outer = 1 + components * Block;
        Span<double> totals = stackalloc double[gradient.IsEmpty ? 1 : outer + size * (size + 1) / 2];
        data.Sum(totals, (start, count, sums) => Add(parts, slopes, start, count, sums));
        if (gradient.IsEmpty)
            return totals[0];

        gradient.Clear();
        Span<double> lower = totals[outer..];
        for (int k = 0; k < components; k++)
        {
            ReadOnlySpan<double> sums = totals.Slice(1 + k * Block, Block);
            for (int i = 0; i < Width; i++)
            {
                gradient[k * Width + i] = weights[k] * sums[1 + i];
                for (int j = 0; j <= i; j++)
                    lower[Position(k * Width + i, k * Width + j)] += weights[k] * sums[1 + Width + Position(i, j)];
            }
            for (int share = 0, i = components * Width; i < size; share++, i++)
            {
                gradient[i] += slopes[share * components + k] * sums[0];
                for (int j = 0; j < Width; j++)
                    lower[Position(i, k * Width + j)] += slopes[share * components + k] * sums[1 + j];
            }
        }
        if (components == 3)
            lower[Position(size - 1, size - 2)] += totals[1 + 2 * Block] - totals[1 + Block];
        for (int i = 0; i < size && !hessian.IsEmpty; i++)
        {
            for (int j = 0; j <= i; j++)
                hessian[i * size + j] = hessian[j * size + i] = lower[Position(i, j)];
        }
        return totals[0];
    }

    private static int Position(int i, int j) => i * (i + 1) / 2 + j;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Part[] parts, double[] slopes, int start, int count, Span<double> totals)
    {
        ReadOnlySpan<double> cos = data.Cos.Slice(start, count);
        ReadOnlySpan<double> sin = data.Sin.Slice(start, count), logs = data.LogValues.Slice(start, count);
        ReadOnlySpan<double> counts = data.Weights.IsEmpty ? [] : data.Weights.Slice(start, count);
        int size = components * (Width + 1) - 1;
        Span<Lane> sums = stackalloc Lane[totals.Length], score = stackalloc Lane[size];
        Span<Terms> terms = stackalloc Terms[components];
        sums.Clear();
        for (int row = 0; row < count; row += Lane.Count)
        {
            Lane c = Lanes.Load(cos, row), s = Lanes.Load(sin, row);
            Lane u = Lanes.Load(logs, row), weight = Lanes.LoadWeights(counts, row, count);
            Lane top = new(double.NegativeInfinity), density = Lane.Zero;
            for (int k = 0; k < parts.Length; k++)
            {
                parts[k].Measure(c, s, u, ref terms[k]);
                top = Vector.MaxNative(top, terms[k].Exponent + new Lane(parts[k].LogWeight));
            }
            for (int k = 0; k < parts.Length; k++)
            {
                terms[k].Density = terms[k].Skew * Exp(terms[k].Exponent - top);
                density += parts[k].Weight * terms[k].Density;
            }
            sums[0] += weight * (top + Vector.Log(density) - u);
            if (sums.Length == 1)
                continue;

            score[(components * Width)..].Clear();
            for (int k = 0; k < parts.Length; k++)
            {
                Lane ratio = terms[k].Density / density;
                parts[k].AddDerivatives(terms[k], ratio, weight, score.Slice(k * Width, Width), sums.Slice(1 + k * Block, Block));
                for (int share = 0; share < components - 1; share++)
                    score[components * Width + share] += slopes[share * components + k] * ratio;
            }
            for (int i = 0, at = 1 + components * Block; i < score.Length; i++)
            {
                Lane weighted = weight * score[i];
                for (int j = 0; j <= i; j++)
                    sums[at++] -= weighted * score[j];
            }
        }
        for (int i = 0; i < totals.Length; i++)
            totals[i] = Vector.Sum(sums[i]);
    }

    // Between these limits no product of derivatives overflows or turns subnormal. Beyond them a component has no say in a row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lane Exp(Lane x) => Vector.Exp(Vector.MinNative(Vector.MaxNative(x, new Lane(-200)), new Lane(200)))
        & Vector.AsVectorDouble(Vector.GreaterThan(x, new Lane(-200)));

    /// <summary>One component at some rows: with d = θ − μ and t = α log βx, its density is Skew · exp(Exponent) / x.</summary>
    private struct Terms
    {
        public Lane Cos, Sin, T, Power, Tilted, Skew, Exponent, Density;
    }

    private sealed class Part
    {
        private readonly double alpha, logBeta, cosMu, sinMu, lambda, logConstant;
        private readonly Tilt tilt;

        public Part(ReadOnlySpan<double> parameters, double weight)
        {
            (alpha, logBeta, tilt, lambda) =
                (parameters[Alpha], Math.Log(parameters[Beta]), new Tilt(parameters[Kappa]), parameters[Lambda]);
            (sinMu, cosMu) = Math.SinCos(parameters[Mu]);
            (Weight, LogWeight, logConstant) = (weight, Math.Log(weight), Math.Log(alpha) - Circle.LogTwoPi - Special.LogCosh(tilt.Kappa));
        }

        public double Weight { get; }

        public double LogWeight { get; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Measure(in Lane cos, in Lane sin, in Lane logValue, ref Terms at)
        {
            Lane across = cos - new Lane(cosMu), up = sin - new Lane(sinMu), versine = 0.5 * (across * across + up * up);
            (at.Cos, at.Sin, at.T) = (Lane.One - versine, cosMu * up - sinMu * across, alpha * (logValue + new Lane(logBeta)));
            at.Power = Exp(at.T);
            at.Tilted = at.Power * (new Lane(tilt.Minimum) + tilt.Tanh * versine);
            at.Skew = Vector.MaxNative(Lane.One + lambda * at.Sin, new Lane(1e-100));
            at.Exponent = new Lane(logConstant) + at.T - at.Tilted;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddDerivatives(in Terms at, in Lane ratio, in Lane weight, Span<Lane> score, Span<Lane> sums)
        {
            double tanh = tilt.Tanh, sech2 = tilt.Minimum * (1 + tanh);
            Lane t = at.T, inverse = Lane.One / at.Skew, rest = Lane.One - at.Tilted, curved = rest - t * at.Tilted;
            Lane turn = tanh * at.Power * at.Sin, pull = sech2 * at.Power * at.Cos;
            Lane lean = lambda * at.Cos * inverse, skew = at.Sin * inverse;
            ReadOnlySpan<Lane> g = [Lane.One + t * rest, alpha * rest, turn - lean, pull - new Lane(tanh), skew];
            ReadOnlySpan<Lane> h =
            [
                t * curved,
                alpha * curved, -alpha * alpha * at.Tilted,
                t * turn, alpha * turn, -lambda * skew - lean * lean - tanh * at.Power * at.Cos,
                t * pull, alpha * pull, sech2 * at.Power * at.Sin, -2 * tanh * pull - new Lane(sech2),
                Lane.Zero, Lane.Zero, -at.Cos * inverse * inverse, Lane.Zero, -skew * skew,
            ];
            Lane weighted = weight * ratio;
            sums[0] += weighted;
            for (int i = 0, position = 0; i < Width; i++)
            {
                score[i] = Weight * ratio * g[i];
                sums[1 + i] += weighted * g[i];
                for (int j = 0; j <= i; j++, position++)
                    sums[1 + Width + position] += weighted * (h[position] + g[i] * g[j]);
            }
        }
    }
}
