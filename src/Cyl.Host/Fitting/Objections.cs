namespace Cyl.Host;

/// <summary>Reasons to pass over a local maximum, however high it is.</summary>
internal static class Objections
{
    /// <summary>The plugin's objection to these free parameters, or null.</summary>
    public static Cause? To(Problem problem, double[] parameters) =>
        (problem.Model.Plugin as IFitGuard)?.Objection(problem.Model.Restriction.Expand(parameters), problem.Points) is { } objection
            ? new Cause(CauseCode.Objection, objection)
            : null;
}
