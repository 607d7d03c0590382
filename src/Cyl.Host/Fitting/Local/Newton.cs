namespace Cyl.Host.Fitting.Local;

/// <summary>
/// The projected Newton method in a box (Bertsekas 1982), with a trust radius and a backtracking line search.
/// For one thread.
/// </summary>
internal sealed class Newton(Objective objective)
{
    /// <summary>A line search shortens its step by this factor each time.</summary>
    public const double Backtracking = 0.3;

    // After so many, rounding error would hide what is left of the step.
    private const int MaxBacktracks = 25;

    // The trust radius, in step scales. It doubles after a full step, and halves each time that a step is shortened.
    private const double MinRadius = 0.25, MaxRadius = 2;

    // With a predicted increase below this, the quadratic model says where the optimization will end.
    private const double Predictable = 0.05;

    // That end is a known maximum if their log-likelihoods agree to a share of the predicted increase, and each
    // coordinate is this near.
    private const double IncreaseShare = 0.2, IncreaseSlack = 1e-4, SameCoordinate = 0.03;

    // In step scales: nearer than this to a bound is on it.
    private const double BoundTolerance = 1e-10;

    // A spike's second derivative is the inverse square of its width, which is far more than this for each observation.
    private const double MildCurvature = 1e3;

    private readonly int size = objective.Space.Size;
    private readonly Coordinate[] coordinates = objective.Space.Coordinates;
    private readonly NewtonStep step = new(objective);

    public Objective Objective => objective;

    /// <summary>Once the objective has been evaluated so often, no further step is taken.</summary>
    public long LastEvaluation { get; set; } = long.MaxValue;

    public bool IsOverBudget => objective.Evaluations >= LastEvaluation;

    /// <summary>At the last point where derivatives were taken, which is where the last optimization ended.</summary>
    public double[] Gradient => step.Gradient;

    /// <inheritdoc cref="Gradient"/>
    public double[] Hessian => step.Hessian;

    /// <param name="start">A point of the box.</param>
    /// <param name="tolerance">Stop at a smaller predicted increase.</param>
    /// <param name="iterations">The most steps to take.</param>
    /// <param name="held">A coordinate to leave where it is, or −1.</param>
    /// <param name="known">Maxima already found. An optimization that is plainly heading for one returns it.</param>
    public LocalMaximum Maximize(
        double[] start, double tolerance, int iterations, int held = -1, List<LocalMaximum>? known = null)
    {
        double[] z = new double[size], trial = new double[size];
        for (int i = 0; i < size; i++)
            z[i] = Project(i, start[i]);
        double value = objective.Value(z);
        double increase = double.PositiveInfinity;
        double radius = 1;
        step.Reset();
        for (int iteration = 0; double.IsFinite(value); iteration++)
        {
            if (!objective.Derivatives(z, value, Gradient, Hessian))
                return new LocalMaximum(z, value);
            increase = step.Find(z, held);
            if (increase < tolerance + objective.Noise(value) || iteration == iterations || IsOverBudget)
                break;
            if (known is not null && Destination(known, z, value, increase) is { } same)
                return same;
            if (!SearchLine(z, value, increase, trial, ref radius))
                break;
            (z, trial) = (trial, z);
            value = objective.Value(z);
        }
        return new LocalMaximum(z, value, increase) { MayBeSpike = objective.DerivativeOrder < 2 || IsSharp() };
    }

    /// <summary>
    /// The coordinates that are neither profiled nor on an active bound, where the last optimization ended.
    /// </summary>
    public int[] FreeCoordinates(double[] z) => [.. Enumerable.Range(0, size).Where(i => step.IsFree(z, i))];

    private bool IsSharp()
    {
        for (int i = 0; i < size; i++)
        {
            if (!(Math.Abs(Hessian[i * size + i]) < MildCurvature * objective.SampleSize))
                return true;
        }
        return false;
    }

    // Writes a better point to trial, or returns false.
    private bool SearchLine(double[] z, double value, double increase, double[] trial, ref double radius)
    {
        double share = LongestShare(z, radius), noise = objective.Noise(value);
        double[] direction = step.Direction;
        for (int backtracks = 0; backtracks < MaxBacktracks; backtracks++, share *= Backtracking)
        {
            for (int i = 0; i < size; i++)
                trial[i] = direction[i] == 0 ? z[i] : Project(i, z[i] + share * direction[i]);

            // A full step is usually taken, and its derivatives are then needed. A shortened one often is not.
            double gain = (backtracks == 0 ? objective.Value(trial) : objective.ValueAlone(trial)) - value;
            radius = backtracks == 0 ? Math.Min(2 * radius, MaxRadius) : Math.Max(radius / 2, MinRadius);
            if (gain > 0)
                return true;
            if (share * increase < noise / 10)
                break;
        }
        return false;
    }

    private LocalMaximum? Destination(List<LocalMaximum> known, double[] z, double value, double increase)
    {
        if (step.IsShifted || !(increase < Predictable))
            return null;
        foreach (LocalMaximum maximum in known)
        {
            double difference = Math.Abs(maximum.LogLikelihood - (value + increase));
            if (!(difference > IncreaseShare * increase + IncreaseSlack) && StepEndsAt(maximum.Point, z))
                return maximum;
        }
        return null;
    }

    // A negative amplitude changes signs and turns angles without changing the density, so only sizes are compared.
    private bool StepEndsAt(double[] point, double[] z)
    {
        for (int i = 0; i < size; i++)
        {
            double difference = Math.Abs(z[i] + step.Direction[i]) - Math.Abs(point[i]);
            if (!coordinates[i].IsAngle && i != objective.Profiled && Math.Abs(difference) > SameCoordinate)
                return false;
        }
        return true;
    }

    // A coordinate that a step leaves within rounding error of a bound is put on it.
    private double Project(int i, double z)
    {
        Coordinate coordinate = coordinates[i];
        double tolerance = BoundTolerance * coordinate.StepScale(z);
        if (z <= coordinate.Lower + tolerance)
            return coordinate.Lower;
        return z >= coordinate.Upper - tolerance ? coordinate.Upper : z;
    }

    // The share of the step that stays within the trust radius, and inside the box.
    private double LongestShare(double[] z, double radius)
    {
        double share = 1;
        for (int i = 0; i < size; i++)
        {
            double length = step.Direction[i];
            double room = length > 0 ? coordinates[i].Upper - z[i] : z[i] - coordinates[i].Lower;
            if (length != 0)
                share = Math.Min(share, Math.Min(room, radius * coordinates[i].StepScale(z[i])) / Math.Abs(length));
        }
        return share;
    }
}
