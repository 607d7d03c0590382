using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference.Series;

/// <summary>
/// The p-values of ratio tests on dependent rows, where the statistic is a weighted sum of χ² variables.
/// </summary>
internal static class RobustTests
{
    // The relative step that shows which way a submodel's parameter moves the larger model's.
    private const double DifferenceStep = 1e-6;

    /// <summary>
    /// The test with its robust p-value. It stays without one if no χ² law holds, or the larger model has no scores.
    /// </summary>
    public static TestResult AddTo(
        TestResult test, NestingPath path, Fit smaller, Sandwich? larger, Timeline timeline, Sample sample,
        FitSettings settings)
    {
        if (test.PValue is null)
            return test;
        return settings.Try(path.Larger, cancellation =>
        {
            // A fit at a limit says little about the neighbourhood of the submodel, so the scores are taken there.
            Sandwich? sandwich = larger is { IsAtMaximum: true }
                ? larger
                : Sandwich.Of(
                    Problem.Of(path.Larger, sample), path.Embed(smaller.Parameters), null, timeline, cancellation);
            if (sandwich is null)
                return null;
            (double mean, double unevenness) =
                sandwich.RatioWeights(Tangents(path, smaller.Parameters, sandwich.Space));
            double freedom = sandwich.DegreesOfFreedomOf([.. path.Larger.Parameters.Select(own => own.Name)
                .Except(path.Smaller.Parameters.Select(own => own.Name))]);
            double Tail(int df) => WeightedTail(test.Statistic / mean, df, unevenness, freedom);
            double p = test.Reference == TestReference.EdgeMixture
                ? (Tail(test.Df - 1) + Tail(test.Df)) / 2
                : Tail(test.Df);
            return test with { RobustPValue = p, RobustStatistic = test.Statistic / mean };
        }) ?? test;
    }

    /// <summary>
    /// The tail of the law with the sum's mean and variance (Rao and Scott 1981), as an F because the weights are
    /// estimated (Thomas and Rao 1987). The statistic has been divided by their mean.
    /// </summary>
    public static double WeightedTail(double scaled, int df, double unevenness, double degreesOfFreedom)
    {
        if (df == 0)
            return scaled > 0 ? 0 : 1;
        double equalTerms = Math.Max(1, df / unevenness);
        return StudentLaw.FTail(scaled / df, equalTerms, equalTerms * degreesOfFreedom);
    }

    private static SmallMatrix Tangents(NestingPath path, double[] parameters, SearchSpace larger)
    {
        double[] origin = path.Embed(parameters);
        var tangents = new SmallMatrix(parameters.Length, larger.Size);
        for (int i = 0; i < parameters.Length; i++)
        {
            Parameter parameter = path.Smaller.Parameters[i];
            double step = DifferenceStep
                * (parameter.IsLogScaled ? parameters[i] : Math.Max(Math.Abs(parameters[i]), DifferenceStep));
            double[] moved = [.. parameters];
            moved[i] += parameter.Allows(parameters[i] + step) ? step : -step;
            double[] embedded = path.Embed(moved);
            for (int j = 0; j < larger.Size; j++)
            {
                Coordinate coordinate = larger.Coordinates[j];
                double change = embedded[j] == origin[j]
                    ? 0
                    : coordinate.ToSearch(embedded[j]) - coordinate.ToSearch(origin[j]);
                tangents[i, j] = coordinate.Parameter.Period is double period
                    ? Math.IEEERemainder(change, period)
                    : change;
            }
        }
        return tangents;
    }
}
