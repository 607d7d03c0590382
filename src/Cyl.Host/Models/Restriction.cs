namespace Cyl.Host.Models;

/// <summary>
/// Which of a plugin's parameters are free, held or tied. It serves derived submodels, held parameters and profiles
/// alike.
/// </summary>
internal sealed class Restriction
{
    private readonly double[] held;

    public Restriction(IReadOnlyList<Parameter> parameters)
        : this([.. parameters], [.. Enumerable.Range(0, parameters.Count)], new double[parameters.Count])
    {
    }

    private Restriction(Parameter[] free, int[] sources, double[] held) =>
        (Free, Sources, this.held) = (free, sources, held);

    public Parameter[] Free { get; }

    /// <summary>
    /// For each of the plugin's parameters, the free parameter that supplies it, or −1 if it is held.
    /// </summary>
    public int[] Sources { get; }

    /// <summary>The parameters that are not free because the density no longer depends on them.</summary>
    public IReadOnlyList<string> Dropped { get; private init; } = [];

    public bool IsWhole => Free.Length == Sources.Length;

    public int IndexOf(string name) => Array.FindIndex(Free, parameter => parameter.Name == name);

    public void Expand(ReadOnlySpan<double> free, Span<double> all)
    {
        for (int i = 0; i < all.Length; i++)
            all[i] = Sources[i] < 0 ? held[i] : free[Sources[i]];
    }

    public double[] Expand(ReadOnlySpan<double> free)
    {
        var all = new double[Sources.Length];
        Expand(free, all);
        return all;
    }

    /// <summary>The free parameters among the plugin's; of tied ones, the first.</summary>
    public double[] Reduce(ReadOnlySpan<double> all)
    {
        var free = new double[Free.Length];
        for (int i = all.Length - 1; i >= 0; i--)
        {
            if (Sources[i] >= 0)
                free[Sources[i]] = all[i];
        }
        return free;
    }

    /// <summary>The same without the plugin's last parameter, which must be free.</summary>
    public Restriction WithoutLast() => new(Free[..^1], Sources[..^1], held[..^1]) { Dropped = Dropped };

    /// <summary>Applies constraints, which name free parameters.</summary>
    public Restriction With(IReadOnlyList<Constraint> constraints)
    {
        Constraint? On(string name) => constraints.FirstOrDefault(constraint => constraint.Parameter == name);
        Parameter[] kept = [.. Free.Where(parameter => On(parameter.Name) is null)];
        int[] sources = [.. Sources];
        double[] values = [.. held];
        for (int i = 0; i < sources.Length; i++)
        {
            if (Sources[i] < 0)
                continue;
            string name = Free[Sources[i]].Name;
            while (On(name)?.TiedTo is { } target)
                name = target;
            (sources[i], values[i]) =
                (Array.FindIndex(kept, parameter => parameter.Name == name), On(name)?.Value ?? 0);
        }
        return new Restriction(WithRemainingSymmetries(kept, constraints), sources, values)
        {
            Dropped =
            [
                .. Dropped,
                .. constraints.Where(constraint => constraint.DropsOut).Select(constraint => constraint.Parameter),
            ],
        };
    }

    // An amplitude passes through zero only while its phase can turn and all that it negates can change sign. Otherwise
    // zero is a true edge. An amplitude held at zero hands its symmetry to the first parameter that it negates.
    private Parameter[] WithRemainingSymmetries(Parameter[] kept, IReadOnlyList<Constraint> constraints)
    {
        bool IsFree(string name) =>
            !constraints.Any(constraint => constraint.Parameter == name || constraint.TiedTo == name);
        bool IsZero(string name) =>
            constraints.Any(constraint => constraint.Parameter == name && constraint is { TiedTo: null, Value: 0 });

        foreach (Parameter amplitude in Free.Where(parameter => parameter.Phase is not null))
        {
            bool holds = IsFree(amplitude.Phase!)
                && amplitude.Negates.Append(amplitude.Name).All(name => IsFree(name) || IsZero(name));
            string[] signed = [.. amplitude.Negates.Prepend(amplitude.Name).Where(IsFree)];
            int index = Array.FindIndex(
                kept, parameter => parameter.Name == (holds ? signed.FirstOrDefault() : amplitude.Name));
            if (index < 0 || kept[index].Period is not null)
                continue;
            Parameter old = kept[index];
            kept[index] = holds
                ? Parameter.Amplitude(old.Name, amplitude.Phase!, signed[1..], old.Upper, old.IncludesUpper, old.Unit)
                : Parameter.Between(old.Name, 0, old.Upper, includesLower: true, old.IncludesUpper, old.Unit);
        }
        return kept;
    }
}
