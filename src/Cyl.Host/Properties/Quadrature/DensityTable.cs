using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Properties.Quadrature;

/// <summary>
/// A density on a line, known up to a constant, as panels that are halved until the integral up to any point is
/// accurate. It works in logs, where the flank of even the sharpest peak shows the way to it.
/// </summary>
internal sealed class DensityTable
{
    private const int MaxPanels = 600;

    private readonly Func<double, double> logDensity;
    private readonly Tail lower, upper;
    private readonly double logTolerance;
    private readonly double[] cumulative;
    private readonly Func<bool>? isOverBudget;
    private List<Panel> panels = [];

    /// <summary>Builds the table.</summary>
    /// <param name="logDensity">The log of the density.</param>
    /// <param name="edges">The first panels' edges, ascending, with the log-density at each.</param>
    /// <param name="hints">Points where mass was seen. The table must agree with the density at each.</param>
    /// <param name="tolerance">For each panel's error, as a share of the whole mass.</param>
    /// <param name="tails">What lies beyond the edges; null for nothing.</param>
    /// <param name="isOverBudget">
    /// For a density that is itself an integral: ends the refinement, which shows in the error.
    /// </param>
    public DensityTable(
        Func<double, double> logDensity, List<(double Point, double Log)> edges, double[] hints, double tolerance,
        (Tail, Tail)? tails = null, Func<bool>? isOverBudget = null)
    {
        this.isOverBudget = isOverBudget;
        (this.logDensity, logTolerance) = (logDensity, Math.Log(tolerance));
        (lower, upper) = tails ?? (Tail.None, Tail.None);
        for (int i = 1; i < edges.Count; i++)
        {
            if (edges[i].Point > edges[i - 1].Point)
                panels.Add(new Panel(logDensity, edges[i - 1].Point, edges[i].Point, edges[i - 1].Log, edges[i].Log));
        }
        Refine();
        foreach (double hint in Diverges ? [] : hints)
            Honour(hint);

        cumulative = new double[panels.Count + 1];
        cumulative[0] = Share(lower.LogMass);
        Error = TailError(lower) + TailError(upper);
        for (int i = 0; i < panels.Count; i++)
        {
            cumulative[i + 1] = cumulative[i] + Share(panels[i].LogMass);
            bool isUndefined = panels[i].HasUndefined
                && Share(panels[i].Top) * Math.Min(panels[^1].To - panels[0].From, 1) > tolerance;
            Error += isUndefined ? 1 : Share(panels[i].LogError);
        }
        if (double.IsFinite(LogMass))
            Error += 1e-16 * Math.Abs(LogMass);
    }

    /// <summary>The log of the integral; negative infinity if no mass was found.</summary>
    public double LogMass { get; private set; }

    /// <summary>A cautious estimate of the relative error.</summary>
    public double Error { get; private set; }

    /// <summary>Whether the integral is infinite. No other figure then means anything.</summary>
    public bool Diverges => lower.Diverges || upper.Diverges;

    private bool IsSpent => panels.Count >= MaxPanels || isOverBudget?.Invoke() == true;

    /// <summary>The panels' edges, as a start for a related table.</summary>
    public double[] Edges => [panels[0].From, .. panels.Select(panel => panel.To)];

    /// <summary>Points with weights that sum to 1: a rule for the mean of any smooth, bounded function.</summary>
    public IEnumerable<(double Point, double Weight)> Nodes()
    {
        if (Share(lower.LogMass) > 0)
            yield return (panels[0].From, Share(lower.LogMass));
        foreach (Panel panel in panels)
        {
            for (int i = 0; i <= Panel.Degree; i++)
            {
                if (Share(panel.LogAt(i)) * panel.Weight(i) is var weight and > 0)
                    yield return (panel.Node(i), weight);
            }
        }
        if (Share(upper.LogMass) > 0)
            yield return (panels[^1].To, Share(upper.LogMass));
    }

    /// <summary>Adds the errors of a density that is itself an integral, each by the weight of its node.</summary>
    public DensityTable Inheriting(Func<double, double> errorAt)
    {
        foreach ((double point, double weight) in Nodes())
            Error += weight * Math.Min(errorAt(point), 1);
        return this;
    }

    /// <summary>For a table over one turn, the same angle on that turn.</summary>
    public double OnTurn(double angle) => panels[0].From + Math.PI + Circle.Wrap(angle - (panels[0].From + Math.PI));

    /// <summary>The share of the mass below a point; NaN if there is no mass.</summary>
    public double Cdf(double point)
    {
        if (!double.IsFinite(LogMass))
            return double.NaN;
        if (point <= panels[0].From)
            return cumulative[0] * Math.Exp(lower.Decay * (point - panels[0].From));
        if (point >= panels[^1].To)
            return 1 - Share(upper.LogMass) * Math.Exp(upper.Decay * (panels[^1].To - point));
        int index = Find(point);
        return Math.Min(
            cumulative[index] + (cumulative[index + 1] - cumulative[index]) * panels[index].Share(point), 1);
    }

    /// <summary>The point below which this share of the mass lies; NaN if there is no mass.</summary>
    public double Quantile(double share)
    {
        if (!double.IsFinite(LogMass))
            return double.NaN;
        if (share < cumulative[0])
            return panels[0].From + Math.Log(share / cumulative[0]) / lower.Decay;
        if (1 - share < Share(upper.LogMass))
            return panels[^1].To - Math.Log((1 - share) / Share(upper.LogMass)) / upper.Decay;
        int index = 0;
        while (index < panels.Count - 1 && cumulative[index + 1] < share)
            index++;
        double within = (share - cumulative[index]) / (cumulative[index + 1] - cumulative[index]);
        return Bisection.Solve(panels[index].Share, within, panels[index].From, panels[index].To);
    }

    private double Share(double logMass) => double.IsFinite(LogMass) ? Math.Exp(logMass - LogMass) : 0;

    private double TailError(Tail tail) =>
        Share(tail.LogMass) is var share and > 1e-30 ? share * tail.RelativeError : 0;

    private int Find(double point)
    {
        int low = 0, high = panels.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = point < panels[middle].To ? (low, middle) : (middle + 1, high);
        }
        return low;
    }

    private void Refine()
    {
        while (true)
        {
            double top = Math.Max(lower.LogMass, upper.LogMass), sum = 0;
            foreach (Panel panel in panels)
                top = Math.Max(top, panel.LogMass);
            foreach (Panel panel in panels)
                sum += Math.Exp(panel.LogMass - top);
            LogMass = double.IsFinite(top)
                ? top + Math.Log(sum + Math.Exp(lower.LogMass - top) + Math.Exp(upper.LogMass - top))
                : top;
            Watchdog.ThrowIfCancelled();
            if (Diverges || IsSpent)
                return;

            var finer = new List<Panel>(2 * panels.Count);
            for (int i = 0; i < panels.Count; i++)
            {
                if (IsRough(i) && !IsSpent)
                    finer.AddRange(
                        Split(panels[i], panels[i].Node(Panel.Degree / 2), panels[i].LogAt(Panel.Degree / 2)));
                else
                    finer.Add(panels[i]);
            }
            if (finer.Count == panels.Count)
                return;
            panels = finer;
        }
    }

    private bool IsRough(int index)
    {
        Panel panel = panels[index];
        double allowed = LogMass + logTolerance;
        double hidden = Math.Max(panel.LogHidden, Math.Max(PeakAtEdge(index), PeakAtEdge(index + 1)));
        return panel.CanSplit
            && ((panel.LogError > allowed && !panel.IsRoundingOnly)
                || hidden + Math.Log(panel.To - panel.From) > allowed);
    }

    // The two outer edges are neighbours: on a circle they are one point, and on a line both are negligible or
    // continued by a tail.
    private double PeakAtEdge(int edge)
    {
        Panel left = panels[(edge + panels.Count - 1) % panels.Count], right = panels[edge % panels.Count];
        return edge % panels.Count == 0 && !(Math.Abs(left.To - right.From - Math.Tau) < 1e-9)
            ? double.NegativeInfinity
            : Panel.PossiblePeak(left.LogAt(Panel.Degree - 1), right.LogAt(0), right.LogAt(1));
    }

    private Panel[] Split(Panel panel, double point, double log) =>
    [
        new(logDensity, panel.From, point, panel.LogAt(0), log),
        new(logDensity, point, panel.To, log, panel.LogAt(Panel.Degree)),
    ];

    // A narrow mode on the flank of a wide one shows at no node, but the polynomial misses the density where that mode
    // was sampled.
    private void Honour(double hint)
    {
        int index = Find(hint);
        Panel panel = panels[index];
        if (!(hint > panel.From && hint < panel.To) || IsSpent || logDensity(hint) is var log && !double.IsFinite(log))
            return;
        double logMissed = log + Math.Log(1 - Math.Exp(panel.Top - log) * panel.Height(hint) - 1e-4);
        if (!(logMissed + Math.Log(panel.To - panel.From) > LogMass + logTolerance + 5))
            return;
        panels.RemoveAt(index);
        panels.InsertRange(index, Split(panel, hint, log));
        Refine();
    }
}
