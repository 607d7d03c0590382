using Cyl.Host.Samples;

namespace Cyl.Host.Models.Regression;

/// <summary>What the name of a model with covariates came to.</summary>
/// <param name="Plain">The model without them, as the catalog has it.</param>
/// <param name="Formula">What stood in the brackets.</param>
/// <param name="Summary">What the designs took from the rows.</param>
/// <param name="Terms">In the formula's order.</param>
/// <param name="Slots">
/// The design of each parameter that has coefficients, by what precedes the ~ in their names.
/// </param>
internal sealed record ModelSpecification(
    Model Plain, ModelFormula Formula, DesignSummary Summary, ModelTerm[] Terms, Dictionary<string, Design> Slots);

/// <summary>One term on one target, as the formula has them.</summary>
/// <param name="Target">Such as "beta" or "transitions".</param>
/// <param name="Term">Such as "spline(x,4)".</param>
/// <param name="Link">The name of its <see cref="Regression.Link"/>.</param>
/// <param name="Coefficients">Their names, in every component that the target stands for.</param>
internal sealed record ModelTerm(string Target, string Term, string Link, string[] Coefficients);
