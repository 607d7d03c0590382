namespace Cyl.Host.Models.Regimes;

/// <summary>
/// Probabilities that sum to 1, as parameters that stay in a box: each share is a part of what the earlier ones left,
/// and the last probability is the rest. So a probability of zero lies on a side of the box.
/// </summary>
internal static class StickBreaking
{
    /// <summary>One more than there are shares.</summary>
    public static double[] Probabilities(ReadOnlySpan<double> shares)
    {
        var probabilities = new double[shares.Length + 1];
        double rest = 1;
        for (int j = 0; j < shares.Length; j++)
        {
            probabilities[j] = rest * shares[j];
            rest *= 1 - shares[j];
        }
        probabilities[^1] = rest;
        return probabilities;
    }

    /// <summary>
    /// Writes the shares of these probabilities, or of these counts. A share of nothing is
    /// <paramref name="ofNothing"/>.
    /// </summary>
    public static void Shares(ReadOnlySpan<double> probabilities, Span<double> shares, double ofNothing)
    {
        // Summing from the end keeps every zero exact.
        double rest = probabilities[^1];
        for (int j = shares.Length - 1; j >= 0; j--)
        {
            rest += probabilities[j];
            shares[j] = rest > 0 ? probabilities[j] / rest : ofNothing;
        }
    }

    /// <summary>
    /// The derivative of probability j in share a, or its second derivative in a and an earlier share b.
    /// </summary>
    public static double Derivative(ReadOnlySpan<double> shares, int j, int a, int b = -1)
    {
        if (a > j)
            return 0;
        double product = a == j ? 1 : -shares[j];
        for (int i = 0; i < j; i++)
        {
            if (i != a)
                product *= i == b ? -1 : 1 - shares[i];
        }
        return product;
    }

    /// <summary>
    /// Turns derivatives in all probabilities but the last into derivatives in the shares, in place. Those of the j-th
    /// are the
    /// <paramref name="length"/> entries from <c>j * stride</c> on.
    /// </summary>
    public static void ToShares(ReadOnlySpan<double> shares, Span<double> derivatives, int stride, int length)
    {
        // A share moves only its own probability and the later ones, so each can be overwritten in turn.
        for (int a = 0; a < shares.Length && shares.Length > 1; a++)
        {
            Span<double> target = derivatives.Slice(a * stride, length);
            double own = Derivative(shares, a, a);
            for (int i = 0; i < length; i++)
                target[i] *= own;
            for (int j = a + 1; j < shares.Length; j++)
            {
                double factor = Derivative(shares, j, a);
                for (int i = 0; i < length; i++)
                    target[i] += factor * derivatives[j * stride + i];
            }
        }
    }

    /// <summary>
    /// The same for a gradient and a Hessian, which may be empty, whose entries from <paramref name="first"/> on are
    /// meant.
    /// </summary>
    public static void ToShares(ReadOnlySpan<double> shares, int first, Span<double> gradient, Span<double> hessian)
    {
        int size = gradient.Length;
        if (!hessian.IsEmpty && shares.Length > 1)
        {
            ToShares(shares, hessian[(first * size)..], size, size);
            for (int row = 0; row < size; row++)
                ToShares(shares, hessian[(row * size + first)..], 1, 1);
            AddSecondDerivatives(shares, gradient[first..], hessian[(first * size + first)..], size);
        }
        ToShares(shares, gradient[first..], 1, 1);
    }

    private static void AddSecondDerivatives(
        ReadOnlySpan<double> shares, ReadOnlySpan<double> gradient, Span<double> hessian, int stride)
    {
        for (int a = 1; a < shares.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                double secondDerivative = 0;
                for (int j = a; j < shares.Length; j++)
                    secondDerivative += gradient[j] * Derivative(shares, j, a, b);
                hessian[a * stride + b] += secondDerivative;
                hessian[b * stride + a] += secondDerivative;
            }
        }
    }
}
