namespace Cyl;

/// <summary>What a parameter is measured in. It tells the host where to search when the data's unit changes.</summary>
public enum ParameterUnit
{
    /// <summary>A pure number.</summary>
    None,

    /// <summary>Radians.</summary>
    Angle,

    /// <summary>The unit of the value.</summary>
    Value,

    /// <summary>One over the unit of the value.</summary>
    InverseValue,
}

/// <summary>A parameter's name, bounds and role. Immutable.</summary>
public sealed class Parameter
{
    private Parameter(string name, double lower, double upper, ParameterUnit unit)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (!(lower < upper))
            throw new ArgumentException($"The lower bound of '{name}' must be below its upper bound.");
        (Name, Lower, Upper, Unit) = (name, lower, upper, unit);
    }

    /// <summary>The name in flags and results.</summary>
    public string Name { get; }

    /// <summary>The lower bound; negative infinity if there is none.</summary>
    public double Lower { get; }

    /// <summary>The upper bound; positive infinity if there is none.</summary>
    public double Upper { get; }

    /// <summary>Whether the parameter may equal <see cref="Lower"/>.</summary>
    public bool IncludesLower { get; private init; }

    /// <summary>Whether the parameter may equal <see cref="Upper"/>.</summary>
    public bool IncludesUpper { get; private init; }

    /// <summary>What it is measured in.</summary>
    public ParameterUnit Unit { get; }

    /// <summary>The period of a parameter that wraps around; otherwise null.</summary>
    public double? Period { get; private init; }

    /// <summary>
    /// For an amplitude, the angle that turns by half its period when the amplitude changes sign; otherwise null.
    /// </summary>
    public string? Phase { get; private init; }

    /// <summary>For an amplitude, the other parameters that change sign with it.</summary>
    public IReadOnlyList<string> Negates { get; private init; } = [];

    /// <summary>Whether its range is (0, ∞), so that derivatives are taken in its logarithm.</summary>
    internal bool IsLogScaled => Lower == 0 && !IncludesLower && double.IsPositiveInfinity(Upper);

    /// <summary>A factor on the size that its unit suggests: for a coefficient, one over its column's spread.</summary>
    internal double SizeFactor { get; private init; } = 1;

    /// <summary>Whether it multiplies a covariate.</summary>
    internal bool IsCoefficient { get; private init; }

    /// <summary>Whether the search moves in its logit, and reaches an edge only by a last jump.</summary>
    internal bool IsSearchedInLogit { get; private set; }

    /// <summary>An angle in radians, reported in [−period/2, period/2).</summary>
    public static Parameter Angle(string name, double period = 2 * Math.PI) =>
        new(name, -period / 2, period / 2, ParameterUnit.Angle) { Period = period, IncludesLower = true };

    /// <summary>A pure number above zero, such as a shape.</summary>
    public static Parameter Positive(string name) => new(name, 0, double.PositiveInfinity, ParameterUnit.None);

    /// <summary>A number above zero in the unit of the value, such as a standard deviation.</summary>
    public static Parameter Scale(string name) => new(name, 0, double.PositiveInfinity, ParameterUnit.Value);

    /// <summary>A number above zero that multiplies the value.</summary>
    public static Parameter Rate(string name) => new(name, 0, double.PositiveInfinity, ParameterUnit.InverseValue);

    /// <summary>Any real number. Give a mean <see cref="ParameterUnit.Value"/>.</summary>
    public static Parameter Real(string name, ParameterUnit unit = ParameterUnit.None) =>
        new(name, double.NegativeInfinity, double.PositiveInfinity, unit);

    /// <summary>
    /// A number between bounds. A finite bound that is included is a true edge: an estimate can lie on it.
    /// </summary>
    public static Parameter Between(
        string name, double lower, double upper, bool includesLower = true, bool includesUpper = true,
        ParameterUnit unit = ParameterUnit.None) =>
        new(name, lower, upper, unit)
        {
            IncludesLower = includesLower && double.IsFinite(lower),
            IncludesUpper = includesUpper && double.IsFinite(upper),
        };

    /// <summary>
    /// The a in a·cos(θ − phase), such as a concentration. It is at least zero by convention only: −a with the phase
    /// turned by half its period gives the same density. The host searches through zero, treats zero as no edge, and
    /// never passes a negative value.
    /// </summary>
    /// <param name="name">The parameter's name.</param>
    /// <param name="phase">The name of the angle that it multiplies.</param>
    /// <param name="negates">Parameters that must change sign too, such as the λ in 1 + λ sin(θ − phase).</param>
    /// <param name="upper">The upper bound.</param>
    /// <param name="includesUpper">Whether a finite upper bound is a true edge.</param>
    /// <param name="unit">What it is measured in.</param>
    public static Parameter Amplitude(
        string name, string phase, IReadOnlyList<string>? negates = null,
        double upper = double.PositiveInfinity, bool includesUpper = true, ParameterUnit unit = ParameterUnit.None) =>
        new(name, 0, upper, unit)
        {
            IncludesLower = true,
            IncludesUpper = includesUpper && double.IsFinite(upper),
            Phase = phase,
            Negates = [.. negates ?? []],
        };

    /// <summary>Whether the parameter may take this value. An angle may lie on any turn.</summary>
    public bool Allows(double value) => double.IsFinite(value)
        && (Period is not null
            || ((value > Lower || (IncludesLower && value == Lower))
                && (value < Upper || (IncludesUpper && value == Upper))));

    /// <summary>The coefficient of a column whose standard deviation is given.</summary>
    internal static Parameter Coefficient(string name, ParameterUnit unit, double deviation) =>
        new(name, double.NegativeInfinity, double.PositiveInfinity, unit)
        {
            IsCoefficient = true,
            SizeFactor = 1 / deviation,
        };

    /// <summary>The same parameter, with its own name and those that it refers to changed.</summary>
    internal Parameter Renamed(Func<string, string> rename) => Copy(rename, Negates);

    /// <summary>The same amplitude, with further parameters that change sign with it.</summary>
    internal Parameter AlsoNegating(IEnumerable<string> names) => Copy(name => name, [.. Negates, .. names]);

    /// <summary>The same parameter between two bounds, with <see cref="IsSearchedInLogit"/> set.</summary>
    internal Parameter SearchedInLogit()
    {
        Parameter copy = Copy(name => name, Negates);
        copy.IsSearchedInLogit = true;
        return copy;
    }

    /// <summary>
    /// Whether an allowed value lies on a true edge. An angle has none, and an amplitude's zero is not one.
    /// </summary>
    internal bool IsEdge(double value) => Period is null && (value == Upper || (value == Lower && Phase is null));

    private Parameter Copy(Func<string, string> rename, IReadOnlyList<string> negates) =>
        new(rename(Name), Lower, Upper, Unit)
        {
            IncludesLower = IncludesLower,
            IncludesUpper = IncludesUpper,
            Period = Period,
            Phase = Phase is null ? null : rename(Phase),
            Negates = [.. negates.Select(rename)],
            SizeFactor = SizeFactor,
            IsCoefficient = IsCoefficient,
            IsSearchedInLogit = IsSearchedInLogit,
        };
}
