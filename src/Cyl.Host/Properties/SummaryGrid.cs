using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>Evenly spaced values of one parameter, both ends included.</summary>
/// <param name="Parameter">Its name.</param>
/// <param name="From">The lowest value.</param>
/// <param name="To">The highest value.</param>
/// <param name="Count">How many values.</param>
public sealed record Sweep(string Parameter, double From, double To, int Count);

/// <summary>A model's summary figures at one point of a grid.</summary>
/// <param name="At">The values of the grid's parameters.</param>
/// <param name="Summary">The figures there.</param>
public sealed record GridPoint(IReadOnlyList<double> At, MomentSummary Summary);

/// <summary>A model's summary figures over one or two of its parameters. Immutable.</summary>
public sealed class SummaryGrid
{
    private const int MaxValues = 1001, MaxPoints = 100_000;

    /// <summary>
    /// Computes the figures. An end of a sweep that is an open bound of its parameter is left out, with a warning.
    /// </summary>
    /// <param name="around">Gives the model and the other parameters.</param>
    /// <param name="sweeps">One or two.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">A sweep is wrong, or the model is spherical.</exception>
    public SummaryGrid(Distribution around, IReadOnlyList<Sweep> sweeps, CancellationToken cancellation = default)
    {
        if (sweeps.Count is not (1 or 2) || sweeps.DistinctBy(sweep => sweep.Parameter).Count() < sweeps.Count)
            throw new InputException("A grid runs over one parameter, or over two different ones.");
        List<string> warnings = [];
        Model = around.Model;
        Parameters = [.. sweeps.Select(sweep => sweep.Parameter)];
        Held = around.Parameters.Where(pair => !Parameters.Contains(pair.Key)).ToDictionary();
        Axes = [.. sweeps.Select(sweep => Values(sweep, warnings))];
        double[][] places = Axes is [var first, var second]
            ? [.. first.SelectMany(x => second.Select(y => new[] { x, y }))]
            : [.. Axes[0].Select(x => new[] { x })];
        if (places.Length > MaxPoints)
            throw new InputException(
                Text.Invariant($"A grid may have {MaxPoints} points, and this one has {places.Length}."));

        var points = new GridPoint[places.Length];
        var doubts = new string?[places.Length];
        Workers.For(places.Length, Environment.ProcessorCount, i =>
        {
            Distribution distribution =
                Model.At(Held.Concat(Parameters.Zip(places[i], KeyValuePair.Create)).ToDictionary()).Given(around.Row);
            var properties = new DistributionProperties(distribution);
            points[i] = new GridPoint(places[i], properties.Summary());
            doubts[i] = properties.Warnings is [var doubt, ..] ? doubt : null;
        }, cancellation);
        if (Array.FindIndex(doubts, doubt => doubt is not null) is >= 0 and var index)
        {
            string place = string.Join(
                ", ", Parameters.Zip(places[index], (name, value) => Text.Invariant($"{name} = {value:G6}")));
            warnings.Add($"The figures fall short at {Text.Count(doubts.Count(doubt => doubt is not null), "point")} "
                + $"of the grid, first at {place}. {doubts[index]}");
        }
        Points = points;
        Warnings = warnings;
    }

    /// <summary>The names of the parameters that vary.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>Every point. The last parameter varies fastest.</summary>
    public IReadOnlyList<GridPoint> Points { get; }

    /// <summary>A sentence for each end that was left out, and one if any figure is not good to six digits.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Model Model { get; }

    internal IReadOnlyDictionary<string, double> Held { get; }

    internal double[][] Axes { get; }

    private double[] Values(Sweep sweep, List<string> warnings)
    {
        (string name, double from, double to, int count) = sweep;
        if (!(from < to && double.IsFinite(to - from)))
            throw new InputException(Text.Invariant($"The range of {name} must run upward, not from {from} to {to}."));
        if (count is < 3 or > MaxValues)
            throw new InputException(
                Text.Invariant($"The range of {name} takes from 3 to {MaxValues} values, not {count}."));
        Model.RequireAllowed(name, from + (to - from) / 2);
        Parameter parameter = Model.Parameters.First(known => known.Name == name);
        List<double> values = [.. Enumerable.Range(0, count - 1).Select(i => from + (to - from) * i / (count - 1)), to];
        foreach (double end in (double[])[from, to])
        {
            if (!parameter.Allows(end) && (end == parameter.Lower || end == parameter.Upper) && values.Remove(end))
                warnings.Add(Text.Invariant($"{name} = {end} is left out, since the range of {name} is ")
                    + Text.Invariant($"{ParameterRange.Of(parameter)}."));
            else
                Model.RequireAllowed(name, end);
        }
        return values.Count > 1 ? [.. values] : throw new InputException($"The range of {name} needs more values.");
    }
}
