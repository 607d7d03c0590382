using Cyl.Host.Models;
using Cyl.Host.Models.Regression;
using Cyl.Numerics;

namespace Cyl.Host.Properties;

/// <summary>A value's mean and mean cube, quickly and to about six digits. Each is null if it does not exist.</summary>
internal sealed record ValueMoments(double? Mean, double? MeanCube)
{
    // The trapezoid rule converges geometrically in the angle, and in the value's normal score, where this step and so
    // many nodes to each side reach as far into the tails as a probability can.
    private const double ScoreStep = 0.75, Tolerance = 1e-6;
    private const int ScoresEachSide = 10, MinAngles = 8, MaxAngles = 512;

    public static ValueMoments Of(Distribution law)
    {
        if (law.Regimes?.Shares is { } shares)
            return Mixed(law.Components.Zip(shares));
        if (law.Cylindrical is ZeroMassLaw)
            return Mixed([(law.Continuous, 1 - law.ZeroMass)]);
        if (law.Cylindrical is IJointMoments closed)
            return new ValueMoments(closed.Moment(1, 0)?.Cos, closed.Moment(3, 0)?.Cos);
        if (ByQuantiles(law.Cylindrical) is { } quick)
            return quick;
        var properties = new DistributionProperties(law);
        return new ValueMoments(properties.Moment(1, 0).Cos, properties.Moment(3, 0).Cos);
    }

    public static ValueMoments Mixed(IEnumerable<(Distribution Law, double Share)> parts)
    {
        double? mean = 0, cube = 0;

        // Parts that differ only in the value's scale share their integrals.
        (Distribution Law, ValueMoments Moments)? latest = null;
        foreach ((Distribution component, double share) in parts.Where(part => part.Share > 0))
        {
            (Distribution law, RowMove move) = component.Base;
            latest = latest?.Law.IsSameAs(law) == true ? latest : (law, Of(law));
            ValueMoments own = latest.Value.Moments;
            double scale = Math.Exp(move.LogScale);
            (mean, cube) = (mean + share * scale * own.Mean, cube + share * Math.Pow(scale, 3) * own.MeanCube);
        }
        return new ValueMoments(mean, cube);
    }

    // Null without the closed forms, or if the angle is too concentrated or a tail too heavy for the rule.
    private static ValueMoments? ByQuantiles(ICylindricalDistribution law)
    {
        if (law is not (IAngleDensity angles and IValueGivenAngle values))
            return null;
        double mass = 0, mean = 0, cube = 0, outermost = 0;
        void AddAngle(double angle)
        {
            double density = Math.Exp(angles.LogAngleDensity(angle));
            for (int node = -ScoresEachSide; node <= ScoresEachSide && density > 0; node++)
            {
                double score = node * ScoreStep, value = values.ConditionalQuantile(angle, NormalLaw.Cdf(score));
                double weight = density * ScoreStep * Math.Exp(-score * score / 2) / Math.Sqrt(Math.Tau);
                (mass, mean, cube) = (mass + weight, mean + weight * value, cube + weight * value * value * value);
                outermost += Math.Abs(node) == ScoresEachSide ? weight * Math.Abs(value * value * value) : 0;
            }
        }

        AddAngle(-Math.PI);
        for (int count = 2; count <= MaxAngles; count *= 2)
        {
            double coarser = cube / mass;
            for (int i = 1; i < count; i += 2)
                AddAngle(Math.Tau * i / count - Math.PI);
            if (count >= MinAngles && Math.Abs(mass * Math.Tau / count - 1) < Tolerance
                && Math.Abs(cube / mass / coarser - 1) < Tolerance)
                return outermost < Tolerance * Math.Abs(cube) ? new ValueMoments(mean / mass, cube / mass) : null;
        }
        return null;
    }
}
