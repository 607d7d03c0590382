using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// The normal regression of x on μ + λ cos(θ − ν), the first four parameters of Mardia-Sutton and Kato-Shimizu, from
/// sufficient statistics. Angles are measured from their mean direction and every sum is centred, so that concentrated
/// angles and large values do not cancel.
/// </summary>
internal sealed class HarmonicRegression
{
    private readonly double mean, unit, cc, cs, ss, xc, xs, xx;

    public HarmonicRegression(Observations data)
    {
        Size = data.TotalWeight;
        (mean, double cos, double sin, _, _) = SampleMoments.Means(data);
        (Direction, ResultantLength) = (Math.Atan2(sin, cos), double.Hypot(cos, sin));

        // Squares of the values themselves could overflow or underflow.
        double size = Math.Max(Math.Max(Math.Abs(data.Values[0]), Math.Abs(mean)), Math.Abs(data.Values[^1]));
        unit = size > 0 ? size : 1;
        Span<double> totals = stackalloc double[6];
        data.Sum(totals, (start, count, sums) => AddRows(data, start, count, sums));
        (cc, cs, ss, xc, xs, xx) = (totals[0] / Size,
            totals[1] / Size, totals[2] / Size, totals[3] / Size, totals[4] / Size, totals[5] / Size);
    }

    public double Size { get; }

    /// <summary>The mean direction.</summary>
    public double Direction { get; }

    public double ResultantLength { get; }

    /// <summary>
    /// The means of s, v, s v and v², with s = sin d, v = 1 − cos d, and d measured from <see cref="Direction"/>.
    /// </summary>
    public double[] AngleMeans()
    {
        // 2v = s² + v² keeps the digits that 1 − R loses.
        double versine = (ss + cc + (1 - ResultantLength) * (1 - ResultantLength)) / 2;
        return [0, versine, -cs, cc + versine * versine];
    }

    /// <summary>The least squares estimates of μ, σ, λ and ν.</summary>
    public double[] Maximum()
    {
        // The ridge only matters when the rows have two distinct angles.
        double ridge = 1 + 1e-13, determinant = cc * ss * ridge * ridge - cs * cs + 1e-300;
        double a = (xc * ss * ridge - xs * cs) / determinant, b = (xs * cc * ridge - xc * cs) / determinant;
        double variance = Math.Max(xx - a * xc - b * xs, 1e-16 * xx);
        return [mean - unit * a * ResultantLength, unit * Math.Sqrt(variance), unit * double.Hypot(a, b),
            Direction + Math.Atan2(b, a)];
    }

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        Jet amplitude = new(parameters[2] / unit) { [2] = 1 / unit };
        Jet phase = Jet.Variable(3, parameters[3] - Direction);
        Jet a = amplitude * phase.Cos(), b = amplitude * phase.Sin();
        Jet offset = new Jet((mean - parameters[0]) / unit) { [0] = -1 / unit } - ResultantLength * a;
        Jet meanSquare = offset * offset + a * (cc * a + 2 * cs * b + -2 * xc) + b * (ss * b + -2 * xs) + xx;
        Jet precision = (-2 * Jet.Variable(1, Math.Log(parameters[1] / unit))).Exp();

        // A residual this small is rounding error: the values lie on the curve, and no maximum exists.
        if (meanSquare.Value < 1e-14 * xx)
            meanSquare = default;
        Jet perRow = Jet.Variable(1, Math.Log(parameters[1]) + Circle.LogTwoPi / 2) + 0.5 * precision * meanSquare;
        return (-Size * perRow).Report(gradient, hessian, 4);
    }

    private void AddRows(Observations data, int start, int count, Span<double> sums)
    {
        ReadOnlySpan<double> values = data.Values, cos = data.Cos, sin = data.Sin, weights = data.Weights;
        (double alongY, double alongX) = Math.SinCos(Direction);
        double sumCC = 0, sumCS = 0, sumSS = 0, sumXC = 0, sumXS = 0, sumXX = 0, perUnit = 1 / unit;
        for (int row = start; row < start + count; row++)
        {
            double c = cos[row] * alongX + sin[row] * alongY - ResultantLength;
            double s = sin[row] * alongX - cos[row] * alongY;
            double x = (values[row] - mean) * perUnit, w = weights.IsEmpty ? 1 : weights[row];
            (sumCC, sumCS, sumSS) = (sumCC + w * c * c, sumCS + w * c * s, sumSS + w * s * s);
            (sumXC, sumXS, sumXX) = (sumXC + w * x * c, sumXS + w * x * s, sumXX + w * x * x);
        }
        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]) = (sumCC, sumCS, sumSS, sumXC, sumXS, sumXX);
    }
}
