namespace Cyl.Tests;

/// <summary>
/// The trapezoid rule on the cylinder, written apart from the host's quadrature so that it checks the plugins
/// independently.
/// </summary>
internal static class Grid
{
    /// <summary>Moderate members of each family, which an even grid resolves.</summary>
    public static TheoryData<string, double[]> Members { get; } = new()
    {
        { "WeiSSVM", [2, 0.5, 1, 1.2, 0.6] },
        { "WeiSSVM", [0.8, 3, -2.5, 0.3, -1] },
        { "GGSSVM", [3.5, 0.5, 1.3, 2, 1.1, -0.7] },
        { "GGSSVM", [0.9, 0.2, 3, -2.6, 2, 0.7] },
        { "JohnsonWehrly", [0.5, -2, 1.4] },
        { "Independence", [1.5, 2, 0.3, 0.9] },
        { "MardiaSutton", [1, 0.7, 2, -2.1, -1.5, 2.6] },
        { "KatoShimizu", [0, 1, 2, 1, 0.5, 0.8, -0.9, 4] },
        { "KatoShimizu", [1, 0.5, 1, 0, 0, 43, 1.5, 13] },
    };

    /// <summary>Every node with its share of the mass.</summary>
    public static IEnumerable<(double Angle, double Value, double Mass)> Nodes(Distribution distribution)
    {
        const int Angles = 192;
        const double Step = 0.06;
        bool isPositive = distribution.Model.Support == Support.Positive;
        for (double u = isPositive ? -35 : -12; u < 12; u += Step)
        {
            double value = isPositive ? Math.Exp(u) : u;
            for (int i = 0; i < Angles; i++)
            {
                double angle = 2 * Math.PI * i / Angles;
                yield return (angle, value, Math.Exp(distribution.LogDensity(angle, value)) * (isPositive ? value : 1)
                    * Step * 2 * Math.PI / Angles);
            }
        }
    }
}
