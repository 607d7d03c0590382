using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Inference.Series;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference;

/// <summary>
/// Compares each model with the one ranked first, by the spread of the differences of their rows' terms (Vuong 1989).
/// </summary>
/// <param name="fits">In the order of the candidates, as are the other arrays.</param>
/// <param name="sandwiches">On a series, what its dependence does to each fit.</param>
/// <param name="sample">The rows.</param>
/// <param name="timeline">Null if the rows are taken as independent.</param>
/// <param name="settings">The plugins' time limit.</param>
internal sealed class VersusBest(
    Fit[] fits, Sandwich?[] sandwiches, Sample sample, Timeline? timeline, FitSettings settings)
{
    private const double Level = 0.05;

    // Fits whose differences from the best, and the errors of those, agree to this are the same.
    private const double SameFit = 0.002;

    // For a bound that is only rough.
    private const double StrictLevel = 0.01;

    // Of more independent rows than this, so many give the spread to a percent or two.
    private const int MaxRows = 16_384;

    // A burst is at most this share of the record. Noise alone often puts half of an insignificant difference into
    // such a run, so leaving the run out must also shrink the standard error to this share.
    private const double BurstShare = 0.1, ErrorWithoutBurst = 0.5;

    private Sample Some => sample.Count <= 2 * MaxRows
        ? sample
        : (sample.Covariates is null ? sample.Pooled : sample).Thinned(MaxRows);

    public ModelResult[] AddTo(
        ModelResult[] models, CandidateModels candidates, List<(NestingPath Link, TestResult Test)> tests,
        int replicates)
    {
        if (!Array.Exists(models, model => model.Rank == 2))
            return models;
        var nestings = new NestedVerdicts(candidates, fits, tests, replicates, timeline is not null, Level);
        int best = Array.FindIndex(models, model => model.Rank == 1);
        int law = Array.FindIndex(models, model => model is { Answer: not null, ModelsDependence: false, Rank: not 1 });
        VersusBestResult?[] withBest = Against(best, _ => true, nestings);
        VersusBestResult?[]? withLaw = law < 0 ? null : Against(law, i => !models[i].ModelsDependence, nestings);
        return [.. models.Select((model, i) => model with { VersusBest = withBest[i], VersusLaw = withLaw?[i] })];
    }

    private VersusBestResult?[] Against(int best, Func<int, bool> isRival, NestedVerdicts nestings)
    {
        double[]? ofBest = Terms(best);
        var compared = new VersusBestResult?[fits.Length];
        for (int i = 0; i < fits.Length; i++)
        {
            if (i == best || !fits[i].IsRanked || !isRival(i))
                continue;
            double difference = fits[i].LogLikelihood - fits[best].LogLikelihood;
            double[]? terms = ofBest is null ? null : Terms(i);
            Spread? spread = terms is null ? null : SpreadOf(terms, ofBest!);
            spread = spread is not null && double.IsFinite(spread.Error) ? spread : null;
            VersusBestResult result = nestings.AreNested(i, best)
                ? Nested(difference, spread, i, best, nestings.TellsApart(i, best))
                : Separate(difference, spread, i, best);
            bool isUnsettled = result.IsDistinguishable != true && Math.Abs(difference) > VersusBestResult.LargeGap;
            compared[i] = result with
            {
                RestsOnBurst = isUnsettled && spread is not null && HasBurst(terms!, ofBest!, spread),
            };
        }
        ShareVerdicts(compared);
        return compared;
    }

    // Whether some run of neighbouring bins, or rows, gives more than half of the difference and of its error.
    private bool HasBurst(double[] terms, double[] ofBest, Spread spread)
    {
        if (timeline is null && Some != sample)
            return false;
        var running = new double[terms.Length + 1];
        for (int i = 0; i < terms.Length; i++)
            running[i + 1] = running[i] + (timeline is null ? sample.Points.Weight(i) : 1) * (terms[i] - ofBest[i]);
        int length = (int)Math.Ceiling(BurstShare * terms.Length);
        double ShareFrom(int first) => (running[first + length] - running[first]) / running[^1];
        int start = Enumerable.Range(0, terms.Length - length + 1).MaxBy(ShareFrom);
        double[] withoutRun = [.. terms];
        Array.Copy(ofBest, start, withoutRun, start, length);
        return ShareFrom(start) > 0.5 && SpreadOf(withoutRun, ofBest).Error < ErrorWithoutBurst * spread.Error;
    }

    // Fits with one density, as when the larger ends on the edge that gives the smaller, differ only in their count of
    // parameters. The verdict on the smallest holds for all.
    private void ShareVerdicts(VersusBestResult?[] compared)
    {
        int[] rivals = [.. Enumerable.Range(0, compared.Length).Where(i => compared[i] is not null)];
        foreach (int i in rivals)
        {
            VersusBestResult own = compared[i]!;
            bool HasSameDensity(VersusBestResult other) => Math.Abs(other.Difference - own.Difference) < SameFit
                && !(Math.Abs(other.StandardError - own.StandardError ?? 0) > SameFit * (1 + own.StandardError));
            VersusBestResult smallest = rivals.OrderBy(j => fits[j].Parameters.Length)
                .Select(j => compared[j]!)
                .First(HasSameDensity);
            bool areSeparate = own.Relation != ModelRelation.Nested && smallest.Relation != ModelRelation.Nested;
            own = areSeparate ? own with { Relation = smallest.Relation, PValue = smallest.PValue } : own;
            compared[i] = own with { IsDistinguishable = smallest.IsDistinguishable };
        }
    }

    // Where no test holds, as for the number of components, a gain is still significant if it is so against a χ² with
    // the parameters of both models as its degrees of freedom.
    private VersusBestResult Nested(double difference, Spread? spread, int i, int best, bool? byTests)
    {
        int df = fits[i].Parameters.Length + fits[best].Parameters.Length;
        bool isSignificant = spread is { Error: > 0 } && RatioPValue(difference, spread, df) <= StrictLevel
            && ChiSquare.LogTail(2 * Math.Abs(difference) / Inflation(i, best), df) <= Math.Log(StrictLevel);
        return Result(difference, spread, ModelRelation.Nested) with
        {
            IsDistinguishable = byTests ?? (isSignificant ? true : null),
        };
    }

    private VersusBestResult Separate(double difference, Spread? spread, int i, int best)
    {
        if (spread is null)
            return Result(difference, spread, ModelRelation.Separate);
        if (!AreApart(difference, spread, i, best))
            return Result(difference, spread, ModelRelation.NearlyEqual) with { IsDistinguishable = false };
        double p = spread.Tail(Math.Pow(difference / spread.Error, 2), 1);
        return Result(difference, spread, ModelRelation.Separate) with { PValue = p, IsDistinguishable = p <= Level };
    }

    // Vuong's test needs the two fitted densities to differ. If both models contained the true one, the variance and
    // twice the difference would each be bounded by about a χ².
    private bool AreApart(double difference, Spread spread, int i, int best)
    {
        int df = Math.Max(1, Math.Max(fits[i].Parameters.Length, fits[best].Parameters.Length));
        double inflation = Inflation(i, best);
        double departure = Math.Max(Math.Pow(spread.Error / inflation, 2), 2 * Math.Abs(difference) / inflation);

        // Where both fits are one density, the ratio is that of two rounding errors.
        bool hasRatio = spread.Error > 0 && Math.Abs(difference) > inflation;
        return ChiSquare.LogTail(departure, df) <= Math.Log(Level)
            || (hasRatio && RatioPValue(difference, spread, df) <= Level);
    }

    // The p-value for equal densities. Under that null, the Cauchy-Schwarz inequality bounds four times the square of
    // Vuong's statistic by a χ².
    private static double RatioPValue(double difference, Spread spread, int df) =>
        spread.Tail(Math.Pow(2 * difference / spread.Error, 2), df);

    private static VersusBestResult Result(double difference, Spread? spread, ModelRelation relation) =>
        new() { Difference = difference, StandardError = spread?.Error, Relation = relation };

    private double Inflation(int i, int best) =>
        ((sandwiches[i]?.Inflation ?? 1) + (sandwiches[best]?.Inflation ?? 1)) / 2;

    // Of each bin of a series, and otherwise of each row.
    private double[]? Terms(int i) => timeline is not null
        ? sandwiches[i]?.Terms
        : settings.Try(fits[i].Model, _ => Problem.Of(fits[i].Model, Some).Contributions(fits[i].Parameters));

    private Spread SpreadOf(double[] terms, double[] ofBest)
    {
        if (timeline is not null)
        {
            var longRun =
                LongRunCovariance.Of(SmallMatrix.Of(1, terms.Length, (_, bin) => terms[bin] - ofBest[bin]), timeline);
            return new Spread(Math.Sqrt(longRun.Matrix[0, 0]), longRun.DegreesOfFreedom);
        }

        // A thinned sample ends with the two extreme rows, which stand only for themselves.
        Observations rows = Some.Points;
        int ordinary = rows.TotalWeight == sample.Size ? terms.Length : terms.Length - 2;
        double share = ordinary == terms.Length ? 1 : (sample.Size - 2) / ordinary;
        double Weight(int row) => row < ordinary ? share * rows.Weight(row) : 1;
        double mean = 0, variance = 0;
        for (int row = 0; row < terms.Length; row++)
            mean += Weight(row) * (terms[row] - ofBest[row]) / sample.Size;
        for (int row = 0; row < terms.Length; row++)
        {
            double deviation = terms[row] - ofBest[row] - mean;
            variance += Weight(row) * deviation * deviation;
        }
        return new Spread(Math.Sqrt(variance), null);
    }

    private sealed record Spread(double Error, double? DegreesOfFreedom)
    {
        /// <summary>The tail of a χ² that was scaled by this spread.</summary>
        public double Tail(double statistic, int df) => DegreesOfFreedom is double below
            ? StudentLaw.FTail(Math.Min(statistic, double.MaxValue) / df, df, below)
            : Math.Exp(ChiSquare.LogTail(Math.Min(statistic, double.MaxValue), df));
    }
}
