using Cyl.Host.Inference;
using Cyl.Host.Inference.Regression;
using Cyl.Host.Samples;

namespace Cyl.Host;

/// <summary>
/// What a fit expects of a row at some covariates, with errors and intervals by the delta method. A mean is null if
/// it does not exist, and on the sphere.
/// </summary>
public sealed record FittedMeans
{
    /// <summary>The mean value. For a hidden Markov model it is that of the long run at these covariates.</summary>
    public ParameterResult? Mean { get; init; }

    /// <summary>The mean direction, in radians.</summary>
    public ParameterResult? MeanDirection { get; init; }

    /// <summary>Each component or state; empty for a model that has none.</summary>
    public IReadOnlyList<FittedState> States { get; init; } = [];

    /// <summary>Sentences on what was held at its mean, and on what lies outside the fitted range.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The means of one model of a result.</summary>
    /// <param name="result">The comparison, which may have been read from JSON.</param>
    /// <param name="catalog">Supplies the model's plugin.</param>
    /// <param name="covariates">Where to take the fit.</param>
    /// <param name="model">As <see cref="ComparisonResult.Fitted"/> takes it.</param>
    /// <exception cref="InputException">The model has no fit, or a covariate is wrong.</exception>
    public static FittedMeans Of(
        ComparisonResult result, ModelCatalog catalog, CovariateValues covariates, string? model = null)
    {
        Distribution fitted = result.Fitted(catalog, model);
        List<string> notes = fitted.Model.CheckGiven(covariates.Row);
        return Along(fitted, result.RowOf(fitted), covariates.Row)[0] with { Notes = notes };
    }

    /// <summary>At each of some rows of covariates. Without the fit's row there are no intervals.</summary>
    internal static FittedMeans[] Along(Distribution fitted, ModelResult? row, Covariates covariates)
    {
        var means = new MeanFunction(fitted, row);
        return [.. Enumerable.Range(0, covariates.Count).Select(i => means.At(fitted.Given(covariates, i)))];
    }

    /// <summary>Any other figure of a fitted law, which is a mean value or a direction.</summary>
    internal static ParameterResult? OfFigure(
        Distribution law, ModelResult? row, Func<Distribution, double?> figure, bool isAngle)
    {
        IntervalScale scale = isAngle ? IntervalScale.Angle : MeanFunction.ScaleOfValues(law.Model);
        return new DeltaMethod(row, [.. law.Parameters.Keys])
            .Of(law.Vector, parameters => [new Derived(figure(law.With(parameters)) ?? double.NaN, scale)])[0];
    }
}

/// <summary>One component or state at some covariates.</summary>
/// <param name="Share">Its weight, or its stationary probability.</param>
/// <param name="Mean">The mean of its values.</param>
/// <param name="MeanDirection">Its mean direction, in radians.</param>
/// <param name="Transitions">The probability of each state at the next step; null for a mixture.</param>
public sealed record FittedState(
    ParameterResult? Share, ParameterResult? Mean, ParameterResult? MeanDirection,
    IReadOnlyList<ParameterResult?>? Transitions);
