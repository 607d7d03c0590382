using System.Runtime.CompilerServices;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>The transition matrix into each step of a chain with covariates. For one thread.</summary>
internal sealed class StepTransitions
{
    private const int BlockSteps = 512;

    private readonly int count, stride;

    // A column of the steps for each entry of the matrix.
    private readonly double[] entries;

    public StepTransitions(int count, Design mixing, ChainSteps steps)
    {
        (Steps, this.count) = (steps, count);
        Design = mixing.Matrix(steps.Covariates);

        // One cache line more, since columns that lie a multiple of 4 KB apart would evict each other.
        stride = StateVectors.Padded(steps.Count + 8);
        entries = new double[count * count * stride];
    }

    public ChainSteps Steps { get; }

    /// <summary>With a row for each step.</summary>
    public double[][] Design { get; }

    public void Set(RegimeParameters regimes)
    {
        for (int start = 0; start < Steps.Count; start += BlockSteps)
        {
            LogOddsMap.WriteProbabilities(
                regimes, Design, start, Math.Min(BlockSteps, Steps.Count - start), entries.AsSpan(start), stride);
        }
    }

    /// <summary>Writes one step's matrix row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(int step, Span<double> matrix)
    {
        for (int entry = 0; entry < matrix.Length; entry++)
            matrix[entry] = entries[entry * stride + step];
    }

    /// <summary>The probability of one transition at every step.</summary>
    public double[] Column(int from, int to) => entries.AsSpan((from * count + to) * stride, Steps.Count).ToArray();

    public Transitions At(int step)
    {
        var matrix = new double[count * count];
        Read(step, matrix);
        return new Transitions(matrix, count);
    }

    /// <summary>
    /// Writes the probabilities of the states at a step from those at the step before. They are NaN at the start of a
    /// track whose matrix has no single stationary law.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(int step, ReadOnlySpan<double> before, Span<double> after)
    {
        if (Steps.IsStart[step])
        {
            after.Fill(double.NaN);
            At(step).Stationary.CopyTo(after);
            return;
        }
        for (int j = 0; j < after.Length; j++)
        {
            double sum = 0;
            for (int i = 0; i < after.Length; i++)
                sum += before[i] * entries[(i * count + j) * stride + step];
            after[j] = sum;
        }
    }

    /// <summary>Writes the backward variables at the step before from those at a step, times its densities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(int step, ReadOnlySpan<double> after, Span<double> before)
    {
        for (int i = 0; i < before.Length; i++)
        {
            double sum = 0;
            for (int j = 0; j < before.Length; j++)
                sum += entries[(i * count + j) * stride + step] * after[j];
            before[i] = Steps.IsStart[step] ? 1 : Math.Min(sum, ChainFilter.MaxBackward);
        }
    }

    /// <summary>Carries the probabilities of the states from one step to a later one, in place.</summary>
    public void Forward(int from, int to, Span<double> probabilities)
    {
        Span<double> before = stackalloc double[count];
        for (int step = from + 1; step <= to; step++)
        {
            probabilities.CopyTo(before);
            Forward(step, before, probabilities);
        }
    }

    /// <summary>The probabilities of a row's state given that of the row before.</summary>
    public SmallMatrix Into(int row)
    {
        var matrix = SmallMatrix.Identity(count);
        for (int i = 0; i < count; i++)
            Forward(row == 0 ? -1 : Steps.StepOf[row - 1], Steps.StepOf[row], matrix.Row(i));
        return matrix;
    }
}
