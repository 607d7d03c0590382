using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>The box in which a model's free parameters are searched, and the way back from it to parameters inside their bounds.</summary>
internal sealed class SearchSpace
{
    private readonly (int Index, int Phase, int[] Negates)[] amplitudes;

    public SearchSpace(Problem problem)
    {
        Model model = Model = problem.Model;
        Restriction restriction = model.Restriction;
        IReadOnlyList<Parameter> declared = model.Plugin.Parameters;
        double[] lower = new double[declared.Count], upper = new double[declared.Count];
        for (int j = 0; j < declared.Count; j++)
            (lower[j], upper[j]) = (declared[j].Lower, declared[j].Upper);
        (model.Plugin as ISearchLimits)?.Narrow(problem.Points, lower, upper);

        Coordinates = new Coordinate[restriction.Free.Length];
        List<(int, int, int[])> signed = [];
        for (int i = 0; i < Coordinates.Length; i++)
        {
            Parameter parameter = restriction.Free[i];
            (double Lower, double Upper) limits = (parameter.Lower, parameter.Upper);
            for (int j = 0; j < declared.Count; j++)
            {
                if (restriction.Sources[j] == i)
                    limits = (Math.Max(limits.Lower, lower[j]), Math.Min(limits.Upper, upper[j]));
            }
            Coordinates[i] = new Coordinate(parameter, problem.Scale.ValueSpread, limits);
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

    public double[] ToParameters(ReadOnlySpan<double> z)
    {
        var parameters = new double[Size];
        ToParameters(z, parameters, stackalloc double[Size]);
        return parameters;
    }

    /// <summary>
    /// Folds negative amplitudes and wraps angles. <paramref name="signs"/> is −1 for each parameter that the folding negated.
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
        for (int i = 0; i < Size; i++)
        {
            if (Coordinates[i].Parameter.Period is double period)
                parameters[i] = Circle.Wrap(parameters[i], period);
        }
    }

    /// <summary>The form to report: the plugin's canonical one, where that respects what is held.</summary>
    public double[] Canonical(double[] parameters)
    {
        if (Model.Plugin is not ICanonicalForm form)
            return parameters;
        double[] all = Model.Restriction.Expand(parameters);
        form.Canonicalize(all);
        double[] free = Model.Restriction.Reduce(all);
        if (!Model.Restriction.Expand(free).AsSpan().SequenceEqual(all)
            || !free.Zip(Model.Parameters).All(pair => pair.Second.Allows(pair.First)))
            return parameters;
        for (int i = 0; i < Size; i++)
            free[i] = Coordinates[i].Parameter.Period is double period ? Circle.Wrap(free[i], period) : free[i];
        return free;
    }
}
