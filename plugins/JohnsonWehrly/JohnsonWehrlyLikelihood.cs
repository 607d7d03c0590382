using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>The likelihood from its sufficient statistics: the mean of x, and z = Σ x e^{iθ} / Σ x.</summary>
internal sealed class JohnsonWehrlyLikelihood : ILikelihood
{
    private readonly double n, mean, direction, shortfall;

    public JohnsonWehrlyLikelihood(Observations data)
    {
        n = data.TotalWeight;
        (mean, _, _, double xCos, double xSin) = SampleMoments.Means(data);
        direction = Math.Atan2(xSin, xCos);
        shortfall = 1 - double.Hypot(xCos, xSin) / mean;
        if (shortfall < 1e-5)
        {
            // 1 − |z| has cancelled, so sum it directly.
            shortfall = 0;
            for (int row = 0; row < data.Count; row++)
                shortfall +=
                    data.Weight(row) * data.Values[row] * Circle.Versine(data.Angles[row] - direction) / (n * mean);
        }
    }

    public int DerivativeOrder => 2;

    /// <summary>The closed form: μ = arg z, tanh κ = |z| and β = 1 / (x̄ (1 − |z|²)).</summary>
    public double[] Maximum() =>
        [1 / (mean * shortfall * (2 - shortfall)), direction, Math.Max(Math.Log((2 - shortfall) / shortfall) / 2, 0)];

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        var tilt = new Tilt(parameters[2]);
        double d = direction - parameters[1], length = 1 - shortfall, sech2 = tilt.Minimum * (1 + tilt.Tanh);
        Jet kappa = Jet.Variable(2, tilt.Kappa), tanh = kappa.Apply(tilt.Tanh, sech2, -2 * tilt.Tanh * sech2);
        Jet versine =
            new(shortfall + length * Circle.Versine(d)) { [1] = -length * Math.Sin(d), [1, 1] = length * Math.Cos(d) };
        Jet meanTilt = kappa.Apply(tilt.Minimum, -sech2, 2 * tilt.Tanh * sech2) + tanh * versine;
        Jet perRow = Jet.Variable(0, Math.Log(parameters[0]) - Circle.LogTwoPi)
            - kappa.Apply(Special.LogCosh(tilt.Kappa), tilt.Tanh, sech2)
            - Jet.LogScaled(0, parameters[0] * mean) * meanTilt;
        return (n * perRow).Report(gradient, hessian, 3);
    }
}
