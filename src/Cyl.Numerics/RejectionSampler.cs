namespace Cyl.Numerics;

/// <summary>
/// Exact draws from any density on an interval, by rejection from a step function that lies above it. The steps are
/// split where they waste the most, so a sharp peak costs a few more steps and no more time a draw. Safe to share
/// between threads.
/// </summary>
public sealed class RejectionSampler
{
    private const double WantedAcceptance = 0.6;
    private const int MaxSteps = 4000;

    private readonly Func<double, double> logDensity;
    private readonly Step[] steps;
    private readonly double[] cumulative;

    /// <summary>Builds the envelope.</summary>
    /// <param name="logDensity">The log of the density, up to a constant.</param>
    /// <param name="logBound">
    /// For any subinterval, a number that the log-density never exceeds there. It must tighten as the interval shrinks.
    /// </param>
    /// <param name="lower">The interval's lower end.</param>
    /// <param name="upper">The interval's upper end.</param>
    public RejectionSampler(
        Func<double, double> logDensity, Func<double, double, double> logBound, double lower, double upper)
    {
        this.logDensity = logDensity;
        Step Cover(double from, double to)
        {
            double bound = logBound(from, to), middle = logDensity((from + to) / 2);
            double typical = Math.Min(middle, Math.Max(logDensity(from), logDensity(to)));
            return new Step(
                from, to, bound, bound + Math.Log(to - from), typical < bound ? Math.Exp(typical - bound) : 1);
        }

        List<Step> pieces = [Cover(lower, upper)];
        while (Wasteful(pieces) is int worst)
        {
            (double from, double to) = (pieces[worst].From, pieces[worst].To);
            if (pieces.Count == MaxSteps)
                throw new ArgumentException(
                    "The density is too sharp for floating point, or its bound does not tighten.", nameof(logBound));
            pieces[worst] = Cover(from, (from + to) / 2);
            pieces.Add(Cover((from + to) / 2, to));
        }
        steps = [.. pieces];
        double top = pieces.Max(step => step.LogMass), total = 0;
        cumulative = Array.ConvertAll(steps, step => total += Math.Exp(step.LogMass - top));
    }

    /// <summary>One draw.</summary>
    public double Sample(Random random)
    {
        while (true)
        {
            int found = Array.BinarySearch(cumulative, random.NextDouble() * cumulative[^1]);
            Step step = steps[Math.Min(found < 0 ? ~found : found, steps.Length - 1)];
            double point = step.From + random.NextDouble() * (step.To - step.From);
            if (random.NextDouble() < Math.Exp(logDensity(point) - step.LogBound))
                return point;
        }
    }

    private static int? Wasteful(List<Step> pieces)
    {
        double top = double.NegativeInfinity, total = 0, waste = 0, largest = 0;
        foreach (Step step in pieces)
            top = Math.Max(top, step.LogMass);
        if (!double.IsFinite(top))
            throw new ArgumentException("The bound on the log-density is not finite.");
        int worst = 0;
        for (int i = 0; i < pieces.Count; i++)
        {
            double mass = Math.Exp(pieces[i].LogMass - top), lost = mass * (1 - pieces[i].Acceptance);
            (total, waste) = (total + mass, waste + lost);
            if (lost > largest)
                (largest, worst) = (lost, i);
        }
        return waste > (1 - WantedAcceptance) * total ? worst : null;
    }

    private readonly record struct Step(double From, double To, double LogBound, double LogMass, double Acceptance);
}
