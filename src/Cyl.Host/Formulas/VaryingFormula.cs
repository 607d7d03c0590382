using Cyl.Numerics;
using Cyl.Numerics.Formulas;
using Cyl.Numerics.Formulas.Graphs;

namespace Cyl.Host.Formulas;

/// <summary>
/// The programs of a formula some of whose parameters differ from row to row. Safe to share between threads.
/// </summary>
internal sealed class VaryingFormula
{
    private readonly Lazy<BlockProgram>[] programs;
    private readonly Lazy<bool> isSmooth;

    /// <param name="source">The formula.</param>
    /// <param name="varying">The places of those parameters.</param>
    public VaryingFormula(IFormula source, int[] varying)
    {
        Formula formula = Formula.Of(source);
        BlockProgram Compile(int order)
        {
            (Graph graph, Node logDensity) = formula.Build(Inputs.Row, varying);
            var compiler = new BlockCompiler(graph);
            List<Node> outputs = SumProgram.Outputs(graph, logDensity, formula.Parameters.Length, order);
            for (int i = 0; i < outputs.Count; i++)
                compiler.Store(outputs[i], i);
            return compiler.Finish();
        }
        programs = [new(() => Compile(0)), new(() => Compile(1)), new(() => Compile(2))];
        isSmooth = new(() => !formula.Build(Inputs.Row, varying).Graph.MayBeRough);
    }

    /// <inheritdoc cref="CompiledFormula.IsSmooth"/>
    public bool IsSmooth => isSmooth.Value;

    /// <summary>Writes each row's <see cref="SumProgram.Outputs"/> up to this order.</summary>
    public BlockProgram Program(int order) => programs[order].Value;
}
