using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>Rows along a hidden Markov chain whose transitions depend on covariates.</summary>
internal sealed class VaryingChainProblem(Model model, Sample sample, RegimeModel chain)
    : ChainProblem(model, sample, chain)
{
    private const int BlockRows = VaryingChainDerivatives.BlockRows;

    public override ILikelihood Likelihood() => new Sum(NewFilter(), Chain.Layout);

    // A row's score is what it adds to the gradient of the rows up to there.
    public override void Scores(double[] parameters, int[] cuts, ScoreReader read, CancellationToken cancellation)
    {
        double[] all = Model.Restriction.Expand(parameters), before = new double[all.Length];
        VaryingChainFilter filter = NewFilter();
        filter.Run(Chain.Layout.Unpack(all));
        var derivatives = new VaryingChainDerivatives(filter, Chain.Layout, withHessian: false);
        var map = new LogOddsMap(Chain.Layout, all);
        var buffer = new double[all.Length * BlockRows];
        for (int part = 0; part < cuts.Length - 1; part++)
        {
            for (int start = cuts[part]; start < cuts[part + 1]; start += BlockRows)
            {
                cancellation.ThrowIfCancellationRequested();
                int rows = Math.Min(BlockRows, cuts[part + 1] - start);
                Span<double> scores = buffer.AsSpan(0, all.Length * rows);
                derivatives.Advance(start, rows, scores);
                for (int j = 0; j < all.Length; j++)
                {
                    foreach (ref double running in scores.Slice(j * rows, rows))
                        (running, before[j]) = (running - before[j], running);
                }
                map.Convert(scores, rows);
                read(part, start, filter.Terms.Slice(start, rows), scores);
            }
        }
    }

    protected override Func<int, SmallMatrix> TransitionsInto(RegimeParameters regimes)
    {
        var transitions = new StepTransitions(Chain.Layout.Count, Chain.Mixing!, Sample.Steps);
        transitions.Set(regimes);
        return transitions.Into;
    }

    private VaryingChainFilter NewFilter() => new(Chain.Component, Chain.Layout.Count, Sample, Chain.Mixing!);

    private sealed class Sum(VaryingChainFilter filter, RegimeLayout layout) : IComposedLikelihood
    {
        public int DerivativeOrder => 2;

        public bool HasExactDerivatives => filter.Component.HasExactDerivatives;

        public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
        {
            double value = filter.Run(layout.Unpack(parameters));
            if (gradient.IsEmpty || !double.IsFinite(value))
                return value;
            var derivatives = new VaryingChainDerivatives(filter, layout, withHessian: !hessian.IsEmpty);
            for (int start = 0; start < filter.Sample.Count; start += BlockRows)
                derivatives.Advance(start, Math.Min(BlockRows, filter.Sample.Count - start), []);
            derivatives.Finish(gradient, hessian);
            new LogOddsMap(layout, parameters).Convert(gradient, hessian);
            return value;
        }
    }
}
