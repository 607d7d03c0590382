using Cyl.Host.Formulas;
using Cyl.Host.Likelihoods;
using Cyl.Host.Models;
using Cyl.Host.Models.Regression;
using Cyl.Host.Notes;
using Cyl.Host.Properties;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Verification;

/// <summary>Checks a user's plugin at its fitted parameters, since a wrong likelihood would win the ranking.</summary>
internal static class PluginAudit
{
    // Shifts in the log-likelihood that deserve a note, and that cost the model its rank. An error of 0.1% in the mass
    // always does.
    private const double NotedShift = 0.01, LargestShift = 0.5, LargestError = 1e-3;

    // A fast likelihood may differ from the summed densities by rounding: this much, and this share of its size.
    private const double AbsoluteSlack = 1e-3, RelativeSlack = 1e-9;

    // A component's formula is held against its density at so many rows, except those whose log-density is this far
    // below the largest.
    private const int CheckedRows = 256;
    private const double NegligibleDepth = 30;

    /// <summary>The fit, or a failure that says what is wrong with the plugin.</summary>
    public static Fit Apply(Fit fit, Problem problem, FitSettings settings)
    {
        if (!fit.IsRanked || fit.Model.Source != ModelSource.User)
            return fit;
        try
        {
            return settings.Guarded(fit.Model, cancellation => Check(fit, problem, cancellation));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            Cause cause = PluginFailure.Cause(error);
            return Refused(fit, cause.Code, $"{cause}, in the check of its mass, which calls its sampler");
        }
    }

    private static Fit Check(Fit fit, Problem problem, CancellationToken cancellation)
    {
        Distribution fitted = fit.Distribution;
        if (HasOwnLikelihood(problem, fitted))
        {
            double plain = fitted.LogLikelihood(problem.Points);
            if (!(Math.Abs(plain - fit.LogLikelihood) <= AbsoluteSlack + RelativeSlack * Math.Abs(fit.LogLikelihood)))
            {
                return Refused(fit, CauseCode.WrongLikelihood,
                    $"the search reached {fit.LogLikelihood:F3}, but its densities there give {plain:F3}");
            }
        }
        IReadOnlyList<Distribution> parts = fit.Model.Plugin is RegressionModel or ZeroMassModel
            ? [fitted]
            : fitted.Components;
        if (parts.Any(part => FormulaDisagrees(part.Base.Law.Continuous, problem.Sample)))
            return Refused(fit, CauseCode.WrongLikelihood, $"its formula disagrees with its density");

        var mass = Mass.Of(fitted, RandomStream.Audit.Open(seed: 1), cancellation);
        double shift = mass.ProvenError * problem.Size;
        if (shift > LargestShift || mass.ProvenError > LargestError)
        {
            return Refused(
                fit, CauseCode.WrongMass, $"its density integrates to {mass}, not 1, at the fitted parameters");
        }
        if (shift > NotedShift)
            return Warned(fit, $"its density integrates to {mass}, which moves its log-likelihood by {shift:F2}");
        const string Unconfirmed = "it could not be confirmed that its density integrates to 1";
        return mass.IsSharp ? fit : Warned(fit, $"{Unconfirmed} at the fitted parameters (the estimate is {mass})");
    }

    // Whether the author wrote the likelihood of points a second time, beside the density.
    private static bool HasOwnLikelihood(Problem problem, Distribution fitted)
    {
        IModel plugin = problem.Model.Plugin;
        bool hasSeparateFormula = CompiledFormula.Of(plugin) is not null
            && fitted.Cylindrical is not Numerics.FormulaDistribution;
        return problem.Finer is null && (plugin is IFastLikelihood || hasSeparateFormula);
    }

    // With components or covariates a model is fitted by its formula, and its mass is checked by the density.
    private static bool FormulaDisagrees(Distribution part, Sample sample)
    {
        Observations some = sample.Thinned(CheckedRows).Points;
        double[] terms = RowTerms.Of(part.Model, new Sample(some)).Values(part.Model.Restriction.Expand(part.Vector));
        bool Differ(double first, double second) =>
            Math.Abs(Math.Exp(first - second) - 1) > LargestError
            && Math.Max(first, second) > terms.Max() - NegligibleDepth;
        return terms.Zip(part.LogDensities(some), Differ).Contains(true);
    }

    private static Fit Refused(Fit fit, CauseCode code, FormattableString clause) =>
        Fit.Failure(fit.Model, new Cause(code, $"{Text.Invariant(clause)}; run 'cyl plugin check'"));

    private static Fit Warned(Fit fit, FormattableString clause) =>
        fit.WithWarning(NoteCode.MassDoubted, Text.Invariant(clause));
}
