namespace Cyl.Host;

/// <summary>
/// Recognizes a density that has collapsed onto a few rows, or onto tied ones. Their terms stand far above all others, with nothing
/// between; a density that is merely concentrated has rows on its flanks, and many different ones under its peak.
/// </summary>
internal static class Spikes
{
    // A curve of a few coefficients passes through this many different rows exactly.
    private const int FewRows = 4;

    // Each of a few components may rest on a tied number of its own.
    private const int FewLevels = 4;

    // At a regular maximum the other rows lie a unit or two below the top on average. A gap needs this much, and more where the
    // other terms are themselves far apart, as they are in many dimensions.
    private const double LeastGap = 4, GapPerSpread = 2;

    /// <summary>The collapse at these free parameters, or null.</summary>
    public static Cause? In(Problem problem, double[] parameters)
    {
        // Only a density can grow without bound. A cell's probability cannot.
        if (problem.Sample.Cells is { } cells)
            return cells.HasExactRows ? In(Problem.Of(problem.Model, problem.Sample.ExactRows), parameters) : null;
        Problem pooled = problem.TermCount < problem.Sample.Count ? Problem.Of(problem.Model, problem.Sample.Pooled) : problem;
        Observations rows = pooled.Sample.Points;
        (double[] depths, int[] order) = HighestFirst(pooled, parameters);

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

            double gap = depths[count] - depths[count - 1];
            double spread = depths[(count + order.Length) / 2] - depths[count];
            if (!(gap * (1 - weight / rows.TotalWeight) > LeastGap + GapPerSpread * spread))
                continue;
            if (different.Count <= FewRows)
                return Collapse(Text.Count((long)weight, "row"));
            Distribution fitted = problem.Model.At(parameters);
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
    private static (double[] Depths, int[] Order) HighestFirst(Problem problem, double[] parameters)
    {
        double[] depths = problem.Contributions(parameters);
        var order = new int[depths.Length];
        ReadOnlySpan<double> logs = problem.Model.Support == Support.Positive ? problem.Sample.Points.LogValues : [];
        for (int row = 0; row < depths.Length; row++)
        {
            order[row] = row;
            depths[row] = -depths[row] - (logs.IsEmpty ? 0 : logs[row]);
        }
        Array.Sort(depths, order);
        return (depths, order);
    }

    // On the sphere, rows that share their first coordinate exactly are as good as tied.
    private static ReadOnlySpan<double> Directions(Observations rows) => rows.IsSpherical ? rows.Component(0) : rows.Angles;

    private static bool AreTied(Observations rows, int one, int other) =>
        rows.Values[one] == rows.Values[other] && Directions(rows)[one] == Directions(rows)[other];

    private static void AddLevel(List<double> levels, double number)
    {
        if (levels.Count <= FewLevels && !levels.Contains(number))
            levels.Add(number);
    }

    // Rows may be tied in one coordinate and stand out for the other, so the density itself must be narrower than the step.
    private static bool FallsBetweenValues(Distribution fitted, Observations rows, int row, double gap)
    {
        double[] direction = new double[rows.Dimension];
        for (int axis = 0; axis < direction.Length; axis++)
            direction[axis] = rows.Component(axis)[row];
        double Along(double value) => rows.IsSpherical ? fitted.LogDensity(direction, value) : fitted.LogDensity(rows.Angles[row], value);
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
        return double.IsFinite(step) && logDensity(here) - Math.Max(logDensity(here - step / 2), logDensity(here + step / 2)) > gap / 2;
    }
}
