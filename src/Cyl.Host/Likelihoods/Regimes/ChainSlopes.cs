using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cyl.Host;

/// <summary>
/// Carries the derivatives of the forward pass along the rows, a block at a time (Lystig and Hughes 2002). At a row, state j has the
/// vector Aⱼ: the gradient of the chance of that state and of the rows so far, over the likelihood of those rows. So Σ Aⱼ is the
/// gradient of their log-likelihood. Derivatives are in the chain's moves, not yet in their shares.
/// </summary>
internal sealed class ChainSlopes
{
    /// <summary>The vectors of so many rows stay in the processor's cache, with a few states.</summary>
    public const int BlockRows = 128;

    private readonly ChainFilter filter;
    private readonly int count, width, firstMove;

    // The vectors of the row before the block, and then those of its rows.
    private readonly double[] vectors;
    private readonly double[] scores, logs = new double[BlockRows], crossed, spare;
    private int stretch;

    public ChainSlopes(ChainFilter filter, RegimeLayout layout)
    {
        this.filter = filter;
        count = layout.Count;
        width = layout.Width;
        firstMove = layout.FirstShare;
        Pitch = 2 * StateVectors.Padded((layout.Size + 1) / 2);
        vectors = new double[(BlockRows + 1) * count * Pitch];
        scores = new double[firstMove * BlockRows];
        crossed = new double[count * Pitch];
        spare = new double[count * Pitch];
    }

    /// <summary>Told of each leap as it is about to be taken, with the vectors and the chances of the states before it.</summary>
    public delegate void LeapWatcher(int leap, long later, int row, ReadOnlySpan<double> vectors, ReadOnlySpan<double> chances);

    /// <summary>The length of a vector, padded to pairs of the processor's, which the loops take at once to hide their latency.</summary>
    public int Pitch { get; }

    /// <summary>The first row of the block.</summary>
    public int Start { get; private set; }

    public int Rows { get; private set; }

    /// <summary>Goes back to before the first row, for the filter's latest run.</summary>
    public void Rewind()
    {
        Start = Rows = stretch = 0;
        vectors.AsSpan(0, count * Pitch).Clear();
    }

    /// <summary>The vectors of the states from the block's i-th row on. Those of −1 belong to the row before it.</summary>
    public Span<double> At(int i) => vectors.AsSpan((i + 1) * count * Pitch);

    /// <summary>A state's own scores in the block, parameter by parameter.</summary>
    public Span<double> Scores(int state) => scores.AsSpan(state * width * Rows, width * Rows);

    /// <summary>Writes the gradient of the log-likelihood of all rows up to the block's i-th.</summary>
    public void Gradient(int i, Span<double> gradient)
    {
        At(i)[..gradient.Length].CopyTo(gradient);
        for (int k = 1; k < count; k++)
            StateVectors.Combine(1, gradient, 1, At(i)[(k * Pitch)..], gradient);
    }

    /// <summary>Moves on to the next block. False after the last, which then stays.</summary>
    /// <param name="limit">The block ends before this row.</param>
    /// <param name="watcher">Null if only the gradient is wanted.</param>
    public bool Advance(int limit, LeapWatcher? watcher = null)
    {
        if (Start + Rows >= limit)
            return false;
        At(Rows - 1)[..(count * Pitch)].CopyTo(vectors);
        Start += Rows;
        Rows = Math.Min(BlockRows, limit - Start);
        At(0)[..(Rows * count * Pitch)].Clear();
        for (int k = 0; k < count; k++)
        {
            filter.Parts[k].Scores(Start, logs.AsSpan(0, Rows), Scores(k));
            for (int j = 0; j < width; j++)
                StateVectors.Silence(filter.Ratios.AsSpan(k * filter.Pitch + Start), Scores(k).Slice(j * Rows, Rows));
            SetOwnTerms(k);
        }

        RowOrder order = filter.Sample.Order;
        for (int row = Start; row < Start + Rows;)
        {
            if (row == order.EndOf(stretch))
                stretch++;
            if (row == order.Stretches[stretch].FirstRow)
                Cross(row++, watcher);
            int end = Math.Min(order.EndOf(stretch), Start + Rows);
            SetMoveTerms(row, end);
            Step(row, end);
            row = end;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetOwnTerms(int state)
    {
        ReadOnlySpan<double> chances = filter.Filtered.AsSpan(state * filter.Pitch + Start, Rows);
        int stride = count * Pitch;
        for (int j = 0; j < width; j++)
        {
            ReadOnlySpan<double> score = Scores(state).Slice(j * Rows, Rows);
            Span<double> target = At(0)[(state * (Pitch + width) + j)..];
            for (int i = 0; i < chances.Length; i++)
                target[i * stride] = chances[i] * score[i];
        }
    }

    // A move takes from the chance of staying what it gives to its target.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetMoveTerms(int first, int end)
    {
        int stride = count * Pitch, rows = end - first;
        for (int move = 0; move < filter.Chain.MoveCount && rows > 0; move++)
        {
            (int from, int to) = filter.Chain.Move(move);
            ReadOnlySpan<double> before = filter.Filtered.AsSpan(from * filter.Pitch + first - 1, rows);
            ReadOnlySpan<double> left = filter.Ratios.AsSpan(from * filter.Pitch + first, rows);
            ReadOnlySpan<double> entered = filter.Ratios.AsSpan(to * filter.Pitch + first, rows);
            Span<double> loser = At(first - Start)[(from * Pitch + firstMove + move)..];
            Span<double> gainer = At(first - Start)[(to * Pitch + firstMove + move)..];
            for (int i = 0; i < before.Length; i++)
            {
                loser[i * stride] = -before[i] * left[i];
                gainer[i * stride] = before[i] * entered[i];
            }
        }
    }

    // Aⱼ += ρⱼ Σ Γᵢⱼ Aᵢ, with the Aᵢ of the row before.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int first, int end)
    {
        int lanes = Pitch / Vector<double>.Count, states = count, pitch = filter.Pitch;
        double[] ratios = filter.Ratios;
        Span<Vector<double>> matrix = stackalloc Vector<double>[states * states];
        for (int entry = 0; entry < matrix.Length; entry++)
            matrix[entry] = new Vector<double>(filter.Chain.Matrix[entry % states * states + entry / states]);
        ref Vector<double> before =
            ref MemoryMarshal.GetReference(StateVectors.Of(At(first - Start - 1), (end - first + 1) * states * Pitch));
        for (int row = first; row < end; row++)
        {
            for (int j = 0; j < states; j++)
            {
                Vector<double> ratio = new(ratios[j * pitch + row]);
                ref Vector<double> column = ref matrix[j * states], target = ref Unsafe.Add(ref before, (states + j) * lanes);
                for (nint lane = 0; lane < lanes; lane += 2)
                {
                    ref Vector<double> source = ref Unsafe.Add(ref before, lane), result = ref Unsafe.Add(ref target, lane);
                    Vector<double> low = column * source, high = column * Unsafe.Add(ref source, 1);
                    for (nint i = 1; i < states; i++)
                    {
                        source = ref Unsafe.Add(ref source, lanes);
                        Vector<double> chance = Unsafe.Add(ref column, i);
                        low = Vector.MultiplyAddEstimate(chance, source, low);
                        high = Vector.MultiplyAddEstimate(chance, Unsafe.Add(ref source, 1), high);
                    }
                    result = Vector.MultiplyAddEstimate(ratio, low, result);
                    Unsafe.Add(ref result, 1) = Vector.MultiplyAddEstimate(ratio, high, Unsafe.Add(ref result, 1));
                }
            }
            before = ref Unsafe.Add(ref before, states * lanes);
        }
    }

    // The same over the leaps to the first row of a stretch.
    private void Cross(int row, LeapWatcher? watcher)
    {
        Span<double> chances = stackalloc double[count];
        filter.Before(row, chances);
        At(row - Start - 1)[..crossed.Length].CopyTo(crossed);
        for (long leaps = Leaps.Before(filter.Sample.Order, stretch); leaps != 0;)
        {
            int leap = Leaps.Next(ref leaps);
            watcher?.Invoke(leap, leaps, row, crossed, chances);
            Leap(filter.Leaps.Matrix(leap), filter.Leaps.Slopes(leap), chances);
            filter.Leaps.Forward(1L << leap, chances);
        }
        for (int j = 0; j < count; j++)
        {
            Span<double> target = At(row - Start).Slice(j * Pitch, Pitch);
            StateVectors.Combine(1, target, filter.Ratios[j * filter.Pitch + row], crossed.AsSpan(j * Pitch), target);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leap(double[] matrix, double[] slopes, ReadOnlySpan<double> chances)
    {
        Array.Clear(spare);
        for (int j = 0; j < count; j++)
        {
            Span<double> target = spare.AsSpan(j * Pitch, Pitch);
            for (int i = 0; i < count; i++)
            {
                StateVectors.Combine(1, target, matrix[i * count + j], crossed.AsSpan(i * Pitch), target);
                for (int move = 0; move < filter.Chain.MoveCount; move++)
                    target[firstMove + move] += chances[i] * slopes[(move * count + i) * count + j];
            }
        }
        spare.CopyTo(crossed, 0);
    }
}
