namespace Cyl.Host;

/// <summary>One term of a model's formula, with the Wald test that all its coefficients are zero.</summary>
public sealed record TermResult
{
    /// <summary>As the formula has it, such as "beta" or "transitions".</summary>
    public required string Target { get; init; }

    /// <summary>Such as "spline(x,4)".</summary>
    public required string Term { get; init; }

    /// <summary>The scale that its coefficients act on: "log", "logit", "identity", "angle" or "toward".</summary>
    public string Link { get; init; } = "";

    /// <summary>Their names among the model's parameters.</summary>
    public IReadOnlyList<string> Coefficients { get; init; } = [];

    /// <summary>The number of those that were estimated, and have a standard error.</summary>
    public int Df { get; init; }

    /// <summary>Wald's statistic; null if the coefficients have no covariance.</summary>
    public double? Statistic { get; init; }

    /// <summary>From the χ² law. It assumes independent rows.</summary>
    public double? PValue { get; init; }

    /// <summary>The p-value that allows for dependent rows; null if they are taken as independent.</summary>
    public double? RobustPValue { get; init; }

    /// <summary>Its coefficients in terms that can be quoted, for each component or transition.</summary>
    public IReadOnlyList<EffectResult> Effects { get; init; } = [];
}

/// <summary>How the size of an effect is measured.</summary>
public enum EffectMeasure
{
    /// <summary>What is added to the parameter.</summary>
    Difference,

    /// <summary>The factor on the value, or on a parameter's distance from its bound.</summary>
    Ratio,

    /// <summary>The factor on the odds of a probability, or of a parameter's place between its bounds.</summary>
    OddsRatio,

    /// <summary>What is added to an angle, in radians, with the other terms at their means.</summary>
    Turn,
}

/// <summary>What one change in a covariate does.</summary>
/// <param name="On">What it acts on, as it stands before the ~ of the coefficients: "beta2" or "move1to2".</param>
/// <param name="Change">In words, such as "temp up by 1" or "site: north against south".</param>
/// <param name="Measure">What the size means.</param>
/// <param name="Size">With its error and interval, by the delta method.</param>
public sealed record EffectResult(string On, string Change, EffectMeasure Measure, ParameterResult Size);
