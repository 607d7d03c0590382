using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using Cyl.Host.Models;
using Cyl.Host.Samples;

namespace Cyl.Host.Fitting.Search;

/// <summary>
/// Starting points for any model, from its parameters' bounds and units. They are not random, so a fit needs no seed.
/// </summary>
internal static class Starts
{
    // A search along one coordinate at a time has found each order of magnitude by the third sweep.
    private const int Sweeps = 3;

    // It begins with a short step, ends beyond any real unit, and moves only for a clear gain.
    private const double FirstStep = 0.25, MaxLogStep = 100, MaxLinearStep = 1e15, MinGain = 0.01;

    // Starts lie within this many step scales of the centre, and within this middle share of a closed range.
    private const double Radius = 1.5, InnerShare = 0.9;

    // A start this far below the centre, for each observation, is hopeless. It is moved halfway to the centre, at first
    // without its angles.
    private const double HopelessPerObservation = 10;
    private const int MaxHalvings = 10, HalvingsWithoutAngles = 4;

    /// <summary>The plugin's own starts, in search coordinates.</summary>
    public static List<double[]> Offered(Problem problem, SearchSpace space) =>
        problem.Model.Plugin is IStartingValues offer
            ? [.. offer.Starts(problem.Points).Select(start => space.ToSearch(problem.Model.Restriction.Reduce(start)))]
            : [];

    /// <summary>
    /// A start for a plugin that offers none: a guess from the data's scale, improved by coordinate search.
    /// </summary>
    public static double[] Centre(Objective objective, SampleScale scale)
    {
        Coordinate[] coordinates = objective.Space.Coordinates;
        double[] z = objective.Space.ToSearch(Array.ConvertAll(coordinates, one => Guess(one.Parameter, scale)));
        double value = objective.Value(z);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int i = 0; i < z.Length; i++)
            {
                if (coordinates[i] is { CanDiverge: true, IsAmplitude: false, Parameter.IsCoefficient: false }
                    && i != objective.Profiled)
                    value = SearchAlong(objective, z, i, value);
            }
        }
        return z;
    }

    /// <summary>
    /// Points spread around a centre by a low-discrepancy sequence, with every angle covering its circle.
    /// </summary>
    public static IEnumerable<double[]> Around(double[] centre, Objective objective, SampleScale scale, int count)
    {
        Coordinate[] coordinates = objective.Space.Coordinates;
        double hopeless = objective.Value(centre) - HopelessPerObservation * objective.SampleSize;
        double relativeSpread = Math.Min(1, scale.ValueSpread / Math.Abs(scale.ValueMean));
        double root = RobertsRoot(centre.Length);
        int firstAngle = Array.FindIndex(coordinates, coordinate => coordinate.IsAngle);
        for (int index = 1; index <= count; index++)
        {
            var z = new double[centre.Length];
            for (int i = 0; i < z.Length; i++)
            {
                // The first angle matters most, so it is spaced evenly.
                double inSequence = (0.5 + index * (1 + Math.Pow(root, -1 - i)) * (i + 1)) % 1;
                double share = i == firstAngle ? (index - 0.5) / count : inSequence;
                z[i] = Displaced(coordinates[i], centre[i], share, relativeSpread);
            }
            MoveTowardCentre(z, centre, objective, hopeless);
            yield return z;
        }
    }

    // Roberts's low-discrepancy sequence takes multiples of the powers of the root of x^(d+1) = x + 1.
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
        if (coordinate.Parameter.IsCoefficient)
            return z;
        if (!coordinate.CanDiverge)
            return coordinate.Lower
                + ((1 - InnerShare) / 2 + InnerShare * share) * (coordinate.Upper - coordinate.Lower);

        // A parameter in the value's unit is known as well as the values' spread.
        double width = coordinate.IsLog ? relativeSpread : 1;
        if (coordinate.Parameter.Unit == ParameterUnit.None)
            width = Radius * coordinate.StepScale(z);
        return coordinate.Clamp(z + (2 * share - 1) * width);
    }

    private static void MoveTowardCentre(double[] z, double[] centre, Objective objective, double hopeless)
    {
        for (int halvings = 0; halvings < MaxHalvings && !(objective.Value(z) > hopeless); halvings++)
        {
            for (int i = 0; i < z.Length; i++)
            {
                if (halvings >= HalvingsWithoutAngles || !objective.Space.Coordinates[i].IsAngle)
                    z[i] = (z[i] + centre[i]) / 2;
            }
        }
    }

    private static double Guess(Parameter parameter, SampleScale scale)
    {
        double size = parameter.Unit.SizeAt(scale.LowestValue > 0 ? scale.ValueMean : scale.ValueSpread);
        return parameter switch
        {
            { IsCoefficient: true } => 0,
            { Period: not null } => scale.MeanDirection,
            { Phase: not null, Unit: ParameterUnit.Value } => Math.Min(parameter.Upper, scale.ValueSpread) / 2,
            { Phase: not null } => Math.Min(parameter.Upper, size) / 2,
            { Lower: > double.NegativeInfinity, Upper: < double.PositiveInfinity } =>
                (parameter.Lower + parameter.Upper) / 2,
            { Lower: > double.NegativeInfinity } => parameter.Lower + size,
            { Upper: < double.PositiveInfinity } => parameter.Upper - size,
            { Unit: ParameterUnit.Value } => scale.ValueMean,
            _ => 0,
        };
    }

    // Doubling steps to each side find the right order of magnitude, even if a parameter's unit was not declared.
    private static double SearchAlong(Objective objective, double[] z, int i, double value)
    {
        Coordinate coordinate = objective.Space.Coordinates[i];
        double from = z[i], best = from;
        double longest = coordinate.IsLog ? MaxLogStep : MaxLinearStep;
        foreach (int sign in (int[])[1, -1])
        {
            for (double step = FirstStep; step < longest; step *= 2)
            {
                z[i] = coordinate.Clamp(from + sign * step);
                double found = objective.Value(z);
                if (found > value + MinGain)
                    (value, best) = (found, z[i]);
                else if (double.IsFinite(value))
                    break;
            }
        }
        z[i] = best;
        return value;
    }
}
