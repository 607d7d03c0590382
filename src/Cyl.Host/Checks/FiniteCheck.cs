using Cyl.Host.Properties;

namespace Cyl.Host.Checks;

/// <summary>The log-density is a number, or negative infinity, everywhere inside the bounds.</summary>
internal static class FiniteCheck
{
    private const int Draws = 24;

    public static string Run(CheckContext trial)
    {
        Observations grid = Grid(trial);
        double[][] points = TestPoints.Spread(trial, typical: 8);
        foreach (double[] point in points)
        {
            Distribution distribution = trial.Visit(point);
            RequireNumbers(trial, distribution, grid);
            Observations draws = distribution.Simulate(Draws, trial.Random);
            if (Array.IndexOf(RequireNumbers(trial, distribution, draws), double.NegativeInfinity) is var row and >= 0)
            {
                throw trial.Fault(
                    $"the density is zero at its own draw, {CheckContext.Describe(draws, row)}",
                    "a factor overflows or underflows before its log is taken, or the sampler leaves the support");
            }
        }

        // Few data lead this far, so trouble here is only a warning.
        double[][] extremes = [.. TestPoints.Outlying(trial.Model.Parameters, trial.Random, isExtreme: true)];
        (double[] lower, double[] upper) =
            SearchChecks.Narrowed(trial.Model, trial.Visit(points[0]).Simulate(200, trial.Random));
        bool IsSearched(double[] point) =>
            point.Index().All(entry => entry.Item >= lower[entry.Index] && entry.Item <= upper[entry.Index]);
        foreach (double[] point in extremes.Where(IsSearched))
        {
            try
            {
                if (Array.TrueForAll(RequireNumbers(trial, trial.Visit(point), grid), double.IsNegativeInfinity)
                    && IsZeroAtDraws(trial, point))
                    throw trial.Fault($"the density is zero everywhere",
                        "the normalizing constant overflows; compute its log directly");
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                trial.Warn(trial.Explain(error));
            }
        }
        return $"the log-density is a number at {points.Length} points, edges included";
    }

    private static bool IsZeroAtDraws(CheckContext trial, double[] point)
    {
        try
        {
            Distribution distribution = trial.Visit(point);
            return Array.TrueForAll(
                distribution.LogDensities(distribution.Simulate(3, trial.Random)), double.IsNegativeInfinity);
        }
        catch (InputException)
        {
            // The whole distribution lies beyond floating point, which is no fault of the formula.
            return false;
        }
    }

    private static double[] RequireNumbers(CheckContext trial, Distribution distribution, Observations rows)
    {
        double[] densities = distribution.LogDensities(rows);
        int row = Array.FindIndex(densities, density => !(density < double.PositiveInfinity));
        return row < 0
            ? densities
            : throw trial.Fault($"LogDensity is {densities[row]} at {CheckContext.Describe(rows, row)}",
                "an overflow, or the log of a negative number; stay in logs, and return negative infinity where the "
                    + "density is zero");
    }

    private static Observations Grid(CheckContext trial)
    {
        double[] sizes = [1e-3, 0.05, 0.5, 1, 3, 20, 1e3];
        double[] angles = [-Math.PI, -2, -Math.PI / 2, 0, 0.7, Math.PI / 2, 3];
        double[] levels = trial.Model.Support == Support.Positive
            ? sizes
            : [.. sizes, 0, .. sizes.Select(size => -size)];
        double[] values = [.. levels.SelectMany(level => angles.Select(_ => level))];
        if (trial.Model.SphereDimension is not int dimension)
            return Observations.Own([.. levels.SelectMany(_ => angles)], values);
        double[][] directions =
            Array.ConvertAll(values, _ => SimulatedPoints.UniformDirection(dimension, trial.Random));
        double[] Coordinates(int axis) => Array.ConvertAll(directions, direction => direction[axis]);
        return Observations.Own([.. Enumerable.Range(0, dimension).Select(Coordinates)], values);
    }
}
