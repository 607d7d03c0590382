using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Properties.Quadrature;

/// <summary>
/// Where to integrate a distribution, learnt from points that it gives mass to. They only guide the search: no integral
/// depends on their being a fair sample. The value's axis is log x for positive values, and asinh of the standardized x
/// otherwise.
/// </summary>
internal sealed class Axes
{
    /// <summary>
    /// For each panel. The estimate of the error is cautious, and the true error is about a hundredth of it.
    /// </summary>
    public const double Tolerance = 1e-9;

    private const double LogLargest = 700;

    // The evaluations of the joint density that a double integral may take. A smooth one needs a twentieth of them.
    private const long Budget = 3_000_000;

    // The value's marginal law is integrated only on request, and across a narrow ridge it needs this many.
    private const long ValueBudget = 10 * Budget;

    private readonly bool isPositive;
    private readonly double middle, spread, direction;
    private readonly double[] angles, points;

    private Axes(Support support, List<double> seenAngles, List<double> seenValues)
    {
        isPositive = support == Support.Positive;
        double[] levels = [.. isPositive
            ? seenValues.Select(value => Math.Clamp(Math.Log(value), -LogLargest, LogLargest))
            : seenValues];
        Array.Sort(levels);
        (middle, spread) = levels.Length == 0
            ? (0, 0)
            : (levels[levels.Length / 2], (levels[3 * levels.Length / 4] - levels[levels.Length / 4]) / 1.35);
        spread = spread > 0 ? spread : isPositive || middle == 0 ? 1 : Math.Abs(middle);
        middle = isPositive ? Math.Clamp(middle, 100 - LogLargest, LogLargest - 100) : middle;
        points = [.. seenValues.Select(PointOf)];
        direction = Math.Atan2(seenAngles.Sum(Math.Sin), seenAngles.Sum(Math.Cos));
        angles = [.. seenAngles.Select(OnTurn)];
    }

    /// <summary>The number of times that its tables have called a density.</summary>
    public long Evaluations { get; private set; }

    public bool HasSpentBudget => Evaluations > Budget;

    /// <summary>From seeded draws. A sampler that fails leaves the search to find the mass by itself.</summary>
    public static Axes FromDraws(Distribution distribution, int count)
    {
        (ICylindricalDistribution law, Support support) = (distribution.Cylindrical, distribution.Model.Support);
        var random = new SeededRandom(1, "axes");
        List<double> angles = [], values = [];
        try
        {
            for (int i = 0; i < count; i++)
            {
                (double angle, double value) = law.Sample(random);
                if (double.IsFinite(angle))
                    angles.Add(angle);
                if (double.IsFinite(value) && (value > 0 || support == Support.Real))
                    values.Add(value);
            }
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            // The density may well be right; simulating reports the sampler's fault.
        }
        return new Axes(support, angles, values);
    }

    /// <summary>The table of a density on the circle, over one turn that starts at <paramref name="start"/>.</summary>
    public static DensityTable OverTurn(
        Func<double, double> logDensity, double start, int panels, double[] hints, double tolerance,
        Func<bool>? isOverBudget = null)
    {
        var edges = new List<(double, double)>(panels + 1);
        for (int i = 0; i <= panels; i++)
            edges.Add((start + Math.Tau * i / panels, logDensity(start + Math.Tau * i / panels)));
        return new DensityTable(logDensity, edges, hints, tolerance, isOverBudget: isOverBudget);
    }

    /// <summary>The table of a density on the circle, at least as fine as the given edges.</summary>
    public static DensityTable OverEdges(
        Func<double, double> logDensity, IEnumerable<double> edges, double tolerance = Tolerance,
        Func<bool>? isOverBudget = null) =>
        new(logDensity, [.. edges.Order().Select(edge => (edge, logDensity(edge)))], [], tolerance, null, isOverBudget);

    /// <summary>The same angle on the turn that the tables cover.</summary>
    public double OnTurn(double angle) => direction + Circle.Wrap(angle - direction);

    /// <summary>A value's place on the axis.</summary>
    public double PointOf(double value) =>
        !isPositive ? Math.Asinh((value - middle) / spread) : value > 0 ? Math.Log(value) : double.NegativeInfinity;

    public double ValueAt(double point) => isPositive ? Math.Exp(point) : middle + spread * Math.Sinh(point);

    /// <summary>The table of a density per radian. One that is itself an integral is tried at fewer hints.</summary>
    public DensityTable OverAngle(Func<double, double> logDensity, bool isCostly = false) =>
        OverTurn(Counted(logDensity), direction - Math.PI, 4, Hints(angles, isCostly), Tolerance,
            isCostly ? Within(Budget) : null);

    /// <summary>The table, on the value's axis, of a density per unit of the value, perhaps times a factor.</summary>
    public DensityTable OverValue(
        Func<double, double> logDensity, bool isCostly = false, Func<double, double>? logFactor = null)
    {
        (logDensity, Func<bool>? isOverBudget) = (Counted(logDensity), isCostly ? Within(ValueBudget) : null);
        double logSpread = Math.Log(spread);
        double Plain(double point) =>
            logDensity(ValueAt(point)) + (isPositive ? point : logSpread + Math.Log(Math.Cosh(point)));
        Func<double, double> integrand = logFactor is null ? Plain : point => Plain(point) + logFactor(ValueAt(point));

        double centre = isPositive ? middle : 0, step = isPositive ? 2 * spread : 2, lowest = centre, highest = centre;
        double limit = isPositive ? LogLargest : LogLargest - Math.Max(logSpread, 0);
        foreach (double point in points)
            (lowest, highest) = (Math.Min(lowest, point), Math.Max(highest, point));
        List<(double Point, double Log)> below = [(centre, integrand(centre))], above = [below[0]];
        (Tail, Tail) tails = (
            Tail.Walk(integrand, Plain, -step, lowest, -limit, below),
            Tail.Walk(integrand, Plain, step, highest, limit, above));
        below.Reverse();
        below.AddRange(above);
        return new DensityTable(integrand, below, Hints(points, isCostly), Tolerance, tails, isOverBudget);
    }

    private Func<double, double> Counted(Func<double, double> logDensity) => point =>
    {
        Evaluations++;
        return logDensity(point);
    };

    private Func<bool> Within(long budget)
    {
        long last = Evaluations + budget;
        return () => Evaluations > last;
    }

    private static double[] Hints(double[] all, bool isCostly) => isCostly && all.Length > 512 ? all[..512] : all;
}
