using Cyl.Host.Fitting;
using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Residuals;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Goodness;

/// <summary>
/// The residuals for the checks that nobody asked for, on few enough rows to cost next to nothing. Each set is computed
/// once, and is null if the plugin cannot give it. For one thread.
/// </summary>
internal sealed class FitResiduals(Sample sample, long seed, FitSettings settings)
{
    // The rows for a screen, by closed forms and by integration. A figure that is shown gets so many times as many.
    private const int ByClosedForms = 1000, ByIntegration = 300, ShownFactor = 4;

    private readonly Dictionary<Key, RosenblattResiduals?> marginals = [];

    /// <summary>Each given the rows before it, for rows that are spread over the record.</summary>
    public RosenblattResiduals? ForScreen(Fit fit) => Problem.Of(fit.Model, sample).SimulatesDependence
        ? OneStepAhead(fit, sample, RowsFor(fit))
        : Marginal(fit, RowsFor(fit));

    /// <summary>Under the law of one row.</summary>
    public RosenblattResiduals? Marginal(Fit fit) => Marginal(fit, ShownFactor * RowsFor(fit));

    /// <summary>From the record's first rows, since only neighbours show it.</summary>
    public ResidualMemory? Memory(Fit fit)
    {
        Sample first = sample.Take([.. Enumerable.Range(0, Math.Min(sample.Count, ShownFactor * RowsFor(fit)))], null);
        return OneStepAhead(fit, first, first.Count) is { } residuals
            ? ResidualMemory.Of(residuals, first.Order)
            : null;
    }

    private int RowsFor(Fit fit) =>
        settings.Try(fit.Model, _ => fit.Distribution.Continuous.Cylindrical) is IAngleDensity and IValueGivenAngle
            ? ByClosedForms
            : ByIntegration;

    private RosenblattResiduals? OneStepAhead(Fit fit, Sample rows, int maxRows) =>
        Reliable(fit, () => RosenblattResiduals.OfFit(fit.Distribution, rows, new ResidualOptions(maxRows), seed));

    private RosenblattResiduals? Marginal(Fit fit, int maxRows)
    {
        var key = new Key(fit.Model.Name, (int)Math.Min(maxRows, sample.Size));
        return marginals.TryGetValue(key, out RosenblattResiduals? known)
            ? known
            : marginals[key] = Reliable(fit, () => RosenblattTransform.Marginal(
                fit.Distribution, sample, new ResidualOptions(maxRows), RandomStream.Residuals.Open(seed)));
    }

    private RosenblattResiduals? Reliable(Fit fit, Func<RosenblattResiduals> compute) =>
        settings.Try(fit.Model, _ => compute()) is { Warnings.Count: 0 } residuals ? residuals : null;

    private sealed record Key(string Model, int Rows);
}
