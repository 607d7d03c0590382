namespace Cyl.Host.Properties.Quadrature;

/// <summary>
/// A density on one interval, as the polynomial through 17 Chebyshev points. Both ends are among them, so that no
/// cut-off can hide between two panels. Heights are held relative to the highest, so nothing overflows.
/// </summary>
internal sealed class Panel
{
    public const int Degree = 16;

    // A node that stands this far above a neighbour, in logs, may be the flank of a peak that no node has hit.
    private const double SteepDrop = 4;

    private static readonly double[] Cosines = MakeCosines();
    private static readonly double[] Weights = MakeWeights();

    private readonly double[] logs = new double[Degree + 1], coefficients = new double[Degree + 1];

    public Panel(Func<double, double> logDensity, double from, double to, double logAtFrom, double logAtTo)
    {
        (From, To, Top) = (from, to, double.NegativeInfinity);
        for (int i = 0; i <= Degree; i++)
        {
            double log = i == 0 ? logAtFrom : i == Degree ? logAtTo : logDensity(Node(i));
            HasUndefined |= !(log < double.PositiveInfinity);
            logs[i] = log < double.PositiveInfinity ? log : double.NegativeInfinity;
            Top = Math.Max(Top, logs[i]);
        }
        (LogMass, LogError, LogHidden) = (Top, Top, double.NegativeInfinity);
        if (double.IsNegativeInfinity(Top))
            return;

        double mass = Interpolate(), half = (to - from) / 2;
        double error = Math.Abs(coefficients[Degree]) + Math.Abs(coefficients[Degree - 1])
            + Math.Abs(coefficients[Degree - 2]) / 4;
        (LogMass, LogError) = (Top + Math.Log(mass * half), Top + Math.Log(error * half));
        for (int i = 1; i < Degree; i++)
            LogHidden = Math.Max(LogHidden, PossiblePeak(logs[i - 1], logs[i], logs[i + 1]));

        // Halving cannot remove the rounding of the nodes' positions, nor that of a huge logarithm.
        double grain = 2.3e-16 * Math.Max(Math.Max(Math.Abs(from), Math.Abs(to)), 1e-3) / half;
        CanSplit = grain < 0.01 && Math.Abs(Top) < 1e300;
        IsRoundingOnly = error < grain + 2.3e-16 * Math.Abs(Top) && error < 1e-3;
    }

    public double From { get; }

    public double To { get; }

    /// <summary>The highest log-density at a node.</summary>
    public double Top { get; }

    public double LogMass { get; }

    /// <summary>The log of a cautious estimate of the error of the integral up to any point.</summary>
    public double LogError { get; }

    /// <summary>
    /// How high the log-density might rise between two nodes; negative infinity if there is no sign of a peak.
    /// </summary>
    public double LogHidden { get; }

    /// <summary>
    /// Whether the log-density was NaN or positive infinity at a node. Such a node counts as zero density.
    /// </summary>
    public bool HasUndefined { get; }

    public bool CanSplit { get; }

    public bool IsRoundingOnly { get; }

    /// <summary>How high the log-density might rise beside the middle one of three neighbouring nodes.</summary>
    public static double PossiblePeak(double left, double middle, double right) =>
        middle >= left && middle >= right && middle - Math.Min(left, right) is var drop and > SteepDrop
            ? middle + drop
            : double.NegativeInfinity;

    public double Node(int index) =>
        index == 0 ? From : index == Degree ? To : (From + To) / 2 - (To - From) / 2 * Cosines[index];

    public double LogAt(int index) => logs[index];

    /// <summary>A node's share of the panel's width, by the Clenshaw-Curtis rule.</summary>
    public double Weight(int index) => Weights[index] * (To - From) / 2;

    /// <summary>The polynomial at a point, over e^<see cref="Top"/>.</summary>
    public double Height(double point)
    {
        double x = Local(point), next = 0, last = 0;
        for (int k = Degree; k > 0; k--)
            (next, last) = (coefficients[k] + 2 * x * next - last, next);
        return coefficients[0] + x * next - last;
    }

    /// <summary>The share of the panel's mass that lies below a point.</summary>
    public double Share(double point)
    {
        // ∫ T_k = T_{k+1} / 2(k+1) − T_{k−1} / 2(k−1), summed at the point and at both ends.
        double x = Local(point), previous = 1, current = x, below = 0, whole = 0;
        for (int k = 1, sign = -1; k <= Degree + 1; k++, sign = -sign)
        {
            double term = ((k == 1 ? 2 : 1) * coefficients[k - 1] - (k < Degree ? coefficients[k + 1] : 0)) / k;
            (below, whole) = (below + term * (current - sign), whole + term * (1 - sign));
            (previous, current) = (current, 2 * x * current - previous);
        }
        return whole > 0 ? Math.Clamp(below / whole, 0, 1) : 0;
    }

    private static double[] MakeCosines()
    {
        var cosines = new double[2 * Degree];
        for (int i = 0; i < cosines.Length; i++)
            cosines[i] = double.CosPi((double)i / Degree);
        return cosines;
    }

    private static double[] MakeWeights()
    {
        var weights = new double[Degree + 1];
        for (int i = 0; i <= Degree; i++)
        {
            for (int k = 0; k <= Degree; k += 2)
                weights[i] += Halved(i) * Halved(k) * Cosines[i * k % (2 * Degree)] * 4 / (Degree * (1.0 - k * k));
        }
        return weights;
    }

    private static double Halved(int index) => index % Degree == 0 ? 0.5 : 1;

    private double Local(double point) => Math.Clamp(((point - From) - (To - point)) / (To - From), -1, 1);

    // Fills the coefficients by a cosine transform, folded about the middle node, and returns the integral over [−1,
    // 1].
    private double Interpolate()
    {
        double[] cosines = Cosines;
        double mass = 0;
        for (int i = 0; i <= Degree / 2; i++)
        {
            double right = Math.Exp(logs[Degree - i] - Top), left = i == Degree / 2 ? 0 : Math.Exp(logs[i] - Top);
            double even = (right + left) * Halved(i) * 2 / Degree, odd = (right - left) * Halved(i) * 2 / Degree;
            mass += Weights[i] * (right + left);
            for (int k = 0; k <= Degree; k++)
                coefficients[k] += ((k & 1) == 0 ? even : odd) * cosines[(i * k) & (2 * Degree - 1)];
        }
        coefficients[0] /= 2;
        coefficients[Degree] /= 2;
        return mass;
    }
}
