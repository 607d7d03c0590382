using Cyl.Host.Models.Regimes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Models.Regression;

/// <summary>What a target stands for.</summary>
/// <param name="Group">
/// A parameter of the single model or of the component, the value, the angle, or the mixing.
/// </param>
/// <param name="Slots">What precedes the ~ in the names of its coefficients, for each component or log odds.</param>
internal sealed record FormulaTarget(string Group, string[] Slots);

/// <summary>The targets that a formula may have on one model.</summary>
internal sealed class FormulaTargets
{
    /// <summary>The group of a mixture's weights and a chain's transitions.</summary>
    public const string Mixing = "~mixing";

    private readonly Model plain;
    private readonly OrderedDictionary<string, FormulaTarget> targets = [];
    private readonly int general;

    public FormulaTargets(Model plain)
    {
        this.plain = plain;
        var regimes = plain.Plugin as RegimeModel;
        string[] SlotsOf(string name) => regimes is null
            ? [name]
            : [.. Enumerable.Range(0, regimes.Layout.Count).Select(k => regimes.NameIn(k, name))];
        string[] moves = plain.SphereDimension is null
            ? [RegressionModel.ValueTarget, RegressionModel.AngleTarget]
            : [RegressionModel.ValueTarget];
        foreach (string name in Single.Parameters.Select(parameter => parameter.Name).Concat(moves))
            targets.TryAdd(name, new FormulaTarget(name, SlotsOf(name)));
        if (regimes is not null)
            targets.TryAdd(regimes.Layout.IsChain ? "transitions" : "weights", new(Mixing, regimes.LogOddsNames()));

        general = targets.Count;
        foreach (FormulaTarget target in targets.Values.ToArray())
        {
            foreach (string slot in target.Slots)
                targets.TryAdd(slot, target with { Slots = [slot] });
        }
    }

    /// <summary>The model, or its component.</summary>
    public Model Single => plain.Component ?? plain;

    /// <summary>Whether the model has the clause's target, and can take its terms there.</summary>
    public bool Suits(FormulaClause clause) => targets.TryGetValue(clause.Target, out FormulaTarget? target)
        && (TakesToward(target) || !clause.Terms.Any(term => term.IsToward));

    /// <summary>Every slot of a group.</summary>
    public string[] SlotsOf(string group) => targets.Values.First(target => target.Group == group).Slots;

    /// <exception cref="InputException">
    /// The model has no such target, or cannot take one of the terms there.
    /// </exception>
    public FormulaTarget Find(FormulaClause clause)
    {
        if (!targets.TryGetValue(clause.Target, out FormulaTarget? target))
        {
            string help = clause.Target switch
            {
                "weights" => $" Those belong to a mixture, such as {RegimeName.Of(Single.Name, false, 2)}.",
                "transitions" =>
                    $" Those belong to a hidden Markov model, such as {RegimeName.Of(Single.Name, true, 2)}.",
                ZeroMassModel.Zero => " That needs --zero-mass.",
                RegressionModel.AngleTarget => " On the sphere no one angle turns a direction.",
                _ => Spelling.Suggestion(clause.Target, targets.Keys),
            };
            throw new InputException($"{plain.Name} has no target {Messages.Quote(clause.Target)}.{help} "
                + $"Its targets are {Text.List(targets.Keys.Take(general))}.");
        }
        if (clause.Terms.Any(term => term.IsToward) && !TakesToward(target))
        {
            string[] angles =
                [.. targets.Take(general).Where(pair => TakesToward(pair.Value)).Select(pair => pair.Key)];
            throw new InputException($"toward(z) goes on a parameter that is a direction on the circle, and "
                + $"{clause.Target} is none. {plain.Name} has {(angles.Length == 0 ? "none" : Text.List(angles))}.");
        }
        return target;
    }

    /// <summary>The name of the link that a term has on a target.</summary>
    public string LinkOf(FormulaTarget target, FormulaTerm term) => target.Group switch
    {
        _ when term.IsToward => Link.Toward,
        _ when ParameterOf(target) is { } parameter => new Link(parameter).Name,
        RegressionModel.ValueTarget => Link.Log,
        RegressionModel.AngleTarget => Link.Angle,
        _ => Link.Logit,
    };

    private Parameter? ParameterOf(FormulaTarget target) =>
        Single.Parameters.FirstOrDefault(parameter => parameter.Name == target.Group);

    private bool TakesToward(FormulaTarget target) =>
        plain.SphereDimension is null && ParameterOf(target)?.Period == Math.Tau;
}
