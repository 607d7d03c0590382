using Cyl.Numerics;

namespace Cyl.Host.Batches.Studies;

/// <summary>A running share, with the binomial error.</summary>
internal sealed class ShareTally
{
    private long hits, trials;

    public MonteCarlo Result => trials == 0
        ? default
        : new MonteCarlo(hits / (double)trials,
            trials < 2 ? null : Math.Sqrt((double)hits * (trials - hits) / trials) / trials, trials);

    public void Add(bool hit) => (hits, trials) = (hits + (hit ? 1 : 0), trials + 1);
}

/// <summary>A running mean and its standard error, by Welford's updates.</summary>
internal sealed class MeanTally
{
    private double squares;

    public long Count { get; private set; }

    public double Mean { get; private set; }

    public double? Error => Count < 2 ? null : Math.Sqrt(squares / (Count - 1) / Count);

    public void Add(double value)
    {
        double gap = value - Mean;
        Mean += gap / ++Count;
        squares += gap * (value - Mean);
    }
}

/// <summary>The running bias, RMSE and coverage of one parameter.</summary>
internal sealed class ErrorTally(string model, TrueParameter truth, bool mayBeSeries = false)
{
    // In units of the true value, so that fourth powers stay inside floating point whatever the data's unit.
    private readonly double unit = truth.Period is null && truth.Value != 0 ? Math.Abs(truth.Value) : 1;
    private readonly MeanTally errors = new(), squares = new();
    private readonly ShareTally covered = new(), robustlyCovered = new();
    private double cos, sin, cosSquares, sinSquares, products;

    public string Model => model;

    public string Parameter => truth.Name;

    /// <summary>
    /// An angle's interval runs upward from its lower end, across the seam if need be. Any other end that is null is
    /// open.
    /// </summary>
    public static bool Covers(ParameterResult interval, double value) =>
        (interval.Period, interval.Lower, interval.Upper) switch
        {
            (not null, double lower, double upper) when lower > upper => value >= lower || value <= upper,
            var (_, lower, upper) => !(value < lower) && !(value > upper),
        };

    public void Add(ParameterResult found)
    {
        double error = truth.Period is double period
            ? Circle.Wrap(found.Estimate - truth.Value, period)
            : (found.Estimate - truth.Value) / unit;
        errors.Add(error);
        squares.Add(error * error);
        if (truth.Period is double turn)
        {
            (double s, double c) = Math.SinCos(error * Math.Tau / turn);
            (cos, sin, cosSquares, sinSquares, products) =
                (cos + c, sin + s, cosSquares + c * c, sinSquares + s * s, products + s * c);
        }
        if (found.Interval is not null)
            covered.Add(Covers(found, truth.Value));
        if (found.AsShown() is { Interval: not null } shown)
            robustlyCovered.Add(Covers(shown, truth.Value));
    }

    public EstimateSummary Result()
    {
        if (truth.Case == ParameterCase.Unidentified)
            return new EstimateSummary(model, truth.Name, null, truth.Case, default, default, default);

        // The delta method: the error of √m is that of m over 2√m.
        double root = Math.Sqrt(squares.Mean);
        MonteCarlo bias = truth.Period is double period
            ? MeanDirection(period / Math.Tau)
            : Figure(errors.Mean * unit, errors.Error * unit);
        return new EstimateSummary(model, truth.Name, truth.Value, truth.Case, bias,
            Figure(root * unit, squares.Error / (2 * root) * unit), covered.Result)
        { RobustCoverage = mayBeSeries ? robustlyCovered.Result : null };
    }

    // The variance of a mean direction d is that of the mean of sin(e − d), over the squared mean resultant length.
    private MonteCarlo MeanDirection(double scale)
    {
        double direction = Math.Atan2(sin, cos), n = errors.Count;
        (double s, double c) = Math.SinCos(direction);
        double across = Math.Max(0, c * c * sinSquares - 2 * s * c * products + s * s * cosSquares);
        return Figure(
            direction * scale, n < 2 ? null : Math.Sqrt(across * n / (n - 1)) / double.Hypot(cos, sin) * scale);
    }

    private MonteCarlo Figure(double value, double? error) => errors.Count == 0
        ? default
        : new MonteCarlo(double.IsFinite(value) ? value : null,
            error is double known && double.IsFinite(known) ? known : null, errors.Count);
}
