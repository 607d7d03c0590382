using System.Buffers;
using Cyl.Host.Likelihoods.Residuals;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods;

/// <summary>Rows whose terms add up. Their order does not matter, so they may be collapsed and thinned.</summary>
/// <param name="model">With any held parameters.</param>
/// <param name="sample">The rows.</param>
/// <param name="summed">The same with any ties collapsed; null collapses them here.</param>
internal sealed class IndependentProblem(Model model, Sample sample, Sample? summed = null) : Problem(model, sample)
{
    // The plain density goes through this many rows long before a formula's vector code is compiled.
    private const int FewRows = 256;

    // So many points within the cells show all that points can of where the cells' likelihood has its maxima.
    private const int EnoughJittered = 8192;

    /// <summary>The starts of a mixture's search are made from its rows, so these get an order of their own.</summary>
    public override Sample Summed => summed ?? (Model.Component is null ? Pooled : Pooled.Sorted);

    private Sample Pooled => summed ?? Sample.PooledByPattern(Model.Designs);

    public override int TermCount =>
        (int)Math.Min(Pooled.Count + (TermsPerCell - 1L) * (Pooled.Cells?.Distinct.Length ?? 0), int.MaxValue);

    public override bool SimulatesDependence => false;

    public override int MinBlockLength => 1;

    public override Problem With(Model restricted) => new IndependentProblem(restricted, Sample, Summed);

    public override ILikelihood Likelihood() => RowTerms.Of(Model, Summed).Sum();

    public override double[] Contributions(double[] parameters) =>
        Sample is { Cells: null, Count: <= FewRows } && Model.Designs is null
            ? Model.At(parameters).LogDensities(Sample.Points)
            : RowTerms.Of(Model, Sample).Values(Model.Restriction.Expand(parameters));

    public override void Scores(double[] parameters, int[] cuts, ScoreReader read, CancellationToken cancellation)
    {
        double[] all = Model.Restriction.Expand(parameters);
        TermsAt at = RowTerms.Of(Model, Sample).At(all);
        Workers.For(cuts.Length - 1, Sample.Threads, part =>
        {
            double[] buffer = ArrayPool<double>.Shared.Rent(MaxRun * (1 + all.Length));
            for (int start = cuts[part]; start < cuts[part + 1]; start += MaxRun)
            {
                Span<double> terms = buffer.AsSpan(0, Math.Min(MaxRun, cuts[part + 1] - start));
                Span<double> scores = buffer.AsSpan(MaxRun, terms.Length * all.Length);
                at.Scores(start, terms, scores);
                read(part, start, terms, scores);
            }
            ArrayPool<double>.Shared.Return(buffer);
        }, cancellation);
    }

    public override Problem Reduced(int terms, bool asPoints = false)
    {
        int cost = terms >= EnoughJittered ? Pooled.Count : TermCount;
        bool keepsCells = !asPoints && cost <= terms + terms / 2L;
        Sample some = Pooled.Cells is null || keepsCells ? Pooled.Thinned(terms) : Pooled.Jittered(terms);
        return some == Pooled ? this : new IndependentProblem(Model, some, some);
    }

    public override (Problem AsPoints, Problem AsRecorded)? WithAndWithoutRounding(int maxRows)
    {
        if (!Sample.IgnoresRecording)
            return null;
        (Sample points, Sample cells) = Sample.WithAndWithoutRounding(maxRows, Model.Designs);
        return (points == Sample ? this : Of(Model, points), Of(Model, cells));
    }

    public override Sample Resample(IEnumerable<int> rows) => Sample.Counted(rows);

    public override Sample Simulate(Distribution truth, Random random) => Sample.Simulated(
        (places, covariates) => truth.Simulate(places.Length, i => truth.Given(covariates, places[i]), random),
        Model.Support,
        random);

    public override RosenblattResiduals Residuals(Distribution fitted, ResidualOptions options, Random random) =>
        RosenblattTransform.Marginal(fitted, Sample, options, random);
}
