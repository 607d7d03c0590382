namespace Cyl.Host.Likelihoods.Cells;

/// <summary>
/// A Gauss-Legendre rule on [0, 1], which judges its own error by the last Legendre coefficients that its nodes can
/// see.
/// </summary>
internal sealed class GaussRule
{
    // The weights of the last two coefficients in the error. The one before the last counts too, in case the last is
    // zero by symmetry.
    private const double LastShare = 0.3, NextShare = 0.03;

    // Newton's method doubles the digits of a root in each, from a start that has two.
    private const int NewtonSteps = 6;

    // The numbers of nodes, and the tolerances. For a smooth density the first rule's true error is about the cube of
    // its tolerance. The finer rules meet theirs even at a kink.
    private static readonly GaussRule[] Rules = [new(5, 1e-3), new(8, 1e-6), new(11, 3e-8), new(14, 3e-9)];

    // For a search. Its true error is a few parts in ten thousand at most.
    private static readonly GaussRule Rough = new(3, 0.15);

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

    /// <summary>The rules grow finer with the level, which is 0 as a rule.</summary>
    public static GaussRule At(int level) => level < 0 ? Rough : Rules[Math.Min(level, Rules.Length - 1)];

    /// <summary>
    /// The error that a rule of half as many nodes would make, for an integrand with these values at the nodes.
    /// </summary>
    public double Error(ReadOnlySpan<double> values)
    {
        double ofLast = 0, ofNext = 0;
        for (int i = 0; i < last.Length; i++)
        {
            ofLast += last[i] * values[i];
            ofNext += next[i] * values[i];
        }
        return LastShare * Math.Abs(ofLast) + NextShare * Math.Abs(ofNext);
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
