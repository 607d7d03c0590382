using Cyl.Host.Fitting;
using Cyl.Host.Likelihoods;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Checks;

/// <summary>Checks of the capabilities that steer the search.</summary>
internal static class SearchChecks
{
    private const int Rows = 300;

    public static string? Starts(CheckContext trial)
    {
        if (trial.Model.Plugin is not IStartingValues offer)
            return null;
        Model model = trial.Model;
        foreach (double[] point in trial.Typical(4))
        {
            Observations rows = trial.Visit(point).Simulate(Rows, trial.Random);
            double[][] starts = [.. offer.Starts(rows)];
            if (starts.Select(start => TestPoints.Flaw(model, start)).FirstOrDefault(flaw => flaw is not null)
                is { } flaw)
                throw trial.Fault(
                    $"on rows drawn here, a start has {flaw}",
                    "a moment estimate that is not clamped, or another order than that of Parameters");
            if (!Array.Exists(starts, start => double.IsFinite(model.At(start).LogLikelihood(rows))))
                trial.Warn(trial.Fault(
                    $"on rows drawn here, no start has a finite likelihood",
                    "the starts ignore the data's scale; Cyl falls back on its own"));
            if (!offer.HasSingleMaximum)
                continue;
            double Best(int effort) => Optimizer.Maximize(
                Problem.Of(model, rows), [], new FitSettings(effort, null, trial.Cancellation)).LogLikelihood;
            if ((Best(1), Best(3)) is (double first, double wider) && wider > first + 0.01)
                throw trial.Fault(
                    $"on rows drawn here, the first start leads to {first:F3} and others to {wider:F3}",
                    "HasSingleMaximum is not true");
        }
        return offer.HasSingleMaximum
            ? "they lie inside the bounds, and lead to the only maximum found"
            : "they lie inside the bounds";
    }

    public static string? Limits(CheckContext trial)
    {
        if (trial.Model.Plugin is not ISearchLimits)
            return null;
        foreach (double[] point in trial.Typical(4))
        {
            (double[] lower, double[] upper) = Narrowed(trial.Model, trial.Visit(point).Simulate(Rows, trial.Random));
            foreach ((int i, Parameter parameter) in trial.Model.Parameters.Index())
            {
                if (!(parameter.Lower <= lower[i] && lower[i] <= point[i] && point[i] <= upper[i]
                    && upper[i] <= parameter.Upper))
                {
                    throw trial.Fault(
                        $"on rows drawn here, {parameter.Name} is limited to [{lower[i]:G6}, {upper[i]:G6}]",
                        $"Narrow must stay inside {ParameterRange.Of(parameter)}, and must not shut out the value that "
                            + "the rows came from");
                }
            }
        }
        return "they lie inside the bounds, and admit the true values";
    }

    public static string? Guard(CheckContext trial)
    {
        if (trial.Model.Plugin is not IFitGuard guard)
            return null;
        string?[] objections = Array.ConvertAll(
            trial.Typical(5), point => guard.Objection(point, trial.Visit(point).Simulate(2000, trial.Random)));
        return Array.TrueForAll(objections, objection => objection is not null)
            ? throw trial.Fault($"it refuses the true parameters of every sample: {objections[^1]}",
                "Objection must return null for a sound fit")
            : "it accepts the true parameters of a large sample";
    }

    public static string? Canonical(CheckContext trial)
    {
        if (trial.Model.Plugin is not ICanonicalForm form)
            return null;
        foreach (double[] point in TestPoints.Spread(trial, typical: 12))
        {
            Distribution distribution = trial.Visit(point);
            Observations rows = distribution.Simulate(24, trial.Random);
            double[] once = [.. point];
            form.Canonicalize(once);
            if (TestPoints.Flaw(trial.Model, once) is { } flaw)
                throw trial.Fault($"Canonicalize gives {flaw}", "it must stay inside the bounds");
            if (CheckContext.Disagreement(
                distribution.LogDensities(rows), trial.Model.At(once).LogDensities(rows), rows) is { } difference)
                throw trial.Fault(
                    $"Canonicalize changes the log-density: {difference}",
                    "a parameter that belongs with the others is not moved with them");
            double[] twice = [.. once];
            form.Canonicalize(twice);
            double Change(Parameter parameter, int i) =>
                parameter.Period is double period ? Circle.Wrap(twice[i] - once[i], period) : twice[i] - once[i];
            if (trial.Model.Parameters
                .Where((parameter, i) => !CheckContext.Agree(once[i], once[i] + Change(parameter, i), 1e-6)).Any())
                throw trial.Fault(
                    $"Canonicalize changes its own result again", "it must choose one form, not switch between them");
        }
        return "it keeps the density, and settles on one form";
    }

    /// <summary>The ranges that the search would cover on these rows.</summary>
    public static (double[] Lower, double[] Upper) Narrowed(Model model, Observations rows)
    {
        double[] lower = [.. model.Parameters.Select(parameter => parameter.Lower)];
        double[] upper = [.. model.Parameters.Select(parameter => parameter.Upper)];
        (model.Plugin as ISearchLimits)?.Narrow(rows, lower, upper);
        return (lower, upper);
    }
}
