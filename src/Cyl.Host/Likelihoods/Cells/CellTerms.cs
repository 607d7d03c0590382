using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods.Cells;

/// <summary>
/// Rows that are known only to lie in cells: each term is the log of its cell's probability, and each distinct cell is
/// integrated once. Exact rows among them keep their log-densities.
/// </summary>
internal sealed class CellTerms : RowTerms
{
    private readonly RowCells cells;
    private readonly CellGroups groups;
    private readonly PointTerms?[] nodeTerms;
    private readonly Lazy<PointTerms> points;

    public CellTerms(Model model, Sample sample) : base(model, sample)
    {
        cells = sample.Cells!;
        HasExactDerivatives = new PointTerms(Model, new Sample(sample.Points.Take([0], null))).HasExactDerivatives;

        // A plugin without a formula gets a finer rule: finite differences magnify a rule's errors, and its density may
        // have kinks.
        groups = CellGroups.Of(cells.Distinct, Model.Support, cells.Fineness + (HasExactDerivatives ? 0 : 1));
        nodeTerms = new PointTerms?[groups.Count];
        points = new(() => new PointTerms(Model, sample));
    }

    public override bool HasExactDerivatives { get; }

    public override TermsAt At(ReadOnlySpan<double> parameters) => new CellTermsAt(
        cells, Integrate(parameters.ToArray(), earlier: null), cells.HasExactRows ? points.Value.At(parameters) : null);

    public override ILikelihood Sum()
    {
        ILikelihood? exact = Sample.ExactRows is { } rows ? Of(Model, rows).Sum() : null;
        return new CellLikelihood(this, cells.Totals(Sample.Points.Weights), exact);
    }

    /// <summary>Every distinct cell at these parameters.</summary>
    /// <param name="parameters">Inside their bounds.</param>
    /// <param name="earlier">The same at parameters nearby, whose rule is kept unless it has become too coarse.</param>
    public IntegratedCells Integrate(double[] parameters, IntegratedCells? earlier)
    {
        bool keeps = cells.Fineness <= 0 || !groups.IsLarge;
        CellIntegrals Group(int group)
        {
            PatchNodes layout = groups.Layout(group, keeps);
            PointTerms terms = nodeTerms[group] ?? new PointTerms(Model, layout.Nodes);
            nodeTerms[group] = keeps ? terms : null;
            var first = new PatchMasses(layout, terms, parameters);
            return new CellIntegrals(
                Model, parameters, first, groups.CellsIn(group), cells.Fineness, earlier?.Kept(group));
        }

        return new IntegratedCells(cells.Distinct.Length, parameters.Length, Sample.Threads, Group, keeps);
    }
}
