using Cyl.Host.Properties;
using Cyl.Host.Properties.Quadrature;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>The integral of a density over the whole cylinder.</summary>
/// <param name="Value">1 for a true density; positive infinity if the integral diverges.</param>
/// <param name="RelativeError">A cautious estimate.</param>
public readonly record struct MassEstimate(double Value, double RelativeError)
{
    /// <summary>
    /// Whether the integration found some mass and reached six digits. If not, <see cref="Value"/> proves nothing.
    /// </summary>
    public bool IsAccurate => RelativeError <= Accuracy.Promised;
}

/// <summary>
/// The marginal and conditional laws and the moments of a cylindrical distribution: by closed form where the plugin
/// offers one, and by quadrature otherwise. It keeps the integrals that it has done, so reuse it, from one thread at a
/// time.
/// </summary>
public sealed class DistributionProperties
{
    // All is found for the law without any mass at zero, which is then added.
    private readonly Distribution distribution;
    private readonly ZeroMassFigures mass;
    private readonly Accuracy accuracy;

    // The plugin's object, whose closed forms are used; null to integrate everything.
    private readonly ICylindricalDistribution? forms;
    private readonly Lazy<Integrator> integrator;
    private readonly Lazy<Axes> axes;
    private readonly Lazy<DensityTable> angleTable;
    private readonly Lazy<MomentIntegrals> integrals;
    private MomentSummary? summary;

    /// <summary>Prepares the properties. Nothing is computed until it is asked for.</summary>
    /// <exception cref="InputException">The model is spherical.</exception>
    public DistributionProperties(Distribution distribution) : this(distribution, useClosedForms: true)
    {
    }

    internal DistributionProperties(Distribution whole, bool useClosedForms)
    {
        (Distribution, mass, distribution) = (whole, new ZeroMassFigures(whole.ZeroMass), whole.Continuous);
        ICylindricalDistribution law = distribution.Model.SphereDimension is null
            ? distribution.Cylindrical
            : throw new InputException(
                $"{distribution.Model.Name} is a model on the sphere. Moments and regressions need a single angle.");
        (forms, accuracy) = (useClosedForms ? law : null, new Accuracy(distribution.Model.Name));
        integrator = new(() => Integrator.Of(distribution));
        axes = new(() => forms is IAngleDensity ? Axes.FromDraws(distribution, 256) : Checked.Axes);
        angleTable = new(() => forms is IAngleDensity closed
            ? accuracy.Whole(axes.Value.OverAngle(closed.LogAngleDensity))
            : Checked.Angle);
        integrals = new(() => new MomentIntegrals(angleTable.Value, angle => LogAngleDensity(angle).Log, accuracy));

        const string Name = "the law of the angle";
        Func<(double, double)>? resultant = forms is IJointMoments moments
            ? () => moments.Moment(0, 1) ?? (double.NaN, double.NaN)
            : null;
        Angle = new AngleLaw(Name, accuracy, angle => Density(Name, LogAngleDensity(angle)), angleTable, resultant);
        Value = mass.AddTo(MarginalOfValue());
    }

    /// <summary>The marginal law of the angle. A zero in a mass has none, so this is that of the other rows.</summary>
    public AngleLaw Angle { get; }

    /// <summary>The marginal law of the value.</summary>
    public ValueLaw Value { get; }

    /// <summary>
    /// A sentence for each kind of figure, among those asked for so far, that is not good to six digits.
    /// </summary>
    public IReadOnlyList<string> Warnings => accuracy.Warnings;

    internal Distribution Distribution { get; }

    private Integrator Checked
    {
        get
        {
            accuracy.Whole(integrator.Value.Angle);
            return integrator.Value;
        }
    }

    /// <summary>
    /// The integral of the joint density. It uses no closed form, and the sampler only as a guide to the mass.
    /// </summary>
    public MassEstimate TotalMass() => integrator.Value switch
    {
        { Diverges: true } => new MassEstimate(double.PositiveInfinity, 0),
        { Angle: var table } =>
            new MassEstimate(Math.Exp(table.LogMass), double.IsFinite(table.LogMass) ? table.Error : 1),
    };

    /// <summary>The law of the value at an angle in radians: the regression of the value on the angle.</summary>
    public ValueLaw ValueGiven(double angle)
    {
        const string Name = "the law of the value given the angle";
        var marginal = new Lazy<(double Log, double Error)>(() => LogAngleDensity(angle));
        double DensityAt(double value) =>
            Density(Name, (distribution.LogDensity(angle, value) - marginal.Value.Log, marginal.Value.Error));
        double? Mean() => accuracy.Vouch("the mean given the angle", MeanAt(angle));
        double? Variance() => accuracy.Vouch(
            "the variance given the angle", DeviationAt(angle) is var d ? d with { Value = d.Value * d.Value } : d);

        return forms is IValueGivenAngle closed
            ? new ValueLaw(
                DensityAt, value => Covers(value) ? accuracy.Vouch(Name, closed.ConditionalCdf(angle, value)) : 0,
                probability => accuracy.Vouch(Name, closed.ConditionalQuantile(angle, probability)), Mean, Variance)
            : Tabulated(Name, () => Checked.At(angle), DensityAt, Mean, Variance);
    }

    /// <summary>The law of the angle at a value: the regression of the angle on the value.</summary>
    /// <exception cref="InputException">The value lies outside the model's support.</exception>
    public AngleLaw AngleGiven(double value)
    {
        if (!Covers(value))
            throw new InputException(
                Text.Invariant($"{distribution.Model.Name} has only positive values, so it has no angle at {value}."));
        const string Name = "the law of the angle given the value";
        var ring = new Lazy<DensityTable>(() => Around(value));
        var marginal = new Lazy<(double Log, double Error)>(() =>
            forms is IValueDensity ? LogValueDensity(value) : (ring.Value.LogMass, ring.Value.Error));
        double DensityAt(double angle) =>
            Density(Name, (distribution.LogDensity(angle, value) - marginal.Value.Log, marginal.Value.Error));
        return new AngleLaw(Name, accuracy, DensityAt, ring,
            forms is IAngleGivenValue closed ? () => closed.ConditionalResultant(value) : null);
    }

    /// <summary>Means, variances, covariances and correlations.</summary>
    public MomentSummary Summary() =>
        summary ??= mass.AddTo((forms is IJointMoments closed ? MomentSummary.Of(closed) : null)
            ?? integrals.Value.Summary(MeanAt, DeviationAt));

    /// <summary>E[Xⁿ cos mΘ] and E[Xⁿ sin mΘ].</summary>
    /// <param name="power">n.</param>
    /// <param name="harmonic">m.</param>
    /// <exception cref="InputException">n or m is not from 0 to 32.</exception>
    public JointMoment Moment(int power, int harmonic) => mass.AddTo(ContinuousMoment(power, harmonic));

    /// <summary>Equal sectors of the circle, the first centred on zero. A count of 1 gives the whole circle.</summary>
    /// <exception cref="InputException">The count is not from 1 to 360.</exception>
    public IReadOnlyList<Sector> Sectors(int count)
    {
        double width = Sector.Width(count), unit = TypicalSize();
        Func<double, Approximation> means = Powers(1, unit), cubes = Powers(3, unit);
        return [.. Enumerable.Range(0, count)
            .Select(i => mass.AddTo(integrals.Value.Sector(i * width, width, unit, means, cubes), count))];
    }

    private JointMoment ContinuousMoment(int power, int harmonic)
    {
        JointMoment.RequireOrders(power, harmonic);
        if (forms is IJointMoments closed)
        {
            string name = Text.Invariant($"the moment of power {power} and harmonic {harmonic}");
            if (closed.Moment(power, harmonic) is not (double cos, double sin))
                return new JointMoment(power, harmonic, null, null);
            return new JointMoment(
                power, harmonic, accuracy.Vouch(name, cos), accuracy.Vouch(name, double.IsFinite(cos) ? sin : cos));
        }

        double unit = power == 0 ? 1 : TypicalSize();
        return integrals.Value.Moment(power, harmonic, unit, Powers(power, unit));
    }

    private double TypicalSize()
    {
        ValueLaw typical = ValueGiven(integrals.Value.TypicalAngle);
        return Math.Max(Math.Abs(typical.Quantile(0.25)), Math.Abs(typical.Quantile(0.75)));
    }

    private Func<double, Approximation> Powers(int power, double unit)
    {
        Dictionary<double, Approximation> known = [];
        return angle =>
            known.TryGetValue(angle, out Approximation found) ? found : known[angle] = PowerAt(angle, power, unit);
    }

    private bool Covers(double value) => value > 0 || distribution.Model.Support == Support.Real;

    private DensityTable Around(double value) => axes.Value.OverAngle(angle => distribution.LogDensity(angle, value));

    private (double Log, double Error) LogAngleDensity(double angle) =>
        forms is IAngleDensity closed ? (closed.LogAngleDensity(angle), 0) : LogMassOf(Checked.At(angle).Table);

    private (double Log, double Error) LogValueDensity(double value) => !Covers(value) ? (double.NegativeInfinity, 0)
        : (forms as IValueDensity)?.LogValueDensity(value) is double log
            ? (log, double.IsFinite(log) ? 1e-16 * Math.Abs(log) : 0)
        : LogMassOf(Around(value));

    private static (double Log, double Error) LogMassOf(DensityTable table) => (table.LogMass, table.Error);

    // A density that underflows is zero however rough its logarithm.
    private double Density(string name, (double Log, double Error) density) =>
        density.Log < -750 && density.Error < -density.Log / 2
            ? 0
            : accuracy.Vouch(name, Math.Exp(density.Log), density.Error);

    private Approximation MeanAt(double angle) =>
        forms is IValueGivenAngle closed ? new(closed.ConditionalMoments(angle).Mean, 0) : Checked.At(angle).Mean;

    private Approximation DeviationAt(double angle) => forms is IValueGivenAngle closed
        ? new(closed.ConditionalMoments(angle).Deviation, 0)
        : Checked.At(angle).Deviation;

    private Approximation PowerAt(double angle, int power, double unit) => power switch
    {
        0 => new Approximation(1, 0),
        1 when MeanAt(angle) is var mean => mean with { Value = mean.Value / unit },
        2 when forms is IValueGivenAngle closed && closed.ConditionalMoments(angle) is var (mean, deviation) =>
            new Approximation(mean / unit * (mean / unit) + deviation / unit * (deviation / unit), 0),
        _ => Checked.At(angle).PowerMean(power, 0, unit),
    };

    private ValueLaw MarginalOfValue()
    {
        const string Name = "the law of the value";
        var table = new Lazy<ValueTable>(() =>
        {
            ValueTable marginal = ValueTable.OfIntegral(axes.Value, LogValueDensity);
            accuracy.Whole(marginal.Table);
            return marginal;
        });
        return Tabulated(Name, () => table.Value, value => Density(Name, LogValueDensity(value)), () => Summary().Mean,
            () => Summary().Variance);
    }

    private ValueLaw Tabulated(
        string name, Func<ValueTable> table, Func<double, double> density, Func<double?> mean, Func<double?> variance)
    {
        // The table's error is a share of the whole mass, so it weighs more on a quantile far in a tail.
        double Quantile(double probability) => Math.Min(probability, 1 - probability) is var tail and < 1e-4
            ? accuracy.Vouch(
                "a quantile so far in the tail", table().Quantile(probability), table().Table.Error / 100 / tail)
            : accuracy.Vouch(name, table().Quantile(probability), table().Table.Error);

        return new ValueLaw(
            density, value => accuracy.Vouch(name, table().Cdf(value), table().Table.Error), Quantile, mean, variance);
    }
}
