using Cyl.Host.Utilities;

namespace Cyl.Host.Models.Regimes;

/// <summary>A Markov chain on a few states. Immutable.</summary>
internal sealed class Transitions
{
    // A smaller pivot is rounding error: the chain is reducible, and has several stationary laws.
    private const double MinPivot = 1e-14;

    /// <param name="matrix">Row by row.</param>
    /// <param name="count">The number of states.</param>
    public Transitions(double[] matrix, int count)
    {
        Matrix = new SmallMatrix(count, count, matrix);
        Fundamental = SmallMatrix.Of(count, count, (i, j) => (i == j ? 2 : 1) - Matrix[i, j]).Inverse(MinPivot);
        if (Fundamental is null)
            return;

        // δ(I − Γ + U) = (1, ..., 1), where U is all ones.
        double[] solution = (SmallMatrix.Of(1, count, (_, _) => 1) * Fundamental).Entries;
        Stationary = Array.ConvertAll(solution, share => share < MinPivot ? 0 : share);
    }

    public int Count => Matrix.Rows;

    /// <summary>Γ: the probability of each next state, in the row of the present one.</summary>
    public SmallMatrix Matrix { get; }

    /// <summary>The long-run share of each state; null if that depends on where the chain starts.</summary>
    public double[]? Stationary { get; }

    /// <summary>Z = (I − Γ + U)⁻¹, by which a change in Γ changes the stationary law: dδ = δ dΓ Z.</summary>
    public SmallMatrix? Fundamental { get; }

    /// <summary>The number of transitions between different states, which are the free entries of Γ.</summary>
    public int OffDiagonalCount => Count * (Count - 1);

    public ReadOnlySpan<double> From(int state) => Matrix.Row(state);

    /// <summary>The states of one such transition. They are numbered row by row.</summary>
    public (int From, int To) OffDiagonal(int index)
    {
        (int from, int other) = Math.DivRem(index, Count - 1);
        return (from, other < from ? other : other + 1);
    }
}
