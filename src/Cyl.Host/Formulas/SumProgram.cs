using Cyl.Numerics.Formulas;
using Cyl.Numerics.Formulas.Graphs;

namespace Cyl.Host.Formulas;

/// <summary>
/// The sum over rows of a formula and of its derivatives. Each is written as a few sums of columns, with factors that
/// are the same for every row. The entries of a Hessian share most of those sums, as they do in a kernel derived by
/// hand.
/// </summary>
internal sealed class SumProgram
{
    private readonly int size;
    private readonly List<Part>[] parts;

    /// <param name="formula">The formula.</param>
    /// <param name="order">The highest derivative: 0, 1 or 2.</param>
    public SumProgram(Formula formula, int order)
    {
        size = formula.Parameters.Length;
        (Graph graph, Node logDensity) = formula.Build(Inputs.Row);
        var expansion = new Expansion(graph);
        parts = [.. Outputs(graph, logDensity, size, order).ConvertAll(expansion.Of)];

        var compiler = new BlockCompiler(graph);
        Dictionary<Node, Part> firstUses = [];
        List<Node> factors = [];
        foreach (List<Part> output in parts)
        {
            foreach (Part part in output)
            {
                if (firstUses.TryAdd(part.Column, part))
                    compiler.Sum(part.Column, part.Total = TotalCount++);
                part.Total = firstUses[part.Column].Total;
                factors.Add(part.Factor);
            }
        }
        Program = compiler.Finish(factors);
        foreach (List<Part> output in parts)
            output.ForEach(part => part.Slot = Program.Tape.SlotOf(part.Factor));
    }

    public BlockProgram Program { get; }

    /// <summary>The number of sums that the program forms.</summary>
    public int TotalCount { get; }

    /// <summary>The value, the gradient, and the Hessian's lower triangle row by row, up to an order.</summary>
    public static List<Node> Outputs(Graph graph, Node logDensity, int size, int order)
    {
        List<Node> outputs = [logDensity];
        var derivatives = new Derivatives[order > 0 ? size : 0];
        for (int i = 0; i < derivatives.Length; i++)
        {
            derivatives[i] = new Derivatives(graph, i);
            outputs.Add(derivatives[i].Of(logDensity));
        }
        for (int i = 0; i < size && order > 1; i++)
        {
            for (int j = 0; j <= i; j++)
                outputs.Add(derivatives[j].Of(outputs[1 + i]));
        }
        return outputs;
    }

    /// <summary>
    /// Returns the value from the program's totals, and adds the derivatives to those spans that are not empty.
    /// </summary>
    public double Assemble(double[] scalars, ReadOnlySpan<double> totals, Span<double> gradient, Span<double> hessian)
    {
        for (int i = 0; i < gradient.Length; i++)
            gradient[i] += Output(1 + i, scalars, totals);
        for (int i = 0, output = 1 + size; i < size && !hessian.IsEmpty; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double entry = Output(output++, scalars, totals);
                hessian[i * size + j] += entry;
                hessian[j * size + i] += i == j ? 0 : entry;
            }
        }
        return Output(0, scalars, totals);
    }

    private double Output(int output, double[] scalars, ReadOnlySpan<double> totals)
    {
        double sum = 0;
        foreach (Part part in parts[output])
        {
            double factor = scalars[part.Slot], total = totals[part.Total];
            sum += factor == 0 || total == 0 ? 0 : factor * total;
        }
        return sum;
    }

    /// <summary>A factor that is the same for every row, times the sum of a column.</summary>
    private sealed class Part(Node factor, Node column)
    {
        public readonly Node Column = column;
        public Node Factor = factor;
        public int Slot, Total;
    }

    /// <summary>Writes nodes as sums of parts.</summary>
    private sealed class Expansion(Graph graph)
    {
        private readonly int authorsNodes = graph.Count;
        private readonly Dictionary<Node, List<Part>> known = [];

        public List<Part> Of(Node node)
        {
            if (known.TryGetValue(node, out List<Part>? found))
                return found;
            List<Part> sum = [];
            (Node factor, Node column) = graph.Factored(node);
            if (column.Operation == Operation.Add && MayOpen(factor, column))
            {
                foreach (Node operand in column.Operands)
                    Of(operand).ForEach(part => Add(sum, graph.Multiply(factor, part.Factor), part.Column));
            }
            else if (node != graph.Zero)
            {
                sum.Add(new Part(factor, column));
            }
            return known[node] = sum;
        }

        // An author's bracket under a parameter stays whole: α(log β + log x) is small where each of its terms is
        // large.
        private bool MayOpen(Node factor, Node bracket) =>
            factor.Operation == Operation.Constant || bracket.Id >= authorsNodes;

        private void Add(List<Part> sum, Node factor, Node column)
        {
            if (sum.Find(part => part.Column == column) is { } same)
                same.Factor = graph.Add(same.Factor, factor);
            else
                sum.Add(new Part(factor, column));
        }
    }
}
