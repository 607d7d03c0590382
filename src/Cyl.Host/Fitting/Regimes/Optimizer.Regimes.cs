namespace Cyl.Host;

internal sealed partial class Optimizer
{
    private Fit RunOnRegimes(List<double[]> floors)
    {
        var regimes = new RegimeSearch(problem, whole, effort, cancellation);
        List<Fit> fits = Polish(regimes.Run(), floors);
        double[]? floor = regimes.Floor(HighestRegular(fits));
        if (floor is not null)
        {
            floors.Add(floor);
            if (whole.Value(floor) > HighestRegular(fits) + SeedMargin)
                fits.Add(Verify(floor));
        }
        if (fits.Count == 0 && regimes.Trouble is { } trouble)
            return Fit.Failure(Model, trouble);
        Fit? spare = regimes.Spare(floors, HighestRegular(fits.FindAll(fit => fit.IsRanked)));
        return regimes.DoubtedIfWeak(Choose(spare is null ? fits : [spare]), floor);
    }

    // A mixture or a chain always offers second derivatives, even from differences of a density with kinks. So the verifier takes them
    // on trust, and here the top is tried for a kink, and then climbed without them.
    private Fit AllowingForKinks(Fit fit)
    {
        bool isInDoubt = fit.Status == FitStatus.Converged || (fit.Cause?.Code == CauseCode.Unsettled && double.IsFinite(fit.LogLikelihood));
        if (!isInDoubt || Model.Plugin is not RegimeModel regimes || CompiledFormula.Of(regimes.Component.Plugin) is { IsSmooth: true })
            return fit;
        var heights = new Objective(space, new ValueOnly(problem.Likelihood()), problem.Size, cancellation);
        double[] z = space.ToSearch(fit.Parameters), hessian = new double[z.Length * z.Length];
        if (whole.Derivatives(z, fit.LogLikelihood, new double[z.Length], hessian) && !DirectSearch.HasKink(heights, z, hessian))
            return fit;

        // A cliff that is only the plugin's NaN or exception is no maximum.
        return DirectSearch.Climb(heights, new Summit(z, fit.LogLikelihood)) is { } top && heights.Trouble is null
            ? new Fit(Model, FitStatus.Converged, space.ToParameters(top.Point), top.Value) { IsRough = true, MayBeSpike = true }
            : fit with { Status = FitStatus.Failed, Cause = heights.Trouble ?? new Cause(CauseCode.Unsettled, "its likelihood is too rough to climb") };
    }
}
