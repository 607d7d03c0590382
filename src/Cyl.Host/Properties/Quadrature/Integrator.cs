namespace Cyl.Host.Properties.Quadrature;

/// <summary>
/// The integrals of a distribution from its joint density alone. It keeps what it has computed, so it serves one
/// thread.
/// </summary>
internal sealed class Integrator
{
    // The second look, at many more points, is only taken when the first does not find a mass of 1.
    private const int FewDraws = 48, ManyDraws = 2048, MaxKept = 8192;

    private readonly Distribution distribution;
    private readonly Dictionary<double, ValueTable> slices = [];

    private Integrator(Distribution distribution, int draws)
    {
        (this.distribution, Axes) = (distribution, Axes.FromDraws(distribution, draws));
        Angle = Axes.OverAngle(angle => At(angle).Table.LogMass, isCostly: true)
            .Inheriting(angle => At(angle).Table.Error);
        Diverges = slices.Values.Any(slice => slice.Table.Diverges);
    }

    public Axes Axes { get; }

    /// <summary>The marginal law of the angle, whose mass is the whole distribution's.</summary>
    public DensityTable Angle { get; }

    /// <summary>Whether the density's integral is infinite.</summary>
    public bool Diverges { get; }

    /// <param name="distribution">The law.</param>
    /// <param name="tolerance">A mass this near 1 shows that no mode was missed that matters.</param>
    public static Integrator Of(Distribution distribution, double tolerance = 1e-7) =>
        new Integrator(distribution, FewDraws) is var first
            && (first.Diverges || first.Axes.HasSpentBudget || Math.Abs(first.Angle.LogMass) < tolerance)
            ? first
            : new Integrator(distribution, ManyDraws);

    /// <summary>The joint density along the value, at one angle.</summary>
    public ValueTable At(double angle)
    {
        if (slices.TryGetValue(angle, out ValueTable? slice))
            return slice;
        if (slices.Count == MaxKept)
            slices.Clear();
        return slices[angle] = new ValueTable(Axes, value => distribution.LogDensity(angle, value));
    }
}
