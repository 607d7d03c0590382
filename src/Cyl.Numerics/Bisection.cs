namespace Cyl.Numerics;

/// <summary>Inverts a distribution function. Halving needs no smoothness, and cannot fail on a flat part.</summary>
public static class Bisection
{
    /// <summary>Where a rising function reaches the target, to the last digit or to 1e-24 of the interval.</summary>
    public static double Solve(Func<double, double> rising, double target, double lower, double upper)
    {
        for (int round = 0; round < 80 && (lower + upper) / 2 is var middle && middle > lower && middle < upper;
            round++)
            (lower, upper) = rising(middle) < target ? (middle, upper) : (lower, middle);
        return (lower + upper) / 2;
    }
}
