using Cyl.Host.Inference.Series;
using Cyl.Host.Models.Regression;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference.Regression;

/// <summary>Tests each term of a model's formula from the covariance of its coefficients.</summary>
internal static class WaldTests
{
    /// <param name="row">With its estimates.</param>
    /// <param name="declared">The model before any parameter was held.</param>
    public static ModelResult AddTo(ModelResult row, Model declared) => declared.Specification is { } specification
        ? row with
        {
            Terms = Array.ConvertAll(specification.Terms, term => Test(row, term) with
            {
                Effects = [.. new TermEffects(row, specification.Summary).Of(term, specification.Slots)],
            }),
            Design = specification.Summary
        }
        : row;

    private static TermResult Test(ModelResult row, ModelTerm term)
    {
        var result = new TermResult
        {
            Target = term.Target,
            Term = term.Term,
            Link = term.Link,
            Coefficients = term.Coefficients,
        };
        List<string> names = [.. row.Parameters.Keys];
        int[] places = [.. term.Coefficients.Where(name => row.Parameters[name].StandardError > 0)
            .Select(name => names.IndexOf(name))];
        int df = places.Length;
        SmallMatrix Block(IReadOnlyList<IReadOnlyList<double?>> covariance) =>
            SmallMatrix.Of(df, df, (i, j) => covariance[places[i]][places[j]] ?? double.NaN);
        if (df == 0 || row.Covariance is null || Block(row.Covariance).PositiveDefiniteInverse() is not { } precision)
            return result with { Df = term.Coefficients.Count(name => !row.Parameters[name].Fixed) };

        SmallMatrix estimates = SmallMatrix.Of(1, df, (_, i) => row.Parameters[names[places[i]]].Estimate);
        double statistic = estimates.Around(precision)[0, 0];
        result = result with { Df = df, Statistic = statistic, PValue = Math.Exp(ChiSquare.LogTail(statistic, df)) };
        double? ofTerm = row.DegreesOfFreedomOf(places.Select(place => (names[place], 1.0)));
        if ((row.RobustCovariance, ofTerm) is not ({ } robust, double freedom))
            return result;

        // Hotelling's T², which agrees with the robust intervals.
        double left = freedom - df + 1;
        if (left >= df && Block(robust).PositiveDefiniteInverse() is { } inverse)
            return result with
            {
                RobustPValue = StudentLaw.FTail(estimates.Around(inverse)[0, 0] * left / (freedom * df), df, left),
            };

        // The robust covariance is too noisy to invert. The plain statistic is then a weighted sum of χ² variables.
        SmallMatrix weights = precision * Block(robust);
        double sum = weights.Trace(), unevenness = Math.Max(1, df * (weights * weights).Trace() / (sum * sum));
        return sum > 0
            ? result with { RobustPValue = RobustTests.WeightedTail(statistic * df / sum, df, unevenness, freedom) }
            : result;
    }
}
