using System.Runtime.CompilerServices;
using Cyl.Numerics;
using Cyl.Numerics.Formulas;
using Cyl.Numerics.Formulas.Graphs;

namespace Cyl.Host.Formulas;

/// <summary>
/// The programs of one model's formula, each made when it is first needed. Safe to share between threads.
/// </summary>
internal sealed class CompiledFormula
{
    private static readonly ConditionalWeakTable<IFormula, CompiledFormula> Known = [];

    private readonly Formula formula;
    private readonly Lazy<BlockProgram> values, scores, alongValue;
    private readonly Lazy<SumProgram>[] sums;
    private readonly Lazy<Graph> graph;

    private CompiledFormula(Formula formula)
    {
        this.formula = formula;
        graph = new(() => formula.Build(Inputs.Row).Graph);
        values = new(() => PerRow(Inputs.Row, withScores: false));
        scores = new(() => PerRow(Inputs.Row, withScores: true));
        alongValue = new(() => PerRow(Inputs.Value, withScores: false));
        sums =
        [
            new(() => new SumProgram(formula, 0)),
            new(() => new SumProgram(formula, 1)),
            new(() => new SumProgram(formula, 2)),
        ];
    }

    /// <summary>Whether the likelihood is sure to have no kinks or jumps.</summary>
    public bool IsSmooth => !graph.Value.MayBeRough;

    /// <summary>Each row's log-density.</summary>
    public BlockProgram Values => values.Value;

    /// <summary>Each row's log-density, and then its derivative in each parameter.</summary>
    public BlockProgram Scores => scores.Value;

    /// <summary>The log-density at many values and one angle, which its tape takes as the row.</summary>
    public BlockProgram AlongValue => alongValue.Value;

    /// <summary>Null for a model without a formula.</summary>
    public static CompiledFormula? Of(IModel model) => model is IFormula source and ICylindricalModel
        ? Known.GetValue(source, static source => new(Formula.Of(source)))
        : null;

    /// <summary>The weighted sum over rows, with its derivatives up to this order.</summary>
    public SumProgram Sums(int order) => sums[order].Value;

    private BlockProgram PerRow(Inputs columns, bool withScores)
    {
        (Graph own, Node logDensity) = formula.Build(columns);
        var compiler = new BlockCompiler(own);
        compiler.Store(logDensity, 0);
        for (int i = 0; withScores && i < formula.Parameters.Length; i++)
            compiler.Store(new Derivatives(own, i).Of(logDensity), 1 + i);
        return compiler.Finish();
    }
}
