using Cyl.Host.Fitting.Local;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;
using static Cyl.Host.Fitting.Local.Coordinate;

namespace Cyl.Host.Fitting.Verification;

/// <summary>
/// The one rule for an optimization that ended at no verified maximum. A parameter diverges if it has gone far toward
/// an open end of its range. If the log-likelihood is then levelling off, the fit is a limit. If it still rises steeply
/// where the arithmetic ends, the likelihood is unbounded.
/// </summary>
internal sealed class Divergence(Newton newton)
{
    // A parameter has gone far if it moved by a step scale during the verification, or if it differs from its typical
    // size by this log of a factor.
    private const double FarMagnitude = 12;

    // So has a coefficient that moves its predictor by this much for one standard deviation of its column.
    private const double FarCoefficient = 10;

    // The arithmetic ends about here: at this log of a factor, which no unit of measurement explains, or at a pure
    // number of this size whose exponential has made the derivatives overflow.
    private const double ExtremeMagnitude = 150, HugeExponent = 50;

    // A spike gains at least 1/2 with each step, however far it has gone, so a smaller gain is levelling off.
    private const double SteepGain = 0.4;

    // The Newton steps that measure what is left to gain along a curved ridge, where the quadratic model misleads.
    private const int RidgeSteps = 20;

    private readonly Objective objective = newton.Objective;
    private readonly Coordinate[] coordinates = newton.Objective.Space.Coordinates;

    /// <summary>Whether some parameter can go no further, because of the arithmetic or the plugin's limits.</summary>
    public bool IsAtNumericalLimit(LocalMaximum end) => double.IsFinite(end.LogLikelihood)
        && objective.Completed(end.Point).Where((z, i) => IsAtLimit(i, z, end)).Any();

    /// <summary>A limit, or the failure of an unbounded likelihood; null if no parameter diverges.</summary>
    /// <param name="start">Where the optimization began.</param>
    /// <param name="end">Where it ended.</param>
    /// <param name="remainingGain">What the log-likelihood has still to gain, if that is known.</param>
    public Fit? Judge(double[] start, LocalMaximum end, double? remainingGain = null)
    {
        if (!double.IsFinite(end.LogLikelihood))
            return null;
        double[] from = objective.Completed(start), to = objective.Completed(end.Point);
        double Steps(int i) => (to[i] - from[i]) / coordinates[i].StepScale(from[i]);
        double Distance(int i) => Math.Max(Math.Abs(Steps(i)), coordinates[i].Parameter.IsCoefficient
            ? Math.Abs(to[i]) / FarCoefficient
            : coordinates[i].LogMagnitude(to[i]) / FarMagnitude);

        // Several parameters may diverge together. A coefficient, one at a bound, or else a shape says most.
        int[] diverging =
        [
            .. from i in Enumerable.Range(0, to.Length)
               where coordinates[i].CanDiverge && (IsAtLimit(i, to[i], end) || Distance(i) > 1)
               let isShape = coordinates[i].Parameter.Unit == ParameterUnit.None
               let isInside = coordinates[i].BoundAt(to[i]) is null
               orderby !coordinates[i].Parameter.IsCoefficient, isInside, !isShape, -Distance(i)
               select i,
        ];
        if (diverging is not [int first, ..])
            return null;

        Coordinate named = coordinates[first];
        bool hasMoved = named.BoundAt(to[first]) is null && Math.Abs(Steps(first)) > 1;
        int side = Math.Sign(hasMoved ? Steps(first) : Outward(named, to[first]));
        bool isAtLimit = IsAtNumericalLimit(end);
        double gain = remainingGain ?? (isAtLimit ? GainAtLimit(end, to, first) : MeasuredGain(end));
        string why = named.Parameter.IsCoefficient
            ? " (the covariate decides some rows entirely, as under separation: simplify its term)"
            : "";
        var cause = new Cause(CauseCode.RunsOff, $"{named.Parameter.Name} runs to {End(first, side)}{why}");
        if (gain < SteepGain || named.BoundAt(to[first]) == BoundKind.PluginLimit)
            return Fit.At(end, objective, FitStatus.Limit, cause) with { RemainingGain = Math.Max(gain, 0) };
        var unbounded = new Cause(CauseCode.Unbounded, $"the likelihood keeps rising as {cause}");
        return isAtLimit ? Fit.At(end, objective, FitStatus.Failed, unbounded) : null;
    }

    // Its sign is the side of the bound that a point lies on, or else the side of zero.
    private static double Outward(Coordinate coordinate, double z) =>
        coordinate.BoundAt(z) is null ? z : z - (coordinate.Lower + coordinate.Upper) / 2;

    private bool IsAtLimit(int i, double z, LocalMaximum end)
    {
        Coordinate coordinate = coordinates[i];
        bool mayBeExponent = coordinate is { IsLog: false, Parameter.Unit: ParameterUnit.None };
        bool hasOverflowed = mayBeExponent && Math.Abs(z) > HugeExponent && objective.HasExactHessian
            && !end.HasDerivatives;
        return coordinate.CanDiverge && (coordinate.BoundAt(z) is BoundKind.FloatingPoint or BoundKind.PluginLimit
            || coordinate.LogMagnitude(z) > ExtremeMagnitude
            || hasOverflowed);
    }

    private double MeasuredGain(LocalMaximum end) => end.HasDerivatives
        ? newton.Maximize(end.Point, tolerance: 0, RidgeSteps).LogLikelihood - end.LogLikelihood
        : double.PositiveInfinity;

    // A log-likelihood that nears its supremum as e^−z has about as much left to gain as it gains over one step.
    private double GainAtLimit(LocalMaximum end, double[] z, int i)
    {
        // Derivatives that overflow at ordinary sizes come from an exponential, whose effect has long since levelled
        // off.
        if (!end.HasDerivatives)
            return z.Where((at, j) => coordinates[j].LogMagnitude(at) > ExtremeMagnitude).Any()
                ? double.PositiveInfinity
                : 0;
        if (coordinates[i].BoundAt(end.Point[i]) is null)
            return end.PredictedIncrease;
        objective.Derivatives(end.Point, end.LogLikelihood, newton.Gradient, newton.Hessian);
        return end.PredictedIncrease + Math.Abs(newton.Gradient[i]) * coordinates[i].StepScale(z[i]);
    }

    private string End(int i, int side)
    {
        Parameter parameter = coordinates[i].Parameter;
        return (side > 0 || coordinates[i].IsAmplitude ? parameter.Upper : parameter.Lower) switch
        {
            double.PositiveInfinity => "infinity",
            double.NegativeInfinity => "minus infinity",
            double bound => Text.Invariant($"{bound:G6}"),
        };
    }
}
