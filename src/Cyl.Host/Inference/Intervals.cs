using Cyl.Host.Fitting.Local;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Inference;

/// <summary>
/// Carries errors and intervals from the search coordinates to the parameters, so an interval for a positive parameter
/// stays positive.
/// </summary>
/// <param name="profile">The fit's profile likelihood.</param>
/// <param name="space">Its coordinates.</param>
/// <param name="z">The fit in them.</param>
internal sealed class Intervals(ProfileInterval profile, SearchSpace space, double[] z)
{
    /// <inheritdoc cref="ProfileInterval.Highest"/>
    public double Highest => profile.Highest;

    /// <summary>
    /// Adds the error and the interval for independent rows, if there is an error or a profile is wanted.
    /// </summary>
    public ParameterResult AddTo(ParameterResult result, int i, double? error, double? level, bool byProfile)
    {
        if (error is null && !byProfile)
            return result;
        (double? lower, double? upper) = Ends(i, error, StudentLaw.Reach(level), byProfile);
        IntervalMethod method = byProfile ? IntervalMethod.Profile : IntervalMethod.Wald;
        return result with
        {
            StandardError = Finite(error * Derivative(i)),
            Lower = lower,
            Upper = upper,
            Interval = method,
        };
    }

    /// <summary>
    /// The same on a series. A profile's deviance is divided by the inflation (Pace, Salvan and Sartori 2011).
    /// </summary>
    /// <param name="i">The parameter.</param>
    /// <param name="error">Its error for independent rows, if it has one.</param>
    /// <param name="inflation">How many times larger its variance really is.</param>
    /// <param name="quantile">What takes the place of 1.96; null withholds the interval.</param>
    /// <param name="byProfile">Whether the interval is from the profile.</param>
    public RobustEstimate Robust(int i, double? error, double inflation, double? quantile, bool byProfile)
    {
        double factor = Math.Sqrt(inflation);
        (double? lower, double? upper) = quantile is double multiple
            ? Ends(i, error, multiple * factor, byProfile)
            : (null, null);
        return new RobustEstimate(Finite(error * factor * Derivative(i)), lower, upper);
    }

    /// <summary>A covariance of some of the coordinates as one of the parameters, with nulls for the others.</summary>
    public double?[,] InParameters(int[] indices, SmallMatrix ofCoordinates)
    {
        var covariance = new double?[z.Length, z.Length];
        foreach (int i in indices)
        {
            foreach (int j in indices)
                covariance[i, j] = Finite(Derivative(i) * ofCoordinates[i, j] * Derivative(j));
        }
        return covariance;
    }

    private static double? Finite(double? value) => value is double number && double.IsFinite(number) ? number : null;

    private double Derivative(int i) => space.Coordinates[i].Derivatives(z[i]).First;

    private (double? Lower, double? Upper) Ends(int i, double? error, double multiple, bool byProfile)
    {
        double from = byProfile ? profile.End(i, -1, error, multiple) : z[i] - multiple * error!.Value;
        double to = byProfile ? profile.End(i, 1, error, multiple) : z[i] + multiple * error!.Value;
        Coordinate coordinate = space.Coordinates[i];
        if (coordinate.Parameter.Period is not double period)
            return (Finite(Math.Max(coordinate.ToParameter(from), coordinate.Parameter.Lower)),
                Finite(coordinate.ToParameter(to)));
        return to - from >= period
            ? (-period / 2, period / 2)
            : (Finite(Circle.Wrap(from, period)), Finite(Circle.Wrap(to, period)));
    }
}
