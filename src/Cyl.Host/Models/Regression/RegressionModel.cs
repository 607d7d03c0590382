using Cyl.Host.Formulas;
using Cyl.Numerics;

namespace Cyl.Host.Models.Regression;

/// <summary>
/// A single model with covariates, as the host builds it. Its parameters are those of its base and then the
/// coefficients. Its variables are those of its base, and then the log of the value's factor and the angle's turn, if
/// the formula has those targets. To all that gives no covariates it is a plugin at their means.
/// </summary>
internal abstract class RegressionModel : IConditionalModel, IStartingValues, ISearchLimits, IFitGuard, ICanonicalForm
{
    /// <summary>The targets that move the row and leave the parameters alone.</summary>
    public const string ValueTarget = "value", AngleTarget = "angle";

    private readonly IReadOnlyList<(string Target, Design Design)> targets;

    private RegressionModel(string name, Model plain, IReadOnlyList<(string Target, Design Design)> targets)
    {
        (Name, Base, this.targets) = (name, plain, targets);
        List<Parameter> variables = [.. plain.Parameters], parameters = [.. plain.Parameters];
        List<Predictor> predictors = [];
        foreach ((string target, Design design) in targets)
        {
            int own = plain.Restriction.IndexOf(target), place = own < 0 ? variables.Count : own;
            if (own < 0 && target == ValueTarget)
                (ScalePlace, variables) = (place, [.. variables, Parameter.Real("~value")]);
            else if (own < 0)
                (TurnPlace, variables) = (place, [.. variables, Parameter.Angle("~angle")]);

            Parameter moved = variables[place];
            var link = new Link(moved);
            predictors.Add(
                new Predictor(place, own, parameters.Count, design, link) { IsLogScaled = moved.IsLogScaled });
            ParameterUnit unit = link.Name == Link.Identity ? moved.Unit : ParameterUnit.None;
            parameters.AddRange(design.Columns.Select(
                (column, i) => Parameter.Coefficient($"{target}~{column.Name}", unit, design.DeviationOf(i))));
            if (link.Name == Link.Logit && moved.Phase is null)
                parameters[own] = moved.SearchedInLogit();
        }
        (Variables, Predictors) = ([.. variables], [.. predictors]);
        Parameters = [.. parameters.Select(parameter => WithSymmetry(parameter, parameters))];
        Designs = new DesignSet([.. targets.Select(target => target.Design)]);
        Formula = CompiledFormula.Of(plain.Plugin) is null
            ? null
            : new VaryingFormula(new VariableFormula(this), [.. predictors.Select(predictor => predictor.Variable)]);
    }

    public string Name { get; }

    /// <summary>The model without covariates, which may be a derived submodel.</summary>
    public Model Base { get; }

    public string Description => $"{Base.Name} with covariates";

    public Support Support => Base.Support;

    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>They are found among the models that are compared.</summary>
    public IReadOnlyList<Submodel> Submodels => [];

    public Parameter[] Variables { get; }

    public Predictor[] Predictors { get; }

    public DesignSet Designs { get; }

    /// <summary>The places of the value's and the angle's variables; −1 for one that it lacks.</summary>
    public int ScalePlace { get; } = -1;

    /// <inheritdoc cref="ScalePlace"/>
    public int TurnPlace { get; } = -1;

    /// <summary>The log-density in the variables; null if the plugin has no formula.</summary>
    public VaryingFormula? Formula { get; }

    /// <summary>
    /// For a base with a mass at zero: the model of the other rows, whose parameters keep their names.
    /// </summary>
    public Model WithoutZeroMass => field ??=
        Base.Restriction.IsWhole && targets is [(ZeroMassModel.Zero, _)]
            ? Base.WithoutZeroMass()
            : Build(Name, Base.WithoutZeroMass(), [.. targets.Where(one => one.Target != ZeroMassModel.Zero)]);

    private int BaseCount => Base.Parameters.Count;

    /// <param name="name">With its formula.</param>
    /// <param name="plain">The base.</param>
    /// <param name="targets">Each is a parameter of the base, or else the value or the angle.</param>
    public static Model Build(string name, Model plain, IReadOnlyList<(string Target, Design Design)> targets)
    {
        RegressionModel plugin = plain.SphereDimension is null
            ? new OnCircle(name, plain, targets)
            : new OnSphere(name, plain, targets);
        return new Model(plain.Loaded with { Model = plugin });
    }

    /// <summary>The base's distribution at some covariates, and how its rows are then moved.</summary>
    public (Distribution Law, RowMove Move) Given(ReadOnlySpan<double> parameters, DesignRow row)
    {
        var variables = new double[Variables.Length];
        parameters[..BaseCount].CopyTo(variables);
        foreach (Predictor predictor in Predictors)
        {
            double variable = predictor.At(parameters, row(predictor.Design));
            variables[predictor.Variable] = predictor.IsLogScaled ? Math.Exp(variable) : variable;
        }
        return (BaseAt(variables), MoveAt(variables));
    }

    /// <summary>The base at the values that these start with. Its angles may lie on any turn.</summary>
    public Distribution BaseAt(ReadOnlySpan<double> values)
    {
        double[] free = values[..BaseCount].ToArray();
        for (int i = 0; i < free.Length; i++)
            free[i] = Variables[i].Period is double period ? Circle.Wrap(free[i], period) : free[i];
        return Base.At(free);
    }

    public RowMove MoveAt(ReadOnlySpan<double> variables) =>
        new(ScalePlace < 0 ? 0 : variables[ScalePlace], TurnPlace < 0 ? 0 : variables[TurnPlace]);

    public IEnumerable<double[]> Starts(Observations data) =>
        from start in (Base.Plugin as IStartingValues)?.Starts(data) ?? []
        select (double[])[.. Base.Restriction.Reduce(start), .. new double[Parameters.Count - BaseCount]];

    public void Narrow(Observations data, Span<double> lower, Span<double> upper) =>
        Base.NarrowFree(data, lower[..BaseCount], upper[..BaseCount]);

    public string? Objection(ReadOnlySpan<double> parameters, Observations data) =>
        (Base.Plugin as IFitGuard)?.Objection(Base.Restriction.Expand(parameters[..BaseCount]), data);

    /// <summary>
    /// A parameter on a bound stays there whatever its coefficients, so they are reported as 0. The plugin's own form
    /// is not used, since it could exchange parameters that have different covariates.
    /// </summary>
    public void Canonicalize(Span<double> parameters)
    {
        foreach (Predictor predictor in Predictors.Where(one => one.Link.Name is Link.Log or Link.Logit))
        {
            Parameter moved = Variables[predictor.Variable];
            if (parameters[predictor.Base] == moved.Lower || parameters[predictor.Base] == moved.Upper)
                parameters.Slice(predictor.First, predictor.Design.Columns.Length).Clear();
        }
    }

    // With an amplitude's sign change those of the coefficients of what it negates, and the pulls on its phase.
    private Parameter WithSymmetry(Parameter amplitude, List<Parameter> parameters) => amplitude.Phase is null
        ? amplitude
        : amplitude.AlsoNegating(
            from predictor in Predictors
            let moved = Variables[predictor.Variable].Name
            from column in predictor.Design.Columns.Index()
            where column.Item.Term.IsToward ? moved == amplitude.Phase : amplitude.Negates.Contains(moved)
            select parameters[predictor.First + column.Index].Name);

    private sealed class OnCircle(string name, Model plain, IReadOnlyList<(string, Design)> targets)
        : RegressionModel(name, plain, targets), ICylindricalModel, IConditionalModel<ICylindricalDistribution>
    {
        public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => At(parameters, Design.AtMeans);

        public ICylindricalDistribution At(ReadOnlySpan<double> parameters, DesignRow row)
        {
            (Distribution law, RowMove move) = Given(parameters, row);
            return MovedLaw.Of(law.Cylindrical, move);
        }
    }

    private sealed class OnSphere(string name, Model plain, IReadOnlyList<(string, Design)> targets)
        : RegressionModel(name, plain, targets), ISphericalModel, IConditionalModel<ISphericalDistribution>
    {
        public int Dimension => Base.SphereDimension!.Value;

        /// <summary>A catalog of another dimension builds its own.</summary>
        public ISphericalModel? InDimension(int dimension) => dimension == Dimension ? this : null;

        public ISphericalDistribution At(ReadOnlySpan<double> parameters) => At(parameters, Design.AtMeans);

        public ISphericalDistribution At(ReadOnlySpan<double> parameters, DesignRow row)
        {
            (Distribution law, RowMove move) = Given(parameters, row);
            return new MovedSphereLaw(law.Spherical, move);
        }
    }
}
