namespace Cyl.Host;

/// <summary>Starting points for any model, from its parameters' bounds and units. They use no chance, so a fit needs no seed.</summary>
internal static class Starts
{
    /// <summary>A sensible point for a plugin that offers none: a guess from the data's scale, improved one coordinate at a time.</summary>
    public static double[] Centre(Objective objective, FitRows rows)
    {
        Coordinate[] coordinates = objective.Space.Coordinates;
        double[] z = objective.Space.ToSearch(Array.ConvertAll(coordinates, coordinate => Guess(coordinate.Parameter, rows)));
        double value = objective.Value(z);
        for (int sweep = 0; sweep < 3; sweep++)
        {
            for (int i = 0; i < z.Length; i++)
            {
                if (coordinates[i].CanRunOff && coordinates[i].Parameter.Phase is null && i != objective.Profiled)
                    value = Scan(objective, z, i, value);
            }
        }
        return z;
    }

    /// <summary>Points spread around a centre by a low-discrepancy sequence, with every angle covering its circle.</summary>
    public static IEnumerable<double[]> Around(double[] centre, Objective objective, FitRows rows, int count)
    {
        Coordinate[] coordinates = objective.Space.Coordinates;
        double floor = objective.Value(centre) - 10 * objective.SampleSize;
        double relativeSpread = Math.Min(1, rows.ValueSpread / Math.Abs(rows.ValueMean));

        // Roberts's sequence: multiples of the powers of the root of x^(d+1) = x + 1.
        double root = 1.5;
        for (int round = 0; round < 30; round++)
            root = Math.Pow(1 + root, 1.0 / (centre.Length + 1));
        for (int index = 1; index <= count; index++)
        {
            double[] z = [.. centre];
            for (int i = 0, angles = 0; i < z.Length; i++)
            {
                Coordinate coordinate = coordinates[i];
                double share = coordinate.IsAngle && angles++ == 0
                    ? (index - 0.5) / count
                    : (0.5 + index * (1 + Math.Pow(root, -1 - i)) * (i + 1)) % 1;
                double width = coordinate.Parameter.Unit == ParameterUnit.None
                    ? 1.5 * coordinate.Stride(z[i])
                    : coordinate.IsLog ? relativeSpread : 1;
                z[i] = coordinate.Parameter.Period is double period ? z[i] + share * period
                    : coordinate.CanRunOff ? Math.Clamp(z[i] + (2 * share - 1) * width, coordinate.Lower, coordinate.Upper)
                    : coordinate.Lower + (0.05 + 0.9 * share) * (coordinate.Upper - coordinate.Lower);
            }

            // A hopeless point is drawn back toward the centre, its angles last.
            for (int round = 0; round < 10 && !(objective.Value(z) > floor); round++)
            {
                for (int i = 0; i < z.Length; i++)
                    z[i] = coordinates[i].IsAngle && round < 4 ? z[i] : (z[i] + centre[i]) / 2;
            }
            yield return z;
        }
    }

    /// <summary>
    /// The best summit with each weakly determined parameter moved to its edges and the rest refitted. A likelihood that is nearly level
    /// in such a parameter often has a maximum at each end.
    /// </summary>
    public static IEnumerable<double[]> NearEdges(Summit best, Newton newton)
    {
        Coordinate[] coordinates = newton.Objective.Space.Coordinates;
        for (int i = 0; i < coordinates.Length; i++)
        {
            if (coordinates[i].IsAngle || coordinates[i].CanRunOff)
                continue;
            foreach (double edge in (double[])[coordinates[i].Lower, coordinates[i].Upper])
            {
                double[] z = [.. best.Point];
                z[i] += 0.99 * (edge - z[i]);
                if (z[i] != best.Point[i] && newton.Climb(z, tolerance: 0.01, iterations: 6, pinned: i) is var near
                    && near.Value > best.Value - 3)
                    yield return near.Point;
            }
        }
    }

    private static double Guess(Parameter parameter, FitRows rows)
    {
        double typical = rows.LowestValue > 0 ? rows.ValueMean : rows.ValueSpread;
        double size = parameter.Unit switch { ParameterUnit.Value => typical, ParameterUnit.InverseValue => 1 / typical, _ => 1 };
        return parameter switch
        {
            { Period: not null } => rows.MeanDirection,
            { Phase: not null } => Math.Min(parameter.Upper / 2, parameter.Unit == ParameterUnit.Value ? rows.ValueSpread / 2 : size / 2),
            { Lower: > double.NegativeInfinity, Upper: < double.PositiveInfinity } => (parameter.Lower + parameter.Upper) / 2,
            { Lower: > double.NegativeInfinity } => parameter.Lower + size,
            { Upper: < double.PositiveInfinity } => parameter.Upper - size,
            _ => parameter.Unit == ParameterUnit.Value ? rows.ValueMean : 0,
        };
    }

    // Doubling strides in each direction find the right order of magnitude, even when a parameter's unit was not declared.
    private static double Scan(Objective objective, double[] z, int i, double value)
    {
        Coordinate coordinate = objective.Space.Coordinates[i];
        double from = z[i], best = from;
        foreach (int sign in (int[])[1, -1])
        {
            for (double stride = 0.25; stride < (coordinate.IsLog ? 100 : 1e15); stride *= 2)
            {
                z[i] = Math.Clamp(from + sign * stride, coordinate.Lower, coordinate.Upper);
                double found = objective.Value(z);
                if (found > value + 0.01)
                    (value, best) = (found, z[i]);
                else if (double.IsFinite(value))
                    break;
            }
        }
        z[i] = best;
        return value;
    }
}
