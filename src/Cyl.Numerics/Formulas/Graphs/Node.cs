namespace Cyl.Numerics.Formulas.Graphs;

/// <summary>What a node depends on.</summary>
[Flags]
internal enum Inputs
{
    None = 0,
    Parameters = 1,
    Angle = 2,
    Value = 4,
    Row = Angle | Value,

    /// <summary>Marks a parameter that differs from row to row.</summary>
    Covariates = 8,
}

internal enum Operation
{
    Constant,

    /// <summary>The parameter at <see cref="Node.Index"/>.</summary>
    Parameter,
    Angle,
    Value,
    Add,

    /// <summary>If only one operand differs from row to row, it is the second.</summary>
    Multiply,
    Apply,
    LogAddExp,

    /// <summary>The derivative in the concentration whose order is <see cref="Node.Index"/>.</summary>
    VonMisesCdf,

    /// <summary>The second operand where the first is above zero, and the third elsewhere.</summary>
    Choose,

    /// <summary>The result at <see cref="Node.Index"/> of a <see cref="Call"/>.</summary>
    Computed,
}

/// <summary>
/// One step of a formula. A <see cref="Graph"/> holds each distinct step once, so equal nodes are the same object.
/// </summary>
internal sealed class Node(Operation operation, params Node[] operands)
{
    public Operation Operation => operation;

    public Node[] Operands => operands;

    public double Constant { get; init; }

    public int Index { get; init; }

    public Function? Function { get; init; }

    public Call? Call { get; init; }

    /// <summary>The declaration, for a parameter.</summary>
    public Parameter? Parameter { get; init; }

    /// <summary>Its place in the graph, which is after those of its operands.</summary>
    public int Id { get; set; }

    public Inputs Inputs { get; set; }

    /// <summary>Whether it is known never to be negative.</summary>
    public bool IsPositive { get; set; }

    public Node First => operands[0];

    public Node Second => operands[1];

    public bool Is(double constant) => operation == Operation.Constant && Constant == constant;

    /// <summary>Equates nodes that do the same to the same operands.</summary>
    public sealed class SameStep : IEqualityComparer<Node>
    {
        public bool Equals(Node? x, Node? y)
        {
            if (x is null || y is null || x.Operation != y.Operation || x.Index != y.Index
                || !x.Constant.Equals(y.Constant) || x.Function != y.Function || x.Call != y.Call)
            {
                return false;
            }
            for (int i = 0; i < x.Operands.Length; i++)
            {
                if (x.Operands[i] != y.Operands[i])
                    return false;
            }
            return true;
        }

        public int GetHashCode(Node node)
        {
            int hash = node.Constant.GetHashCode() + 31 * node.Index + (int)node.Operation;
            foreach (Node operand in node.Operands)
                hash = unchecked(hash * 1_000_003 + operand.Id);
            return hash;
        }
    }
}
