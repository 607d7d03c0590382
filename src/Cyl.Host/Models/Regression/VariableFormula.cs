using Cyl.Numerics;

namespace Cyl.Host.Models.Regression;

/// <summary>
/// A plugin's formula in the variables of a regression. Their derivatives then come as those of any formula do, and the
/// coefficients stay out of its graph.
/// </summary>
internal sealed class VariableFormula(RegressionModel model) : IFormula
{
    public string Name => model.Name;

    public Support Support => model.Support;

    /// <summary>A positive parameter with covariates is given as its logarithm.</summary>
    public IReadOnlyList<Parameter> Parameters => field ??=
        [.. model.Variables.Select((variable, i) => IsLogarithm(i) ? Parameter.Real(variable.Name) : variable)];

    public IReadOnlyList<Submodel> Submodels => [];

    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        Term Variable(int i) => IsLogarithm(i) ? Term.Exp(p[model.Variables[i].Name]) : p[model.Variables[i].Name];
        Restriction restriction = model.Base.Restriction;
        double[] held = restriction.Expand(new double[restriction.Free.Length]);
        Term[] all = [.. restriction.Sources.Select((source, j) => source < 0 ? held[j] : Variable(source))];

        var plugin = (IFormula)model.Base.Plugin;
        Term logScale = model.ScalePlace < 0 ? 0 : Variable(model.ScalePlace);
        Term turn = model.TurnPlace < 0 ? 0 : Variable(model.TurnPlace);
        var byName = new ByName<Term>([.. plugin.Parameters.Select(parameter => parameter.Name)], all);
        return plugin.LogDensity(angle - turn, value * Term.Exp(-logScale), byName) - logScale;
    }

    private bool IsLogarithm(int variable) =>
        Array.Exists(model.Predictors, predictor => predictor.Variable == variable && predictor.IsLogScaled);
}
