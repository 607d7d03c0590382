using Cyl.Numerics.Functions;

namespace Cyl.Numerics.Formulas.Graphs;

/// <summary>
/// Computes some nodes one number at a time, each into a slot: first all that the parameters settle, then what depends
/// on the row. Immutable, and safe to share between threads, each with slots of its own.
/// </summary>
internal sealed class Tape
{
    private readonly Dictionary<Node, Step> steps = [];
    private readonly Dictionary<Call, Step> calls = [];
    private readonly Step[] beforeRows, ofRow;
    private readonly double[] constants;

    public Tape(List<Node> outputs)
    {
        List<Step> order = [];
        foreach (Node output in outputs)
            Visit(output, order);
        int count = 0;
        foreach (Step step in order)
        {
            step.Slot = count;
            count += step.Width;
        }
        constants = new double[count];
        foreach (Step step in order)
            step.Resolve(this, constants);
        beforeRows = [.. order.FindAll(
            step => (step.Node.Inputs & Inputs.Row) == 0 && step.Node.Operation != Operation.Constant)];
        ofRow = [.. order.FindAll(step => (step.Node.Inputs & Inputs.Row) != 0)];
        Outputs = SlotsOf([.. outputs]);
    }

    /// <summary>The slot of each output.</summary>
    public int[] Outputs { get; }

    public int SlotOf(Node node) => node.Call is { } call ? calls[call].Slot + node.Index : steps[node].Slot;

    public double[] NewSlots() => [.. constants];

    /// <summary>New slots with all that the parameters settle.</summary>
    public double[] Prepare(ReadOnlySpan<double> parameters)
    {
        double[] slots = NewSlots();
        Prepare(parameters, slots);
        return slots;
    }

    /// <summary>The same in slots that <see cref="NewSlots"/> gave.</summary>
    public void Prepare(ReadOnlySpan<double> parameters, Span<double> slots) =>
        Run(beforeRows, parameters, 0, 0, slots);

    /// <summary>Fills the rest of prepared slots.</summary>
    public void RunRow(double angle, double value, Span<double> slots) => Run(ofRow, [], angle, value, slots);

    private static void Run(
        Step[] order, ReadOnlySpan<double> parameters, double angle, double value, Span<double> slots)
    {
        foreach (Step step in order)
        {
            double a = slots[step.First], b = slots[step.Second];
            slots[step.Slot] = step.Operation switch
            {
                Operation.Add => a + b,
                Operation.Multiply => a == 0 || b == 0 ? 0 : a * b,
                Operation.Apply => step.Function!(a),
                Operation.Parameter => parameters[step.Node.Index],
                Operation.Angle => angle,
                Operation.Value => value,
                Operation.LogAddExp => Special.LogAddExp(a, b),
                Operation.VonMisesCdf => VonMisesCdf.For(b).At(a, step.Node.Index),
                Operation.Choose => a > 0 ? b : slots[step.Operands[2]],
                _ => RunCall(step, slots),
            };
        }
    }

    private static double RunCall(Step step, Span<double> slots)
    {
        var arguments = new double[step.Operands.Length];
        for (int i = 0; i < arguments.Length; i++)
            arguments[i] = slots[step.Operands[i]];
        step.Node.Call!.Run(arguments, slots.Slice(step.Slot, step.Width));
        return slots[step.Slot];
    }

    private int[] SlotsOf(Node[] nodes)
    {
        var slots = new int[nodes.Length];
        for (int i = 0; i < slots.Length; i++)
            slots[i] = SlotOf(nodes[i]);
        return slots;
    }

    // All the results of a call share one step, which is as wide as the highest derivative needs.
    private void Visit(Node node, List<Step> order)
    {
        Step? step = node.Call is null ? steps.GetValueOrDefault(node) : calls.GetValueOrDefault(node.Call);
        if (step is null)
        {
            foreach (Node operand in node.Operands)
                Visit(operand, order);
            order.Add(step = new Step(node));
        }
        if (node.Call is { } call)
        {
            calls[call] = step;
            step.Width = Math.Max(step.Width, call.ResultsUpTo(node.Index));
        }
        else
        {
            steps[node] = step;
        }
    }

    private sealed class Step(Node node)
    {
        public readonly Node Node = node;
        public readonly Operation Operation = node.Operation;
        public readonly Func<double, double>? Function = node.Function?.Value;
        public int Slot, Width = 1, First, Second;
        public int[] Operands = [];

        public void Resolve(Tape tape, double[] constants)
        {
            Operands = tape.SlotsOf(Node.Operands);
            First = Operands.Length > 0 ? Operands[0] : 0;
            Second = Operands.Length > 1 ? Operands[1] : 0;
            constants[Slot] = Node.Constant;
        }
    }
}
