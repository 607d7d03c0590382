using Cyl.Numerics;

namespace Cyl.Host.Models.Regimes;

/// <summary>f(θ, x) = Σ wₖ fₖ(θ, x), with the closed forms that its components have.</summary>
internal class MixtureLaw : ICylindricalDistribution
{
    private readonly ICylindricalDistribution[] parts;
    private readonly double[] weights, logWeights;

    private MixtureLaw(ICylindricalDistribution[] parts, double[] weights)
    {
        this.parts = parts;
        this.weights = weights;
        logWeights = Array.ConvertAll(weights, Math.Log);
    }

    public static ICylindricalDistribution Of(ICylindricalDistribution[] parts, double[] weights)
    {
        if (parts[0] is ZeroMassLaw)
        {
            ZeroMassLaw[] masses = [.. parts.Cast<ZeroMassLaw>()];
            double zero = Math.Min(1, masses.Zip(weights, (part, weight) => weight * part.Zero).Sum());
            double[] others =
                [.. masses.Zip(weights, (part, weight) => zero < 1 ? weight * (1 - part.Zero) / (1 - zero) : weight)];
            return new ZeroMassLaw(zero, Of(Array.ConvertAll(masses, part => part.Rest), others));
        }

        if (!Array.TrueForAll(parts, part => part is IAngleDensity and IValueGivenAngle))
            return new MixtureLaw(parts, weights);
        return Array.TrueForAll(parts, part => part is IValueDensity and IAngleGivenValue and IJointMoments)
            ? new WithAllForms(parts, weights)
            : new WithConditionals(parts, weights);
    }

    /// <summary>Draws an index with these probabilities.</summary>
    public static int Pick(ReadOnlySpan<double> probabilities, Random random)
    {
        int picked = 0;
        double rest = random.NextDouble();
        for (int k = 0; k < probabilities.Length && rest >= 0; k++)
        {
            picked = probabilities[k] > 0 ? k : picked;
            rest -= probabilities[k];
        }
        return picked;
    }

    public double LogDensity(double angle, double value)
    {
        double sum = double.NegativeInfinity;
        for (int k = 0; k < parts.Length; k++)
            sum = weights[k] > 0 ? Special.LogAddExp(sum, logWeights[k] + parts[k].LogDensity(angle, value)) : sum;
        return sum;
    }

    public (double Angle, double Value) Sample(Random random) => parts[Pick(weights, random)].Sample(random);

    // The log of the mixed density of one coordinate, and each component's share there. Where it is zero, the weights
    // serve.
    private (double Log, double[] Shares) Given(Func<ICylindricalDistribution, double> logDensity)
    {
        var shares = new double[parts.Length];
        double total = double.NegativeInfinity;
        for (int k = 0; k < parts.Length; k++)
        {
            shares[k] = weights[k] > 0 ? logWeights[k] + logDensity(parts[k]) : double.NegativeInfinity;
            total = Special.LogAddExp(total, shares[k]);
        }
        for (int k = 0; k < parts.Length; k++)
            shares[k] = double.IsFinite(total) ? Math.Exp(shares[k] - total) : weights[k];
        return (total, shares);
    }

    private class WithConditionals(ICylindricalDistribution[] parts, double[] weights)
        : MixtureLaw(parts, weights), IAngleDensity, IValueGivenAngle
    {
        // Where floating point ends, for the logarithm of a quantile.
        private const double MinLog = -745, LargestLog = 710;

        public double LogAngleDensity(double angle) => GivenAngle(angle).Log;

        public double ConditionalCdf(double angle, double value) => Cdf(GivenAngle(angle).Shares, angle, value);

        public double ConditionalQuantile(double angle, double probability)
        {
            // It lies between the components' quantiles, which may be orders of magnitude apart.
            double[] shares = GivenAngle(angle).Shares;
            double lowest = double.PositiveInfinity, highest = double.NegativeInfinity;
            for (int k = 0; k < shares.Length; k++)
            {
                if (!(shares[k] > 0))
                    continue;
                double quantile = Part(k).ConditionalQuantile(angle, probability);
                lowest = Math.Min(lowest, quantile);
                highest = Math.Max(highest, quantile);
            }
            return lowest < 0
                ? Bisection.Solve(value => Cdf(shares, angle, value), probability, lowest, highest)
                : Math.Exp(
                    Bisection.Solve(log => Cdf(shares, angle, Math.Exp(log)), probability, Log(lowest), Log(highest)));
        }

        public (double? Mean, double? Deviation) ConditionalMoments(double angle)
        {
            double[] shares = GivenAngle(angle).Shares;
            double? mean = 0, deviation = 0;
            for (int k = 0; k < shares.Length; k++)
                mean += shares[k] > 0 ? shares[k] * Part(k).ConditionalMoments(angle).Mean : 0;

            // The variance within the components and that between them, summed so that no square overflows.
            for (int k = 0; k < shares.Length; k++)
            {
                if (!(shares[k] > 0))
                    continue;
                (double? ownMean, double? ownDeviation) = Part(k).ConditionalMoments(angle);
                deviation = (deviation, ownDeviation, ownMean - mean) is (double sum, double within, double between)
                    ? double.Hypot(sum, Math.Sqrt(shares[k]) * double.Hypot(within, between))
                    : null;
            }
            return (mean, deviation);
        }

        private static double Log(double quantile) => Math.Clamp(Math.Log(quantile), MinLog, LargestLog);

        private IValueGivenAngle Part(int k) => (IValueGivenAngle)parts[k];

        private (double Log, double[] Shares) GivenAngle(double angle) =>
            Given(part => ((IAngleDensity)part).LogAngleDensity(angle));

        private double Cdf(double[] shares, double angle, double value)
        {
            double sum = 0;
            for (int k = 0; k < shares.Length; k++)
                sum += shares[k] > 0 ? shares[k] * Part(k).ConditionalCdf(angle, value) : 0;
            return Math.Min(1, sum);
        }
    }

    private sealed class WithAllForms(ICylindricalDistribution[] parts, double[] weights)
        : WithConditionals(parts, weights), IValueDensity, IAngleGivenValue, IJointMoments
    {
        public double LogValueDensity(double value) => GivenValue(value).Log;

        public (double Cos, double Sin) ConditionalResultant(double value) =>
            Mean(GivenValue(value).Shares, part => ((IAngleGivenValue)part).ConditionalResultant(value))!.Value;

        public (double Cos, double Sin)? Moment(int power, int harmonic) =>
            Mean(weights, part => ((IJointMoments)part).Moment(power, harmonic));

        private (double Log, double[] Shares) GivenValue(double value) =>
            Given(part => ((IValueDensity)part).LogValueDensity(value));

        private (double Cos, double Sin)? Mean(
            double[] shares, Func<ICylindricalDistribution, (double, double)?> moment)
        {
            double cos = 0, sin = 0;
            for (int k = 0; k < shares.Length; k++)
            {
                if ((shares[k] > 0 ? moment(parts[k]) : (0, 0)) is not (double ownCos, double ownSin))
                    return null;
                cos += shares[k] * ownCos;
                sin += shares[k] * ownSin;
            }
            return (cos, sin);
        }
    }
}

/// <summary>The same on the sphere.</summary>
internal sealed class SphereMixtureLaw(ISphericalDistribution[] parts, double[] weights) : ISphericalDistribution
{
    public double LogDensity(ReadOnlySpan<double> direction, double value)
    {
        double sum = double.NegativeInfinity;
        for (int k = 0; k < parts.Length; k++)
            sum = weights[k] > 0
                ? Special.LogAddExp(sum, Math.Log(weights[k]) + parts[k].LogDensity(direction, value))
                : sum;
        return sum;
    }

    public double Sample(Random random, Span<double> direction) =>
        parts[MixtureLaw.Pick(weights, random)].Sample(random, direction);
}
