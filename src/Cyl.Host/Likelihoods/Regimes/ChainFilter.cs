using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cyl.Host;

/// <summary>
/// The forward and backward passes of a hidden Markov model, scaled at each row by its predicted density (Rabiner 1989). The chance of
/// a state given all rows is then <see cref="Filtered"/> times <see cref="Onward"/>.
/// </summary>
internal sealed class ChainFilter : StateFilter
{
    // The likelihood onward from a state that cannot be reached has no bound, and must not overflow.
    private const double LargestOnward = 1e150;

    private readonly double[] masses, onward, flows;
    private bool isSmoothed;

    public ChainFilter(Model component, int count, Sample sample) : base(component, count, sample)
    {
        Filtered = new double[Ratios.Length];
        onward = new double[Ratios.Length];
        masses = new double[Pitch];
        flows = new double[count * count];
    }

    public Transitions Chain { get; private set; } = null!;

    public Leaps Leaps { get; private set; } = null!;

    /// <summary>For each state, its chance at each row given the rows up to there.</summary>
    public double[] Filtered { get; }

    /// <summary>For each state, the likelihood of the later rows given that state at a row, over their predicted likelihood.</summary>
    public double[] Onward
    {
        get
        {
            Smooth();
            return onward;
        }
    }

    public override double Run(Regimes regimes)
    {
        Chain = regimes.Chain!;
        if (Chain.Stationary is null)
        {
            Array.Fill(Logs, double.NegativeInfinity);
            return double.NegativeInfinity;
        }
        Leaps = new Leaps(Chain);
        isSmoothed = false;
        Emit(regimes);
        Span<double> predicted = stackalloc double[Count];
        for (int stretch = 0; stretch < Sample.Order.Stretches.Length; stretch++)
        {
            int first = Sample.Order.Stretches[stretch].FirstRow;
            Before(first, predicted);
            Leaps.Forward(Leaps.Before(Sample.Order, stretch), predicted);
            Forward(first, Sample.Order.EndOf(stretch), predicted);
        }
        AddLogMasses();
        return StateVectors.Total(Terms);
    }

    /// <summary>The expected number of steps from each state to each, between neighbouring rows.</summary>
    public double[] Steps()
    {
        Smooth();
        var steps = new double[flows.Length];
        StateVectors.Weigh(Chain.Matrix, flows, steps);
        return steps;
    }

    /// <summary>Writes the filtered chances at the row before this one. Before the first, any will do.</summary>
    public void Before(int row, Span<double> chances)
    {
        for (int k = 0; k < Count; k++)
            chances[k] = row == 0 ? Chain.Stationary![k] : Filtered[k * Pitch + row - 1];
    }

    public override void Chances(int state, int start, Span<double> chances) =>
        StateVectors.Weigh(Filtered.AsSpan(state * Pitch + start), Onward.AsSpan(state * Pitch + start), chances);

    public override void Predict(int row, Span<double> chances)
    {
        int stretch = Leaps.StretchOf(Sample.Order, row);
        Before(row, chances);
        Leaps.Forward(Sample.Order.Stretches[stretch].FirstRow == row ? Leaps.Before(Sample.Order, stretch) : 1, chances);
    }

    public override int[] MostLikely() => Viterbi.Path(this);

    protected override void Relate(int start, int rows) =>
        StateVectors.Relate(Ratios.AsSpan(start), Pitch, Count, rows, Logs.AsSpan(start));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(int first, int end, Span<double> predicted)
    {
        double[] matrix = Chain.Matrix, ratios = Ratios, filtered = Filtered;
        int count = predicted.Length, pitch = Pitch;
        Span<double> joint = stackalloc double[count];
        for (int row = first; row < end; row++)
        {
            double mass = 0;
            for (int k = 0; k < joint.Length; k++)
                mass += joint[k] = predicted[k] * ratios[k * pitch + row];
            masses[row] = mass;

            // The division is slow, so the step to the next row does not wait for it.
            double inverse = mass > 0 ? 1 / mass : 0;
            for (int j = 0; j < joint.Length; j++)
            {
                double next = 0;
                for (int i = 0; i < joint.Length; i++)
                    next += joint[i] * matrix[i * count + j];
                predicted[j] = next * inverse;
                filtered[j * pitch + row] = joint[j] * inverse;
                ratios[j * pitch + row] *= inverse;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLogMasses()
    {
        Span<Vector<double>> logs = StateVectors.Of(Logs, Sample.Count), mass = StateVectors.Of(masses, Sample.Count);
        for (int i = 0; i < logs.Length; i++)
            logs[i] += Vector.Log(mass[i]);
    }

    private void Smooth()
    {
        if (isSmoothed)
            return;
        isSmoothed = true;
        Array.Clear(flows);
        Span<double> after = stackalloc double[Count];
        after.Fill(1);
        for (int stretch = Sample.Order.Stretches.Length - 1; stretch >= 0; stretch--)
        {
            int first = Sample.Order.Stretches[stretch].FirstRow;
            Backward(first, Sample.Order.EndOf(stretch), after);
            for (int k = 0; k < Count; k++)
                after[k] *= Ratios[k * Pitch + first];
            Leaps.Backward(Leaps.Before(Sample.Order, stretch), after);
        }
    }

    // Takes the onward likelihoods at the last row, and leaves those at the first.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(int first, int end, Span<double> after)
    {
        double[] matrix = Chain.Matrix, ratios = Ratios, filtered = Filtered, flow = flows;
        int count = after.Length, pitch = Pitch;
        Span<double> from = stackalloc double[count];
        for (int row = end - 1; ; row--)
        {
            for (int k = 0; k < from.Length; k++)
            {
                onward[k * pitch + row] = after[k];
                from[k] = after[k] * ratios[k * pitch + row];
            }
            if (row == first)
                return;
            for (int i = 0; i < from.Length; i++)
            {
                double sum = 0, chance = filtered[i * pitch + row - 1];
                for (int j = 0; j < from.Length; j++)
                {
                    sum += matrix[i * count + j] * from[j];
                    flow[i * count + j] += chance * from[j];
                }
                after[i] = sum > LargestOnward ? LargestOnward : sum;
            }
        }
    }
}
