namespace Cyl.Numerics;

/// <summary>
/// Optional, on a cylindrical model: its log-density as an expression. From it the host derives exact first and second
/// derivatives, each row's score, and vector code. Most models implement <see cref="IFormulaModel"/>, and need nothing
/// else.
/// </summary>
public interface IFormula : IModel
{
    /// <summary>
    /// The log of the density per radian and per unit of the value. It is called once, on terms that only record what
    /// is done with them.
    /// </summary>
    /// <param name="angle">In radians, on any turn.</param>
    /// <param name="value">Inside the model's support.</param>
    /// <param name="p">The parameters, inside their bounds.</param>
    Term LogDensity(Term angle, Term value, ByName<Term> p);
}

/// <summary>A whole model from a formula and a sampler. Its ordinary density follows from the formula.</summary>
public interface IFormulaModel : IFormula, ICylindricalModel
{
    /// <inheritdoc />
    IReadOnlyList<Submodel> IModel.Submodels => [];

    /// <summary>
    /// One exact draw, using <paramref name="random"/> and no other source of randomness. The host wraps the angle.
    /// </summary>
    (double Angle, double Value) Sample(Random random, ByName<double> p);

    /// <inheritdoc />
    ICylindricalDistribution ICylindricalModel.At(ReadOnlySpan<double> parameters) =>
        new SampledByModel(this, parameters);

    private sealed class SampledByModel(IFormulaModel model, ReadOnlySpan<double> parameters)
        : FormulaDistribution(model, parameters)
    {
        public override (double Angle, double Value) Sample(Random random) => model.Sample(random, Parameters);
    }
}
