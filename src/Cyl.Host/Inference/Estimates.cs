using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Local;
using Cyl.Host.Inference.Series;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Inference;

/// <summary>
/// One ranked fit's standard errors and intervals: from the observed information, and on a series robust ones too.
/// </summary>
/// <param name="fit">The fit.</param>
/// <param name="problem">What was fitted.</param>
/// <param name="serial">How its rows go together.</param>
/// <param name="options">Say which intervals are wanted.</param>
/// <param name="notes">Receives the warnings.</param>
internal sealed class Estimates(
    Fit fit, Problem problem, SerialCorrelation serial, ComparisonOptions options, List<Note> notes)
{
    // A profile that rises this far above the fit, beyond what the search left to gain, shows that the fit is not the
    // maximum.
    private const double ClearlyHigher = 0.01;

    // The relative error of a Hessian, exact or from differences. Beyond it, an inverse would be noise.
    private const double ExactError = 1e-13, DifferencedError = 1e-6;

    // The standard error of a logarithm whose 95% interval spans a factor of 1,000.
    private const double UndeterminedError = 1.76;

    private readonly int size = fit.Parameters.Length;
    private readonly bool profileAll = options.Profile;

    /// <summary>
    /// What the dependence of the rows does to the fit, once <see cref="AddTo"/> has run; null for independent rows.
    /// </summary>
    public Sandwich? Sandwich { get; private set; }

    private string Name => fit.Model.Name;

    /// <summary>Adds the estimates and their covariance to the model's row.</summary>
    /// <param name="row">The row.</param>
    /// <param name="declared">The model before any parameter was held.</param>
    /// <param name="settings">The search's settings.</param>
    public ModelResult AddTo(ModelResult row, Model declared, FitSettings settings)
    {
        var found = new Measured(Bare(), null, null, null);
        try
        {
            if (fit.Status == FitStatus.Converged || profileAll || serial.IsPresent)
                found =
                    settings.Guarded(fit.Model, cancellation => Measure(settings with { Cancellation = cancellation }));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            notes.Add(NoteCode.NoStandardErrors, Name,
                $"{Name} has no standard errors or intervals: {PluginFailure.Describe(error)}.");
        }
        Sandwich = found.Sandwich;
        if (serial.IsPresent && Sandwich is null)
            notes.Add(NoteCode.NoRobustErrors, Name,
                $"{Name} has no robust errors, and a rough CLIC: some rows have no finite score.");

        double[] values = declared.Restriction.Reduce(fit.Model.Restriction.Expand(fit.Parameters));
        int[] places = [.. declared.Parameters.Select(parameter => fit.Model.SourceOf(parameter.Name))];
        var parameters = new Dictionary<string, ParameterResult>(size);
        for (int j = 0; j < places.Length; j++)
        {
            Parameter parameter = declared.Parameters[j];
            parameters[parameter.Name] = places[j] >= 0
                ? found.Results[places[j]]
                : Bare(parameter, values[j]) with { Fixed = true, AtBound = false };
        }
        double?[][]? Placed(double?[,]? covariance) => covariance is null
            ? null
            : Array.ConvertAll(places, i => Array.ConvertAll(places, j => i < 0 || j < 0 ? null : covariance[i, j]));
        return row with
        {
            Parameters = parameters,
            Level = options.Level,
            Covariance = Placed(found.Covariance),
            RobustCovariance = Placed(found.RobustCovariance),
            RobustDegreesOfFreedom = Sandwich?.DegreesOfFreedom,
            CoefficientDegreesOfFreedom = Sandwich?.OfCoefficients,
            EffectiveParameters = Sandwich?.EffectiveParameters ?? serial.Inflation * size,
        };
    }

    private static ParameterResult Bare(Parameter parameter, double value) => new()
    {
        Estimate = parameter.Period is double period ? Circle.Wrap(value, period) : value,
        Period = parameter.Period,
        AtBound = parameter.IsEdge(value),
    };

    private ParameterResult[] Bare() =>
        [.. fit.Model.Parameters.Select((parameter, i) => Bare(parameter, fit.Parameters[i]))];

    private Measured Measure(FitSettings settings)
    {
        ParameterResult[] results = Bare();
        var space = new SearchSpace(problem);
        ILikelihood likelihood = problem.Likelihood();
        var objective = new Objective(space, likelihood, problem.Size, settings.Cancellation, mayProfile: false);
        double[] z = space.ToSearch(fit.Parameters), hessian = new double[size * size];
        int[] inner = [.. Enumerable.Range(0, size).Where(i => !results[i].AtBound)];
        SmallMatrix? inverse =
            fit.Status == FitStatus.Converged ? InverseInformation(objective, z, hessian, ref inner) : null;
        bool isDefinite = inverse is not null
            && (inner.Length == size || Invert(objective, hessian, [.. Enumerable.Range(0, size)]) is not null);
        Sandwich? sandwich = serial.Timeline is { } timeline
            ? Sandwich.Of(problem, fit.Parameters, isDefinite ? hessian : null, timeline, settings.Cancellation)
            : null;
        SmallMatrix? robust = inverse is null ? null : sandwich?.Covariance(inverse);
        if (fit.Status != FitStatus.Converged && !profileAll)
            return new Measured(results, null, null, sandwich);

        var intervals = new Intervals(new ProfileInterval(fit, space, likelihood, problem, settings), space, z);
        for (int i = 0; i < size; i++)
        {
            // Beside the edge of a parameter with covariates, its coefficients are arbitrary and no profile is regular.
            if (fit.Model.Designs is not null
                && (results[i].AtBound ? space.Coordinates[i].IsLogit : !inner.Contains(i)))
                continue;
            bool byProfile = profileAll || results[i].AtBound;
            double? error = inverse is null || results[i].AtBound ? null : Math.Sqrt(inverse[i, i]);
            results[i] = intervals.AddTo(results[i], i, error, options.Level, byProfile);
            if (sandwich is null || results[i].Interval is null)
                continue;
            double inflation = error is null ? sandwich.InflationOf(i) : robust![i, i] / inverse![i, i];
            double? quantile = serial.EffectiveRows < DependenceSummary.TooFewRows
                ? null
                : StudentLaw.Reach(options.Level, sandwich.DegreesOfFreedomOf(fit.Model.Parameters[i].Name));
            results[i] = results[i] with { Robust = intervals.Robust(i, error, inflation, quantile, byProfile) };
        }
        if (inverse is not null)
            NoteUndetermined(space, inverse);
        if (intervals.Highest > fit.LogLikelihood + fit.RemainingGain + ClearlyHigher)
        {
            notes.Add(NoteCode.NotTheMaximum, Name,
                Text.Invariant($"A profile of {Name} found the higher log-likelihood {intervals.Highest:F2}, so its ")
                    + "fit is not the maximum. Run again with --effort 10.");
        }
        return new Measured(
            results,
            inverse is null ? null : intervals.InParameters(inner, inverse),
            robust is null ? null : intervals.InParameters(inner, robust),
            sandwich);
    }

    private void NoteUndetermined(SearchSpace space, SmallMatrix covariance)
    {
        bool IsUndetermined(int i) => space.Coordinates[i].IsLog && Math.Sqrt(covariance[i, i]) > UndeterminedError;
        string[] names = [.. Enumerable.Range(0, size).Where(IsUndetermined).Select(i => fit.Model.Parameters[i].Name)];
        if (names.Length > 0)
        {
            notes.Add(NoteCode.NotDetermined, Name,
                $"In {Name}, {Text.List(names)} {(names.Length == 1 ? "is" : "are")} not determined: "
                    + "the 95% interval spans more than a factor of 1,000. The fit may describe these rows well, but "
                    + "do not interpret its estimates, or use it where there are no rows.");
        }
    }

    private SmallMatrix? Invert(Objective objective, double[] hessian, int[] indices) =>
        new ObservedInformation(hessian, size, indices)
            .Covariance(objective.DerivativeOrder == 2 ? ExactError : DifferencedError);

    // Fills in the Hessian, and takes inert coefficients from the inner ones. Where it has no inverse, a note says why.
    private SmallMatrix? InverseInformation(Objective objective, double[] z, double[] hessian, ref int[] inner)
    {
        if (fit.IsNonsmooth || !objective.Derivatives(z, objective.Value(z), new double[size], hessian))
        {
            notes.Add(NoteCode.NotSmooth, Name, $"{Name} has no standard errors: its likelihood is not smooth at its "
                + "maximum. Its criteria, intervals and chi-square tests are rough; prefer --cv and --bootstrap.");
            return null;
        }
        int[] inert = Array.FindAll(inner, i => objective.Space.IsInert(z, hessian, i));
        if (inert.Length > 0)
        {
            inner = [.. inner.Except(inert)];
            notes.Add(NoteCode.DropsOut, Name,
                $"In {Name}, {Messages.Some(inert.Select(i => fit.Model.Parameters[i].Name), 4)} can have no effect, "
                    + "since the parameter or probability concerned is on a bound. Such a coefficient is shown as 0.");
        }
        SmallMatrix? inverse = Invert(objective, hessian, inner);
        if (inverse is null)
        {
            notes.Add(NoteCode.NotIdentified, Name,
                $"{Name} has no standard errors: these data do not tell its parameters apart, so its estimates are one "
                    + "choice of many." + (profileAll ? "" : " --profile gives intervals."));
        }
        return inverse;
    }

    private sealed record Measured(
        ParameterResult[] Results, double?[,]? Covariance, double?[,]? RobustCovariance, Sandwich? Sandwich);
}
