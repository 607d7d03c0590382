using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Plugins;

/// <summary>Finds mistakes in what a plugin declares, before anything relies on it.</summary>
internal static class ModelDeclaration
{
    /// <summary>
    /// A chain of so many states has hundreds of parameters, and its Hessian costs their square for each row.
    /// </summary>
    public const int MaxComponents = 12;

    /// <summary>As <see cref="Fault(IModel)"/>, and an exception from the plugin is a fault too.</summary>
    public static string? FaultOrFailure(IModel model)
    {
        try
        {
            return Fault(model);
        }
        catch (Exception error)
        {
            return PluginFailure.Describe(error);
        }
    }

    /// <summary>The first mistake, or null.</summary>
    public static string? Fault(IModel model)
    {
        if (model is not IMixture && model is ICylindricalModel == model is ISphericalModel)
            return "it must implement exactly one of ICylindricalModel and ISphericalModel";
        if (!IsName(model.Name) || model.Name.Equals("all", StringComparison.OrdinalIgnoreCase))
        {
            return $"its name '{model.Name}' must begin with a letter, hold only letters, digits, hyphens and "
                + "underscores, and not be 'all'";
        }
        if (model is IMixture mixture)
        {
            return IsName(mixture.Component) && mixture is { Count: >= 2 and <= MaxComponents, Description: not null }
                ? null
                : $"a mixture must name its component, and have from 2 to {MaxComponents} of them";
        }
        if (model.Parameters is not { Count: > 0 } parameters || model.Submodels is null || model.Supermodels is null
            || model.Description is null)
            return "it must declare at least one parameter, and neither its description nor a list of nestings "
                + "may be null";
        foreach (Parameter parameter in parameters)
        {
            if (Fault(parameter, parameters) is { } fault)
                return fault;
        }
        foreach (Submodel submodel in model.Submodels)
        {
            if (Fault(submodel, parameters) is { } fault)
                return fault;
        }
        return null;
    }

    /// <summary>The first mistake in a nesting whose constraints apply to these parameters, or null.</summary>
    public static string? Fault(Nesting nesting, IReadOnlyList<Parameter> parameters)
    {
        if (!IsName(nesting.Name))
            return $"the nesting with '{nesting.Name}' does not name a model";
        if (nesting.Constraints.Count == 0 && nesting.Embed is null)
            return $"the nesting with {nesting.Name} has no constraints";
        foreach (Constraint constraint in nesting.Constraints)
        {
            string where = $"the nesting with {nesting.Name}";
            if (Named(parameters, constraint.Parameter) is not { } parameter)
                return $"{where} constrains '{constraint.Parameter}', which is not a parameter";
            if (nesting.Constraints.Count(other => other.Parameter == constraint.Parameter) > 1)
                return $"{where} constrains {constraint.Parameter} twice";
            if (constraint.TiedTo is { } target
                && (Named(parameters, target) is null || nesting.Constraints.Any(other => other.Parameter == target)))
                return $"{where} ties {constraint.Parameter} to '{target}', which is not a free parameter";
            if (constraint.TiedTo is null && !parameter.Allows(constraint.Value))
                return Text.Invariant($"{where} sets {constraint.Parameter} to {constraint.Value}, outside its range ")
                    + Text.Invariant($"{ParameterRange.Of(parameter)}");
        }
        return null;
    }

    private static string? Fault(Parameter parameter, IReadOnlyList<Parameter> parameters)
    {
        if (!IsName(parameter.Name))
        {
            return $"the parameter name '{parameter.Name}' must begin with a letter, "
                + "and hold only letters, digits, hyphens and underscores";
        }
        if (parameters.Count(other => other.Name == parameter.Name) > 1)
            return $"it has two parameters called {parameter.Name}";
        if (parameter.Phase is { } phase && Named(parameters, phase)?.Period is null)
            return $"the phase of {parameter.Name}, '{phase}', is not one of its angles";
        return parameter.Negates.FirstOrDefault(name =>
            Named(parameters, name) is not { } other || other.Lower != -other.Upper) is { } negated
            ? $"{parameter.Name} negates '{negated}', which is not a parameter with bounds symmetric about zero"
            : null;
    }

    private static Parameter? Named(IReadOnlyList<Parameter> parameters, string name) =>
        parameters.FirstOrDefault(parameter => parameter.Name == name);

    public static bool IsName(string? name) =>
        name is { Length: > 0 and <= 60 } && char.IsLetter(name[0])
            && name.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_');
}
