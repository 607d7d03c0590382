namespace Cyl;

/// <summary>One condition on a parameter of the larger of two nested models. Immutable.</summary>
public sealed class Constraint
{
    private Constraint(string parameter) => Parameter = parameter;

    /// <summary>The name of the constrained parameter.</summary>
    public string Parameter { get; }

    /// <summary>The value that it takes, unless it is tied.</summary>
    public double Value { get; private init; }

    /// <summary>The parameter that it equals; null unless it is tied.</summary>
    public string? TiedTo { get; private init; }

    /// <summary>Whether the other constraints make it redundant.</summary>
    public bool DropsOut { get; private init; }

    /// <summary>Holds a parameter at a value.</summary>
    public static Constraint Fix(string parameter, double value) => new(parameter) { Value = value };

    /// <summary>Makes a parameter equal to another, which stays free.</summary>
    public static Constraint Tie(string parameter, string to) => new(parameter) { TiedTo = to };

    /// <summary>
    /// Says that a parameter drops out, like the phase of a zero amplitude. <paramref name="value"/> stands in for it.
    /// </summary>
    public static Constraint Drop(string parameter, double value = 0) =>
        new(parameter) { Value = value, DropsOut = true };
}
