using Cyl.Host.Utilities;

namespace Cyl.Host.Checks;

/// <summary>Each nesting that a model declares, in either direction, gives the smaller model's density.</summary>
internal static class NestingCheck
{
    public static string? Run(CheckContext trial)
    {
        Model model = trial.Model;
        List<string> confirmed = [];
        foreach (Nesting declared in model.Plugin.Submodels.Concat<Nesting>(model.Plugin.Supermodels))
        {
            Model? other = trial.Catalog.Lookup(declared.Name);
            (Model? smaller, Model? larger) = declared is Submodel ? (other, model) : (model, (Model?)other);
            if (!trial.Catalog.Nestings.Any(pair => pair.Smaller == smaller && pair.Larger == larger))
            {
                string cause = other is null
                    ? "no such model is loaded; see its spelling, or add --plugins"
                    : "it was ignored on loading";
                trial.Warn(new Finding($"the nesting with {declared.Name} was not checked", cause, null));
                continue;
            }
            Confirm(trial, new NestedPair(smaller!, larger!, declared));
            confirmed.Add(other!.Name);
        }
        return confirmed is [] ? null : $"the constraints hold for {Text.List(confirmed)}";
    }

    private static void Confirm(CheckContext trial, NestedPair pair)
    {
        (Model smaller, Model larger) = (pair.Smaller, pair.Larger);
        string claim =
            $"{smaller.Name} is not {larger.Name}{(pair.Hypothesis is "" ? "" : $" with {pair.Hypothesis}")}";
        if (smaller.Support != larger.Support)
            throw new Finding($"{claim}: their supports differ", "a false nesting", null);
        foreach (double[] point in trial.Typical(6, of: smaller))
        {
            Distribution below = trial.Visit(point, of: smaller);
            Observations rows = below.Simulate(24, trial.Random);
            double[] expected = below.LogDensities(rows), embedded = Embed(trial, pair, point);
            if (CheckContext.Disagreement(expected, larger.At(embedded).LogDensities(rows), rows) is { } difference)
            {
                throw trial.Fault($"{claim}: the log-densities are {difference}", "a constraint is missing or wrong, "
                    + "or a parameter means something else in the other model, which Embed can translate");
            }
            double[] other = trial.Typical(1, of: larger)[0];
            foreach (Constraint constraint in pair.Declaration.Constraints)
            {
                int i = larger.Restriction.IndexOf(constraint.Parameter);
                double promised = constraint.TiedTo is { } target
                    ? embedded[larger.Restriction.IndexOf(target)]
                    : constraint.Value;
                if (!constraint.DropsOut && !CheckContext.Agree(embedded[i], promised))
                    throw trial.Fault(
                        $"Embed sets {constraint.Parameter} to {embedded[i]:G6}, and the constraint to {promised:G6}",
                        "Embed and the constraints differ");
                double[] changed = [.. embedded];
                changed[i] = other[i];

                // The placeholder values of a derived model's dropped parameters may be what identifies its other
                // parameters, as with the bearing of a vector.
                if (constraint.DropsOut && smaller.DerivedFrom != larger.Name
                    && CheckContext.Disagreement(expected, larger.At(changed).LogDensities(rows), rows) is not null)
                    throw trial.Fault(
                        $"{constraint.Parameter} does not drop out in {smaller.Name}",
                        "it should be held with Constraint.Fix");
            }
        }
        if (smaller.DerivedFrom == larger.Name && RecoveryCheck.Redundant(trial, smaller) is { } idle)
            throw trial.Fault(
                $"{smaller.Name} counts {idle}, which adds nothing to its density",
                $"the constraints need Constraint.Drop(\"{idle}\")");
    }

    private static double[] Embed(CheckContext trial, NestedPair pair, double[] point)
    {
        const string Cause =
            "the two models name or bound their parameters differently; Embed on the nesting translates them";
        try
        {
            double[] embedded = pair.Embed(point);
            return TestPoints.Flaw(pair.Larger, embedded) is { } flaw
                ? throw trial.Fault($"{pair.Smaller.Name} within {pair.Larger.Name} needs {flaw}", Cause)
                : embedded;
        }
        catch (InvalidOperationException error)
        {
            throw trial.Fault($"{error.Message}", Cause);
        }
    }
}
