using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// The angle's density, proportional to exp(κ₁ cos(θ − μ₁) + κ₂ cos 2(θ − μ₂)). Its constant comes from the periodic trapezoid rule,
/// because the paper's Bessel series alternates, and cancels when the concentrations are large and opposed.
/// </summary>
internal readonly record struct TwoHarmonics(double Mu1, double Kappa1, double Mu2, double Kappa2)
{
    // Nodes this far below the highest, in logs, add nothing.
    private const double Negligible = 50;

    /// <summary>A bound on the exponent's second derivative.</summary>
    private double Sharpness => Kappa1 + 4 * Kappa2;

    /// <summary>The exponent less κ₁ + κ₂.</summary>
    public double Exponent(double angle) => -Kappa1 * Circle.Versine(angle - Mu1) - Kappa2 * Circle.Versine(2 * (angle - Mu2));

    /// <summary>A number that the exponent never exceeds between two angles: it lies below its chord plus a parabola.</summary>
    public double Bound(double from, double to) => Math.Max(Exponent(from), Exponent(to)) + Sharpness * (to - from) * (to - from) / 8;

    /// <summary>The log of the integral of exp(<see cref="Exponent"/>), and the nodes that matter, with weights that sum to 1.</summary>
    public double LogIntegral(out List<(double Angle, double Weight)> nodes)
    {
        // The rule's error is about exp(−count² / 2·Sharpness). Whole arcs are dropped by their bound, so a sharp peak stays cheap.
        double needed = 28 + 9 * Math.Sqrt(Sharpness);
        int halvings = (int)Math.Max(0, Math.Ceiling(Math.Log2(needed / 96)));
        int count = (int)Math.Ceiling(Math.ScaleB(needed, -halvings));
        double step = 2 * Math.PI / count, top;
        nodes = new List<(double Angle, double Weight)>(count);
        for (int i = 0; i < count; i++)
            nodes.Add((Mu1 + (i - count / 2) * step, Exponent(Mu1 + (i - count / 2) * step)));
        for (int level = 0; ; level++, step /= 2)
        {
            top = double.NegativeInfinity;
            foreach ((_, double exponent) in nodes)
                top = Math.Max(top, exponent);
            if (level == halvings)
                break;
            nodes = Halve(nodes, step, top);
        }

        double total = 0;
        for (int i = 0; i < nodes.Count; i++)
            total += (nodes[i] = (nodes[i].Angle, Math.Exp(nodes[i].Weight - top))).Weight;
        for (int i = 0; i < nodes.Count; i++)
            nodes[i] = (nodes[i].Angle, nodes[i].Weight / total);
        return top + Math.Log(total * step);
    }

    private List<(double Angle, double Weight)> Halve(List<(double Angle, double Exponent)> nodes, double step, double top)
    {
        var finer = new List<(double, double)>(2 * nodes.Count);
        foreach ((double angle, double exponent) in nodes)
        {
            if (Bound(angle, angle + step) >= top - Negligible)
                finer.AddRange((angle, exponent), (angle + step / 2, Exponent(angle + step / 2)));
        }
        return finer;
    }
}
