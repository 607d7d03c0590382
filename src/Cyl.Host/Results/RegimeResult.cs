using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>How the regimes of a model follow each other.</summary>
public enum RegimeKind
{
    /// <summary>Each row draws its component afresh.</summary>
    Mixture,

    /// <summary>The states form a Markov chain along each track.</summary>
    HiddenMarkov,
}

/// <summary>A fitted mixture or hidden Markov model, state by state.</summary>
public sealed record RegimeResult
{
    /// <summary>A mixture or a chain.</summary>
    public required RegimeKind Kind { get; init; }

    /// <summary>The name of the model that each state follows.</summary>
    public required string Component { get; init; }

    /// <summary>
    /// The components or states, by falling share or rising mean value, unless a held parameter fixes their places.
    /// </summary>
    public required IReadOnlyList<StateResult> States { get; init; }

    /// <summary>
    /// What follows from the parameters, each under a name such as state1.share, state1.meanDwell or state1.to2.
    /// </summary>
    internal IEnumerable<KeyValuePair<string, ParameterResult>> Derived()
    {
        foreach ((int k, StateResult state) in States.Index())
        {
            yield return new(Text.Invariant($"state{k + 1}.share"), state.Share);
            if (state.MeanDwell is { } dwell)
                yield return new(Text.Invariant($"state{k + 1}.meanDwell"), dwell);
            foreach ((int next, ParameterResult transition) in (state.Transitions ?? []).Index())
                yield return new(Text.Invariant($"state{k + 1}.to{next + 1}"), transition);
            if (state.Mean is double mean)
                yield return new(Text.Invariant($"state{k + 1}.mean"), new() { Estimate = mean });
            if (state.MeanDirection is double direction)
                yield return new(
                    Text.Invariant($"state{k + 1}.meanDirection"), new() { Estimate = direction, Period = Math.Tau });
        }
    }
}

/// <summary>
/// One component of a mixture, or one state of a chain. Its share, transitions and dwell time have errors by the delta
/// method, and intervals on the logit scale.
/// </summary>
public sealed record StateResult
{
    /// <summary>Its estimates, under the names that they have in <see cref="RegimeResult.Component"/>.</summary>
    public required IReadOnlyDictionary<string, ParameterResult> Parameters { get; init; }

    /// <summary>
    /// A component's weight, or the share of the time that the chain spends in the state in the long run.
    /// </summary>
    public required ParameterResult Share { get; init; }

    /// <summary>The mean of its values; null if that does not exist, and on the sphere.</summary>
    public double? Mean { get; init; }

    /// <summary>Its mean direction in radians; null if it has none, and on the sphere.</summary>
    public double? MeanDirection { get; init; }

    /// <summary>
    /// Its row of the transition matrix: the probability of each state at the next step. Null for a mixture.
    /// </summary>
    public IReadOnlyList<ParameterResult>? Transitions { get; init; }

    /// <summary>The mean length of a stay, in steps. Null for a mixture, and for a state that is never left.</summary>
    public ParameterResult? MeanDwell { get; init; }
}
