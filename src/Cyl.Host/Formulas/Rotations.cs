using Cyl.Numerics.Formulas.Graphs;

namespace Cyl.Host.Formulas;

/// <summary>
/// Rewrites a sine or cosine of data plus parameters, such as cos(θ − μ), so that no row needs one in each pass.
/// </summary>
internal static class Rotations
{
    /// <summary>The same node by the addition theorems; null if it is of another form.</summary>
    public static Node? Expanded(Graph graph, Node node)
    {
        // Where covariates turn the angle, each row needs its own sine, but one serves the cosine and the versine.
        if (node.Function == Function.Cos && node.Inputs.HasFlag(Inputs.Covariates))
            return graph.Subtract(graph.One, graph.Apply(Function.Versine, node.First));
        bool isCircular = node.Function == Function.Sin || node.Function == Function.Cos
            || node.Function == Function.Versine;
        if (!isCircular || !graph.IsColumn(node) || Split(graph, node.First) is not [Node data, Node shift]
            || shift == graph.Zero)
            return null;

        // The row is the unit vector at the data's angle, and the mode is the one at minus the shift.
        Node cos = graph.Apply(Function.Cos, data), sin = graph.Apply(Function.Sin, data);
        Node modeCos = graph.Apply(Function.Cos, shift), modeSin = graph.Negate(graph.Apply(Function.Sin, shift));
        if (node.Function == Function.Versine)
        {
            // Half the squared chord, in which nothing cancels.
            Node across = graph.Subtract(cos, modeCos), up = graph.Subtract(sin, modeSin);
            return graph.Multiply(
                graph.Constant(0.5), graph.Add(graph.Multiply(across, across), graph.Multiply(up, up)));
        }
        return graph.Apply(Function.WithinOne, node.Function == Function.Cos
            ? graph.Add(graph.Multiply(modeCos, cos), graph.Multiply(modeSin, sin))
            : graph.Subtract(graph.Multiply(modeCos, sin), graph.Multiply(modeSin, cos)));
    }

    // A part that is data alone, and one that is the same for every row; null if the node is not their sum.
    private static Node[]? Split(Graph graph, Node node)
    {
        if (!graph.IsColumn(node))
            return [graph.Zero, node];
        if (graph.IsData(node))
            return [node, graph.Zero];
        if (node.Operation == Operation.Add && Split(graph, node.First) is { } first
            && Split(graph, node.Second) is { } second)
            return [graph.Add(first[0], second[0]), graph.Add(first[1], second[1])];
        if (node.Operation == Operation.Multiply && node.First.Operation == Operation.Constant
            && Split(graph, node.Second) is { } parts)
            return [graph.Multiply(node.First, parts[0]), graph.Multiply(node.First, parts[1])];
        return null;
    }
}
