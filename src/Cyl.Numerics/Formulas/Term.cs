using Cyl.Numerics.Formulas.Graphs;

namespace Cyl.Numerics;

/// <summary>
/// A number in a formula. It holds no value, only how it was made, so that the host can differentiate it and run it
/// over many rows. Write <c>using static Cyl.Numerics.Term;</c> for its functions. Zero times anything is zero, as in 0
/// log 0. Immutable.
/// </summary>
public sealed partial class Term
{
    private readonly Func<Graph, Node[], Node> build;
    private readonly Term[] operands;

    private Term(Func<Graph, Node[], Node> build, params Term[] operands)
    {
        foreach (Term operand in operands)
            ArgumentNullException.ThrowIfNull(operand);
        (this.build, this.operands) = (build, operands);
    }

    internal static Term Angle { get; } = new((graph, _) => graph.Angle);

    internal static Term Value { get; } = new((graph, _) => graph.Value);

    /// <summary>A constant.</summary>
    public static implicit operator Term(double constant) => new((graph, _) => graph.Constant(constant));

    /// <summary>The sum.</summary>
    public static Term operator +(Term a, Term b) => new((graph, x) => graph.Add(x[0], x[1]), a, b);

    /// <summary>The difference.</summary>
    public static Term operator -(Term a, Term b) => new((graph, x) => graph.Subtract(x[0], x[1]), a, b);

    /// <summary>The negative.</summary>
    public static Term operator -(Term a) => -1 * a;

    /// <summary>The product.</summary>
    public static Term operator *(Term a, Term b) => new((graph, x) => graph.Multiply(x[0], x[1]), a, b);

    /// <summary>The quotient.</summary>
    public static Term operator /(Term a, Term b) => a * Apply(Function.Reciprocal, b);

    /// <summary>A condition for <see cref="Choose"/>.</summary>
    public static Condition operator <(Term a, Term b) => new(b - a, isNegated: false);

    /// <summary>A condition for <see cref="Choose"/>.</summary>
    public static Condition operator >(Term a, Term b) => b < a;

    /// <summary>A condition for <see cref="Choose"/>.</summary>
    public static Condition operator <=(Term a, Term b) => new(a - b, isNegated: true);

    /// <summary>A condition for <see cref="Choose"/>.</summary>
    public static Condition operator >=(Term a, Term b) => b <= a;

    /// <summary>One of two expressions. The other may be undefined there.</summary>
    /// <param name="condition">Such as <c>value &lt; median</c>.</param>
    /// <param name="whenTrue">The result where it holds.</param>
    /// <param name="otherwise">The result elsewhere.</param>
    /// <param name="joinsSmoothly">
    /// Promises that the two have the same value and derivative where they meet, as a function and its series do.
    /// Without that, a condition on both the row and the parameters may put a kink in the likelihood, and the search
    /// goes without derivatives.
    /// </param>
    public static Term Choose(Condition condition, Term whenTrue, Term otherwise, bool joinsSmoothly = false)
    {
        (Term above, Term below) = condition.IsNegated ? (otherwise, whenTrue) : (whenTrue, otherwise);
        return new((graph, x) => graph.Choose(x[0], x[1], x[2], joinsSmoothly), condition.Margin, above, below);
    }

    /// <summary>
    /// Ordinary C# of the parameters alone, such as a normalizing constant that needs a series or an integral.
    /// It runs once for each pass over the rows, and its derivatives are taken by differences.
    /// </summary>
    /// <param name="function">Smooth, and safe to call from many threads. It is given the arguments' values.</param>
    /// <param name="arguments">Parameters, or expressions of them.</param>
    public static Term Computed(Func<double[], double> function, params Term[] arguments) =>
        new((graph, x) => graph.Computed(new DifferencedCall(function, x)), [.. arguments]);

    /// <summary>Ordinary C# of the parameters alone that knows its own derivatives.</summary>
    /// <param name="function">Smooth, and safe to call from many threads.</param>
    /// <param name="arguments">Parameters, or expressions of them.</param>
    public static Term Computed(SmoothFunction function, params Term[] arguments) =>
        new((graph, x) => graph.Computed(new Call(function, x)), [.. arguments]);

    internal static Term Parameter(int index) => new((graph, _) => graph.Parameter(index));

    internal Node In(Graph graph, Dictionary<Term, Node> built)
    {
        if (built.TryGetValue(this, out Node? node))
            return node;
        var inputs = new Node[operands.Length];
        for (int i = 0; i < inputs.Length; i++)
            inputs[i] = operands[i].In(graph, built);
        return built[this] = build(graph, inputs);
    }

    private static Term Apply(Function function, Term x) => new((graph, nodes) => graph.Apply(function, nodes[0]), x);
}

/// <summary>
/// A comparison of two terms. It has no truth until a row is at hand, so it goes to <see cref="Term.Choose"/>, not to
/// an if.
/// </summary>
public sealed class Condition
{
    internal Condition(Term margin, bool isNegated) => (Margin, IsNegated) = (margin, isNegated);

    /// <summary>The condition is that this is above zero, or if negated that it is not.</summary>
    internal Term Margin { get; }

    internal bool IsNegated { get; }
}

/// <summary>
/// A function of a few numbers that returns its value, and fills in those derivatives that are wanted.
/// </summary>
/// <param name="arguments">Their values.</param>
/// <param name="gradient">One entry for each argument; empty when it is not wanted.</param>
/// <param name="hessian">
/// The second derivative in i and j at <c>i * arguments.Length + j</c>; empty when it is not wanted.
/// </param>
public delegate double SmoothFunction(double[] arguments, Span<double> gradient, Span<double> hessian);
