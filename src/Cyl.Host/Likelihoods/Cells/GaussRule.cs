namespace Cyl.Host.Likelihoods.Cells;

/// <summary>A Gauss-Legendre rule on [0, 1], which judges its own error by the last Legendre coefficients that its nodes can see.</summary>
internal sealed class GaussRule
{
    // The coefficient before the last counts a little too, lest the last vanish by accident.
    private const double LastShare = 0.3, NextShare = 0.03;

    // Newton's method doubles the digits of a root in each, from a start that has two.
    private const int NewtonSteps = 6;

    // For a smooth density the true error is about the cube of what the first rule tolerates. The others also hold a kink to their figure.
    private static readonly GaussRule[] Rules = [new(5, 1e-3), new(8, 1e-6), new(11, 3e-8), new(14, 3e-9)];

    private readonly double[] last, next;

    private GaussRule(int count, double tolerance)
    {
        Tolerance = tolerance;
        (Nodes, Weights) = (new double[count], new double[count]);
        (last, next) = (new double[count], new double[count]);
        for (int i = 0; i < count; i++)
        {
            double root = Root(count, i), below = Legendre(count - 1, root);
            Nodes[i] = (1 + root) / 2;
            Weights[i] = (1 - root * root) / (count * below * count * below);
            last[i] = count == 1 ? 0 : Weights[i] * (2 * count - 1) * below;
            next[i] = count == 1 ? 0 : Weights[i] * (2 * count - 3) * Legendre(count - 2, root);
        }
    }

    /// <summary>One node of weight 1, for a coordinate that is exact.</summary>
    public static GaussRule Point { get; } = new(1, 1);

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>The largest <see cref="Error"/> to accept, as a share of the cell's probability.</summary>
    public double Tolerance { get; }

    /// <summary>The rules grow finer with the level, which counts from 0.</summary>
    public static GaussRule At(int level) => Rules[Math.Min(level, Rules.Length - 1)];

    /// <summary>What a rule of half as many nodes would miss of an integrand with these heights at the nodes.</summary>
    public double Error(ReadOnlySpan<double> heights)
    {
        double top = 0, second = 0;
        for (int i = 0; i < last.Length; i++)
        {
            top += last[i] * heights[i];
            second += next[i] * heights[i];
        }
        return LastShare * Math.Abs(top) + NextShare * Math.Abs(second);
    }

    // By Newton's method from the roots' asymptotic places, in rising order.
    private static double Root(int degree, int index)
    {
        double x = -Math.Cos(Math.PI * (index + 0.75) / (degree + 0.5));
        for (int step = 0; step < NewtonSteps; step++)
            x -= Legendre(degree, x) * (1 - x * x) / (degree * (Legendre(degree - 1, x) - x * Legendre(degree, x)));
        return x;
    }

    private static double Legendre(int degree, double x)
    {
        double value = 1, earlier = 0;
        for (int k = 1; k <= degree; k++)
            (value, earlier) = (((2 * k - 1) * x * value - (k - 1) * earlier) / k, value);
        return value;
    }
}
