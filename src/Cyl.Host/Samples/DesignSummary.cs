namespace Cyl.Host.Samples;

/// <summary>
/// What a model's formula took from the rows that it was fitted to, so that it can be used on others.
/// </summary>
/// <param name="Covariates">One for each column under each function.</param>
/// <param name="Columns">The columns of the design, and the factors of those that are products.</param>
internal sealed record DesignSummary(IReadOnlyList<CovariateSummary> Covariates, IReadOnlyList<ColumnSummary> Columns);

/// <summary>A covariate under one function, on the rows that were fitted.</summary>
internal sealed record CovariateSummary
{
    /// <summary>As the formula has it, such as "spline(x,4)".</summary>
    public required string Term { get; init; }

    /// <summary>
    /// The column's name; for a cycle of the times, "time of day" in hours or "time of year" in days.
    /// </summary>
    public required string Column { get; init; }

    /// <summary>The lowest value; null for a factor.</summary>
    public double? Lowest { get; init; }

    /// <summary>The highest value; null for a factor.</summary>
    public double? Highest { get; init; }

    /// <summary>A factor's levels, of which the first is the reference; otherwise null.</summary>
    public IReadOnlyList<string>? Levels { get; init; }

    /// <summary>A spline's knots with both ends, or the point about which powers are taken; otherwise null.</summary>
    public IReadOnlyList<double>? Knots { get; init; }

    /// <summary>That of a cycle, or the full turn for a column of angles; otherwise null.</summary>
    public double? Period { get; init; }
}

/// <summary>A column of a design, on the rows that were fitted.</summary>
/// <param name="Name">What follows the ~ in the name of its coefficient.</param>
/// <param name="Mean">What it is centred on.</param>
/// <param name="Deviation">Its standard deviation.</param>
internal sealed record ColumnSummary(string Name, double Mean, double Deviation);
