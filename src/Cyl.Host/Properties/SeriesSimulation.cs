using Cyl.Host.Models;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>Draws time series in which each row, taken alone, follows a given distribution exactly.</summary>
public static class SeriesSimulation
{
    /// <summary>
    /// Rows whose angle, and whose value given the angle, are each the quantile of a hidden Gaussian AR(1) series. On
    /// the sphere such series supply the sampler's random numbers, so the rows themselves are less correlated. The same
    /// seed gives the same rows.
    /// </summary>
    /// <param name="marginal">The law of each row.</param>
    /// <param name="count">The number of rows.</param>
    /// <param name="correlation">
    /// The lag-1 correlation of the hidden series, from 0 to below 1. With 0 the rows are independent.
    /// </param>
    /// <param name="seed">The seed.</param>
    /// <exception cref="InputException">
    /// The correlation is out of range, or the distribution cannot be drawn from.
    /// </exception>
    public static Observations SimulateSeries(
        this Distribution marginal, int count, double correlation, long seed = 1) =>
        Sampler(marginal, correlation, RandomStream.Simulation.Open(seed))(count);

    internal static bool IsCorrelation(double correlation) => correlation is >= 0 and < 1;

    /// <summary>Each call of the function gives so many further rows of one series.</summary>
    /// <param name="marginal">The law of each row.</param>
    /// <param name="correlation">That of the hidden series.</param>
    /// <param name="random">The stream.</param>
    /// <param name="covariates">
    /// Those of the rows, which start again after their last; null keeps the law's own.
    /// </param>
    internal static Func<int, Observations> Sampler(
        Distribution marginal, double correlation, Random random, Covariates? covariates = null)
    {
        if (!IsCorrelation(correlation))
            throw new InputException(
                Text.Invariant($"The correlation must be at least 0 and below 1, not {correlation}."));
        Distribution LawAt(long row) =>
            covariates is null ? marginal : marginal.Given(covariates, (int)(row % covariates.Count));
        if (correlation == 0)
            return marginal.Sampler(LawAt, random);
        if (RegimeModel.IsChain(marginal.Model))
            throw new InputException(
                $"{marginal.Model.Name} draws a series of its own, along its chain, and takes no correlation.");

        var hidden = new HiddenSeries(correlation, random);
        if (marginal.Model.SphereDimension is not null)
            return marginal.Sampler(row => LawAt(hidden.MoveTo(row)), hidden);
        Func<double, double, (double, double)> ofAll = Quantiles(marginal);
        long drawn = 0;
        return count =>
        {
            double[] angles = new double[count], values = new double[count];
            for (int row = 0; row < count; row++)
            {
                Distribution law = LawAt(hidden.MoveTo(drawn++));
                (angles[row], values[row]) =
                    (law == marginal ? ofAll : Quantiles(law))(hidden.NextDouble(), hidden.NextDouble());
            }
            return Observations.Own(angles, values);
        };
    }

    /// <summary>
    /// The row with given Rosenblatt residuals. The circle is cut opposite the mean, where a jump matters least.
    /// </summary>
    private static Func<double, double, (double Angle, double Value)> Quantiles(Distribution marginal)
    {
        if (marginal.Cylindrical is ZeroMassLaw { Zero: double zero })
        {
            Func<double, double, (double, double)> others = Quantiles(marginal.Continuous);
            return (ofAngle, ofValue) => ofValue <= zero ? (0, 0) : others(ofAngle, (ofValue - zero) / (1 - zero));
        }

        var properties = new DistributionProperties(marginal);
        double cut = (properties.Angle.MeanDirection ?? 0) - Math.PI;
        return (ofAngle, ofValue) =>
        {
            double angle = Circle.Wrap(properties.Angle.Quantile(ofAngle, cut));
            double value = marginal.Cylindrical is IValueGivenAngle form
                ? form.ConditionalQuantile(angle, ofValue)
                : properties.ValueGiven(angle).Quantile(ofValue);
            return double.IsFinite(angle + value)
                ? (angle, value)
                : throw new InputException(
                    $"No series can be drawn from {marginal.Model.Name}: its quantiles could not be computed.");
        };
    }

    /// <summary>
    /// Uniform numbers that are independent within a row, while the k-th of each row follows an AR(1) series of its
    /// own.
    /// </summary>
    private sealed class HiddenSeries(double correlation, Random random) : Random(random.Next())
    {
        private const double Margin = 1e-15;

        private readonly List<double> states = [];
        private readonly List<long> lastRows = [];
        private long row;
        private int next;

        /// <summary>Begins a later row, and returns its number.</summary>
        public long MoveTo(long later)
        {
            (row, next) = (later, 0);
            return row;
        }

        public override double NextDouble() => Sample();

        protected override double Sample()
        {
            if (next == states.Count)
            {
                states.Add(random.NextNormal());
                lastRows.Add(row);
            }

            // A sampler that rejects uses its later series only now and then, so each catches up when it is asked.
            double kept = Math.Pow(correlation, row - lastRows[next]);
            states[next] = kept * states[next] + Math.Sqrt(1 - kept * kept) * random.NextNormal();
            lastRows[next] = row;
            return Math.Clamp(NormalLaw.Cdf(states[next++]), Margin, 1 - Margin);
        }
    }
}
