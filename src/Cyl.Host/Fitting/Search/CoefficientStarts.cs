using Cyl.Host.Fitting.Local;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Fitting.Search;

/// <summary>
/// Further starts for the coefficients of an angle. Its link wraps round the circle, so the likelihood has several
/// maxima in them, and the highest may lie far from zero (Presnell, Morrison and Littell 1998).
/// </summary>
internal static class CoefficientStarts
{
    // The starts for each angle, and for each of its coefficients up to a few. Differences make them dearer, and fewer.
    private const int BaseCount = 8, PerCoefficient = 4, MaxCounted = 4, DifferencedShare = 3;

    // The standard deviation of the predictor at a start: from a turn of a few degrees to nearly the whole circle.
    private const double MinSpread = 0.3, MaxSpread = 8;

    /// <summary>Points that differ from the best in one angle and its coefficients.</summary>
    public static IEnumerable<double[]> ForAngles(LocalMaximum best, Objective objective, int effort)
    {
        if (objective.Space.Model.Plugin is not RegressionModel regression)
            yield break;
        int[] sources = objective.Space.Model.Restriction.Sources;
        Random random = RandomStream.Starts.Open(seed: 1);
        foreach (Predictor predictor in regression.Predictors.Where(one => one.Link.Name == Link.Angle))
        {
            int[] slopes = [.. sources.Skip(predictor.First).Take(predictor.Design.Columns.Length).Where(i => i >= 0)];
            int count = effort * (BaseCount + PerCoefficient * Math.Min(slopes.Length, MaxCounted))
                / (objective.HasExactHessian ? 1 : DifferencedShare);
            double[] direction = [];
            for (int index = 0; index < count && slopes.Length > 0; index++)
            {
                // Each direction is tried with both signs.
                direction = index % 2 == 0 ? Direction(slopes.Length, random) : Array.ConvertAll(direction, x => -x);
                double spread = MinSpread * Math.Pow(MaxSpread / MinSpread, EvenRows.Offset(index / 2 + 1));
                double[] z = objective.Space.Inside(best.Point);
                for (int i = 0; i < slopes.Length; i++)
                    z[slopes[i]] = spread * direction[i];
                yield return BestRotation(z, predictor, objective);
            }
        }
    }

    private static double[] Direction(int size, Random random)
    {
        double[] direction = [.. Enumerable.Range(0, size).Select(_ => random.NextNormal())];
        double length = Math.Sqrt(Vectors.Dot(direction, direction));
        return Array.ConvertAll(direction, entry => entry / length);
    }

    // Other coefficients call for another angle at the means. The target "angle" has none, and turns all the angles.
    private static double[] BestRotation(double[] z, Predictor predictor, Objective objective)
    {
        const int Rotations = 4;
        Coordinate[] coordinates = objective.Space.Coordinates;
        int own = predictor.Base < 0 ? -1 : objective.Space.Model.Restriction.Sources[predictor.Base];
        double Turn(int i, double share) => predictor.Base < 0
            ? (coordinates[i].IsAngle ? share * Math.Tau : 0)
            : (i == own ? share * coordinates[i].Parameter.Period!.Value : 0);
        return Enumerable.Range(0, Rotations)
            .Select(turn => z.Select((at, i) => at + Turn(i, (double)turn / Rotations)).ToArray())
            .MaxBy(point => objective.ValueAlone(point))!;
    }
}
