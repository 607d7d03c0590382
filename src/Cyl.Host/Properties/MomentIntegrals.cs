using Cyl.Host.Properties.Quadrature;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Properties;

/// <summary>
/// Joint moments as integrals over the angle of the value's conditional moments. A moment may live where the angle
/// itself has hardly any mass, so the panels are refined for each integrand in turn.
/// </summary>
/// <param name="marginal">The table of the angle.</param>
/// <param name="logDensity">The angle's log-density.</param>
/// <param name="accuracy">Receives the warnings.</param>
internal sealed class MomentIntegrals(DensityTable marginal, Func<double, double> logDensity, Accuracy accuracy)
{
    // Edges closer than this are one edge, seen on two turns.
    private const double MinPanel = 1e-13;

    private readonly (double Angle, double Weight)[] nodes = [.. marginal.Nodes()];

    /// <summary>The angle at which the table has the most weight.</summary>
    public double TypicalAngle => nodes.Length == 0 ? 0 : nodes.MaxBy(node => node.Weight).Angle;

    public MomentSummary Summary(Func<double, Approximation> meanAt, Func<double, Approximation> deviationAt)
    {
        (double cos, double sin) = AngleLaw.Resultant(marginal);
        double direction = Math.Atan2(sin, cos), centre = meanAt(TypicalAngle).Value ?? 0;
        double floor = deviationAt(TypicalAngle).Value is double width and > 0 and < double.PositiveInfinity
            ? width
            : Math.Abs(centre);
        double Distance(double angle) => double.Hypot(floor, (meanAt(angle).Value ?? centre) - centre);

        DensityTable sines = Refine(marginal.Edges, angle => Circle.Versine(angle - direction), 1);
        DensityTable cosines = Refine(sines.Edges, angle => Circle.Versine(angle - direction), 2);
        bool hasMean = Exists(meanAt), hasVariance = hasMean && Exists(deviationAt);
        DensityTable means = hasMean
            ? Refine(cosines.Edges, Distance, 1).Inheriting(angle => meanAt(angle).Error)
            : cosines;
        DensityTable squares = hasVariance
            ? Refine(means.Edges, angle => double.Hypot(Distance(angle), deviationAt(angle).Value ?? 0), 2)
                .Inheriting(angle => deviationAt(angle).Error)
            : means;

        (double Angle, double Weight)[] rule = [.. Axes.OverEdges(logDensity, squares.Edges).Nodes()];
        var summary = MomentSummary.Of(rule.Length, i => (
            rule[i].Weight, rule[i].Angle,
            hasMean ? meanAt(rule[i].Angle).Value : null, hasVariance ? deviationAt(rule[i].Angle).Value : null));
        return Vouched(
            summary, rule.Length == 0 ? 1 : marginal.Error, sines.Error + cosines.Error, means.Error, squares.Error);
    }

    /// <summary>One joint moment, given the conditional mean of (X / unit)ⁿ.</summary>
    public JointMoment Moment(int power, int harmonic, double unit, Func<double, Approximation> powerAt)
    {
        if (!Exists(powerAt))
            return new JointMoment(power, harmonic, null, null);

        // No panel may span more than half a wave of the harmonic.
        double[] edges = marginal.Edges;
        IEnumerable<double> waves = Enumerable.Range(1, Math.Max(2 * harmonic - 1, 0))
            .Select(i => edges[0] + Math.PI * i / harmonic);
        DensityTable table = Refine(edges.Concat(waves), angle => double.Hypot(1, powerAt(angle).Value ?? 0), 1)
            .Inheriting(angle => powerAt(angle).Error);
        double? cos = 0, sin = 0;
        foreach ((double angle, double weight) in table.Nodes())
        {
            double? term = weight * powerAt(angle).Value / double.Hypot(1, powerAt(angle).Value ?? 0);
            (cos, sin) = (cos + term * Math.Cos(harmonic * angle), sin + term * Math.Sin(harmonic * angle));
        }
        double scale = Math.Exp(table.LogMass - marginal.LogMass + power * Math.Log(unit));
        double error = table.Error + marginal.Error;
        string name = Text.Invariant($"the moment of power {power} and harmonic {harmonic}");
        scale = accuracy.Vouch(name, scale, error);
        return new JointMoment(power, harmonic, cos * scale, sin * scale);
    }

    /// <summary>
    /// One sector, from the conditional means of X / unit and its cube. Its own table keeps a rare sector's digits.
    /// </summary>
    public Sector Sector(
        double centre, double width, double unit, Func<double, Approximation> meanAt,
        Func<double, Approximation> cubeAt)
    {
        double from = centre - width / 2, to = centre + width / 2;
        IEnumerable<double> inner = marginal.Edges.Select(edge => centre + Circle.Wrap(edge - centre))
            .Where(edge => edge > from + MinPanel && edge < to - MinPanel);
        DensityTable arc =
            Axes.OverEdges(logDensity, [from, .. inner.DistinctBy(edge => Math.Round(edge / MinPanel)), to]);
        if (double.IsNegativeInfinity(arc.LogMass))
            return new Sector(centre, 0, null, null);

        double? MeanOf(Func<double, Approximation> powerAt, int power, string name)
        {
            if (arc.Nodes().Any(node => powerAt(node.Point).Value is null))
                return null;
            double Size(double angle) => double.Hypot(1, powerAt(angle).Value ?? 0);
            DensityTable table = Refine(arc.Edges, Size, 1).Inheriting(angle => powerAt(angle).Error);
            double sum = table.Nodes()
                .Sum(node => node.Weight * (powerAt(node.Point).Value ?? double.NaN) / Size(node.Point));
            return accuracy.Vouch(
                name, sum * Math.Exp(table.LogMass - arc.LogMass + power * Math.Log(unit)), table.Error + arc.Error);
        }
        double share =
            accuracy.Vouch("a sector's share", Math.Exp(arc.LogMass - marginal.LogMass), arc.Error + marginal.Error);
        return new Sector(centre, Math.Min(share, 1), MeanOf(meanAt, 1, "a sector's mean"),
            MeanOf(cubeAt, 3, "a sector's mean cube"));
    }

    private bool Exists(Func<double, Approximation> momentAt) =>
        Array.TrueForAll(nodes, node => momentAt(node.Angle).Value is not null);

    private DensityTable Refine(IEnumerable<double> edges, Func<double, double> size, int power) => Axes.OverEdges(
        angle => logDensity(angle) is var log && double.IsFinite(log) ? log + power * Math.Log(size(angle)) : log,
        edges);

    private MomentSummary Vouched(
        MomentSummary summary, double baseError, double angleError, double meanError, double squareError)
    {
        double? Check(string what, double? figure, double error) =>
            accuracy.Vouch(what, new Approximation(figure, baseError + error));
        double OfAngle(double figure) => accuracy.Vouch("each variance of the angle", figure, baseError + angleError);
        double? Covariance(double? figure) => Check("each covariance with the value", figure, angleError + meanError);
        double? Correlation(double? figure) => Check("each correlation", figure, angleError + meanError + squareError);

        return new MomentSummary
        {
            Mean = Check("the mean", summary.Mean, meanError),
            Variance = Check("the variance", summary.Variance, meanError + squareError),
            MeanDirection = Check("the mean resultant", summary.MeanDirection, 0),
            MeanResultantLength = accuracy.Vouch("the mean resultant", summary.MeanResultantLength, baseError),
            CorrelationSquared = Correlation(summary.CorrelationSquared),
            VarianceCos = OfAngle(summary.VarianceCos),
            VarianceSin = OfAngle(summary.VarianceSin),
            CovarianceValueCos = Covariance(summary.CovarianceValueCos),
            CovarianceValueSin = Covariance(summary.CovarianceValueSin),
            CovarianceCosSin = OfAngle(summary.CovarianceCosSin),
            CorrelationValueCos = Correlation(summary.CorrelationValueCos),
            CorrelationValueSin = Correlation(summary.CorrelationValueSin),
            CorrelationCosSin = Check("each variance of the angle", summary.CorrelationCosSin, angleError),
        };
    }
}
