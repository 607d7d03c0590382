namespace Cyl.Host;

/// <summary>Reasons to pass over a local maximum, however high it is.</summary>
internal static class Objections
{
    /// <summary>The plugin's objection to these free parameters, or else the host's; null if there is none.</summary>
    /// <param name="problem">The model and the data.</param>
    /// <param name="parameters">The free parameters.</param>
    /// <param name="mayBeSpike">False spares a pass over the rows.</param>
    public static Cause? To(Problem problem, double[] parameters, bool mayBeSpike)
    {
        if (problem.Model.Plugin is RegimeModel regimes && Collapse.In(problem, regimes, parameters) is { } collapse)
            return collapse;
        if ((problem.Model.Plugin as IFitGuard)?.Objection(problem.Model.Restriction.Expand(parameters), problem.Points) is { } objection)
            return new Cause(CauseCode.Objection, objection);
        return mayBeSpike ? Spikes.In(problem, parameters) : null;
    }
}
