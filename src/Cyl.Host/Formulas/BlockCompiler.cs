using Cyl.Numerics.Formulas.Graphs;

namespace Cyl.Host.Formulas;

/// <summary>
/// Turns the nodes of a graph into instructions for blocks of rows. Whatever is the same for every row is left to a
/// tape.
/// </summary>
/// <param name="graph">Holds the nodes.</param>
/// <param name="keepsColumns">
/// Whether a costly function of the data alone is loaded from a column that is computed once.
/// </param>
internal sealed class BlockCompiler(Graph graph, bool keepsColumns = true)
{
    private readonly Dictionary<Node, Instruction> emitted = [];
    private readonly List<Instruction> instructions = [];
    private readonly List<Node> columns = [];
    private readonly Dictionary<Call, Instruction> calls = [];

    /// <summary>Has each row's value of a node written to an output.</summary>
    public void Store(Node node, int output) =>
        instructions.Add(new(Kernel.Store) { Sources = [Emit(node)], Index = output });

    /// <summary>Has the weighted sum of a column, or of ones, added to a total.</summary>
    public void Sum(Node column, int total)
    {
        // The last multiplication of a product is done inside the sum.
        Instruction?[] factors = column.Operation == Operation.Multiply && !emitted.ContainsKey(column)
            ? [Emit(column.First), Emit(column.Second)]
            : [column == graph.One ? null : Emit(column)];
        instructions.Add(new(Kernel.Sum) { Sources = factors, Index = total });
    }

    /// <param name="scalars">Further nodes that the tape must compute.</param>
    public BlockProgram Finish(List<Node>? scalars = null)
    {
        List<Node> wanted = [graph.Zero, .. scalars ?? []];
        foreach (Instruction instruction in instructions)
            wanted.AddRange(instruction.Scalars);
        var tape = new Tape(wanted);
        foreach (Instruction instruction in instructions.FindAll(instruction => instruction.Scalars.Length > 0))
            (instruction.A, instruction.B) = (tape.SlotOf(instruction.Scalars[0]), tape.SlotOf(instruction.Scalars[1]));
        int registers = AllotRegisters();
        return new BlockProgram([.. instructions], registers, tape, [.. columns.ConvertAll(ColumnOf)]);
    }

    // A result never shares a register with its own sources, so a kernel may write before it has read everything.
    private int AllotRegisters()
    {
        foreach (Instruction instruction in instructions)
        {
            foreach (Instruction? source in instruction.Sources)
                source?.LastReader = instruction;
        }
        Stack<Instruction> spent = [];
        int count = BlockProgram.FixedRegisters;
        foreach (Instruction instruction in instructions)
        {
            int RegisterOf(int i) => i < instruction.Sources.Length && instruction.Sources[i] is { } source
                ? source.Result
                : BlockProgram.Ones;

            (instruction.X, instruction.Y, instruction.Z) = (RegisterOf(0), RegisterOf(1), RegisterOf(2));
            if (instruction.Kernel == Kernel.Call)
                (instruction.Result, count) = (count, count + instruction.Index);
            else if (instruction.LastReader is not null)
                instruction.Result = spent.Count > 0 ? spent.Pop().Result : count++;
            foreach (Instruction? source in instruction.Sources)
            {
                if (source?.LastReader != instruction)
                    continue;
                source.LastReader = null;
                spent.Push(source);
            }
        }
        return count;
    }

    private Instruction Emit(Node node)
    {
        if (emitted.TryGetValue(node, out Instruction? known))
            return known;
        if (Rotations.Expanded(graph, node) is { } expanded)
            return emitted[node] = Emit(expanded);
        Instruction instruction = Translate(node);
        instructions.Add(instruction);
        return emitted[node] = instruction;
    }

    private Instruction Translate(Node node)
    {
        if (!graph.IsColumn(node))
            return new(Kernel.Affine) { Scalars = [graph.Zero, node] };
        if (node.Operation == Operation.Parameter)
            return new(Kernel.Parameter) { Index = node.Index };
        if (node.Call is { } call)
            return ResultOf(call, node.Index);
        if (IsLoaded(node))
        {
            columns.Add(node);
            return new(Kernel.Load) { Index = columns.Count - 1 };
        }
        if (node.Operation == Operation.Add)
            return Addition(node.First, node.Second);
        if (node.Operation == Operation.Multiply && !graph.IsColumn(node.First))
            return new(Kernel.Affine) { Sources = [Emit(node.Second)], Scalars = [node.First, graph.Zero] };
        Kernel kernel = node.Operation switch
        {
            Operation.Multiply => Kernel.Multiply,
            Operation.Apply => Kernel.Apply,
            Operation.LogAddExp => Kernel.LogAddExp,
            Operation.VonMisesCdf => Kernel.VonMisesCdf,
            _ => Kernel.Choose,
        };
        return new(kernel)
        {
            Sources = Array.ConvertAll(node.Operands, Emit),
            Function = node.Function,
            Index = node.Index,
        };
    }

    // All the results of a call come from one instruction, which is as wide as the highest derivative needs.
    private Instruction ResultOf(Call call, int result)
    {
        if (!calls.TryGetValue(call, out Instruction? origin))
        {
            origin = new(Kernel.Call) { Sources = Array.ConvertAll(call.Arguments, Emit), Call = call };
            instructions.Add(calls[call] = origin);
        }
        origin.Index = Math.Max(origin.Index, call.ResultsUpTo(result));
        return new(Kernel.ResultOfCall) { Origin = origin, Index = result };
    }

    private Instruction Addition(Node a, Node b)
    {
        if (!graph.IsColumn(a))
            (a, b) = (b, a);
        (Node aFactor, Node aColumn) = graph.Factored(a);
        (Node bFactor, Node bColumn) = graph.Factored(b);
        return graph.IsColumn(b)
            ? new(Kernel.Combine) { Sources = [Emit(aColumn), Emit(bColumn)], Scalars = [aFactor, bFactor] }
            : new(Kernel.Affine) { Sources = [Emit(aColumn)], Scalars = [aFactor, b] };
    }

    // Plain arithmetic on the data is quicker to do again than to fetch from memory.
    private bool IsLoaded(Node node)
    {
        bool isCostly = node.Operation is not (Operation.Add or Operation.Multiply or Operation.Choose)
            && node.Function != Function.Reciprocal && node.Function != Function.Sqrt;
        return KindOf(node) != ColumnKind.Derived || (keepsColumns && isCostly && graph.IsData(node));
    }

    private ColumnKind KindOf(Node node)
    {
        if (node == graph.Angle || node == graph.Value)
            return node == graph.Angle ? ColumnKind.Angle : ColumnKind.Value;
        if (node.Function == Function.Log && node.First == graph.Value)
            return ColumnKind.LogValue;
        if ((node.Function == Function.Cos || node.Function == Function.Sin) && node.First == graph.Angle)
            return node.Function == Function.Cos ? ColumnKind.Cos : ColumnKind.Sin;
        return ColumnKind.Derived;
    }

    private FormulaColumn ColumnOf(Node node)
    {
        if (KindOf(node) != ColumnKind.Derived)
            return new FormulaColumn(KindOf(node), null);
        var compiler = new BlockCompiler(graph, keepsColumns: false);
        compiler.Store(node, 0);
        return new FormulaColumn(ColumnKind.Derived, compiler.Finish());
    }
}
