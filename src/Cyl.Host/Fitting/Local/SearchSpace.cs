using Cyl.Host.Likelihoods;
using Cyl.Host.Models;
using Cyl.Numerics;

namespace Cyl.Host.Fitting.Local;

/// <summary>
/// The box in which a model's free parameters are searched, and the map from it back to the parameters.
/// </summary>
internal sealed class SearchSpace
{
    // A start has its place between two bounds at least 1/400 of the range from either.
    private const double MaxStartLogit = 3;

    private readonly (int Index, int Phase, int[] Negates)[] amplitudes;

    public SearchSpace(Problem problem)
    {
        Model = problem.Model;
        Restriction restriction = Model.Restriction;
        double[] lower = Array.ConvertAll(restriction.Free, parameter => parameter.Lower);
        double[] upper = Array.ConvertAll(restriction.Free, parameter => parameter.Upper);
        Model.NarrowFree(problem.Points, lower, upper);

        Coordinates = new Coordinate[restriction.Free.Length];
        List<(int, int, int[])> signed = [];
        for (int i = 0; i < Coordinates.Length; i++)
        {
            Parameter parameter = restriction.Free[i];
            Coordinates[i] = new Coordinate(parameter, problem.Scale.ValueSpread, (lower[i], upper[i]));
            if (parameter.Phase is { } phase)
                signed.Add((i, restriction.IndexOf(phase), [.. parameter.Negates.Select(restriction.IndexOf)]));
        }
        amplitudes = [.. signed];
    }

    public Model Model { get; }

    public Coordinate[] Coordinates { get; }

    public int Size => Coordinates.Length;

    /// <summary>The nearest point of the box to these parameters.</summary>
    public double[] ToSearch(ReadOnlySpan<double> parameters)
    {
        var z = new double[Size];
        for (int i = 0; i < Size; i++)
        {
            Coordinate coordinate = Coordinates[i];
            Parameter parameter = coordinate.Parameter;
            double value = coordinate.IsAngle || coordinate.IsAmplitude
                ? parameters[i]
                : Math.Clamp(parameters[i], parameter.Lower, parameter.Upper);
            z[i] = coordinate.Clamp(coordinate.ToSearch(value));
        }
        return z;
    }

    /// <summary>A copy of a point with one coordinate moved, but not beyond its bounds.</summary>
    public double[] Moved(double[] z, int i, double distance)
    {
        double[] moved = [.. z];
        moved[i] = Coordinates[i].Clamp(z[i] + distance);
        return moved;
    }

    /// <summary>The nearest point of the box to z + share · direction.</summary>
    public double[] Along(double[] z, double[] direction, double share)
    {
        var moved = new double[Size];
        for (int i = 0; i < Size; i++)
            moved[i] = Coordinates[i].Clamp(z[i] + share * direction[i]);
        return moved;
    }

    /// <summary>The longest coordinate of a step from z, in units of <see cref="Coordinate.StepScale"/>.</summary>
    public double Length(double[] z, double[] step)
    {
        double length = 0;
        for (int i = 0; i < Size; i++)
            length = Math.Max(length, Math.Abs(step[i]) / Coordinates[i].StepScale(z[i]));
        return length;
    }

    /// <summary>
    /// Whether a coordinate can no longer change the likelihood: a logit on its edge, or a coefficient of a parameter
    /// that is on a bound.
    /// </summary>
    public bool IsInert(double[] z, double[] hessian, int i) => Coordinates[i].IsLogit
        ? Coordinates[i].BoundAt(z[i]) == Coordinate.BoundKind.Edge
        : Coordinates[i].Parameter.IsCoefficient && hessian[i * Size + i] == 0;

    /// <summary>A copy of a point whose logits are not far out, so that an optimization can move them.</summary>
    public double[] Inside(double[] z) =>
        [.. z.Select((at, i) => Coordinates[i].IsLogit ? Math.Clamp(at, -MaxStartLogit, MaxStartLogit) : at)];

    public double[] ToParameters(ReadOnlySpan<double> z)
    {
        var parameters = new double[Size];
        ToParameters(z, parameters, stackalloc double[Size]);
        return parameters;
    }

    /// <summary>
    /// Wraps angles, and turns a negative amplitude into a positive one at the opposite phase.
    /// <paramref name="signs"/> is −1 for each parameter that this negated.
    /// </summary>
    public void ToParameters(ReadOnlySpan<double> z, Span<double> parameters, Span<double> signs)
    {
        for (int i = 0; i < Size; i++)
            (parameters[i], signs[i]) = (Coordinates[i].ToParameter(z[i]), 1);
        foreach ((int index, int phase, int[] negates) in amplitudes)
        {
            if (!double.IsNegative(parameters[index]))
                continue;
            (parameters[index], signs[index]) = (-parameters[index], -signs[index]);
            parameters[phase] += Coordinates[phase].Parameter.Period!.Value / 2;
            foreach (int other in negates)
                (parameters[other], signs[other]) = (0 - parameters[other], -signs[other]);
        }
        WrapAngles(parameters);
    }

    /// <summary>The form to report: the plugin's canonical one, where that respects what is held.</summary>
    public double[] Canonical(double[] parameters)
    {
        if (Model.Plugin is not ICanonicalForm form)
            return parameters;
        double[] all = Model.Restriction.Expand(parameters);
        form.Canonicalize(all);
        double[] free = Model.Restriction.Reduce(all);
        bool keepsHeld = Model.Restriction.Expand(free).AsSpan().SequenceEqual(all);
        if (!keepsHeld || !free.Zip(Model.Parameters).All(pair => pair.Second.Allows(pair.First)))
            return parameters;
        WrapAngles(free);
        return free;
    }

    private void WrapAngles(Span<double> parameters)
    {
        for (int i = 0; i < Size; i++)
        {
            if (Coordinates[i].Parameter.Period is double period)
                parameters[i] = Circle.Wrap(parameters[i], period);
        }
    }
}
