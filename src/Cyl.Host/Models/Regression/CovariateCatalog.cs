using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;

namespace Cyl.Host.Models.Regression;

/// <summary>
/// A catalog's models, and those with covariates on one set of rows. Each is built once. For one thread.
/// </summary>
/// <param name="catalog">Has the models without covariates.</param>
/// <param name="rows">Gives the designs. Without rows the models have their names, but no true designs.</param>
internal sealed class CovariateCatalog(ModelCatalog catalog, DesignFitter? rows)
{
    private readonly Dictionary<string, Model> built = [];

    public ModelCatalog Catalog => catalog;

    public DesignFitter? Rows => rows;

    /// <summary>A model with a formula, whose designs are those that a fit had.</summary>
    /// <exception cref="InputException">The formula does not suit the model.</exception>
    public static Model Build(Model plain, ModelFormula formula, DesignSummary saved) =>
        Build(plain, formula, _ => saved);

    /// <summary>As <see cref="ModelCatalog.FindAll"/>, for a name that may have a formula.</summary>
    /// <exception cref="InputException">
    /// There is no such model, or the formula does not suit it or the rows.
    /// </exception>
    public List<Model> FindAll(string name)
    {
        if (ModelFormula.InName(name) is not { } formula)
            return catalog.FindAll(name);
        List<Model> range = catalog.FindAll(ModelFormula.PlainName(name));

        // A range that starts at one component has no weights or transitions there.
        Model Member(Model plain)
        {
            var targets = new FormulaTargets(plain);
            FormulaClause[] clauses = Array.FindAll(
                formula.Clauses, clause => plain == range[^1] || targets.Suits(clause));
            return clauses.Length == 0 ? plain : With(plain, new ModelFormula(clauses));
        }
        return range.ConvertAll(Member);
    }

    /// <inheritdoc cref="FindAll"/>
    public Model Find(string name) =>
        ModelFormula.InName(name) is { } formula
            ? With(catalog.Find(ModelFormula.PlainName(name)), formula)
            : catalog.Find(name);

    /// <exception cref="InputException">The formula does not suit the model or the rows.</exception>
    public Model With(Model plain, ModelFormula formula)
    {
        string name = formula.NameOn(plain);
        if (built.TryGetValue(name, out Model? known))
            return known;
        Model model = Build(plain, formula, terms => rows?.Summarize(terms) ?? DesignFitter.Uncentred(formula.Parts));
        foreach (Design design in model.Designs!.All)
            rows?.RequireFullRank(design);
        return built[name] = model;
    }

    // The components share one design for each group. A coefficient that the formula does not ask for is held at 0.
    private static Model Build(Model plain, ModelFormula formula, Func<FormulaTerm[][], DesignSummary> summarize)
    {
        var targets = new FormulaTargets(plain);
        (FormulaClause Clause, FormulaTarget Target)[] clauses =
            Array.ConvertAll(formula.Clauses, clause => (clause, targets.Find(clause)));
        string[] groups = [.. clauses.Select(one => one.Target.Group).Distinct()];
        FormulaTerm[][] terms = Array.ConvertAll(groups, group =>
            FormulaTerm.InOrder(clauses.Where(one => one.Target.Group == group).SelectMany(one => one.Clause.Terms)));
        DesignSummary summary = summarize(terms);
        Design[] designs = Array.ConvertAll(terms, own => new Design(own, summary));

        ModelTerm TermOf(FormulaClause clause, FormulaTarget target, FormulaTerm term) => new(
            clause.Target, term.Text, targets.LinkOf(target, term),
            [
                .. from slot in target.Slots
                   from column in designs[Array.IndexOf(groups, target.Group)].Columns
                   where column.Term.IsSame(term)
                   select $"{slot}~{column.Name}",
            ]);
        ModelTerm[] asked = [.. clauses
            .SelectMany(one => one.Clause.Terms.Select(term => TermOf(one.Clause, one.Target, term)))
            .DistinctBy(term => $"{term.Target}~{term.Term}")];
        Model whole = Compose(formula.NameOn(plain), plain, [.. groups.Zip(designs)]);
        HashSet<string> wanted = [.. asked.SelectMany(term => term.Coefficients)];
        Constraint[] held = [.. whole.Parameters
            .Where(parameter => parameter.IsCoefficient && !wanted.Contains(parameter.Name))
            .Select(parameter => Constraint.Fix(parameter.Name, 0))];

        Dictionary<string, Design> slots = groups.Zip(designs)
            .SelectMany(pair => targets.SlotsOf(pair.First).Select(slot => KeyValuePair.Create(slot, pair.Second)))
            .ToDictionary();
        return whole.With(held).Specified(new ModelSpecification(plain, formula, summary, asked, slots));
    }

    private static Model Compose(string name, Model plain, List<(string Group, Design Design)> designs)
    {
        if (plain.Plugin is not RegimeModel regimes)
            return RegressionModel.Build(name, plain, designs);
        List<(string, Design)> inComponent = designs.FindAll(one => one.Group != FormulaTargets.Mixing);
        Model component = inComponent.Count == 0
            ? regimes.Component
            : RegressionModel.Build(regimes.Component.Name, regimes.Component, inComponent);
        Design? mixing = designs.Find(one => one.Group == FormulaTargets.Mixing).Design;
        return RegimeModel.Build(component, regimes.Layout.IsChain, regimes.Layout.Count, name, mixing, plain.Loaded);
    }
}
