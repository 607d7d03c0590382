using Cyl.Host.Formulas;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Properties.Quadrature;

/// <summary>
/// The angle's density and the value's conditional law to four digits, from one fixed grid of values. A bootstrap needs
/// thousands of these, and the <see cref="Integrator"/> costs twenty times as much. Where the grid does not resolve a
/// slice, it is integrated adaptively. It keeps what it has computed, so it serves one thread.
/// </summary>
internal sealed class QuickSlices
{
    // The grid is even in t, where the value (or its log) is centre + width · sinh t. It reaches 20 spreads to each
    // side, with a sixth of a spread between the nodes in the middle.
    private const int Nodes = 72, Draws = 32;
    private const double Step = 0.085, WidthInSpreads = 2;

    // The rule on every second node must agree this well; the full rule is then far better. The ends must be as
    // negligible.
    private const double Resolved = 1e-3, NegligibleEnd = 1e-6;

    // The evaluations for slices that the grid does not resolve, while the angle's law is tabulated.
    private const long Budget = 500_000;

    private readonly Distribution distribution;
    private readonly bool isLogged, mayBeRough;
    private readonly double centre, width;
    private readonly double[] values = new double[Nodes], logJacobians = new double[Nodes];
    private readonly Dictionary<double, Slice> slices = [];
    private readonly FormulaRows? formulaRows;
    private readonly double[] scalars = [];
    private readonly Dictionary<double, ValueTable> unresolved = [];
    private Integrator? careful;
    private DensityTable? angleTable;
    private bool isTrusted;

    /// <param name="distribution">The law.</param>
    /// <param name="mayBeRough">False leaves everything to the integrator.</param>
    public QuickSlices(Distribution distribution, bool mayBeRough = true)
    {
        isTrusted = this.mayBeRough = mayBeRough;
        (this.distribution, isLogged) = (distribution, distribution.Model.Support == Support.Positive);
        if (!mayBeRough)
            return;
        var cloud = new SimulatedPoints(distribution, Draws, new SeededRandom(1, "axes"));
        (centre, width) = (cloud.Centre, WidthInSpreads * cloud.Spread / SampleScale.QuartilesInDeviations);
        for (int node = 0; node < Nodes; node++)
        {
            double t = (node - Nodes / 2) * Step, level = centre + width * Math.Sinh(t);
            values[node] = isLogged ? Math.Exp(level) : level;
            logJacobians[node] = Math.Log(width * Math.Cosh(t)) + (isLogged ? level : 0);
        }
        if (CompiledFormula.Of(distribution.Model.Plugin) is { } formula)
        {
            formulaRows = new FormulaRows(formula.AlongValue, Observations.Own(new double[Nodes], values));
            scalars = formula.AlongValue.Tape.Prepare(distribution.Model.Restriction.Expand(distribution.Vector));
        }
    }

    private Integrator Careful =>
        careful ??= Integrator.Of(distribution, mayBeRough ? Resolved : Accuracy.Promised / 10);

    private Axes Axes => field ??= Axes.FromDraws(distribution, Draws);

    /// <summary>
    /// The angle's law. If its mass is not 1, the grid may have missed a narrow mode, and is given up for every angle.
    /// </summary>
    public DensityTable AngleTable(double[] hints, double tolerance)
    {
        if (!isTrusted)
            return Careful.Angle;
        angleTable ??= Axes.OverTurn(LogAngleDensity, -Math.PI, 3, hints, tolerance, IsOverBudget);
        isTrusted = Math.Abs(angleTable.LogMass) < 2 * tolerance || IsOverBudget();
        return isTrusted ? angleTable : Careful.Angle;
    }

    /// <summary>Whether a table of the angle should be refined no further.</summary>
    public bool IsOverBudget() => unresolved.Count > 0 && Axes.Evaluations > Budget;

    public double LogAngleDensity(double angle) => Quick(angle)?.LogMass ?? Adaptive(angle).Table.LogMass;

    public double ConditionalCdf(double angle, double value)
    {
        if (Quick(angle) is not { } slice)
            return Adaptive(angle).Cdf(value);
        double level = isLogged ? Math.Log(value) : value;
        return slice.ShareBelow(Math.Asinh((level - centre) / width) / Step + Nodes / 2);
    }

    private ValueTable Adaptive(double angle)
    {
        if (!isTrusted)
            return Careful.At(angle);
        return unresolved.TryGetValue(angle, out ValueTable? known)
            ? known
            : unresolved[angle] = new ValueTable(Axes, value => distribution.LogDensity(angle, value));
    }

    private Slice? Quick(double angle) => isTrusted && At(angle) is { IsResolved: true } slice ? slice : null;

    private Slice At(double angle)
    {
        if (slices.TryGetValue(angle, out Slice? known))
            return known;
        var logs = new double[Nodes];
        if (formulaRows is not null)
        {
            formulaRows.Program.Tape.RunRow(angle, value: double.NaN, scalars);
            formulaRows.Program.Write(formulaRows, scalars, 0, logs, []);
        }
        for (int node = 0; node < Nodes; node++)
            logs[node] = (formulaRows is null ? distribution.LogDensity(angle, values[node]) : logs[node])
                + logJacobians[node];
        return slices[angle] = new Slice(logs);
    }

    /// <summary>The joint density along the grid at one angle, relative to its highest node.</summary>
    private sealed class Slice
    {
        // Far below this, a node adds nothing, and its exponential would be slow.
        private const double LowestLog = -100;

        private readonly double[] heights;
        private readonly double total;

        public Slice(double[] logs)
        {
            double top = double.NegativeInfinity, alternating = 0;
            foreach (double log in logs)
                top = Math.Max(top, log);
            foreach (ref double log in logs.AsSpan())
                log = log - top < LowestLog ? LowestLog : log - top;
            heights = logs;
            Lanes.ExpInPlace(heights);
            for (int node = 0; node < Nodes; node++)
            {
                total += heights[node];
                alternating = heights[node] - alternating;
            }
            LogMass = top + Math.Log(total * Step);
            IsResolved = Math.Abs(alternating) < Resolved * total && heights[0] + heights[^1] < NegligibleEnd * total;
        }

        public double LogMass { get; }

        public bool IsResolved { get; }

        /// <summary>The share of the mass below a place on the grid, counted in nodes.</summary>
        public double ShareBelow(double place)
        {
            if (!(place > 0 && place < Nodes - 1))
                return place > 0 ? 1 : 0;

            // The trapezoid rule up to the nearest node with its Euler-Maclaurin terms, then Taylor's series from
            // there.
            int node = (int)Math.Round(place);
            double sum = heights[node] / 2, x = place - node;
            for (int i = 0; i < node; i++)
                sum += heights[i];
            double Height(int offset) => node + offset is >= 0 and < Nodes ? heights[node + offset] : 0;
            double third = (Height(2) - Height(-2)) / 2 - (Height(1) - Height(-1));
            double fourth = Height(2) + Height(-2) - 4 * (Height(1) + Height(-1)) + 6 * Height(0);
            double first = (Height(1) - Height(-1)) / 2 - third / 6;
            double second = Height(1) + Height(-1) - 2 * Height(0) - fourth / 12;
            sum += third / 720 - first / 12;
            sum += x * (Height(0) + x * (first / 2 + x * (second / 6 + x * (third / 24 + x * fourth / 120))));
            return Math.Clamp(sum / total, 0, 1);
        }
    }
}
