namespace Cyl.Host;

/// <summary>Rows along a hidden Markov chain. They can be cut into stretches, but never collapsed or thinned.</summary>
internal sealed class ChainProblem(Model model, Sample sample, RegimeModel chain) : Problem(model, sample)
{
    // An excerpt is long enough for its first state to matter little, and short enough for the excerpts to show every season.
    private const int ExcerptRows = 32;

    /// <summary>Why these rows cannot form a chain; null if they can.</summary>
    public static Cause? Obstacle(Sample sample) => sample.HasOrder && sample.Points.Weights.IndexOfAnyExcept(1) < 0
        ? null
        : new Cause(CauseCode.NoOrder, "counts of repeated rows have no order, so they cannot form a chain");

    /// <summary>About so many rows, in stretches spread evenly over the sample; itself if it has not many more.</summary>
    public static Sample Excerpts(Sample sample, int rows)
    {
        if (sample.Count <= rows + rows / 2L)
            return sample;
        int excerpts = Math.Max(1, rows / ExcerptRows), length = rows / excerpts;
        var taken = new int[excerpts * length];
        for (int i = 0; i < taken.Length; i++)
            taken[i] = (int)((long)(i / length) * sample.Count / excerpts) + i % length;
        Sample some = sample.Take(taken, null);

        // Each begins a track, which costs less than to cross the gap before it.
        var order = new RowOrder.Builder();
        for (int i = 0, track = -1, last = -1; i < taken.Length; i++)
        {
            (int own, long step) = some.Order.PlaceOf(i);
            track += i % length == 0 || own != last ? 1 : 0;
            last = own;
            order.Add(track, step);
        }
        return some.InOrder(order.Finish());
    }

    /// <summary>
    /// A chain loses its state at each break of a resample. With blocks of this length, that is a vanishing share of the rows.
    /// </summary>
    public static int LeastBlock(Sample sample) => (int)Math.Ceiling(Math.Sqrt(sample.Count));

    public override int TermCount => Sample.Count;

    public override Observations Points => Sample.Points;

    public override SampleScale Scale => Sample.Scale;

    public override Problem With(Model restricted) => new ChainProblem(restricted, Sample, chain);

    public override ILikelihood Likelihood() => new ChainLikelihood(chain, Sample);

    /// <summary>Each row's log-likelihood given the rows before it.</summary>
    public override double[] Contributions(double[] parameters) => Filter(parameters).Terms.ToArray();

    // A row's score is what it adds to the gradient of the rows up to there.
    public override void Scores(double[] parameters, int[] cuts, ScoreReader read, CancellationToken cancellation)
    {
        ChainFilter filter = Filter(parameters);
        var slopes = new ChainSlopes(filter, chain.Layout);
        double[] all = Model.Restriction.Expand(parameters), buffer = new double[all.Length * ChainSlopes.BlockRows];
        double[] before = new double[all.Length], after = new double[all.Length];
        for (int part = 0; part < cuts.Length - 1; part++)
        {
            while (slopes.Advance(cuts[part + 1]))
            {
                cancellation.ThrowIfCancellationRequested();
                Span<double> scores = buffer.AsSpan(0, all.Length * slopes.Rows);
                for (int i = 0; i < slopes.Rows; i++)
                {
                    slopes.Gradient(i, after);
                    for (int j = 0; j < all.Length; j++)
                        scores[j * slopes.Rows + i] = after[j] - before[j];
                    (before, after) = (after, before);
                }
                chain.Layout.ToShares(all, scores, slopes.Rows);
                read(part, slopes.Start, filter.Terms.Slice(slopes.Start, slopes.Rows), scores);
            }
        }
    }

    public override Problem Reduced(int terms) =>
        Excerpts(Sample, terms) is var some && some != Sample ? new ChainProblem(Model, some, chain) : this;

    // The blocks stay whole, and each keeps its place in time, so the chain never takes two of them for neighbours.
    public override Func<Random, Sample> Resampler(int blockLength) => random =>
    {
        var rows = new int[Sample.Count];
        for (int drawn = 0; drawn < rows.Length; drawn++)
            rows[drawn] = drawn % blockLength == 0 ? random.Next(rows.Length) : (rows[drawn - 1] + 1) % rows.Length;
        return Sample.Take(rows, null);
    };

    /// <summary>The training rows keep their places, so a fold is a gap in their chain.</summary>
    public override Func<int, Fold> Folds(int count) => new IndependentProblem(chain.Component, Sample).Folds(count);

    public override Sample Simulate(Distribution truth, Recording recording, Random random)
    {
        int[] states = States(truth, random);
        int row = 0;
        if (recording.Scheme is not null || !(recording.IsRounded || recording.IsTruncated))
        {
            Observations exact = ChainWalk.Of(truth, _ => states[row++]).Simulate(Sample.Count, random);
            return recording.Scheme is null ? new Sample(exact, Sample.Order) : recording.Record(exact, Sample.Order, random);
        }

        // The real calms are gaps already, so a calm draw is repeated in the same state.
        IReadOnlyList<Distribution> laws = truth.Components;
        (double, double) Draw()
        {
            (double angle, double value) = laws[states[row]].Cylindrical.Sample(random);
            row += value < recording.Floor ? 0 : 1;
            return (angle, value);
        }

        Observations? kept = recording.Record(Draw, Sample.Count);
        return new Sample(kept ?? throw new InputException($"{Model.Name} has a state that draws almost nothing but calms."), Sample.Order);
    }

    private ChainFilter Filter(double[] parameters)
    {
        var filter = new ChainFilter(chain.Component, chain.Layout.Count, Sample);
        filter.Run(chain.Layout.Unpack(Model.Restriction.Expand(parameters)));
        return filter;
    }

    // A state for each row, with the sample's tracks and gaps.
    private int[] States(Distribution truth, Random random)
    {
        Transitions moves = ChainWalk.RegimesOf(truth)!.Chain!;
        var leaps = new Leaps(moves);
        RowOrder order = Sample.Order;
        var states = new int[order.Count];
        for (int stretch = 0, state = 0; stretch < order.Stretches.Length; stretch++)
        {
            double[] matrix = leaps.Across(Leaps.Before(order, stretch));
            for (int row = order.Stretches[stretch].FirstRow; row < order.EndOf(stretch); row++, matrix = moves.Matrix)
                states[row] = state = MixtureLaw.Pick(matrix.AsSpan(state * moves.Count, moves.Count), random);
        }
        return states;
    }
}
