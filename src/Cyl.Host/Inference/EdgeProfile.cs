namespace Cyl.Host.Inference;

/// <summary>
/// The far end of the profile interval of a parameter on an edge, in few fits. A chain has many transitions of zero,
/// and each fit of it is expensive. The root of the deviance grows as a power of the distance from the edge, between
/// 1/2 and 1, so a secant on logarithmic scales lands close at once. The points are kept, since the robust interval
/// lies on the same curve.
/// </summary>
/// <param name="range">The distance to the other end of the range.</param>
/// <param name="guess">Where to try first.</param>
/// <param name="fitAt">
/// Given a distance and a start for the other parameters: the root of the deviance there, and those parameters.
/// </param>
internal sealed class EdgeProfile(
    double range, double guess, Func<double, double[]?, (double Root, double[] Others)> fitAt)
{
    // From a root this near the target, the power law finds the end to about a part in a thousand.
    private const double Near = 0.03;

    // A secant through a flat or a noisy part of the profile must not send the next fit far away.
    private const double MaxFactor = 10, MinPower = 0.2, MaxPower = 2;
    private const int MaxFits = 30;

    private readonly List<ProfilePoint> points = [];

    /// <summary>The distance at which the root reaches the target; infinite if it never does.</summary>
    public double DistanceTo(double target)
    {
        double next = guess;
        for (int fits = 0; fits < MaxFits; fits++)
        {
            ProfilePoint? inside = points.FindLast(point => point.Root < target);
            ProfilePoint? outside = points.Find(point => point.Root >= target && !(point.Position < inside?.Position));
            if (inside?.Position >= range)
                return double.PositiveInfinity;
            List<ProfilePoint> nearest = [.. points.OrderBy(point => Math.Abs(Math.Log(point.Root / target))).Take(2)];
            if (nearest.Count > 0)
            {
                next = Secant(nearest, target);
                if (Math.Abs(nearest[0].Root / target - 1) < Near)
                    return Math.Min(next, range);
                if (!(next > (inside?.Position ?? 0) && next < (outside?.Position ?? double.PositiveInfinity)))
                {
                    double near = inside?.Position ?? outside!.Position / MaxFactor;
                    double far = outside?.Position ?? inside!.Position * MaxFactor;
                    next = Math.Sqrt(near * far);
                }
            }
            next = Math.Min(next, range);
            (double root, double[] others) = fitAt(next, inside?.Others);
            points.Insert(
                points.FindLastIndex(point => point.Position < next) + 1, new ProfilePoint(next, root, others));
        }
        return next;
    }

    private static double Secant(List<ProfilePoint> nearest, double target)
    {
        ProfilePoint first = nearest[0], last = nearest[^1];
        double power = Math.Log(first.Root / last.Root) / Math.Log(first.Position / last.Position);
        power = double.IsFinite(power) ? Math.Clamp(power, MinPower, MaxPower) : 0.5;
        return first.Position * Math.Clamp(Math.Pow(target / first.Root, 1 / power), 1 / MaxFactor, MaxFactor);
    }
}
