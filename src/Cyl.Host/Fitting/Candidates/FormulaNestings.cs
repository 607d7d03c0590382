using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;

namespace Cyl.Host.Fitting.Candidates;

/// <summary>
/// Finds which of the compared models lie within a model with covariates. One does if its model without covariates
/// does, and the larger one's design spans its own on each target.
/// </summary>
/// <param name="catalog">Has the nestings of the models without covariates.</param>
/// <param name="rows">Tells whether one design spans another; without it, only columns of the same name do.</param>
internal sealed class FormulaNestings(ModelCatalog catalog, DesignFitter? rows)
{
    private readonly Dictionary<Model, Dictionary<Model, NestedPair[]>> plainBelow = [];

    /// <summary>
    /// Every nesting between the formulas of one model. Between different models, only those with no compared one
    /// in between.
    /// </summary>
    public List<NestedPair> Among(IReadOnlyList<Model> models)
    {
        List<NestedPair> pairs =
        [
            .. from larger in models
               where larger.Specification is not null
               from smaller in models
               where smaller != larger
               let pair = Between(smaller, larger)
               where pair is not null
               select pair,
        ];
        ILookup<Model, Model> below = pairs.ToLookup(pair => pair.Larger, pair => pair.Smaller);
        bool LiesBelow(Model smaller, Model model) => below[model].Contains(smaller)
            || (model.Specification is null && PlainBelow(model).ContainsKey(smaller));
        return pairs.FindAll(pair => PlainOf(pair.Smaller) == PlainOf(pair.Larger)
            || !below[pair.Larger].Any(model => model != pair.Smaller && LiesBelow(pair.Smaller, model)));
    }

    private static Model PlainOf(Model model) => model.Specification?.Plain ?? model;

    private static IEnumerable<string> Coefficients(Model model) =>
        model.Parameters.Where(parameter => parameter.IsCoefficient).Select(parameter => parameter.Name);

    // A constraint on a parameter with covariates would have to hold at every row.
    private static bool KeepsTargets(NestedPair step, ModelSpecification smaller) =>
        (step.Declaration.Embed is null || step.Smaller.DerivedFrom is not null || step.IsInEachComponent)
        && !step.Declaration.Constraints.Any(constraint =>
            smaller.Slots.ContainsKey(constraint.Parameter) || smaller.Slots.ContainsKey(constraint.TiedTo ?? ""));

    private static TestReference ReferenceOf(NestedPair[] steps) =>
        steps.Select(step => step.Declaration.Reference).Where(law => law != TestReference.ChiSquare).ToArray() switch
        {
            [] => TestReference.ChiSquare,
            [var only] => only,
            _ => TestReference.BootstrapOnly,
        };

    private NestedPair? Between(Model smaller, Model larger)
    {
        ModelSpecification above = larger.Specification!;
        if (smaller.Parameters.Count >= larger.Parameters.Count
            || !PlainBelow(above.Plain).TryGetValue(PlainOf(smaller), out NestedPair[]? steps))
        {
            return null;
        }
        if (smaller.Specification is { } below && !Array.TrueForAll(steps, step => KeepsTargets(step, below)))
        {
            // With the same formula on every component, one component more is a nesting as it is without covariates.
            bool hasOneLess = steps is [{ IsInEachComponent: false, Larger.Component: not null }]
                && below.Formula.Text == above.Formula.Text && smaller.Restriction.IsWhole && larger.Restriction.IsWhole
                && !above.Formula.Clauses.Any(clause => above.Slots.ContainsKey(clause.Target));
            return hasOneLess ? RegimeCatalog.Nesting(smaller, larger) : null;
        }
        if (CoefficientMap(smaller, larger) is not { } map)
            return null;

        double[] Embed(double[] parameters)
        {
            double[] plain = PlainOf(smaller).ByNameFrom(smaller, parameters);
            double[] embedded =
                larger.ByNameFrom(above.Plain, steps.Aggregate(plain, (vector, step) => step.Embed(vector)));
            foreach ((int from, int to, double factor) in map)
                embedded[to] += factor * parameters[from];
            return embedded;
        }
        string[] zeros =
            [.. Coefficients(larger).Where(name => !map.Exists(entry => entry.To == larger.Restriction.IndexOf(name)))];
        IEnumerable<string> words =
            steps.Reverse().Select(step => step.Hypothesis).Concat(Reductions(smaller, above, zeros));
        var declaration = new Submodel(smaller.Name,
            [
                .. steps.SelectMany(step => step.Declaration.Constraints),
                .. zeros.Select(name => Constraint.Fix(name, 0)),
            ])
        {
            IsPlugin = true,
            Reference = ReferenceOf(steps),
            Embed = Embed,
        };
        return new NestedPair(smaller, larger, declaration) { Wording = string.Join(", ", words) };
    }

    private static IEnumerable<string> Reductions(Model smaller, ModelSpecification larger, string[] zeros) =>
        from term in larger.Terms
        where smaller.Specification?.Terms.Any(own => own.Coefficients.SequenceEqual(term.Coefficients)) != true
        select $"{term.Target}~{term.Term} {(term.Coefficients.All(zeros.Contains) ? "= 0" : "reduced")}";

    // How each of the smaller model's coefficients adds to those of the larger; null if some column is not spanned.
    private List<(int From, int To, double Factor)>? CoefficientMap(Model smaller, Model larger)
    {
        List<(int, int, double)> map = [];
        foreach ((string slot, Design design) in smaller.Specification?.Slots ?? [])
        {
            foreach ((int c, DesignColumn column) in design.Columns.Index())
            {
                int from = smaller.Restriction.IndexOf($"{slot}~{column.Name}");
                if (from < 0)
                    continue;
                if (Spanning(design, c, slot, larger) is not { } parts)
                    return null;
                map.AddRange(parts.Select(part => (from, part.To, part.Factor)));
            }
        }
        return map;
    }

    private IEnumerable<(int To, double Factor)>? Spanning(Design design, int column, string slot, Model larger)
    {
        int PlaceOf(DesignColumn one) => larger.Restriction.IndexOf($"{slot}~{one.Name}");
        if (PlaceOf(design.Columns[column]) is >= 0 and int same)
            return [(same, 1)];
        if (rows is null || column >= design.LinearCount
            || !larger.Specification!.Slots.TryGetValue(slot, out Design? wider))
            return null;
        int[] free = [.. Enumerable.Range(0, wider.LinearCount).Where(c => PlaceOf(wider.Columns[c]) >= 0)];
        return rows.Solve(rows.MatrixOf(design)[column], Array.ConvertAll(free, c => rows.MatrixOf(wider)[c]))
            ?.Zip(free, (factor, c) => (PlaceOf(wider.Columns[c]), factor));
    }

    // The model itself and every model below it, each with its shortest path from the bottom up.
    private Dictionary<Model, NestedPair[]> PlainBelow(Model plain)
    {
        if (plainBelow.TryGetValue(plain, out Dictionary<Model, NestedPair[]>? known))
            return known;
        Dictionary<Model, NestedPair[]> paths = plainBelow[plain] = new() { [plain] = [] };
        Queue<Model> waiting = new([plain]);
        while (waiting.TryDequeue(out Model? model))
        {
            foreach (NestedPair pair in catalog.NestingsBelow(model).Concat(catalog.NestingsInComponents(model)))
            {
                if (paths.TryAdd(pair.Smaller, [pair, .. paths[model]]))
                    waiting.Enqueue(pair.Smaller);
            }
        }
        return paths;
    }
}
