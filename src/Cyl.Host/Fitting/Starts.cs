namespace Cyl.Host;

/// <summary>Starting points for any model, from its parameters' bounds and units. They use no chance, so a fit needs no seed.</summary>
internal static class Starts
{
    // Scanning one coordinate at a time has found each order of magnitude by the third sweep.
    private const int Sweeps = 3;

    // A scan begins with a short stride, ends beyond any real unit, and moves only for a gain that is more than a level slope's.
    private const double FirstStride = 0.25, LongestLogStride = 100, LongestStride = 1e15, LeastGain = 0.01;

    // Starts lie within this many strides of the centre, and this share of a closed range away from its ends.
    private const double Strides = 1.5, EdgeShare = 0.05, InnerShare = 0.9;

    // A start this far below the centre, for each observation, is hopeless. It is drawn back by halves, its angles last.
    private const double HopelessPerObservation = 10;
    private const int MostRetreats = 10, RetreatsWithoutAngles = 4;

    // An edge is tried from just inside, with a short rough climb. It is kept if it comes within about a 95% interval of the best.
    private const double WayToEdge = 0.99, EdgeTolerance = 0.01, EdgeMargin = 3;
    private const int EdgeIterations = 6;

    /// <summary>The plugin's own starts, in search coordinates.</summary>
    public static List<double[]> Offered(Problem problem, SearchSpace space) =>
        problem.Model.Plugin is IStartingValues offer
            ? [.. offer.Starts(problem.Points).Select(start => space.ToSearch(problem.Model.Restriction.Reduce(start)))]
            : [];

    /// <summary>A sensible point for a plugin that offers none: a guess from the data's scale, improved one coordinate at a time.</summary>
    public static double[] Centre(Objective objective, SampleScale scale)
    {
        Coordinate[] coordinates = objective.Space.Coordinates;
        double[] z = objective.Space.ToSearch(Array.ConvertAll(coordinates, coordinate => Guess(coordinate.Parameter, scale)));
        double value = objective.Value(z);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int i = 0; i < z.Length; i++)
            {
                if (coordinates[i].CanRunOff && !coordinates[i].IsAmplitude && i != objective.Profiled)
                    value = Scan(objective, z, i, value);
            }
        }
        return z;
    }

    /// <summary>Points spread around a centre by a low-discrepancy sequence, with every angle covering its circle.</summary>
    public static IEnumerable<double[]> Around(double[] centre, Objective objective, SampleScale scale, int count)
    {
        Coordinate[] coordinates = objective.Space.Coordinates;
        double floor = objective.Value(centre) - HopelessPerObservation * objective.SampleSize;
        double relativeSpread = Math.Min(1, scale.ValueSpread / Math.Abs(scale.ValueMean));
        double root = RobertsRoot(centre.Length);
        int firstAngle = Array.FindIndex(coordinates, coordinate => coordinate.IsAngle);
        for (int index = 1; index <= count; index++)
        {
            var z = new double[centre.Length];
            for (int i = 0; i < z.Length; i++)
            {
                // The first angle matters most, so it is spaced evenly.
                double share = i == firstAngle ? (index - 0.5) / count : (0.5 + index * (1 + Math.Pow(root, -1 - i)) * (i + 1)) % 1;
                z[i] = Displaced(coordinates[i], centre[i], share, relativeSpread);
            }
            Retreat(z, centre, objective, floor);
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
                z[i] += WayToEdge * (edge - z[i]);
                if (z[i] == best.Point[i])
                    continue;
                Summit near = newton.Climb(z, EdgeTolerance, EdgeIterations, pinned: i);
                if (near.Value > best.Value - EdgeMargin)
                    yield return near.Point;
            }
        }
    }

    // Roberts's sequence takes multiples of the powers of the root of x^(d+1) = x + 1.
    private static double RobertsRoot(int dimension)
    {
        double root = 1.5;
        for (int round = 0; round < 30; round++)
            root = Math.Pow(1 + root, 1.0 / (dimension + 1));
        return root;
    }

    private static double Displaced(Coordinate coordinate, double z, double share, double relativeSpread)
    {
        if (coordinate.Parameter.Period is double period)
            return z + share * period;
        if (!coordinate.CanRunOff)
            return coordinate.Lower + (EdgeShare + InnerShare * share) * (coordinate.Upper - coordinate.Lower);

        // A parameter in the value's unit is known as well as the values' spread.
        double width = coordinate.IsLog ? relativeSpread : 1;
        if (coordinate.Parameter.Unit == ParameterUnit.None)
            width = Strides * coordinate.Stride(z);
        return coordinate.Clamp(z + (2 * share - 1) * width);
    }

    private static void Retreat(double[] z, double[] centre, Objective objective, double floor)
    {
        for (int round = 0; round < MostRetreats && !(objective.Value(z) > floor); round++)
        {
            for (int i = 0; i < z.Length; i++)
            {
                if (round >= RetreatsWithoutAngles || !objective.Space.Coordinates[i].IsAngle)
                    z[i] = (z[i] + centre[i]) / 2;
            }
        }
    }

    private static double Guess(Parameter parameter, SampleScale scale)
    {
        double typical = scale.LowestValue > 0 ? scale.ValueMean : scale.ValueSpread;
        double size = parameter.Unit switch { ParameterUnit.Value => typical, ParameterUnit.InverseValue => 1 / typical, _ => 1 };
        return parameter switch
        {
            { Period: not null } => scale.MeanDirection,
            { Phase: not null, Unit: ParameterUnit.Value } => Math.Min(parameter.Upper, scale.ValueSpread) / 2,
            { Phase: not null } => Math.Min(parameter.Upper, size) / 2,
            { Lower: > double.NegativeInfinity, Upper: < double.PositiveInfinity } => (parameter.Lower + parameter.Upper) / 2,
            { Lower: > double.NegativeInfinity } => parameter.Lower + size,
            { Upper: < double.PositiveInfinity } => parameter.Upper - size,
            { Unit: ParameterUnit.Value } => scale.ValueMean,
            _ => 0,
        };
    }

    // Doubling strides in each direction find the right order of magnitude, even when a parameter's unit was not declared.
    private static double Scan(Objective objective, double[] z, int i, double value)
    {
        Coordinate coordinate = objective.Space.Coordinates[i];
        double from = z[i], best = from;
        double longest = coordinate.IsLog ? LongestLogStride : LongestStride;
        foreach (int sign in (int[])[1, -1])
        {
            for (double stride = FirstStride; stride < longest; stride *= 2)
            {
                z[i] = coordinate.Clamp(from + sign * stride);
                double found = objective.Value(z);
                if (found > value + LeastGain)
                    (value, best) = (found, z[i]);
                else if (double.IsFinite(value))
                    break;
            }
        }
        z[i] = best;
        return value;
    }
}
