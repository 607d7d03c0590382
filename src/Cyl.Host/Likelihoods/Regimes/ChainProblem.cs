using Cyl.Host.Likelihoods.Residuals;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>Rows along a hidden Markov chain. They can be cut into segments, but never collapsed or thinned.</summary>
internal class ChainProblem(Model model, Sample sample, RegimeModel chain) : Problem(model, sample)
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

    protected RegimeModel Chain => chain;

    /// <summary>Why these rows cannot form a chain; null if they can.</summary>
    public static Cause? Unordered(Sample sample) => sample.HasOrder && sample.Points.Weights.IndexOfAnyExcept(1) < 0
        ? null
        : new Cause(CauseCode.NoOrder, "counts of repeated rows have no order, so they cannot form a chain");

    public override Problem With(Model restricted) => Of(restricted, Sample);

    public override ILikelihood Likelihood() => new ChainLikelihood(chain, Sample);

    /// <summary>Each row's log-likelihood given the rows before it.</summary>
    public override double[] Contributions(double[] parameters) =>
        StateFilter.After(Model.At(parameters), Sample).Filter.Terms.ToArray();

    // A row's score is what it adds to the gradient of the rows up to there.
    public override void Scores(double[] parameters, int[] cuts, ScoreReader read, CancellationToken cancellation)
    {
        double[] all = Model.Restriction.Expand(parameters);
        var filter = new ChainFilter(chain.Component, chain.Layout.Count, Sample);
        filter.Run(chain.Layout.Unpack(all));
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
        return some == Sample ? this : Of(Model, some);
    }

    // Each block keeps its place in time, so the chain never takes two blocks for neighbours. With covariates it would
    // have to step through all the time between them, so there each block is a track.
    public override Sample Resample(IEnumerable<int> rows) =>
        Sample.Covariates is null ? Sample.Take([.. rows], null) : AsTracks([.. rows]);

    public override Sample Simulate(Distribution truth, Random random)
    {
        Func<int, SmallMatrix> into = TransitionsInto(truth.Unpacked!);
        var states = new int[Sample.Count];
        for (int row = 0, state = 0; row < states.Length; row++)
            states[row] = state = MixtureLaw.Pick(into(row).Row(state), random);
        IReadOnlyList<Distribution> laws = truth.Components;
        return Sample.Simulated(
            (rows, covariates) =>
                truth.Simulate(rows.Length, i => laws[states[rows[i]]].Given(covariates, rows[i]), random),
            Model.Support, random);
    }

    // Even a few residuals need the forward pass over all rows.
    public override RosenblattResiduals Residuals(Distribution fitted, ResidualOptions options, Random random) =>
        RosenblattTransform.OneStepAhead(fitted, StateFilter.After(fitted, Sample).Filter, options, random);

    /// <summary>Gives the probabilities of each row's state given that of the row before.</summary>
    protected virtual Func<int, SmallMatrix> TransitionsInto(RegimeParameters regimes)
    {
        var kSteps = new KStepTransitions(regimes.Chain!);
        return row => kSteps.Into(Sample.Order, row);
    }

    // About so many rows, in segments that are spread evenly over the sample.
    private Sample Excerpts(int rows)
    {
        int excerpts = Math.Max(1, rows / ExcerptRows), length = rows / excerpts;
        var taken = new int[excerpts * length];
        for (int i = 0; i < taken.Length; i++)
            taken[i] = (int)((long)(i / length) * Sample.Count / excerpts) + i % length;
        return AsTracks(taken);
    }

    // Each run of neighbours begins a track, which costs less than to cross the gap before it.
    private Sample AsTracks(int[] taken)
    {
        Sample some = Sample.Take(taken, null);
        var order = new RowOrder.Builder();
        for (int i = 0, track = -1, last = -1; i < taken.Length; i++)
        {
            (int original, long step) = some.Order.PlaceOf(i);
            track += original != last || taken[i] != taken[i - 1] + 1 ? 1 : 0;
            last = original;
            order.Add(track, step);
        }
        return some.InOrder(order.Finish());
    }
}
