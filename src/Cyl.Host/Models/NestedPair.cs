using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>A declared nesting between two models of a catalog.</summary>
public sealed class NestedPair
{
    internal NestedPair(Model smaller, Model larger, Nesting declaration) =>
        (Smaller, Larger, Declaration) = (smaller, larger, declaration);

    /// <summary>The submodel.</summary>
    public Model Smaller { get; }

    /// <summary>The model that contains it.</summary>
    public Model Larger { get; }

    /// <summary>The constraints on the larger model, and the test's reference distribution.</summary>
    public Nesting Declaration { get; }

    /// <summary>Whether two mixtures or chains of one size are nested because their components are.</summary>
    internal bool IsInEachComponent { get; init; }

    /// <summary>Takes the place of the list of constraints, where that would be long.</summary>
    internal string? Wording { get; init; }

    /// <summary>The constraints as text, such as "alpha = 1, lambda = 0".</summary>
    internal string Hypothesis => Wording ?? string.Join(", ",
        Declaration.Constraints.Where(constraint => !constraint.DropsOut).Select(constraint => constraint.TiedTo is null
            ? Text.Invariant($"{constraint.Parameter} = {constraint.Value:G6}")
            : $"{constraint.Parameter} = {constraint.TiedTo}"));

    /// <summary>The larger model's parameters that give the smaller model's density.</summary>
    /// <exception cref="InvalidDataException">The declaration does not determine them.</exception>
    internal double[] Embed(double[] smaller)
    {
        if (Declaration.Embed is { } embed && Smaller.DerivedFrom != Larger.Name)
        {
            double[] embedded = embed([.. smaller]);
            return embedded.Length == Larger.Parameters.Count
                ? embedded
                : throw new InvalidDataException(
                    $"Embed gave {embedded.Length} parameters, and {Larger.Name} has {Larger.Parameters.Count}");
        }

        double ValueOf(string name)
        {
            if (Declaration.Constraints.FirstOrDefault(constraint => constraint.Parameter == name) is { } constraint)
                return constraint.TiedTo is { } target ? ValueOf(target) : constraint.Value;
            int index = Smaller.Restriction.IndexOf(name);
            return index >= 0
                ? smaller[index]
                : throw new InvalidDataException(
                    $"{Smaller.Name} has no parameter '{name}'; constrain it, or set Embed on the nesting");
        }

        return Array.ConvertAll(Larger.Restriction.Free, parameter => ValueOf(parameter.Name));
    }
}
