namespace Cyl.Host.Likelihoods.Cells;

/// <summary>
/// The probabilities of a group of cells under one distribution, by adaptive Gauss-Legendre quadrature. Patches are
/// halved until each one's error is a small share of its cell, and an open range grows until no mass is left beyond it.
/// </summary>
internal sealed class CellIntegrals
{
    /// <summary>The relative error that every cell of a reported fit must be within.</summary>
    public const double RequiredAccuracy = 1e-6;

    // The mass that may be left beyond the last patch of an open range, as a share of the cell's.
    private const double Remainder = 1e-11;

    // A parabola that rises this far above the nodes shows a peak between them. Its rise is multiplied by a margin, and
    // the peak matters if it could hold over 1e-9 of the cell.
    private const double MinPeakExcess = 2, PeakMargin = 1.1, LogNegligible = -21;

    // An inherited rule is refined only where it is this many times over its tolerance, so that it stays the same near
    // a maximum.
    private const double InheritedSlack = 4;

    // Limits on the refinement. A search tries extreme parameters, and must not spend long on them. A verification may
    // take longer.
    private const int MaxRounds = 60, SparePatches = 1500, PatchGrowth = 4;
    private const double RoughEffort = 0.4, VerifyingEffort = 4;

    private readonly List<PatchMasses> layers = [];
    private readonly double[] logScales, sums;

    /// <param name="termsAt">Gives the log-densities of the nodes of further patches.</param>
    /// <param name="parameters">Inside their bounds.</param>
    /// <param name="first">The cells' first patches under these parameters.</param>
    /// <param name="count">The number of cells.</param>
    /// <param name="fineness">
    /// Above 0, a cell that misses the promised error gets NaN instead of the best estimate. Below 0, all do once the
    /// refinement has met its limit, which keeps a search away from densities that are too narrow.
    /// </param>
    /// <param name="earlier">The same cells at parameters nearby, whose rule is taken over.</param>
    public CellIntegrals(
        Func<PatchNodes, RowTerms> termsAt, double[] parameters, PatchMasses first, int count, int fineness,
        CellIntegrals? earlier)
    {
        (logScales, sums, LogProbabilities) = (new double[count], new double[count], new double[count]);
        layers.Add(first);
        if (earlier is not null)
            Inherit(earlier, parameters);
        Total();
        double effort = fineness switch { < 0 => RoughEffort, 0 => 1, _ => VerifyingEffort };
        double patchesLeft = effort * (SparePatches + PatchGrowth * first.Masses.Length);
        for (int round = 0; round < MaxRounds && patchesLeft > 0; round++)
        {
            List<Patch> finer = [];
            foreach (PatchMasses layer in layers)
                Refine(layer, earlier is null ? 1 : InheritedSlack, finer);
            if (finer.Count == 0)
                break;
            patchesLeft -= finer.Count;
            if (patchesLeft < 0 && fineness < 0)
                break;
            var layout = new PatchNodes([.. finer]);
            layers.Add(new PatchMasses(layout, termsAt(layout), parameters));
            Total();
        }
        if (fineness > 0)
            MarkInaccurate();
        else if (fineness < 0 && patchesLeft < 0)
            Array.Fill(LogProbabilities, double.NaN);
    }

    /// <summary>Each cell's log-probability; in an exact coordinate, a density.</summary>
    public double[] LogProbabilities { get; }

    /// <summary>The first patches, and those of each round of refinement.</summary>
    public IReadOnlyList<PatchMasses> Layers => layers;

    /// <summary>What turns a patch's masses into shares of its cell; 0 if it has no part in it.</summary>
    public double ShareOf(PatchMasses layer, int patch)
    {
        double log = LogProbabilities[layer.Layout.Patches[patch].Cell];
        return layer.IsSplit[patch] || !double.IsFinite(log) ? 0 : Math.Exp(layer.LogScales[patch] - log);
    }

    private void Inherit(CellIntegrals earlier, double[] parameters)
    {
        for (int i = 0; i < earlier.layers.Count; i++)
        {
            PatchMasses old = earlier.layers[i];
            if (i > 0)
                layers.Add(new PatchMasses(old.Layout, old.Terms, parameters));
            old.IsSplit.CopyTo(layers[i].IsSplit, 0);
            old.IsExtended.CopyTo(layers[i].IsExtended, 0);
        }
    }

    private void Total()
    {
        for (int cell = 0; cell < sums.Length; cell++)
            (logScales[cell], sums[cell]) = (double.NegativeInfinity, 0);
        foreach (PatchMasses layer in layers)
        {
            for (int i = 0; i < layer.Masses.Length; i++)
            {
                if (!layer.IsSplit[i] && !double.IsNegativeInfinity(layer.LogScales[i]))
                    Add(layer.Layout.Patches[i].Cell, layer.LogScales[i], layer.Masses[i]);
            }
        }
        for (int cell = 0; cell < sums.Length; cell++)
            LogProbabilities[cell] = logScales[cell] + Math.Log(sums[cell]);
    }

    private void Add(int cell, double logScale, double mass)
    {
        if (logScale > logScales[cell])
        {
            sums[cell] = sums[cell] == 0 ? mass : sums[cell] * Math.Exp(logScales[cell] - logScale) + mass;
            logScales[cell] = logScale;
        }
        else
        {
            sums[cell] += mass * Math.Exp(logScale - logScales[cell]);
        }
    }

    private void Refine(PatchMasses layer, double slack, List<Patch> finer)
    {
        for (int i = 0; i < layer.Masses.Length; i++)
        {
            double share = ShareOf(layer, i) / slack;
            bool mayHidePeak = MayHidePeak(layer, i);
            if (share == 0 && !mayHidePeak)
                continue;
            Patch patch = layer.Layout.Patches[i];
            if (patch.IsOutermost && !layer.IsExtended[i] && share * layer.OuterDensities[i] > Remainder
                && patch.Beyond is { } beyond)
            {
                finer.Add(beyond);
                layer.IsExtended[i] = true;
            }
            bool byAngle = mayHidePeak || share * layer.AngleErrors[i] > patch.AngleRule.Tolerance;
            bool byValue = share * layer.ValueErrors[i] > patch.ValueRule.Tolerance;
            if (!byAngle && !byValue)
                continue;
            (layer.IsExtended[i] ? patch with { IsOutermost = false } : patch).Split(byAngle, byValue, finer);
            layer.IsSplit[i] = true;
        }
    }

    // Where the angle concentrates as the value grows, a narrow peak can lie between a patch's nodes, which then all
    // have a density near zero.
    private bool MayHidePeak(PatchMasses layer, int patch) => layer.PeakExcess[patch] > MinPeakExcess
        && !layer.IsSplit[patch]
        && layer.LogScales[patch] + PeakMargin * layer.PeakExcess[patch]
            - LogProbabilities[layer.Layout.Patches[patch].Cell] > LogNegligible;

    // Gives NaN to each cell that misses the required accuracy. A patch within its rule's tolerance has a far smaller
    // true error, unless it has a kink, so only the other patches count.
    private void MarkInaccurate()
    {
        var errors = new double[LogProbabilities.Length];
        foreach (PatchMasses layer in layers)
        {
            for (int i = 0; i < layer.Masses.Length; i++)
            {
                Patch patch = layer.Layout.Patches[i];
                double share = ShareOf(layer, i);
                double angle = share * layer.AngleErrors[i];
                double value = share * layer.ValueErrors[i];
                errors[patch.Cell] += (angle > patch.AngleRule.Tolerance ? angle : 0)
                    + (value > patch.ValueRule.Tolerance ? value : 0);
                if (MayHidePeak(layer, i))
                    errors[patch.Cell] = 1;
                if (patch.IsOutermost && !layer.IsExtended[i])
                    errors[patch.Cell] += share * layer.OuterDensities[i];
            }
        }
        for (int cell = 0; cell < LogProbabilities.Length; cell++)
            LogProbabilities[cell] = errors[cell] > RequiredAccuracy ? double.NaN : LogProbabilities[cell];
    }
}
