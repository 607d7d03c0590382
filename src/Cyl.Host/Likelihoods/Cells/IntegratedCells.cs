using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Cells;

/// <summary>
/// A whole table of cells at one parameter vector, group by group. Derivatives are found when they are first asked for.
/// </summary>
internal sealed class IntegratedCells
{
    private readonly int threads;
    private readonly CellIntegrals?[] kept;
    private readonly CellDerivatives?[] derivatives;
    private readonly Lock gate = new();
    private readonly Func<int, CellIntegrals>? again;

    /// <param name="count">The number of cells.</param>
    /// <param name="size">The number of parameters.</param>
    /// <param name="threads">The most to use.</param>
    /// <param name="integrate">Gives one group.</param>
    /// <param name="keeps">Whether to keep the nodes' masses, or to find them again if derivatives are wanted.</param>
    public IntegratedCells(int count, int size, int threads, Func<int, CellIntegrals> integrate, bool keeps)
    {
        (Size, this.threads) = (size, threads);
        again = keeps ? null : integrate;
        LogProbabilities = new double[count];
        kept = new CellIntegrals?[(count + CellGroups.Size - 1) / CellGroups.Size];
        derivatives = new CellDerivatives?[kept.Length];
        ForEachGroup(group =>
        {
            CellIntegrals integrals = integrate(group);
            integrals.LogProbabilities.CopyTo(LogProbabilities, group * CellGroups.Size);
            kept[group] = keeps ? integrals : null;
        });
    }

    /// <summary>The number of parameters.</summary>
    public int Size { get; }

    public double[] LogProbabilities { get; }

    /// <inheritdoc cref="CellDerivatives.Scores"/>
    public double[] Scores
    {
        get
        {
            lock (gate)
                return field ??= Gathered(Size, group => group.Scores);
        }
    }

    /// <inheritdoc cref="CellDerivatives.Hessians"/>
    public double[] Hessians
    {
        get
        {
            lock (gate)
                return field ??= Gathered(Size * Size, group => group.Hessians);
        }
    }

    public CellIntegrals? Kept(int group) => kept[group];

    /// <summary>As <see cref="TermsAt.AddWeighted"/>, with a weight for each cell.</summary>
    public double AddWeighted(double[] weights, Span<double> gradient, Span<double> hessian)
    {
        if (!hessian.IsEmpty)
            AddHessian(weights, hessian);
        double[] scores = gradient.IsEmpty ? [] : Scores;
        double sum = 0;
        for (int cell = 0; cell < weights.Length; cell++)
        {
            if (weights[cell] == 0)
                continue;
            sum += weights[cell] * LogProbabilities[cell];
            for (int j = 0; j < gradient.Length; j++)
                gradient[j] += weights[cell] * scores[cell * Size + j];
        }
        return sum;
    }

    // Each group has its own sum, and they are added in order, so the number of threads changes no digit.
    private void AddHessian(double[] weights, Span<double> hessian)
    {
        var sums = new double[kept.Length][];
        ForEachGroup(group =>
        {
            int first = group * CellGroups.Size;
            sums[group] = new double[Size * Size];
            DerivativesOf(group)
                .AddHessian(weights[first..Math.Min(first + CellGroups.Size, weights.Length)], sums[group]);
        });
        foreach (double[] sum in sums)
        {
            for (int i = 0; i < sum.Length; i++)
                hessian[i] += sum[i];
        }
    }

    private double[] Gathered(int width, Func<CellDerivatives, double[]> ofGroup)
    {
        var all = new double[LogProbabilities.Length * width];
        ForEachGroup(group => ofGroup(DerivativesOf(group)).CopyTo(all, group * CellGroups.Size * width));
        return all;
    }

    private CellDerivatives DerivativesOf(int group) =>
        kept[group] is { } integrals
            ? derivatives[group] ??= new CellDerivatives(integrals, Size)
            : new CellDerivatives(again!(group), Size);

    private void ForEachGroup(Action<int> work) => Workers.For(kept.Length, threads, work, CancellationToken.None);
}
