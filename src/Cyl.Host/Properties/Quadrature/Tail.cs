namespace Cyl.Host;

/// <summary>
/// What lies beyond one end of a table. On a logarithmic axis a power law is a straight line, so a tail that floating point
/// cannot follow is continued as one, and a line that does not fall is an integral that does not exist.
/// </summary>
/// <param name="LogMass">The log of the mass beyond the end.</param>
/// <param name="Decay">How fast the log-density falls outward.</param>
/// <param name="RelativeError">Of that mass; infinite if the density is neither falling nor a power law.</param>
/// <param name="Diverges">Whether the mass is infinite.</param>
internal readonly record struct Tail(double LogMass, double Decay, double RelativeError, bool Diverges)
{
    private const double Negligible = 60, Growth = 3, Flat = 1e-7;

    public static Tail None => new(double.NegativeInfinity, 1, 0, false);

    /// <summary>Walks outward in growing steps until the density is negligible, and adds each stop to the edges.</summary>
    /// <param name="logDensity">On the axis.</param>
    /// <param name="centre">Where the walk starts.</param>
    /// <param name="step">The first step, with its sign.</param>
    /// <param name="known">The walk goes at least this far, since mass was seen there.</param>
    /// <param name="limit">The end of the axis.</param>
    /// <param name="edges">Points with their log-densities; the first is the centre.</param>
    public static Tail Walk(
        Func<double, double> logDensity, double centre, double step, double known, double limit, List<(double Point, double Log)> edges)
    {
        (double last, double lastLog) = edges[0];
        double top = lastLog < double.PositiveInfinity ? lastLog : double.NegativeInfinity;
        for (int rung = 0; ; rung++, step *= Growth)
        {
            double point = step > 0 ? Math.Min(centre + step, limit) : Math.Max(centre + step, limit), log = logDensity(point);

            // A power law that vanishes this far out has overflowed in the model's own arithmetic.
            if (!double.IsFinite(log) && rung >= 3 && Math.Abs(last - centre) > 15
                && Beyond(logDensity, centre, last, lastLog) is var tail && (tail.Diverges || tail.RelativeError < 1e-3))
            {
                return tail;
            }
            edges.Add((point, log));
            if (point == limit)
                return double.IsFinite(log) ? Beyond(logDensity, centre, point, log) : None;
            if (!(log > top - Negligible) && !(log > lastLog) && double.IsFinite(top) && (point - known) * step >= 0)
                return None;
            (last, lastLog, top) = (point, log, double.IsFinite(log) ? Math.Max(top, log) : top);
        }
    }

    private static Tail Beyond(Func<double, double> logDensity, double centre, double end, double log)
    {
        double step = (end - centre) / 8, nearer = logDensity(end - step);
        double decay = (nearer - log) / Math.Abs(step), before = (logDensity(end - 2 * step) - nearer) / Math.Abs(step);
        double bend = Math.Abs(decay - before);
        return decay > Flat
            ? new Tail(log - Math.Log(decay), decay, bend / decay, false)
            : new Tail(log, 1, double.PositiveInfinity, Diverges: bend < Flat + 1e-6 * Math.Abs(decay));
    }
}
