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
    private readonly RowTerms?[] nodeTerms;
    private readonly Lazy<RowTerms> points;

    // For a model with covariates, a row of each cell.
    private readonly int[]? representatives;

    public CellTerms(Model model, Sample sample) : base(model, sample)
    {
        cells = sample.Cells!;
        representatives = Model.Designs is null ? null : cells.Representatives();
        HasExactDerivatives = OfPoints(Model, new Sample(sample.Points.Take([0], null))).HasExactDerivatives;

        // A plugin without a formula gets a finer rule: finite differences magnify a rule's errors, and its density may
        // have kinks.
        groups = CellGroups.Of(cells.Distinct, Model.Support, cells.Fineness + (HasExactDerivatives ? 0 : 1));
        nodeTerms = new RowTerms?[groups.Count];
        points = new(() => OfPoints(Model, sample));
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
        bool keepsNodes = cells.Fineness <= 0 || !groups.IsLarge;
        CellIntegrals Group(int group)
        {
            PatchNodes layout = groups.Layout(group, keepsNodes);
            RowTerms terms = nodeTerms[group] ?? AtNodes(layout, group);
            nodeTerms[group] = keepsNodes ? terms : null;
            var first = new PatchMasses(layout, terms, parameters);
            return new CellIntegrals(finer => AtNodes(finer, group), parameters, first, groups.CellsIn(group),
                cells.Fineness, earlier?.Kept(group));
        }

        // Under a finer rule, a narrow component's refinements take hundreds of megabytes for each group.
        bool keepsMasses = cells.Fineness <= 0 || groups.Count == 1;
        return new IntegratedCells(cells.Distinct.Length, parameters.Length, Sample.Threads, Group, keepsMasses);
    }

    // Each node is a point with the covariates of its cell.
    private RowTerms AtNodes(PatchNodes layout, int group)
    {
        if (representatives is null)
            return OfPoints(Model, layout.Nodes);
        var rows = new int[layout.Nodes.Count];
        for (int i = 0; i < layout.Patches.Length; i++)
        {
            rows.AsSpan(layout.Starts[i]..layout.Starts[i + 1])
                .Fill(representatives[group * CellGroups.Size + layout.Patches[i].Cell]);
        }
        return OfPoints(Model, layout.Nodes.WithCovariates(Sample.Covariates!.Take(rows)));
    }
}
