using System.Buffers;

namespace Cyl.Host;

/// <summary>Rows whose terms simply add up. Their order does not enter the likelihood, so they may be collapsed and thinned.</summary>
internal sealed class IndependentProblem : Problem
{
    // The plain density goes through this many rows long before a formula's vector code is compiled.
    private const int FewRows = 256;

    // With its refinement, a cell costs about as much as this many points.
    private const int TermsPerCell = 200;

    // More points than this would tell no more of where the cells have their summits.
    private const int MostSketched = 8192;

    private readonly Sample summed;

    public IndependentProblem(Model model, Sample sample) : this(model, sample, sample.Pooled)
    {
    }

    private IndependentProblem(Model model, Sample sample, Sample summed) : base(model, sample) => this.summed = summed;

    public override int TermCount => (int)Math.Min(summed.Count + (TermsPerCell - 1L) * (summed.Cells?.Distinct.Length ?? 0), int.MaxValue);

    public override Observations Points => summed.Points;

    public override SampleScale Scale => summed.Scale;

    public override Problem With(Model restricted) => new IndependentProblem(restricted, Sample, summed);

    public override ILikelihood Likelihood() => RowTerms.Of(Model, summed).Sum();

    public override double[] Contributions(double[] parameters) => Sample is { Cells: null, Count: <= FewRows }
        ? Model.At(parameters).LogDensities(Sample.Points)
        : RowTerms.Of(Model, Sample).Values(Model.Restriction.Expand(parameters));

    public override void Scores(double[] parameters, int[] cuts, ScoreReader read, CancellationToken cancellation)
    {
        double[] all = Model.Restriction.Expand(parameters);
        TermsAt at = RowTerms.Of(Model, Sample).At(all);
        Workers.For(cuts.Length - 1, Sample.Threads, part =>
        {
            double[] buffer = ArrayPool<double>.Shared.Rent(LongestRun * (1 + all.Length));
            for (int start = cuts[part]; start < cuts[part + 1]; start += LongestRun)
            {
                Span<double> terms = buffer.AsSpan(0, Math.Min(LongestRun, cuts[part + 1] - start));
                Span<double> scores = buffer.AsSpan(LongestRun, terms.Length * all.Length);
                at.Scores(start, terms, scores);
                read(part, start, terms, scores);
            }
            ArrayPool<double>.Shared.Return(buffer);
        }, cancellation);
    }

    public override Problem Reduced(int terms)
    {
        if (summed.Cells is not null)
        {
            bool isWhole = (terms > MostSketched ? summed.Count : TermCount) <= terms + terms / 2;
            return isWhole ? this : new IndependentProblem(Model, summed.Sketch(terms), summed.Sketch(terms));
        }
        Sample some = summed.Thinned(terms);
        return some == summed ? this : new IndependentProblem(Model, some, some);
    }

    // The circular block bootstrap of Politis and Romano (1992); with blocks of one row, the ordinary one.
    public override Func<Random, Sample> Resampler(int blockLength)
    {
        int[] rows = Sample.ExpandedRows();
        return random =>
        {
            var counts = new double[Sample.Count];
            for (int drawn = 0, position = 0; drawn < rows.Length; drawn++)
            {
                bool startsBlock = drawn % blockLength == 0;
                position = startsBlock ? random.Next(rows.Length) : (position + 1) % rows.Length;
                counts[rows[position]]++;
            }
            return Sample.Counted(counts);
        };
    }

    public override Func<int, Fold> Folds(int count)
    {
        int[] rows = Sample.ExpandedRows();
        return fold =>
        {
            int from = (int)((long)fold * rows.Length / count);
            int to = (int)((fold + 1L) * rows.Length / count);
            var counts = new double[Sample.Count];
            for (int position = 0; position < rows.Length; position++)
                counts[rows[position]] += position < from || position >= to ? 1 : 0;
            return new Fold(Sample.Counted(counts), Sample.Take(rows[from..to], null), from);
        };
    }

    // The rows keep their tracks and gaps, since a chain may be fitted to them.
    public override Sample Simulate(Distribution truth, Recording recording, Random random)
    {
        RowOrder? order = Size == Sample.Count && Sample.HasOrder ? Sample.Order : null;
        return recording.Scheme is null
            ? new Sample(truth.Simulate((int)Size, recording, random), order)
            : recording.Record(truth.Simulate((int)Math.Round(Size), random), order, random);
    }
}
