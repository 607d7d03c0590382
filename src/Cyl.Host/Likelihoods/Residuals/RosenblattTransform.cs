using Cyl.Host.Models.Regression;
using Cyl.Host.Properties.Quadrature;
using Cyl.Host.Results;
using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods.Residuals;

/// <summary>Computes the residuals of unweighted rows, under the law of the rows that the recording keeps.</summary>
internal sealed partial class RosenblattTransform
{
    // A residual is compared with noise of 1/√n, so a few digits are plenty, and a bootstrap builds thousands of these
    // tables.
    private const double Tolerance = 1e-4, MaxError = 1e-3;
    private const int MaxHints = 12, MaxParts = 8, PartsOfTurn = 96;

    // Any mass at zero is kept apart from the law. Its rows are given an angle from that law, which was not seen.
    private readonly Distribution fitted;
    private readonly double zero;

    // What covariates do to the rows of that law. It is undone on each row, so that all share the law's integrals.
    private readonly double turn, scale;
    private readonly Recording recording;
    private readonly Sample sample;
    private readonly Observations rows;
    private readonly IAngleDensity? angleForm;
    private readonly IValueGivenAngle? valueForm;
    private readonly QuickSlices? slices;

    // The law of the angle before it is turned: of the rows that are kept, and of all. The second is known where it has
    // to be integrated.
    private readonly DensityTable table;
    private readonly DensityTable? integrated;
    private readonly Dictionary<double, Arc[]> cells = [];
    private Dictionary<Interval, double[]>? withoutAngle;

    /// <param name="fitted">The law.</param>
    /// <param name="sample">The rows.</param>
    /// <param name="mayBeRough">See <see cref="ResidualOptions.MayBeRough"/>.</param>
    /// <param name="members">Those of the rows that follow this law; null for all.</param>
    /// <param name="earlier">The transform of other rows, whose integrals are reused if the law is the same.</param>
    private RosenblattTransform(
        Distribution fitted, Sample sample, bool mayBeRough, int[]? members = null, RosenblattTransform? earlier = null)
    {
        (fitted, RowMove move) = fitted.Base;
        (turn, scale) = (move.Turn, Math.Exp(move.LogScale));
        (zero, fitted) = (fitted.ZeroMass, fitted.Continuous);
        (this.fitted, this.sample, rows) = (fitted, sample, sample.Points);
        recording = sample.RecordingFor(fitted.Model.Support, sample.Count);
        (angleForm, valueForm) = (fitted.Cylindrical as IAngleDensity, fitted.Cylindrical as IValueGivenAngle);
        int count = members?.Length ?? rows.Count;
        var hints = new double[Math.Min(count, MaxHints)];
        for (int i = 0; i < hints.Length; i++)
        {
            int place = (int)((long)i * count / hints.Length);
            hints[i] = Numerics.Circle.Wrap(rows.Angles[members?[place] ?? place] - turn);
        }
        double BeforeTurn(double angle) => LogKeptDensity(angle + turn);
        if (angleForm is not null && valueForm is not null)
        {
            table = Axes.OverTurn(BeforeTurn, -Math.PI, 3, hints, Tolerance);
            return;
        }
        slices = earlier?.fitted.IsSameAs(fitted) == true ? earlier.slices! : new QuickSlices(fitted, mayBeRough);
        integrated = slices.AngleTable(hints, Tolerance);
        table = IsTruncated
            ? Axes.OverEdges(BeforeTurn, integrated.Edges, Tolerance, slices.IsOverBudget)
            : integrated;
    }

    private bool IsRandomized => recording.IsRounded || sample.Cells is not null;

    // Among rows that count as points there are no calms, so their law is that of the values above the threshold.
    private bool IsTruncated => recording.HasCalms && !sample.IsAsRecorded;

    private bool IntegratesToOne => integrated is null
        ? (Math.Abs(table.LogMass) < MaxError || IsTruncated) && table.Error < 5 * MaxError
        : Math.Abs(integrated.LogMass) < MaxError && integrated.Error + table.Error < 10 * MaxError;

    /// <summary>The residuals of each row under the distribution of one row, whatever came before it.</summary>
    public static RosenblattResiduals Marginal(
        Distribution fitted, Sample sample, ResidualOptions options, Random random) =>
        fitted.Model.Designs is null
            ? new RosenblattTransform(fitted, sample.Spread(options.MaxRows), options.MayBeRough)
                .Apply(options.Origin, random)
            : WithCovariates(fitted, sample, options, random);

    private RowCell CellOf(int row)
    {
        RowCell cell = sample.IsAsRecorded
            ? sample.CellOf(row)
            : recording.CellOf(rows.Angles[row], Interval.Exactly(rows.Values[row]));
        return cell == RowCell.Zero ? cell with { Value = new Interval(-double.Epsilon, 0) } : cell;
    }

    private RosenblattResiduals Apply(double originAngle, Random random)
    {
        double[] angles = new double[rows.Count], values = new double[rows.Count];
        double origin = table.Cdf(InTable(originAngle));
        bool isComplete = true;
        for (int row = 0; row < rows.Count; row++)
        {
            double angle = rows.Angles[row];
            RowCell cell = CellOf(row);
            (double lower, double upper) = cell.Value;
            Arc arc = cell.Angle.IsExact ? ArcAt(angle, table.Cdf(InTable(angle)), 0) : Choose(cell, random);
            double from = KeptCdf(arc, lower);
            double around = arc.Start - origin + (cell.Angle.IsExact ? 0 : arc.Share * random.NextDouble());
            angles[row] = around - Math.Floor(around);
            values[row] = cell.Value.IsExact ? from : from + (KeptCdf(arc, upper) - from) * random.NextDouble();
            isComplete &= !double.IsNaN(angles[row] + values[row]);
        }

        return new RosenblattResiduals(
            angles, values, IsRandomized, isComplete && IntegratesToOne ? [] : [Unreliable(fitted, "its density")]);
    }

    private static string Unreliable(Distribution fitted, string density) =>
        $"{fitted.Model.Name}: its residuals are not reliable, because {density} could not be integrated to 1.";

    private double InTable(double angle) => table.OnTurn(angle - turn);

    private double Cdf(double angle, double value) =>
        (1 - zero) * ContinuousCdf(angle, value) + (value >= 0 ? zero : 0);

    private double ContinuousCdf(double angle, double value)
    {
        if (double.IsInfinity(value) || (value <= 0 && fitted.Model.Support == Support.Positive))
            return value > 0 ? 1 : 0;
        (angle, value) = (angle - turn, value / scale);
        return valueForm?.ConditionalCdf(angle, value) ?? slices!.ConditionalCdf(angle, value);
    }

    private double CalmShare(double angle) => IsTruncated ? Cdf(angle, recording.Calm) : 0;

    private double LogAngleDensity(double angle) =>
        angleForm?.LogAngleDensity(angle - turn) ?? slices!.LogAngleDensity(angle - turn);

    private double DensityGivenAngle(double angle, double value) =>
        Math.Exp(fitted.LogDensity(angle - turn, value / scale) - LogAngleDensity(angle)) / scale;

    private double LogKeptDensity(double angle) =>
        LogAngleDensity(angle) is var log && IsTruncated && double.IsFinite(log)
            ? log + Math.Log(1 - CalmShare(angle))
            : log;

    private double KeptCdf(Arc arc, double value) =>
        arc.Calm == 1 ? 1 : Math.Max((Cdf(arc.Middle, value) - arc.Calm) / (1 - arc.Calm), 0);

    private Arc ArcAt(double middle, double start, double share) => new(middle, start, share, CalmShare(middle));

    // A cell of the angle is cut into arcs so short that the law of the value hardly changes along one.
    private Arc[] ArcsOf(RowCell cell)
    {
        (double lower, double upper) = cell.Angle;
        double key = cell.HasAngle ? lower : double.NaN;
        if (cells.TryGetValue(key, out Arc[]? arcs))
            return arcs;
        arcs = new Arc[cell.HasAngle
            ? (int)Math.Clamp(Math.Ceiling(16 * recording.Angles!.Coarseness), 1, MaxParts)
            : PartsOfTurn];
        double width = (upper - lower) / arcs.Length;
        for (int i = 0; i < arcs.Length; i++)
        {
            double from = InTable(lower + i * width);
            double to = InTable(lower + (i + 1) * width);
            double start = table.Cdf(from);
            arcs[i] = ArcAt(lower + (i + 0.5) * width, start, Math.Max(table.Cdf(to) - start + (to < from ? 1 : 0), 0));
        }
        return cells[key] = arcs;
    }

    // The value says where in its cell the angle probably was. Ignoring that would show as a false dependence.
    private Arc Choose(RowCell cell, Random random)
    {
        Arc[] arcs = ArcsOf(cell);

        // Calms and variable winds are many rows in a few cells, each of many arcs.
        double[] cumulative = cell.HasAngle ? Cumulative(arcs, cell.Value) : AroundTurn(arcs, cell.Value);
        double drawn = random.NextDouble(), total = cumulative[^1];
        int chosen = total > 0 ? 0 : (int)(drawn * arcs.Length);
        while (total > 0 && chosen < arcs.Length - 1 && cumulative[chosen] <= drawn * total)
            chosen++;
        return arcs[chosen];
    }

    private double[] AroundTurn(Arc[] arcs, Interval value)
    {
        withoutAngle ??= [];
        return withoutAngle.TryGetValue(value, out double[]? known)
            ? known
            : withoutAngle[value] = Cumulative(arcs, value);
    }

    private double[] Cumulative(Arc[] arcs, Interval value)
    {
        var cumulative = new double[arcs.Length];
        double total = 0;
        for (int i = 0; i < arcs.Length && arcs.Length > 1; i++)
        {
            Arc arc = arcs[i];
            double probability = value.IsExact
                ? DensityGivenAngle(arc.Middle, value.Lower) / (1 - arc.Calm)
                : KeptCdf(arc, value.Upper) - KeptCdf(arc, value.Lower);
            cumulative[i] = total += probability is > 0 and < double.PositiveInfinity ? arc.Share * probability : 0;
        }
        return cumulative;
    }

    /// <summary>
    /// A short arc: its middle, the distribution function at its start, its probability, and the share of calms there.
    /// </summary>
    private readonly record struct Arc(double Middle, double Start, double Share, double Calm);
}
