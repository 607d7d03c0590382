using Cyl.Numerics.Formulas;
using Cyl.Numerics.Formulas.Graphs;

namespace Cyl.Numerics;

/// <summary>
/// A distribution whose density is its model's formula. Derive from it where the sampler needs preparing, or to offer
/// closed forms.
/// </summary>
public abstract class FormulaDistribution : ICylindricalDistribution
{
    private readonly Formula formula;
    private readonly double[] vector;

    // Everything that depends on the parameters alone, computed when a density is first wanted.
    private double[]? prepared;

    /// <summary>The member of the model at these parameters, which are in the order of their declaration.</summary>
    protected FormulaDistribution(IFormula model, ReadOnlySpan<double> parameters)
    {
        formula = Formula.Of(model);
        vector = parameters.ToArray();
        Parameters = new ByName<double>(formula.Names, vector);
    }

    /// <summary>The parameters.</summary>
    protected ByName<double> Parameters { get; }

    /// <inheritdoc />
    public double LogDensity(double angle, double value)
    {
        Tape tape = formula.Density;
        prepared ??= tape.Prepare(vector);
        Span<double> slots = stackalloc double[prepared.Length];
        prepared.CopyTo(slots);
        tape.RunRow(angle, value, slots);
        return slots[tape.Outputs[0]];
    }

    /// <inheritdoc />
    public abstract (double Angle, double Value) Sample(Random random);
}
