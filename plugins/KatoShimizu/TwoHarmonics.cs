namespace Cyl.Plugins;

/// <summary>
/// The angle's density, proportional to exp(κ₁ cos(θ − μ₁) + κ₂ cos 2(θ − μ₂)). For tight angles the harmonics are huge
/// and cancel, so the exponent is kept as A s + B v + C s v + D v², with s = sin d and v = 1 − cos d at the distance d
/// from a centre. Its constant comes from the periodic trapezoid rule, because the paper's Bessel series alternates,
/// and cancels too.
/// </summary>
internal readonly record struct TwoHarmonics(double Centre, double A, double B, double C, double D)
{
    // Nodes this far below the highest, in logs, add nothing.
    private const double Negligible = 50;

    // With this many nodes for each root of the exponent's curvature, the rule's error is about exp(−81 / 2).
    private const double NodesPerSharpness = 9;

    // Below this curvature the terms are too small to cancel, wherever the centre is.
    private const double Mild = 1e4;

    /// <summary>The paper's parameters.</summary>
    public (double Mu1, double Kappa1, double Mu2, double Kappa2) Polar => (Centre + Math.Atan2(A + C, -B - 2 * D),
        double.Hypot(A + C, B + 2 * D), Centre + Math.Atan2(-C, D) / 2, double.Hypot(C, D) / 2);

    /// <summary>From the paper's parameters, about a centre near the mode.</summary>
    public static TwoHarmonics Of(double mu1, double kappa1, double mu2, double kappa2)
    {
        TwoHarmonics first = About(mu1, mu1, kappa1, mu2, kappa2);
        if (kappa1 + 4 * kappa2 < Mild)
            return first;
        first.LogIntegral(out List<(double Angle, double Weight)> nodes);
        return About(nodes.MaxBy(node => node.Weight).Angle, mu1, kappa1, mu2, kappa2);
    }

    public static TwoHarmonics About(double centre, double mu1, double kappa1, double mu2, double kappa2)
    {
        (double sin1, double cos1) = Math.SinCos(mu1 - centre);
        (double sin2, double cos2) = Math.SinCos(2 * (mu2 - centre));
        return new(centre, kappa1 * sin1 + 2 * kappa2 * sin2, -kappa1 * cos1 - 4 * kappa2 * cos2, -2 * kappa2 * sin2,
            2 * kappa2 * cos2);
    }

    /// <summary>The exponent less its value at the centre.</summary>
    public double Exponent(double angle)
    {
        (double s, double v) = Terms(angle - Centre);
        return s * (A + C * v) + v * (B + D * v);
    }

    /// <summary>The sine and the versine of a distance, both good to their last digits.</summary>
    public static (double Sine, double Versine) Terms(double distance)
    {
        (double sin, double cos) = Math.SinCos(distance / 2);
        return (2 * sin * cos, 2 * sin * sin);
    }

    /// <summary>
    /// A number that the exponent never exceeds between two angles: it lies below its chord plus a parabola.
    /// </summary>
    public double Bound(double from, double to)
    {
        // The sampler's envelope is made of these, so another bound would change the rows that a published seed gives.
        double sharpness = DerivativeBound(2) < Mild ? DerivativeBound(2) : Sharpness(from, to);
        return Math.Max(Exponent(from), Exponent(to)) + sharpness * (to - from) * (to - from) / 8;
    }

    /// <summary>
    /// The log of the integral of exp(<see cref="Exponent"/>), and the nodes that matter, with weights that sum to 1.
    /// </summary>
    public double LogIntegral(out List<(double Angle, double Weight)> nodes)
    {
        // Whole arcs are dropped by their bound, so a sharp peak stays cheap.
        double needed = 28 + NodesPerSharpness * Math.Sqrt(DerivativeBound(2));
        int halvings = (int)Math.Max(0, Math.Ceiling(Math.Log2(needed / 96)));
        int count = (int)Math.Ceiling(Math.ScaleB(needed, -halvings));
        double step = 2 * Math.PI / count, top;
        nodes = new List<(double Angle, double Weight)>(count);
        for (int i = 0; i < count; i++)
            nodes.Add((Centre + (i - count / 2) * step, Exponent(Centre + (i - count / 2) * step)));
        for (int level = 0; ; level++)
        {
            top = double.NegativeInfinity;
            foreach ((_, double exponent) in nodes)
                top = Math.Max(top, exponent);
            if (level == halvings)
                break;
            nodes = Halve(nodes, step, top, out double sharpest);
            step /= 2;

            // Where the harmonics cancel, the peak is far wider than their sizes suggest. One halving more is for its
            // flat top.
            if (2 * step * NodesPerSharpness * Math.Sqrt(sharpest) < 2 * Math.PI)
                halvings = level + 1;
        }

        double total = 0;
        for (int i = 0; i < nodes.Count; i++)
            total += (nodes[i] = (nodes[i].Angle, Math.Exp(nodes[i].Weight - top))).Weight;
        for (int i = 0; i < nodes.Count; i++)
            nodes[i] = (nodes[i].Angle, nodes[i].Weight / total);
        return top + Math.Log(total * step);
    }

    /// <summary>
    /// The log of the integral, with its derivatives in A to D where they are wanted: the means of s, v, s v and v²
    /// less an origin, and their covariance.
    /// </summary>
    public double LogIntegral(ReadOnlySpan<double> origin, Span<double> means, Span<double> covariance)
    {
        double logIntegral = LogIntegral(out List<(double Angle, double Weight)> nodes);
        means.Clear();
        covariance.Clear();
        int size = means.Length, columns = covariance.IsEmpty ? 0 : size;
        foreach ((double angle, double weight) in nodes)
        {
            (double s, double v) = Terms(angle - Centre);
            ReadOnlySpan<double> terms = [s - origin[0], v - origin[1], s * v - origin[2], v * v - origin[3]];
            for (int i = 0; i < size; i++)
            {
                means[i] += weight * terms[i];
                for (int j = 0; j < columns; j++)
                    covariance[i * size + j] += weight * terms[i] * terms[j];
            }
        }
        for (int i = 0; i < covariance.Length; i++)
            covariance[i] -= means[i / size] * means[i % size];
        return logIntegral;
    }

    // κ₁ + 2^order κ₂.
    private double DerivativeBound(int order) =>
        double.Hypot(A + C, B + 2 * D) + Math.ScaleB(double.Hypot(C, D), order - 1);

    // A bound on the second derivative over an arc, by the same chord and parabola.
    private double Sharpness(double from, double to) => Math.Max(Math.Abs(Curvature(from)), Math.Abs(Curvature(to)))
        + DerivativeBound(4) * (to - from) * (to - from) / 8;

    private double Curvature(double angle)
    {
        (double s, double v) = Terms(angle - Centre);
        return -A * s + B * (1 - v) + C * s * (3 - 4 * v) + D * v * (6 - 4 * v);
    }

    private List<(double Angle, double Weight)> Halve(
        List<(double Angle, double Exponent)> nodes, double step, double top, out double sharpest)
    {
        sharpest = 0;
        var finer = new List<(double, double)>(2 * nodes.Count);
        foreach ((double angle, double exponent) in nodes)
        {
            double sharpness = Sharpness(angle, angle + step);
            if (Math.Max(exponent, Exponent(angle + step)) + sharpness * step * step / 8 < top - Negligible)
                continue;
            finer.AddRange((angle, exponent), (angle + step / 2, Exponent(angle + step / 2)));
            sharpest = Math.Max(sharpest, sharpness);
        }
        return finer;
    }
}
