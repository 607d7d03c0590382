using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Verification;

/// <summary>
/// Recognizes a spike: a density that has collapsed onto a few rows, or onto tied ones. Their log-densities lie far
/// above all others, with a gap between. A density that is merely concentrated has rows at every level, and many
/// different ones near its mode.
/// </summary>
internal static class Spikes
{
    // A curve of a few coefficients passes through this many different rows exactly.
    private const int FewRows = 4;

    // Each of a few components may rest on a tied number of its own.
    private const int FewLevels = 4;

    // At a regular maximum the other rows' log-densities lie a unit or two below the highest. A gap needs this much,
    // and more where the other terms are themselves far apart, as they are in many dimensions.
    private const double MinGap = 4, GapPerSpread = 2;

    /// <summary>The collapse at these free parameters, or null.</summary>
    public static Cause? In(Problem problem, double[] parameters)
    {
        if (problem.OnExactRows is not { } exact)
            return null;
        Observations rows = exact.Sample.Points;
        (double[] losses, int[] order) = HighestFirst(exact, parameters);

        List<double> values = [], directions = [];
        List<int> different = [];
        double weight = 0;
        for (int count = 1; count < order.Length; count++)
        {
            int row = order[count - 1];
            weight += rows.Weight(row);
            AddLevel(values, rows.Values[row]);
            AddLevel(directions, Directions(rows)[row]);
            if (different.Count <= FewRows && !different.Exists(other => AreTied(rows, row, other)))
                different.Add(row);
            if (values.Count > FewLevels && directions.Count > FewLevels)
                break;

            double gap = losses[count] - losses[count - 1];
            double spread = losses[(count + order.Length) / 2] - losses[count];
            if (!(gap * (1 - weight / rows.TotalWeight) > MinGap + GapPerSpread * spread))
                continue;
            if (different.Count <= FewRows)
                return Collapse(Text.Count((long)weight, "row"));
            Distribution fitted = problem.Model.At(parameters).Given(exact.Sample.Covariates, order[0]);
            if (values.Count <= FewLevels && FallsBetweenValues(fitted, rows, order[0], gap))
                return Collapse($"{Text.Count((long)weight, "row")} with tied values");
            if (directions.Count <= FewLevels
                && (rows.IsSpherical ? directions.Count == 1 : FallsBetweenAngles(fitted, rows, order[0], gap)))
                return Collapse($"{Text.Count((long)weight, "row")} with tied directions");
        }
        return null;
    }

    private static Cause Collapse(string rows) => new(CauseCode.Spike, $"its density collapses onto {rows}");

    // Positive values are judged by the density of their logarithm, to which a pole at zero is no spike.
    private static (double[] Losses, int[] Order) HighestFirst(Problem problem, double[] parameters)
    {
        double[] losses = problem.Contributions(parameters);
        var order = new int[losses.Length];
        ReadOnlySpan<double> logs = problem.Model.Support == Support.Positive ? problem.Sample.Points.LogValues : [];
        for (int row = 0; row < losses.Length; row++)
        {
            order[row] = row;
            losses[row] = -losses[row] - (logs.IsEmpty ? 0 : logs[row]);
        }
        Array.Sort(losses, order);
        return (losses, order);
    }

    /// <summary>On the sphere, rows that share their first coordinate exactly are as good as tied.</summary>
    public static ReadOnlySpan<double> Directions(Observations rows) =>
        rows.IsSpherical ? rows.Component(0) : rows.Angles;

    private static bool AreTied(Observations rows, int one, int other) =>
        rows.Values[one] == rows.Values[other] && Directions(rows)[one] == Directions(rows)[other];

    private static void AddLevel(List<double> levels, double number)
    {
        if (levels.Count <= FewLevels && !levels.Contains(number))
            levels.Add(number);
    }

    // Rows may be tied in one coordinate and owe their high density to the other. So it is a spike only if the density
    // falls by half the gap before the next distinct value.
    private static bool FallsBetweenValues(Distribution fitted, Observations rows, int row, double gap)
    {
        double[] direction = new double[rows.Dimension];
        for (int axis = 0; axis < direction.Length; axis++)
            direction[axis] = rows.Component(axis)[row];
        double Along(double value) =>
            rows.IsSpherical ? fitted.LogDensity(direction, value) : fitted.LogDensity(rows.Angles[row], value);
        return FallsBeside(Along, rows.Values, row, gap);
    }

    private static bool FallsBetweenAngles(Distribution fitted, Observations rows, int row, double gap) =>
        FallsBeside(angle => fitted.LogDensity(angle, rows.Values[row]), rows.Angles, row, gap);

    private static bool FallsBeside(Func<double, double> logDensity, ReadOnlySpan<double> column, int row, double gap)
    {
        double here = column[row], step = double.PositiveInfinity;
        foreach (double other in column)
        {
            if (other != here)
                step = Math.Min(step, Math.Abs(other - here));
        }
        return double.IsFinite(step)
            && logDensity(here) - Math.Max(logDensity(here - step / 2), logDensity(here + step / 2)) > gap / 2;
    }
}
