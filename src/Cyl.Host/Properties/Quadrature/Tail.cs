namespace Cyl.Host.Properties.Quadrature;

/// <summary>
/// What lies beyond one end of a table. On a logarithmic axis a power law is a straight line, so a tail that floating
/// point cannot follow is continued as one, and a line that does not fall is an integral that does not exist.
/// </summary>
/// <param name="LogMass">The log of the mass beyond the end.</param>
/// <param name="Decay">How fast the log-density falls outward.</param>
/// <param name="RelativeError">Of that mass; infinite if the density is neither falling nor a power law.</param>
/// <param name="Diverges">Whether the mass is infinite.</param>
internal readonly record struct Tail(double LogMass, double Decay, double RelativeError, bool Diverges)
{
    private const double Negligible = 60, Growth = 3, Flat = 1e-7;

    public static Tail None => new(double.NegativeInfinity, 1, 0, false);

    /// <summary>
    /// Walks outward in growing steps until the integrand is negligible, and adds each stop to the edges.
    /// </summary>
    /// <param name="logIntegrand">On the axis: the density, perhaps times a power.</param>
    /// <param name="logDensity">The density alone.</param>
    /// <param name="step">The first step, with its sign.</param>
    /// <param name="known">The walk goes at least this far, since mass was seen there.</param>
    /// <param name="limit">The end of the axis.</param>
    /// <param name="edges">Points with the integrand's log. It arrives with the one where the walk starts.</param>
    public static Tail Walk(
        Func<double, double> logIntegrand, Func<double, double> logDensity, double step, double known, double limit,
        List<(double Point, double Log)> edges)
    {
        (double last, double lastLog) = edges[0];
        double centre = last, top = lastLog < double.PositiveInfinity ? lastLog : double.NegativeInfinity;
        for (; ; step *= Growth)
        {
            double point = step > 0 ? Math.Min(centre + step, limit) : Math.Max(centre + step, limit);
            double log = logIntegrand(point);
            if (!double.IsFinite(log) && lastLog > top - Negligible && Math.Abs(point - centre) > 10
                && LastFinite(logIntegrand, last, point) is var end
                && logIntegrand(end) > top - Negligible && IsRemote(logDensity, centre, end))
            {
                // Just short of the end, the density is a subnormal number with few digits.
                end = centre + 0.9 * (end - centre);
                edges.RemoveAll(edge => (edge.Point - end) * step >= 0);
                edges.Add((end, logIntegrand(end)));
                return Beyond(logIntegrand, centre, end, edges[^1].Log);
            }
            edges.Add((point, log));
            if (point == limit)
                return double.IsFinite(log) ? Beyond(logIntegrand, centre, point, log) : None;
            if (!(log > top - Negligible) && !(log > lastLog) && double.IsFinite(top) && (point - known) * step >= 0)
                return None;
            (last, lastLog, top) = (point, log, double.IsFinite(log) ? Math.Max(top, log) : top);
        }
    }

    private static double LastFinite(Func<double, double> logIntegrand, double finite, double beyond)
    {
        for (int round = 0; round < 8; round++)
        {
            double middle = (finite + beyond) / 2;
            (finite, beyond) = double.IsFinite(logIntegrand(middle)) ? (middle, beyond) : (finite, middle);
        }
        return finite;
    }

    // A density that stops this far out has not reached the end of its support: the model's own arithmetic has
    // underflowed.
    private static bool IsRemote(Func<double, double> logDensity, double centre, double end) =>
        logDensity(centre) - logDensity(end) > (Math.Abs(end - centre) > 100 ? 15 : 200);

    private static Tail Beyond(Func<double, double> logDensity, double centre, double end, double log)
    {
        double step = (end - centre) / 8, nearer = logDensity(end - step);
        double decay = (nearer - log) / Math.Abs(step), before = (logDensity(end - 2 * step) - nearer) / Math.Abs(step);
        double secondDifference = Math.Abs(decay - before);
        return decay > Flat
            ? new Tail(log - Math.Log(decay), decay, secondDifference / decay, false)
            : new Tail(log, 1, double.PositiveInfinity, Diverges: secondDifference < 1e-4);
    }
}
