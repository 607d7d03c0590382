namespace Cyl.Numerics.Formulas.Graphs;

/// <summary>
/// Differentiates nodes in one parameter: in its logarithm if its range is (0, ∞), as <see cref="ILikelihood"/> has it.
/// The derivatives are nodes of the same graph, so they can be differentiated once more.
/// </summary>
internal sealed class Derivatives(Graph graph, int parameter)
{
    private readonly Dictionary<Node, Node> known = [];

    public Node Of(Node node)
    {
        if ((node.Inputs & Inputs.Parameters) == 0)
            return graph.Zero;
        if (!known.TryGetValue(node, out Node? derivative))
            known[node] = derivative = Find(node);
        return derivative;
    }

    private Node Find(Node node) => node.Operation switch
    {
        Operation.Parameter when node.Index != parameter => graph.Zero,
        Operation.Parameter => node.Parameter!.IsLogScaled ? node : graph.One,
        Operation.Add => graph.Add(Of(node.First), Of(node.Second)),
        Operation.Multiply => OfProduct(node),
        Operation.Apply => OfFunction(node),
        Operation.LogAddExp => graph.Add(ByShare(node.First, node), ByShare(node.Second, node)),
        Operation.VonMisesCdf => OfVonMisesCdf(node),
        Operation.Choose => graph.Choose(node.First, Of(node.Second), Of(node.Operands[2]), joinsSmoothly: true),
        _ => OfCall(node),
    };

    // One operand's part in the chain rule. The outer derivative is built only if it is needed, since it may not exist.
    private Node Through(Node operand, Func<Node> outer) =>
        Of(operand) == graph.Zero ? graph.Zero : graph.Multiply(outer(), Of(operand));

    private Node ByShare(Node part, Node logSum) =>
        Through(part, () => graph.Apply(Function.Exp, graph.Subtract(part, logSum)));

    // A product of columns is differentiated factor by factor, so that the terms are plain products again, and can be
    // shared.
    private Node OfProduct(Node node)
    {
        List<Node> factors = [node.First, node.Second];
        if (graph.IsColumn(node.First))
        {
            factors.Clear();
            graph.AddFactors(node, factors);
        }
        Node sum = graph.Zero;
        for (int i = 0; i < factors.Count; i++)
        {
            Node term = Of(factors[i]);
            for (int other = 0; other < factors.Count && term != graph.Zero; other++)
                term = other == i ? term : graph.Multiply(term, factors[other]);
            sum = graph.Add(sum, term);
        }
        return sum;
    }

    private Node OfFunction(Node node)
    {
        // Where the operand is its own derivative, as a rate is in its logarithm, these stay finite at any scale.
        bool isOwnDerivative = Of(node.First) == node.First;
        if (isOwnDerivative && node.Function == Function.Log)
            return graph.One;
        if (isOwnDerivative && node.Function == Function.Reciprocal)
            return graph.Negate(node);
        return Through(node.First, () => node.Function!.Derivative(graph, node.First, node));
    }

    // The density is exp(−κ versine − log(2π e^−κ I₀)), and its logarithm's derivative in κ is the mean versine less
    // the versine.
    private Node OfVonMisesCdf(Node node)
    {
        (Node offset, Node kappa) = (node.First, node.Second);
        Node InOffset()
        {
            Node versine = graph.Apply(Function.Versine, offset);
            Node exponent = graph.Add(graph.Multiply(kappa, versine), graph.Apply(Function.LogBesselI0Scaled, kappa));
            Node density =
                graph.Multiply(graph.Constant(1 / Math.Tau), graph.Apply(Function.Exp, graph.Negate(exponent)));
            return node.Index == 0
                ? density
                : graph.Multiply(density, graph.Subtract(graph.Apply(Function.BesselGap, kappa), versine));
        }

        return graph.Add(
            Through(offset, InOffset), Through(kappa, () => graph.VonMisesCdf(offset, kappa, node.Index + 1)));
    }

    private Node OfCall(Node node)
    {
        Call call = node.Call!;
        Node sum = graph.Zero;
        for (int i = 0; i < call.Arguments.Length; i++)
            sum = graph.Add(
                sum, graph.Multiply(graph.Computed(call, call.DerivativeOf(node.Index, i)), Of(call.Arguments[i])));
        return sum;
    }
}
