using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cyl.Host.Likelihoods.Cells;

/// <summary>
/// Some patches under one distribution: the mass of each, its estimated errors, and its nodes' masses. All are relative
/// to the largest density among the patch's nodes, whose log is in <see cref="LogScales"/>, so that a cell far out in a
/// tail keeps its digits.
/// </summary>
internal sealed class PatchMasses
{
    // Room for the finest Gauss rule.
    private const int MaxNodesAlong = 16;

    public PatchMasses(PatchNodes layout, RowTerms terms, double[] parameters)
    {
        (Layout, Terms) = (layout, terms);
        At = terms.At(parameters);
        int count = layout.Patches.Length;
        (LogScales, Masses, PeakExcess) = (new double[count], new double[count], new double[count]);
        (AngleErrors, ValueErrors, OuterDensities) = (new double[count], new double[count], new double[count]);
        (IsSplit, IsExtended) = (new bool[count], new bool[count]);
        NodeMasses = GC.AllocateUninitializedArray<double>(layout.Starts[^1]);
        At.Values(0, NodeMasses);
        for (int i = 0; i < count; i++)
            ScaleByLargest(i);
        Exponentiate(NodeMasses);
        for (int i = 0; i < count; i++)
            Integrate(i);
    }

    public PatchNodes Layout { get; }

    /// <summary>The log-densities of the nodes.</summary>
    public RowTerms Terms { get; }

    public TermsAt At { get; }

    /// <summary>By node.</summary>
    public double[] NodeMasses { get; }

    /// <summary>Negative infinity for a patch without mass, and NaN if the plugin gave that.</summary>
    public double[] LogScales { get; }

    public double[] Masses { get; }

    /// <summary>
    /// How far the log-density may rise above the highest node, along the angle and between the nodes.
    /// </summary>
    public double[] PeakExcess { get; }

    public double[] AngleErrors { get; }

    public double[] ValueErrors { get; }

    /// <summary>
    /// The mass per unit of the map's coordinate at the last nodes, which bounds what lies beyond an open range's last
    /// patch.
    /// </summary>
    public double[] OuterDensities { get; }

    /// <summary>Whether smaller patches have taken its place.</summary>
    public bool[] IsSplit { get; }

    /// <summary>Whether the patch beyond it has been added.</summary>
    public bool[] IsExtended { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exponentiate(Span<double> logs)
    {
        // The vector exponential is slow where it underflows, and so small a number can be taken as zero.
        const double Negligible = -700;
        int i = 0;
        for (; i <= logs.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var some = new Vector<double>(logs[i..]);
            Vector<long> counts = Vector.GreaterThan(some, new Vector<double>(Negligible));
            Vector.ConditionalSelect(counts, Vector.Exp(Vector.ConditionalSelect(counts, some, default)), default)
                .CopyTo(logs[i..]);
        }
        for (; i < logs.Length; i++)
            logs[i] = logs[i] > Negligible ? Math.Exp(logs[i]) : 0;
    }

    // The maximum on [0, 1] of the parabola through three nodes.
    private static double ParabolaMaximum(ReadOnlySpan<double> places, ReadOnlySpan<double> logs)
    {
        double firstDifference = (logs[1] - logs[0]) / (places[1] - places[0]);
        double secondDifference =
            ((logs[2] - logs[1]) / (places[2] - places[1]) - firstDifference) / (places[2] - places[0]);
        if (!(secondDifference < 0))
            return 0;
        double peak = Math.Clamp((places[0] + places[1] - firstDifference / secondDifference) / 2, 0, 1);
        return logs[0] + (peak - places[0]) * (firstDifference + secondDifference * (peak - places[1]));
    }

    private void ScaleByLargest(int index)
    {
        double[] masses = NodeMasses, logAreas = Layout.LogAreas, places = Layout.Patches[index].AngleRule.Nodes;
        (int from, int to) = (Layout.Starts[index], Layout.Starts[index + 1]);
        double highest = double.NegativeInfinity;
        int peak = from;
        for (int node = from; node < to; node++)
        {
            double log = masses[node] += logAreas[node];
            if (log > highest || double.IsNaN(log))
                (highest, peak) = (log, node);
        }
        for (int node = from; node < to; node++)
            masses[node] -= highest;
        LogScales[index] = highest;
        if (places.Length == 1)
            return;
        int around = (peak - from) % places.Length, first = Math.Clamp(around - 1, 0, places.Length - 3);
        PeakExcess[index] = ParabolaMaximum(places.AsSpan(first, 3), masses.AsSpan(peak - around + first, 3));
    }

    private void Integrate(int index)
    {
        Patch patch = Layout.Patches[index];
        double[] around = patch.AngleRule.Weights, along = patch.ValueRule.Weights, masses = NodeMasses;
        Span<double> byAngle = stackalloc double[MaxNodesAlong], byValue = stackalloc double[MaxNodesAlong];
        double mass = 0;
        for (int j = 0, node = Layout.Starts[index]; j < along.Length; j++)
        {
            double line = 0;
            for (int i = 0; i < around.Length; i++, node++)
            {
                double density = masses[node];
                byAngle[i] += along[j] * density;
                line += around[i] * density;
                masses[node] = around[i] * along[j] * density;
            }
            byValue[j] = line;
            mass += along[j] * line;
        }
        Masses[index] = mass;
        AngleErrors[index] = patch.AngleRule.Error(byAngle);
        ValueErrors[index] = patch.ValueRule.Error(byValue);
        OuterDensities[index] = byValue[along.Length - 1] / patch.Span.Width;
    }
}
