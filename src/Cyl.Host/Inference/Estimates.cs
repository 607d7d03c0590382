using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>Standard errors from the observed information, and 95% intervals.</summary>
internal static class Estimates
{
    /// <summary>Adds the estimates and their covariance to a ranked model's row. Doubts are added to <paramref name="notes"/>.</summary>
    /// <param name="row">The row.</param>
    /// <param name="declared">The model before any parameter was held.</param>
    /// <param name="fit">Its fit.</param>
    /// <param name="problem">What was fitted.</param>
    /// <param name="profileAll">Whether every parameter gets a profile interval.</param>
    /// <param name="settings">The search's settings.</param>
    /// <param name="notes">Receives the doubts.</param>
    public static ModelResult AddTo(
        ModelResult row, Model declared, Fit fit, Problem problem, bool profileAll, FitSettings settings, List<Note> notes)
    {
        int size = fit.Parameters.Length;
        ParameterResult[] results = [.. fit.Model.Parameters.Select((parameter, i) => Bare(parameter, fit.Parameters[i]))];
        double?[,]? covariance = null;
        try
        {
            if (fit.Status == FitStatus.Converged || profileAll)
            {
                (results, covariance) = settings.Guarded(fit.Model, cancellation =>
                    Measure(fit, problem, [.. results], profileAll, settings with { Cancellation = cancellation }, notes));
            }
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            notes.Add(NoteCode.NoStandardErrors, row.Name, $"{row.Name} has no standard errors or intervals: {PluginFailure.Describe(error)}.");
        }

        double[] values = declared.Restriction.Reduce(fit.Model.Restriction.Expand(fit.Parameters));
        int[] places = [.. declared.Parameters.Select(parameter => fit.Model.Restriction.IndexOf(parameter.Name))];
        var parameters = new Dictionary<string, ParameterResult>(size);
        for (int j = 0; j < places.Length; j++)
        {
            Parameter parameter = declared.Parameters[j];
            parameters[parameter.Name] = places[j] >= 0
                ? results[places[j]]
                : Bare(parameter, values[j]) with { Fixed = true, AtBound = false };
        }
        return row with
        {
            Parameters = parameters,
            Covariance = covariance is null
                ? null
                : Array.ConvertAll(places, i => Array.ConvertAll(places, j => i < 0 || j < 0 ? null : covariance[i, j])),
        };
    }

    private static ParameterResult Bare(Parameter parameter, double value) => new()
    {
        Estimate = parameter.Period is double period ? Circle.Wrap(value, period) : value,
        Period = parameter.Period,
        AtBound = parameter.IsEdge(value),
    };

    private static (ParameterResult[], double?[,]?) Measure(
        Fit fit, Problem problem, ParameterResult[] results, bool profileAll, FitSettings settings, List<Note> notes)
    {
        var space = new SearchSpace(problem);
        ILikelihood likelihood = problem.Likelihood();
        var objective = new Objective(space, likelihood, problem.Size, settings.Cancellation, mayProfile: false);
        int size = space.Size;
        double[] z = space.ToSearch(fit.Parameters), hessian = new double[size * size];
        int[] inner = [.. Enumerable.Range(0, size).Where(i => !results[i].AtBound)];

        // The doubt is the relative error of the Hessian: beyond it, an inverse would be noise.
        bool isSmooth = fit is { Status: FitStatus.Converged, IsRough: false }
            && objective.Derivatives(z, objective.Value(z), new double[size], hessian)
            && (objective.DerivativeOrder == 2 || !DirectSearch.HasKink(objective, z, hessian));
        double[]? inverse = isSmooth
            ? new Curvature(hessian, size, inner).Inverse(doubt: objective.DerivativeOrder == 2 ? 1e-13 : 1e-6)
            : null;
        if (inverse is null && fit.Status == FitStatus.Converged)
        {
            NoteCode code = isSmooth ? NoteCode.NotIdentified : NoteCode.NotSmooth;
            notes.Add(code, fit.Model.Name, $"{fit.Model.Name} has no standard errors: " + (isSmooth
                ? "these data do not tell its parameters apart, so its estimates are one choice of many."
                    + (profileAll ? "" : " --profile gives intervals.")
                : "its likelihood is not smooth at the top. Its criteria, intervals and chi-square tests are rough; "
                    + "prefer --cv and --bootstrap."));
        }

        double?[,]? covariance = inverse is null ? null : new double?[size, size];
        var profile = new ProfileInterval(fit, space, likelihood, problem, settings);
        for (int i = 0; i < size; i++)
        {
            Coordinate coordinate = space.Coordinates[i];
            double? error = inverse is null || results[i].AtBound ? null : Math.Sqrt(inverse[i * size + i]);
            double slope = coordinate.Derivatives(z[i]).Slope;
            foreach (int j in error is null ? [] : inner)
                covariance![i, j] = Finite(slope * inverse![i * size + j] * space.Coordinates[j].Derivatives(z[j]).Slope);
            results[i] = results[i] with { StandardError = Finite(error * slope) };
            if (profileAll || results[i].AtBound)
                results[i] =
                    WithInterval(results[i], coordinate, profile.End(i, -1, error), profile.End(i, 1, error), IntervalMethod.Profile);
            else if (error * ChiSquare.NormalQuantile is double margin)
                results[i] = WithInterval(results[i], coordinate, z[i] - margin, z[i] + margin, IntervalMethod.Wald);
        }
        if (profile.Highest > fit.LogLikelihood + fit.Headroom + 0.01)
        {
            notes.Add(NoteCode.NotTheMaximum, fit.Model.Name, Text.Invariant(
                $"A profile of {fit.Model.Name} found the higher log-likelihood {profile.Highest:F2}, so its fit is not the maximum. ")
                + "Run again with --effort 10.");
        }
        return (results, covariance);
    }

    // The ends are search coordinates, so an interval for a positive parameter stays positive.
    private static ParameterResult WithInterval(
        ParameterResult result, Coordinate coordinate, double from, double to, IntervalMethod method)
    {
        Parameter parameter = coordinate.Parameter;
        (double lower, double upper) = parameter.Period is not double period
            ? (Math.Max(coordinate.ToParameter(from), parameter.Lower), coordinate.ToParameter(to))
            : to - from >= period ? (-period / 2, period / 2) : (Circle.Wrap(from, period), Circle.Wrap(to, period));
        return result with { Lower = Finite(lower), Upper = Finite(upper), Interval = method };
    }

    private static double? Finite(double? value) => value is double number && double.IsFinite(number) ? number : null;
}
