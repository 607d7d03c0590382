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
}
