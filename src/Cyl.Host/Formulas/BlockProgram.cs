using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cyl.Numerics.Formulas.Graphs;
using Cyl.Numerics.Functions;

namespace Cyl.Host.Formulas;

/// <summary>
/// Runs a formula over rows, one instruction at a time on a block that stays in the processor's cache. Nothing is
/// compiled at run time but the few loops of <see cref="Lanes"/>. Immutable, and safe to share between threads.
/// </summary>
internal sealed class BlockProgram(Instruction[] instructions, int registerCount, Tape tape, FormulaColumn[] columns)
{
    public const int Ones = 0, Weights = 1, FixedRegisters = 2;

    // Long enough to hide the cost of choosing a kernel, and short enough for some thirty registers to fit the first
    // cache.
    private const int BlockRows = 128;

    // One cache line more, since registers that lie a multiple of 4 KB apart would evict each other.
    private const int CacheLine = 8, Stride = BlockRows + CacheLine;

    [ThreadStatic]
    private static double[]? scratch;

    /// <summary>Computes the scalars, whose slots each run is given.</summary>
    public Tape Tape => tape;

    public FormulaColumn[] Columns => columns;

    /// <summary>
    /// Writes output 0 of the rows from <paramref name="start"/> on, and the further outputs one after another. If some
    /// parameters differ from row to row, <paramref name="varying"/> has a column of these rows for every parameter.
    /// </summary>
    public void Write(
        FormulaRows rows, double[] scalars, int start, Span<double> first, Span<double> further,
        ReadOnlySpan<double> varying = default) =>
        Run(rows, scalars, start, first.Length, [], first, further, varying);

    /// <summary>Adds the sums of so many rows to the totals. Without weights, each row counts once.</summary>
    public void AddSums(
        FormulaRows rows, double[] scalars, int start, int count, ReadOnlySpan<double> weights, Span<double> totals) =>
        Run(rows, scalars, start, count, weights, totals, [], []);

    // A vector that straddles two cache lines costs two loads.
    private Span<double> Registers()
    {
        int length = registerCount * Stride;
        if (scratch is null || scratch.Length < length + CacheLine)
            scratch = GC.AllocateUninitializedArray<double>(length + CacheLine, pinned: true);
        int misalignment = (int)(Marshal.UnsafeAddrOfPinnedArrayElement(scratch, 0) / sizeof(double) % CacheLine);
        return scratch.AsSpan(CacheLine - misalignment, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(
        FormulaRows rows, double[] scalars, int start, int count, ReadOnlySpan<double> weights, Span<double> first,
        Span<double> further, ReadOnlySpan<double> varying)
    {
        Span<double> registers = Registers();
        for (int done = 0; done < count; done += BlockRows)
        {
            var block = new Block(registers, Math.Min(BlockRows, count - done));
            block.Begin(weights.IsEmpty ? [] : weights.Slice(done, block.Rows));
            foreach (Instruction step in instructions)
            {
                if (step.Kernel == Kernel.Sum)
                    first[step.Index] += block.Sum(step.X, step.Y);
                else if (step.Kernel == Kernel.Load)
                    block.Load(rows[step.Index].Slice(start + done, block.Rows), step.Result);
                else if (step.Kernel == Kernel.Parameter)
                    block.Load(varying.Slice(step.Index * count + done, block.Rows), step.Result);
                else if (step.Kernel == Kernel.Store)
                    block.Numbers(step.X)[..block.Rows]
                        .CopyTo(step.Index == 0 ? first[done..] : further[((step.Index - 1) * count + done)..]);
                else
                    block.Compute(step, scalars[step.A], scalars[step.B]);
            }
        }
    }

    /// <summary>
    /// The registers for so many rows, padded to whole vectors with copies of the last row that have no weight.
    /// </summary>
    private readonly ref struct Block(Span<double> registers, int rows)
    {
        private readonly Span<double> registers = registers;
        private readonly int length = (rows + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

        public int Rows { get; } = rows;

        private Span<Vector<double>> this[int register]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => MemoryMarshal.Cast<double, Vector<double>>(Numbers(register));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Span<double> Numbers(int register) => registers.Slice(register * Stride, length);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Begin(ReadOnlySpan<double> weights)
        {
            Numbers(Ones).Fill(1);
            (weights.IsEmpty ? Numbers(Ones) : weights).CopyTo(Numbers(Weights));
            Numbers(Weights)[Rows..].Clear();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Load(ReadOnlySpan<double> column, int register)
        {
            Span<double> numbers = Numbers(register);
            column.CopyTo(numbers);
            for (int i = Rows; i < numbers.Length; i++)
                numbers[i] = column[^1];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Sum(int x, int y)
        {
            double sum = Lanes.Sum(this[x], this[y], this[Weights]);
            return double.IsNaN(sum) ? SumWithoutZeros(Numbers(x), Numbers(y), Numbers(Weights)) : sum;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Compute(Instruction step, double a, double b)
        {
            // A scalar of zero must give zero even for a column that is not finite.
            if (step.Kernel == Kernel.Affine)
                Lanes.Affine(a, this[a == 0 ? Ones : step.X], b, this[step.Result]);
            else if (step.Kernel == Kernel.Combine)
                Lanes.Combine(a, this[a == 0 ? Ones : step.X], b, this[b == 0 ? Ones : step.Y], this[step.Result]);
            else if (step.Kernel == Kernel.Multiply)
                Lanes.Multiply(this[step.X], this[step.Y], this[step.Result]);
            else if (step.Kernel == Kernel.Apply)
                Apply(step.Function!, this[step.X], this[step.Result]);
            else
                ComputeRare(step);
        }

        // Zero times infinity is rare, so it is only looked for once a sum has come out as NaN.
        private static double SumWithoutZeros(Span<double> x, Span<double> y, Span<double> weights)
        {
            double sum = 0;
            for (int i = 0; i < x.Length; i++)
                sum += x[i] == 0 || y[i] == 0 || weights[i] == 0 ? 0 : x[i] * y[i] * weights[i];
            return sum;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Apply(Function function, Span<Vector<double>> x, Span<Vector<double>> result)
        {
            if (function == Function.Exp)
                Lanes.Exp(x, result);
            else if (function == Function.WithinOne)
                Lanes.WithinOne(x, result);
            else if (function == Function.Reciprocal)
                Lanes.Reciprocal(x, result);
            else if (function == Function.Log)
                Lanes.Log(x, result);
            else if (function == Function.Log1P)
                Lanes.Log1P(x, result);
            else if (function == Function.ExpM1)
                Lanes.ExpM1(x, result);
            else if (function == Function.Sqrt)
                Lanes.Sqrt(x, result);
            else if (function == Function.Sin)
                Lanes.Sin(x, result);
            else if (function == Function.Cos)
                Lanes.Cos(x, result);
            else if (function == Function.Versine)
                Lanes.Versine(x, result);
            else
                OneByOne(function.Value, MemoryMarshal.Cast<Vector<double>, double>(x),
                    MemoryMarshal.Cast<Vector<double>, double>(result));
        }

        private static void OneByOne(Func<double, double> function, Span<double> x, Span<double> result)
        {
            for (int i = 0; i < result.Length; i++)
                result[i] = function(x[i]);
        }

        // Neighbouring rows often share their covariates, and then one call serves them all.
        private void RunCall(Instruction step)
        {
            double[] arguments = new double[step.Sources.Length], results = new double[step.Index];
            for (int row = 0; row < length; row++)
            {
                bool isSame = row > 0;
                for (int i = 0; i < arguments.Length; i++)
                {
                    double argument = Numbers(step.Sources[i]!.Result)[row];
                    isSame &= argument == arguments[i];
                    arguments[i] = argument;
                }
                if (!isSame)
                    step.Call!.Run([.. arguments], results);
                for (int i = 0; i < results.Length; i++)
                    Numbers(step.Result + i)[row] = results[i];
            }
        }

        private void ComputeRare(Instruction step)
        {
            if (step.Kernel == Kernel.Choose)
            {
                Lanes.Choose(this[step.X], this[step.Y], this[step.Z], this[step.Result]);
            }
            else if (step.Kernel == Kernel.Call)
            {
                RunCall(step);
            }
            else if (step.Kernel == Kernel.ResultOfCall)
            {
                Numbers(step.Origin!.Result + step.Index).CopyTo(Numbers(step.Result));
            }
            else if (step.Kernel == Kernel.LogAddExp)
            {
                Lanes.LogAddExp(this[step.X], this[step.Y], this[step.Result]);
            }
            else
            {
                Span<double> offsets = Numbers(step.X), kappas = Numbers(step.Y), result = Numbers(step.Result);
                for (int i = 0; i < result.Length; i++)
                    result[i] = VonMisesCdf.For(kappas[i]).At(offsets[i], step.Index);
            }
        }
    }
}
