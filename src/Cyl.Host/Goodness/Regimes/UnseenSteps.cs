using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Samples;

namespace Cyl.Host.Goodness.Regimes;

/// <summary>A row of a track, and the number of steps between it and some other step.</summary>
internal readonly record struct Neighbour(int Row, long Steps);

/// <summary>
/// A step at which nothing was seen, by the rows on both sides. One of those is null beyond the end of the track.
/// </summary>
internal readonly record struct UnseenStep(Neighbour? Before, Neighbour? After);

/// <summary>The states of a chain at steps where nothing was seen. For one thread.</summary>
internal abstract class UnseenSteps(int count)
{
    /// <summary>Null for a mixture, which says nothing of a row that was not seen.</summary>
    public static UnseenSteps? Of(StateFilter filter) => filter switch
    {
        ChainFilter constant => new OfConstantChain(constant),
        VaryingChainFilter varying => new OfVaryingChain(varying),
        _ => null,
    };

    /// <summary>Whether the chain passes through a step.</summary>
    public virtual bool Has(UnseenStep step) => true;

    /// <summary>The probability of each state, given all rows.</summary>
    public abstract double[] Probabilities(UnseenStep step);

    /// <summary>The most likely state between two that are known, so many steps away.</summary>
    public int MostLikely(UnseenStep step, (int State, long Steps)? before, (int State, long Steps)? after)
    {
        double[] past = Each(k => before is null || k == before.Value.State ? 1 : 0);
        double[] future = Each(k => after is null || k == after.Value.State ? 1 : 0);
        Forward(step, before?.Steps, past);
        Backward(step, after?.Steps ?? 0, future);
        double[] probabilities = Product(past, future);
        return Array.IndexOf(probabilities, probabilities.Max());
    }

    protected static double[] Product(double[] past, double[] future)
    {
        double[] product = [.. past.Zip(future, (a, b) => a * b)];
        double sum = product.Sum();
        return Array.ConvertAll(product, part => part / sum);
    }

    protected double[] Each(Func<int, double> of) => [.. Enumerable.Range(0, count).Select(of)];

    /// <summary>
    /// Carries probabilities to a step from so many steps before it, or for null from the track's start.
    /// </summary>
    protected abstract void Forward(UnseenStep to, long? steps, double[] probabilities);

    /// <summary>Carries backward variables to a step from so many steps after it.</summary>
    protected abstract void Backward(UnseenStep to, long steps, double[] backward);

    private sealed class OfConstantChain(ChainFilter filter) : UnseenSteps(filter.Count)
    {
        public override double[] Probabilities(UnseenStep step)
        {
            double At(double[] columns, int state, Neighbour? row) =>
                row is { } known ? columns[state * filter.Stride + known.Row] : 1;
            double[] past = Each(k => At(filter.Filtered, k, step.Before));
            double[] future = Each(k => At(filter.DensityRatios, k, step.After) * At(filter.Backward, k, step.After));
            Forward(step, step.Before?.Steps, past);
            Backward(step, step.After?.Steps ?? 0, future);
            return Product(past, future);
        }

        protected override void Forward(UnseenStep to, long? steps, double[] probabilities) =>
            filter.KSteps.Forward(steps ?? 1L << KStepTransitions.NewTrack, probabilities);

        protected override void Backward(UnseenStep to, long steps, double[] backward) =>
            filter.KSteps.Backward(steps, backward);
    }

    // Such a chain has gone through the unseen steps already, unless they lie in a very long gap.
    private sealed class OfVaryingChain(VaryingChainFilter filter) : UnseenSteps(filter.Count)
    {
        private readonly ChainSteps steps = filter.Transitions.Steps;

        public override bool Has(UnseenStep step)
        {
            long at = PlaceOf(step), first = at - (step.Before?.Steps ?? 0), last = at + (step.After?.Steps ?? 0);
            return first >= 0 && last < steps.Count
                && !steps.IsStart.AsSpan((int)first + 1, (int)(last - first)).Contains(true);
        }

        public override double[] Probabilities(UnseenStep step) =>
            Product(filter.FilteredAt((int)PlaceOf(step)).ToArray(), filter.BackwardAt((int)PlaceOf(step)).ToArray());

        protected override void Forward(UnseenStep to, long? steps, double[] probabilities)
        {
            int at = (int)PlaceOf(to);
            if (steps is null)
                filter.FilteredAt(at).CopyTo(probabilities);
            else
                filter.Transitions.Forward(at - (int)steps, at, probabilities);
        }

        protected override void Backward(UnseenStep to, long steps, double[] backward)
        {
            for (long step = PlaceOf(to) + steps; step > PlaceOf(to); step--)
                filter.Transitions.Backward((int)step, [.. backward], backward);
        }

        private long PlaceOf(UnseenStep step) => step.Before is { } before
            ? steps.StepOf[before.Row] + before.Steps
            : steps.StepOf[step.After!.Value.Row] - step.After.Value.Steps;
    }
}
