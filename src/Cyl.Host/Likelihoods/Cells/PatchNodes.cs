using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods.Cells;

/// <summary>Patches with their nodes laid out as rows, the angle running fastest. Immutable.</summary>
internal sealed class PatchNodes
{
    public PatchNodes(Patch[] patches)
    {
        Patches = patches;
        Starts = new int[patches.Length + 1];
        for (int i = 0; i < patches.Length; i++)
            Starts[i + 1] = Starts[i] + patches[i].NodeCount;
        double[] angles = new double[Starts[^1]], values = new double[Starts[^1]];
        LogAreas = new double[Starts[^1]];
        for (int i = 0; i < patches.Length; i++)
            PlaceNodes(patches[i], Starts[i], angles, values);
        Nodes = new Sample(Observations.Own(angles, values));
    }

    public Patch[] Patches { get; }

    /// <summary>Each patch's first node, and at the end the number of nodes.</summary>
    public int[] Starts { get; }

    /// <summary>For each node, the log of what turns a density there into mass per unit square of the rules.</summary>
    public double[] LogAreas { get; }

    public Sample Nodes { get; }

    private void PlaceNodes(Patch patch, int node, double[] angles, double[] values)
    {
        double logArea = Math.Log(patch.Span.Width * (patch.AngleRule == GaussRule.Point ? 1 : patch.Arc.Width));
        foreach (double along in patch.ValueRule.Nodes)
        {
            double value = patch.Map.At(patch.Span.Lower + patch.Span.Width * along, out double logJacobian);
            foreach (double around in patch.AngleRule.Nodes)
            {
                angles[node] = patch.Arc.Lower + patch.Arc.Width * around;
                values[node] = value;
                LogAreas[node++] = logArea + logJacobian;
            }
        }
    }
}
