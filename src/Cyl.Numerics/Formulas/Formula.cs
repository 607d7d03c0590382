using System.Runtime.CompilerServices;
using Cyl.Numerics.Formulas.Graphs;

namespace Cyl.Numerics.Formulas;

/// <summary>A model's formula, recorded once. Safe to share between threads.</summary>
internal sealed class Formula
{
    private static readonly ConditionalWeakTable<IFormula, Formula> Known = [];

    private readonly Lazy<Term> recorded;
    private readonly Lazy<Tape> density;

    private Formula(IFormula model)
    {
        Parameters = [.. model.Parameters];
        Names = Array.ConvertAll(Parameters, parameter => parameter.Name);
        Support = model.Support;
        recorded = new(() => Record(model));
        density = new(() => new Tape([Build(Inputs.Row).LogDensity]));
    }

    public Parameter[] Parameters { get; }

    public string[] Names { get; }

    public Support Support { get; }

    /// <summary>The log-density of one point, as its only output.</summary>
    public Tape Density => density.Value;

    public static Formula Of(IFormula model) => Known.GetValue(model, static model => new Formula(model));

    /// <summary>
    /// The formula in a graph of its own. Were one graph shared, the order of its operands would depend on what was
    /// built first.
    /// </summary>
    /// <param name="columns">The inputs that differ from row to row.</param>
    /// <param name="varying">The parameters that do so too; null for none.</param>
    public (Graph Graph, Node LogDensity) Build(Inputs columns, int[]? varying = null)
    {
        var graph = new Graph(Parameters, Support, columns, varying ?? []);
        return (graph, recorded.Value.In(graph, []));
    }

    private Term Record(IFormula model)
    {
        var terms = new Term[Names.Length];
        for (int i = 0; i < terms.Length; i++)
            terms[i] = Term.Parameter(i);
        return model.LogDensity(Term.Angle, Term.Value, new ByName<Term>(Names, terms))
            ?? throw new InvalidOperationException("The formula returned null.");
    }
}
