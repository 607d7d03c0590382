using Cyl.Numerics;

namespace Cyl.Host.Properties;

/// <summary>
/// Draws from a distribution in either geometry, as points: a unit vector, and last a level on the real line, which is
/// the log of a positive value or a real value itself.
/// </summary>
internal sealed class SimulatedPoints
{
    private readonly Distribution distribution;
    private readonly bool isLogged;

    public SimulatedPoints(Distribution distribution, int count, Random random)
    {
        (this.distribution, isLogged) = (distribution, distribution.Model.Support == Support.Positive);
        Observations draws = distribution.Simulate(count, random);
        (Dimension, Points) = (draws.Dimension, new double[count][]);
        var levels = new double[count];
        for (int row = 0; row < count; row++)
        {
            double[] point = Points[row] = new double[Dimension + 1];
            for (int axis = 0; axis < Dimension; axis++)
                point[axis] = draws.Component(axis)[row];
            levels[row] = point[Dimension] = isLogged ? draws.LogValues[row] : draws.Values[row];
        }
        Array.Sort(levels);
        (Centre, Spread) =
            (levels[count / 2], levels[3 * count / 4] - levels[count / 4] is var range and > 0 ? range : 1);
    }

    public int Dimension { get; }

    public double[][] Points { get; }

    /// <summary>The median level.</summary>
    public double Centre { get; }

    /// <summary>The interquartile range of the levels.</summary>
    public double Spread { get; }

    public static double[] UniformDirection(int dimension, Random random)
    {
        var direction = new double[dimension];
        double square = 0;
        foreach (ref double coordinate in direction.AsSpan())
            square += (coordinate = random.NextNormal()) * coordinate;
        foreach (ref double coordinate in direction.AsSpan())
            coordinate /= Math.Sqrt(square);
        return direction;
    }

    /// <summary>
    /// The log-density per unit of surface area and of the level; negative infinity where the plugin gives no number.
    /// </summary>
    public double LogDensity(ReadOnlySpan<double> point)
    {
        double level = point[Dimension], value = isLogged ? Math.Exp(level) : level;
        if (!double.IsFinite(value))
            return double.NegativeInfinity;
        double log = distribution.Model.SphereDimension is null
            ? distribution.LogDensity(Math.Atan2(point[1], point[0]), value)
            : distribution.LogDensity(point[..Dimension], value);
        return double.IsNaN(log) ? double.NegativeInfinity : isLogged ? log + level : log;
    }
}
