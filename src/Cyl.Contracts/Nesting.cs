namespace Cyl;

/// <summary>The distribution that a likelihood ratio statistic is referred to.</summary>
public enum TestReference
{
    /// <summary>
    /// χ², with the difference in parameter counts as its degrees of freedom. If the host finds that a constraint lies
    /// on a bound, it gives a bootstrap p-value only.
    /// </summary>
    ChiSquare,

    /// <summary>
    /// Exactly one constraint lies on a true edge: equal parts of χ² with df − 1 and df degrees of freedom.
    /// </summary>
    EdgeMixture,

    /// <summary>No χ² law applies, as for the number of components in a mixture.</summary>
    BootstrapOnly,
}

/// <summary>
/// The claim that constraints on a larger model give a smaller one. The host confirms it before it prints a test.
/// </summary>
public abstract class Nesting
{
    private protected Nesting(string name, IReadOnlyList<Constraint> constraints)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        (Name, Constraints) = (name, [.. constraints]);
    }

    /// <summary>The other model's name.</summary>
    public string Name { get; }

    /// <summary>The conditions on the larger model's parameters.</summary>
    public IReadOnlyList<Constraint> Constraints { get; }

    /// <summary>How to get the test's p-value.</summary>
    public TestReference Reference { get; init; }

    /// <summary>
    /// Turns the smaller model's parameter vector into the larger one's. Leave it null when the parameters that stay
    /// free have the same names and meanings in both.
    /// </summary>
    public Func<double[], double[]>? Embed { get; init; }
}

/// <summary>
/// A model nested in the declaring one. If no plugin has its name, the host derives it from the constraints.
/// </summary>
public sealed class Submodel(string name, params IReadOnlyList<Constraint> constraints) : Nesting(name, constraints)
{
    /// <summary>
    /// Says that the name belongs to another plugin, so that nothing is derived while that plugin is absent.
    /// </summary>
    public bool IsPlugin { get; init; }

    /// <summary>
    /// A sentence that is shown beside the derived model's estimates, where its parameters are easily mistaken for
    /// those of another model.
    /// </summary>
    public string? ParameterNote { get; init; }
}

/// <summary>A model that the declaring one is nested in. The constraints are on that model's parameters.</summary>
public sealed class Supermodel(string name, params IReadOnlyList<Constraint> constraints) : Nesting(name, constraints);
