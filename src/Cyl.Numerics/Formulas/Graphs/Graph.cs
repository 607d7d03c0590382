namespace Cyl.Numerics.Formulas.Graphs;

/// <summary>
/// Builds the nodes of one formula, each once. It keeps what is the same for every row apart from what is not, and puts
/// products in one order, so that a formula and its derivatives share as much as they can. It never multiplies out a
/// sum, which could cancel.
/// </summary>
internal sealed class Graph
{
    // Beyond this, a whole power is taken through the logarithm like any other.
    private const int LargestWholePower = 16;

    private readonly Dictionary<Node, Node> nodes = new(new Node.SameStep());
    private readonly Parameter[] parameters;
    private readonly Inputs columns;
    private readonly int[] varying;

    /// <param name="parameters">The model's.</param>
    /// <param name="support">The model's.</param>
    /// <param name="columns">The inputs that differ from row to row.</param>
    /// <param name="varying">The parameters that do so too.</param>
    public Graph(Parameter[] parameters, Support support, Inputs columns, int[] varying)
    {
        (this.parameters, this.columns, this.varying) = (parameters, columns | Inputs.Covariates, varying);
        Zero = Constant(0);
        One = Constant(1);
        Angle = Keep(new Node(Operation.Angle) { Inputs = Inputs.Angle });
        Value = Keep(new Node(Operation.Value) { Inputs = Inputs.Value, IsPositive = support == Support.Positive });
    }

    public Node Zero { get; }

    public Node One { get; }

    public Node Angle { get; }

    public Node Value { get; }

    public int Count => nodes.Count;

    /// <summary>
    /// Whether some choice depends on both the row and the parameters, so that the likelihood may have kinks or jumps.
    /// </summary>
    public bool MayBeRough { get; private set; }

    /// <summary>Whether a node differs from row to row.</summary>
    public bool IsColumn(Node node) => (node.Inputs & columns) != 0;

    /// <summary>Whether a node is a column that no parameter changes.</summary>
    public bool IsData(Node node) => IsColumn(node) && (node.Inputs & ~columns) == 0;

    public Node Constant(double value) =>
        Keep(new Node(Operation.Constant) { Constant = value, IsPositive = value >= 0 });

    public Node Parameter(int index) => Keep(new Node(Operation.Parameter)
    {
        Index = index,
        Parameter = parameters[index],
        Inputs = Array.IndexOf(varying, index) < 0 ? Inputs.Parameters : Inputs.Parameters | Inputs.Covariates,
        IsPositive = parameters[index].Lower >= 0,
    });

    public Node Add(Node a, Node b)
    {
        if (a.Id > b.Id)
            (a, b) = (b, a);
        if (a == Zero)
            return b;
        if (a.Operation == Operation.Constant && b.Operation == Operation.Constant)
            return Constant(a.Constant + b.Constant);
        (Node aFactor, Node aColumn) = Factored(a);
        (Node bFactor, Node bColumn) = Factored(b);
        if (aColumn == bColumn && aColumn != One)
            return Multiply(Add(aFactor, bFactor), aColumn);
        return AsVersine(a, b) ?? AsVersine(b, a)
            ?? Keep(new Node(Operation.Add, a, b) { IsPositive = a.IsPositive && b.IsPositive });
    }

    public Node Subtract(Node a, Node b) => Add(a, Negate(b));

    public Node Negate(Node a) => Multiply(Constant(-1), a);

    public Node Multiply(Node a, Node b)
    {
        if (!IsColumn(a) && !IsColumn(b))
            return Product(a, b);
        (Node aFactor, Node aColumn) = Factored(a);
        (Node bFactor, Node bColumn) = Factored(b);
        List<Node> factors = [];
        AddFactors(aColumn, factors);
        AddFactors(bColumn, factors);
        factors.Sort(static (x, y) => x.Id - y.Id);
        Node column = One;
        foreach (Node factor in factors)
            column = Product(column, factor);
        return Product(Product(aFactor, bFactor), column);
    }

    /// <summary>A node as something that is the same for every row, times a column or one.</summary>
    public (Node Factor, Node Column) Factored(Node node)
    {
        if (!IsColumn(node))
            return (node, One);
        return node.Operation == Operation.Multiply && !IsColumn(node.First) ? (node.First, node.Second) : (One, node);
    }

    /// <summary>Lists the factors of a product of columns.</summary>
    public void AddFactors(Node column, List<Node> factors)
    {
        if (column.Operation == Operation.Multiply)
        {
            AddFactors(column.First, factors);
            AddFactors(column.Second, factors);
        }
        else if (column != One)
        {
            factors.Add(column);
        }
    }

    public Node Apply(Function function, Node x)
    {
        if (x.Operation == Operation.Constant)
            return Constant(function.Value(x.Constant));
        if (function == Function.Reciprocal && x.Operation == Operation.Multiply && Factored(x) is var (factor, column)
            && factor != One && column != One)
        {
            return Multiply(Apply(function, factor), Apply(function, column));
        }
        bool isPositive = function.IsPositive || (function.KeepsSign && x.IsPositive);
        return Keep(new Node(Operation.Apply, x) { Function = function, IsPositive = isPositive });
    }

    // Taken factor by factor, log βx needs no logarithm for each row, and x^α cannot overflow.
    public Node Log(Node x)
    {
        if (x.Operation == Operation.Multiply && (x.First.IsPositive || x.Second.IsPositive))
            return Add(Log(x.First), Log(x.Second));
        if (x.Function == Function.Exp)
            return x.First;
        if (x.Function == Function.Reciprocal)
            return Negate(Log(x.First));
        if (x.Function == Function.Sqrt)
            return Multiply(Constant(0.5), Log(x.First));
        return x.Function == Function.Cosh ? Apply(Function.LogCosh, x.First) : Apply(Function.Log, x);
    }

    public Node Power(Node x, Node exponent)
    {
        if (exponent.Is(0.5))
            return Apply(Function.Sqrt, x);
        bool isWhole = exponent.Operation == Operation.Constant && double.IsInteger(exponent.Constant);
        if (!isWhole || Math.Abs(exponent.Constant) > LargestWholePower)
            return Apply(Function.Exp, Multiply(exponent, Log(x)));
        Node factor = exponent.Constant < 0 ? Apply(Function.Reciprocal, x) : x, power = One;
        for (int i = 0; i < Math.Abs(exponent.Constant); i++)
            power = Multiply(power, factor);
        return power;
    }

    public Node LogAddExp(Node a, Node b) => Keep(new Node(Operation.LogAddExp, a, b));

    public Node VonMisesCdf(Node offset, Node kappa, int order) =>
        Keep(new Node(Operation.VonMisesCdf, offset, kappa) { Index = order });

    public Node Choose(Node margin, Node above, Node otherwise, bool joinsSmoothly)
    {
        if (above == otherwise)
            return above;
        if (margin.Operation == Operation.Constant)
            return margin.Constant > 0 ? above : otherwise;
        MayBeRough |= !joinsSmoothly && (margin.Inputs & Inputs.Row) != 0 && (margin.Inputs & Inputs.Parameters) != 0;
        return Keep(new Node(Operation.Choose, margin, above, otherwise)
        {
            IsPositive = above.IsPositive && otherwise.IsPositive,
        });
    }

    /// <param name="call">The function with its arguments.</param>
    /// <param name="result">Which of its results: the value, or a derivative.</param>
    public Node Computed(Call call, int result = 0) =>
        Keep(new Node(Operation.Computed, call.Arguments) { Call = call, Index = result });

    // c − c cos d, as papers write it, cancels for a concentrated angle.
    private Node? AsVersine(Node constant, Node other)
    {
        bool isScaled = other.Operation == Operation.Multiply && other.First.Operation == Operation.Constant;
        (double factor, Node cosine) = isScaled ? (other.First.Constant, other.Second) : (1, other);
        return cosine.Function == Function.Cos && constant.Is(-factor)
            ? Multiply(constant, Apply(Function.Versine, cosine.First))
            : null;
    }

    // Two operands in their order: a constant first, then whatever else is the same for every row, and otherwise by
    // age.
    private Node Product(Node a, Node b)
    {
        int Rank(Node node) => node.Operation == Operation.Constant ? 0 : IsColumn(node) ? 2 : 1;

        if (Rank(a) > Rank(b) || (Rank(a) == 1 && Rank(b) == 1 && a.Id > b.Id))
            (a, b) = (b, a);
        if (a == Zero || b == Zero)
            return Zero;
        if (a == One || b == One)
            return a == One ? b : a;
        if (a.Operation == Operation.Constant && b.Operation == Operation.Constant)
            return Constant(a.Constant * b.Constant);
        if (a.Operation == Operation.Constant && b.Operation == Operation.Multiply
            && b.First.Operation == Operation.Constant)
            return Product(Constant(a.Constant * b.First.Constant), b.Second);
        return Keep(new Node(Operation.Multiply, a, b) { IsPositive = a == b || (a.IsPositive && b.IsPositive) });
    }

    private Node Keep(Node node)
    {
        if (nodes.TryGetValue(node, out Node? known))
            return known;
        node.Id = nodes.Count;
        foreach (Node operand in node.Operands)
            node.Inputs |= operand.Inputs;
        return nodes[node] = node;
    }
}
