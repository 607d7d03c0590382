using Cyl.Host.Properties;
using Cyl.Host.Properties.Quadrature;
using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>
/// The law of the angle, alone or given a value, in radians. A figure that could not be computed is NaN, with a
/// warning.
/// </summary>
public sealed class AngleLaw
{
    // Below this the resultant is the integration's own error, and points nowhere.
    private const double NoResultant = 1e-10;

    private readonly Func<double, double> density;
    private readonly Lazy<DensityTable> table;
    private readonly Lazy<(double Cos, double Sin)> resultant;
    private readonly Accuracy accuracy;
    private readonly string name;

    internal AngleLaw(
        string name, Accuracy accuracy, Func<double, double> density, Lazy<DensityTable> table,
        Func<(double, double)>? closedForm)
    {
        (this.name, this.accuracy, this.density, this.table) = (name, accuracy, density, table);
        resultant = new(closedForm ?? (() => Resultant(table.Value)));
        HasClosedForm = closedForm is not null;
    }

    /// <summary>The direction of the mean resultant, in [−π, π); null if the resultant is zero.</summary>
    public double? MeanDirection =>
        double.IsNaN(MeanResultantLength) ? double.NaN : DirectionOf(resultant.Value.Cos, resultant.Value.Sin);

    /// <summary>The length of the mean resultant: 0 for no preferred direction, 1 for a single one.</summary>
    public double MeanResultantLength => accuracy.Vouch(name,
        Math.Min(double.Hypot(resultant.Value.Cos, resultant.Value.Sin), 1), HasClosedForm ? 0 : table.Value.Error);

    private bool HasClosedForm { get; }

    /// <summary>The density per radian.</summary>
    public double Density(double angle) => density(angle);

    /// <summary>
    /// The probability of the arc upward from <paramref name="from"/> to the angle; 1 for a whole turn.
    /// </summary>
    public double Cdf(double angle, double from = -Math.PI)
    {
        double arc = angle - from, end = table.Value.OnTurn(angle), start = table.Value.OnTurn(from);
        double share = table.Value.Cdf(end) - table.Value.Cdf(start) + (end < start ? 1 : 0);
        bool isEmptyOrWhole = Math.Abs(Circle.Wrap(arc)) < 1e-14 && !double.IsNaN(share);
        return accuracy.Vouch(
            name, isEmptyOrWhole ? (arc > Math.PI ? 1 : 0) : Math.Clamp(share, 0, 1), table.Value.Error);
    }

    /// <summary>
    /// The end of the arc upward from <paramref name="from"/> that has this probability. It is not wrapped.
    /// </summary>
    /// <exception cref="InputException">The probability is not strictly between 0 and 1.</exception>
    public double Quantile(double probability, double from = -Math.PI)
    {
        double start = table.Value.OnTurn(from);
        double share = table.Value.Cdf(start) + ValueLaw.RequireProbability(probability);
        double end = share > 1 ? table.Value.Quantile(share - 1) + Math.Tau : table.Value.Quantile(share);
        return accuracy.Vouch(name, from + (end - start), table.Value.Error);
    }

    internal static double? DirectionOf(double cos, double sin) =>
        double.Hypot(cos, sin) < NoResultant ? null : Circle.Wrap(Math.Atan2(sin, cos));

    internal static (double Cos, double Sin) Resultant(DensityTable table)
    {
        (double cos, double sin) = double.IsFinite(table.LogMass) ? (0, 0) : (double.NaN, double.NaN);
        foreach ((double angle, double weight) in table.Nodes())
            (cos, sin) = (cos + weight * Math.Cos(angle), sin + weight * Math.Sin(angle));
        return (cos, sin);
    }
}
