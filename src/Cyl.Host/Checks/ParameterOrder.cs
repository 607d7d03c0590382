using Cyl.Host.Formulas;
using Cyl.Host.Utilities;

namespace Cyl.Host.Checks;

/// <summary>
/// Finds out whether a failed check comes from <c>At</c> reading its parameters in another order than they are declared
/// in. It hands them over with two swapped or one moved, and sees whether the quick checks then pass.
/// </summary>
internal static class ParameterOrder
{
    // The checks that a wrong order upsets first. Each takes only a moment, so they can be tried for every order.
    private static readonly string[] Symptoms = ["finite", "formula", "periodic", "amplitudes"];

    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(20);

    /// <summary>The likely cause, or null if no other order mends the model.</summary>
    public static string? Suspicion(
        Model model, string failedCheck, CheckOptions options, CancellationToken cancellation)
    {
        if (!Symptoms.Contains(failedCheck) || model.Plugin is not ICylindricalModel plugin)
            return null;
        try
        {
            bool Mends(int[] order, CancellationToken token) =>
                Passes(new Reordered(plugin, order), model, options.Seed, token);
            int[]? found = Watchdog.Run(
                token => NearOrders(model.Parameters.Count).FirstOrDefault(order => Mends(order, token)), Limit,
                cancellation);
            return found is null
                ? null
                : "the order of the parameters. At seems to read them as " +
                    $"{string.Join(", ", found.Select(i => model.Parameters[i].Name))}, " +
                    "but they arrive in the order of Parameters";
        }
        catch (TimeoutException)
        {
            return null;
        }
    }

    private static IEnumerable<int[]> NearOrders(int count)
    {
        for (int from = 0; from < count; from++)
        {
            for (int to = from + 1; to < count; to++)
            {
                int[] swapped = [.. Enumerable.Range(0, count)];
                (swapped[from], swapped[to]) = (to, from);
                yield return swapped;
            }
        }
        for (int from = 0; from < count; from++)
        {
            foreach (int to in Enumerable.Range(0, count).Where(to => Math.Abs(to - from) > 1))
            {
                List<int> moved = [.. Enumerable.Range(0, count).Where(i => i != from)];
                moved.Insert(to, from);
                yield return [.. moved];
            }
        }
    }

    private static bool Passes(Reordered candidate, Model original, long seed, CancellationToken cancellation)
    {
        var catalog = ModelCatalog.Of(candidate);
        CheckContext trial = new CheckContext(catalog.Models[0], catalog, seed, "order").Until(cancellation);
        try
        {
            if (CompiledFormula.Of(original.Plugin) is { } formula)
                FormulaCheck.RequireSameValues(trial, formula);
            DensityChecks.Periodic(trial);
            DensityChecks.Amplitudes(trial);
            FiniteCheck.Run(trial);
            return true;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return false;
        }
    }

    private sealed class Reordered(ICylindricalModel model, int[] order) : ICylindricalModel
    {
        public string Name => model.Name;

        public Support Support => model.Support;

        public IReadOnlyList<Parameter> Parameters => model.Parameters;

        public IReadOnlyList<Submodel> Submodels => [];

        public ICylindricalDistribution At(ReadOnlySpan<double> parameters)
        {
            double[] declared = parameters.ToArray();
            return model.At(Array.ConvertAll(order, i => declared[i]));
        }
    }
}
