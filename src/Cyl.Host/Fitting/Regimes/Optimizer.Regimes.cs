namespace Cyl.Host;

internal sealed partial class Optimizer
{
    // A coordinate that a polish moves by more strides than this, or that lies so far out, is running off.
    private const double RunawayStrides = 1, FarOut = 12;

    // A climb that has not settled, and yet gains less than this in so many further steps, is on a ridge that levels off.
    private const double LevelGain = 0.1;
    private const int RidgeSteps = 20;

    private static Cause TooRough => new(CauseCode.Unsettled, "its likelihood is too rough to climb");

    private Fit RunOnRegimes(List<double[]> floors)
    {
        // A finer rule for the cells moves the top that was found, and calls for no new search.
        if (problem.Sample.Cells is { Fineness: > 0 } && floors.Count > 0)
            return Choose(Polish([], floors));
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
        Fit? spare = regimes.Spare(floors, HighestRegular(fits));
        return regimes.DoubtedIfWeak(Choose(spare is null ? fits : [spare]), floor);
    }

    // A component can run off along a ridge too curved to follow to its end, or to where its cells cannot be integrated. The fit then
    // stays at the last point on the way that can be vouched for.
    private Fit AllowingForRidges(Fit fit, double[] start)
    {
        bool isUnsettled = fit.Cause?.Code == CauseCode.Unsettled && double.IsFinite(fit.LogLikelihood);
        if (Model.Plugin is not RegimeModel || !(isUnsettled || fit.IsRanked))
            return fit;
        bool isIntegrable = CellVerification.IsIntegrable(problem, fit.Parameters, fit.LogLikelihood);
        if (isIntegrable && !isUnsettled)
            return fit;
        double[] parameters = space.ToParameters(start), end = space.ToSearch(fit.Parameters);
        double rise = isUnsettled ? new Newton(whole).Climb(end, tolerance: 0, RidgeSteps).Value - fit.LogLikelihood : fit.Headroom;
        Cause? runsOff = fit.Status == FitStatus.Limit ? fit.Cause : Runaway(space.ToSearch(parameters), end);
        Fit refused = isIntegrable ? fit : fit with { Status = FitStatus.Failed, Cause = Collapse.WithinCells };
        if (runsOff is null || !(rise < LevelGain))
            return refused;
        if (isIntegrable)
            return fit with { Status = FitStatus.Limit, Cause = runsOff, Headroom = rise, MayBeSpike = true };
        double value = whole.Value(start);
        return CellVerification.IsIntegrable(problem, parameters, value)
            ? new Fit(Model, FitStatus.Limit, parameters, value, runsOff) { Headroom = fit.LogLikelihood + rise - value, MayBeSpike = true }
            : refused;
    }

    private Cause? Runaway(double[] from, double[] to)
    {
        double Way(int i)
        {
            Coordinate coordinate = space.Coordinates[i];
            double strides = Math.Abs(to[i] - from[i]) / coordinate.Stride(from[i]);
            return coordinate.CanRunOff ? Math.Max(strides / RunawayStrides, coordinate.IsLog ? Math.Abs(to[i]) / FarOut : 0) : 0;
        }

        int farthest = Enumerable.Range(0, to.Length).MaxBy(Way);
        double heading = Math.Abs(to[farthest]) > FarOut ? to[farthest] : to[farthest] - from[farthest];
        return Way(farthest) > 1 ? verifier.RunsOff(farthest, Math.Sign(heading)) : null;
    }

    // A mixture or a chain always offers second derivatives, even from differences of a density with kinks. So the verifier takes them
    // on trust, and here the top is tried for a kink, and then climbed without them.
    private Fit AllowingForKinks(Fit fit)
    {
        bool isInDoubt =
            fit.Status == FitStatus.Converged || (fit.Cause?.Code == CauseCode.Unsettled && double.IsFinite(fit.LogLikelihood));
        if (!isInDoubt || Model.Plugin is not RegimeModel regimes || CompiledFormula.Of(regimes.Component.Plugin) is { IsSmooth: true })
            return fit;
        var heights = new Objective(space, new ValueOnly(problem.Likelihood()), problem.Size, cancellation);
        double[] z = space.ToSearch(fit.Parameters), hessian = new double[z.Length * z.Length];
        if (whole.Derivatives(z, fit.LogLikelihood, new double[z.Length], hessian) && !DirectSearch.HasKink(heights, z, hessian))
            return fit;

        // A cliff that is only the plugin's NaN or exception is no maximum.
        return DirectSearch.Climb(heights, new Summit(z, fit.LogLikelihood)) is { } top && heights.Trouble is null
            ? new Fit(Model, FitStatus.Converged, space.ToParameters(top.Point), top.Value) { IsRough = true, MayBeSpike = true }
            : fit with { Status = FitStatus.Failed, Cause = heights.Trouble ?? TooRough };
    }
}
