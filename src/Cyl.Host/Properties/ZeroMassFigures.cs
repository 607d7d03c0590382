namespace Cyl.Host.Properties;

/// <summary>
/// Adds a mass at zero to the figures of the other rows. A zero has no angle, so the angle's figures, and its
/// covariances with the value, stay those of the other rows.
/// </summary>
/// <param name="zero">The mass.</param>
internal sealed class ZeroMassFigures(double zero)
{
    private double Rest => 1 - zero;

    public MomentSummary AddTo(MomentSummary summary) => zero == 0
        ? summary
        : summary with
        {
            Mean = Rest * summary.Mean,
            Variance = Rest * (summary.Variance + zero * summary.Mean * summary.Mean),
        };

    public JointMoment AddTo(JointMoment moment) =>
        moment.Power == 0 ? moment : moment with { Cos = Rest * moment.Cos, Sin = Rest * moment.Sin };

    /// <summary>
    /// Every one of so many sectors gets the same share of the zeros, as it does of a sample's calms.
    /// </summary>
    public Sector AddTo(Sector sector, int count)
    {
        if (zero == 0)
            return sector;

        double share = Rest * sector.Share + zero / count, others = Rest * sector.Share / share;
        return others == 0
            ? new(sector.Centre, share, 0, 0)
            : new(sector.Centre, share, others * sector.Mean, others * sector.MeanCube);
    }

    /// <summary>The law's mean and variance must have the mass in them already.</summary>
    public ValueLaw AddTo(ValueLaw law)
    {
        double Quantile(double probability) =>
            Rest * law.Cdf(0) is var below && probability > below && probability <= below + zero
                ? 0
                : law.Quantile((probability <= below ? probability : probability - zero) / Rest);
        return zero == 0
            ? law
            : new ValueLaw(
                value => Rest * law.Density(value),
                value => Rest * law.Cdf(value) + (value >= 0 ? zero : 0),
                Quantile,
                () => law.Mean,
                () => law.Variance);
    }
}
