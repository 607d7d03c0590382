using Cyl.Host.Likelihoods.Residuals;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>Rows along a hidden Markov chain. They can be cut into segments, but never collapsed or thinned.</summary>
internal sealed class ChainProblem(Model model, Sample sample, RegimeModel chain) : Problem(model, sample)
{
    // An excerpt is long enough for its first state to matter little, and short enough for every season to have some.
    private const int ExcerptRows = 32;

    public override Sample Summed => Sample;

    public override int TermCount =>
        (int)Math.Min(Sample.Count + (long)TermsPerCell * (Sample.Cells?.Distinct.Length ?? 0), int.MaxValue);

    public override Cause? Obstacle => Unordered(Sample) ?? base.Obstacle;

    public override bool SimulatesDependence => true;

    /// <summary>
    /// A chain loses its state at each break. With blocks this long, that is a vanishing share of the rows.
    /// </summary>
    public override int MinBlockLength => (int)Math.Ceiling(Math.Sqrt(Sample.Count));

    /// <summary>Why these rows cannot form a chain; null if they can.</summary>
    public static Cause? Unordered(Sample sample) => sample.HasOrder && sample.Points.Weights.IndexOfAnyExcept(1) < 0
        ? null
        : new Cause(CauseCode.NoOrder, "counts of repeated rows have no order, so they cannot form a chain");

    public override Problem With(Model restricted) => new ChainProblem(restricted, Sample, chain);

    public override ILikelihood Likelihood() => new ChainLikelihood(chain, Sample);

    /// <summary>Each row's log-likelihood given the rows before it.</summary>
    public override double[] Contributions(double[] parameters) =>
        Filter(Model.Restriction.Expand(parameters)).Terms.ToArray();

    // A row's score is what it adds to the gradient of the rows up to there.
    public override void Scores(double[] parameters, int[] cuts, ScoreReader read, CancellationToken cancellation)
    {
        double[] all = Model.Restriction.Expand(parameters);
        ChainFilter filter = Filter(all);
        var block = new ForwardDerivatives(filter, chain.Layout);
        var buffer = new double[all.Length * ForwardDerivatives.BlockRows];
        double[] before = new double[all.Length], after = new double[all.Length];
        for (int part = 0; part < cuts.Length - 1; part++)
        {
            while (block.Advance(cuts[part + 1]))
            {
                cancellation.ThrowIfCancellationRequested();
                Span<double> scores = buffer.AsSpan(0, all.Length * block.Rows);
                for (int i = 0; i < block.Rows; i++)
                {
                    block.Gradient(i, after);
                    for (int j = 0; j < all.Length; j++)
                        scores[j * block.Rows + i] = after[j] - before[j];
                    (before, after) = (after, before);
                }
                chain.Layout.ToShares(all, scores, block.Rows);
                read(part, block.Start, filter.Terms.Slice(block.Start, block.Rows), scores);
            }
        }
    }

    public override Problem Reduced(int terms, bool asPoints = false)
    {
        Sample some = Sample.Count <= terms + terms / 2L ? Sample : Excerpts(terms);
        some = asPoints && some.Cells is not null ? JitteredPoints.RowByRow(some) : some;
        return some == Sample ? this : new ChainProblem(Model, some, chain);
    }

    // Each block keeps its place in time, so the chain never takes two blocks for neighbours.
    public override Sample Resample(IEnumerable<int> rows) => Sample.Take([.. rows], null);

    public override Sample Simulate(Distribution truth, Random random)
    {
        int[] states = DrawStates(ChainSampler.RegimesOf(truth)!.Chain!, random);
        Observations Draw(int[] rows)
        {
            int next = 0;
            return ChainSampler.Of(truth, _ => states[rows[next++]]).Simulate(rows.Length, random);
        }

        return Sample.Simulated(Draw, Model.Support, random);
    }

    // Even a few residuals need the forward pass over all rows.
    public override RosenblattResiduals Residuals(Distribution fitted, ResidualOptions options, Random random)
    {
        ChainFilter filter = Filter(fitted.Model.Restriction.Expand(fitted.Vector));
        return RosenblattTransform.OneStepAhead(fitted, filter, options, random);
    }

    // About so many rows, in segments that are spread evenly over the sample.
    private Sample Excerpts(int rows)
    {
        int excerpts = Math.Max(1, rows / ExcerptRows), length = rows / excerpts;
        var taken = new int[excerpts * length];
        for (int i = 0; i < taken.Length; i++)
            taken[i] = (int)((long)(i / length) * Sample.Count / excerpts) + i % length;
        Sample some = Sample.Take(taken, null);

        // Each begins a track, which costs less than to cross the gap before it.
        var order = new RowOrder.Builder();
        for (int i = 0, track = -1, last = -1; i < taken.Length; i++)
        {
            (int original, long step) = some.Order.PlaceOf(i);
            track += i % length == 0 || original != last ? 1 : 0;
            last = original;
            order.Add(track, step);
        }
        return some.InOrder(order.Finish());
    }

    private ChainFilter Filter(double[] allParameters)
    {
        var filter = new ChainFilter(chain.Component, chain.Layout.Count, Sample);
        filter.Run(chain.Layout.Unpack(allParameters));
        return filter;
    }

    // A state for each row, with the sample's tracks and gaps.
    private int[] DrawStates(Transitions transitions, Random random)
    {
        var kSteps = new KStepTransitions(transitions);
        RowOrder order = Sample.Order;
        var states = new int[order.Count];
        for (int segment = 0, state = 0; segment < order.Segments.Length; segment++)
        {
            SmallMatrix matrix = kSteps.Across(KStepTransitions.StepsBefore(order, segment));
            for (int row = order.Segments[segment].FirstRow; row < order.EndOf(segment); row++)
            {
                states[row] = state = MixtureLaw.Pick(matrix.Row(state), random);
                matrix = transitions.Matrix;
            }
        }
        return states;
    }
}
