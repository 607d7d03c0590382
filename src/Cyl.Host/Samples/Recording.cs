namespace Cyl.Host.Samples;

/// <summary>
/// How rows were written down: the grids that they were rounded to, and the threshold of the calms. It is the one model
/// of rounding. Under <c>--rounded</c> the likelihood uses its cells, and otherwise only the residuals, the bootstrap
/// and the rounding check do. Immutable.
/// </summary>
/// <param name="Angles">Null for exact angles.</param>
/// <param name="Values">Null for exact values.</param>
/// <param name="Calm">Values up to this one are calms; negative infinity if none are.</param>
internal sealed partial record Recording(RoundingGrid? Angles, RoundingGrid? Values, double Calm)
{
    /// <summary>Every row is written with all its digits.</summary>
    public static Recording Exact { get; } = new(null, null, double.NegativeInfinity);

    public bool IsRounded => Angles is not null || Values is not null;

    public bool HasCalms => double.IsFinite(Calm);

    /// <summary>Whether a simulated row would be written as it was drawn.</summary>
    public bool IsExact => !IsRounded && !HasCalms && !Simulator.Value.LosesAngles;

    /// <summary>The step of the coarser grid, over its column's spread.</summary>
    public double Coarseness => Math.Max(Angles?.Coarseness ?? 0, Values?.Coarseness ?? 0);

    /// <summary>The side of the <see cref="SquareLattice"/> that the rows lie on; null if they lie on none.</summary>
    public double? LatticeSide { get; private init; }

    /// <summary>
    /// Where the lowest cell above the calms starts, if that is above their threshold; otherwise null.
    /// </summary>
    public double? EdgeAboveCalms
    {
        get
        {
            if (Values is null || !HasCalms)
                return null;
            double level = Values.Round(Calm), edge = Values.Cell(level).Upper, slack = Values.Width / 100;
            return level <= Calm + slack && edge > Calm + slack ? edge : null;
        }
    }

    /// <summary>Whether calms are known to be written as such, so that a range holds none.</summary>
    private bool ClipsRanges { get; init; }

    private Lazy<RecordingSimulator> Simulator { get; init; } =
        new(new RecordingSimulator(new WrittenRows([], []), null));

    public bool IsCalm(Interval written) => written.Upper <= Calm;

    /// <summary>All that would have been written as this row.</summary>
    /// <param name="angle">NaN if there is none.</param>
    /// <param name="written">A value or a range.</param>
    public RowCell CellOf(double angle, Interval written)
    {
        if (IsCalm(written))
            return new RowCell(Interval.Turn, Interval.UpTo(Calm));
        Interval arc = double.IsNaN(angle) ? Interval.Turn : Angles?.Cell(angle) ?? Interval.Exactly(angle);
        Interval value = written.IsExact ? Values?.Cell(written.Lower) ?? written : written;
        bool isClipped = (written.IsExact || ClipsRanges) && value.Lower < Calm && value.Upper > Calm;
        return new RowCell(arc, isClipped ? value with { Lower = Calm } : value);
    }

    /// <summary>The same without the grids that are too fine to show in a statistic of this many rows.</summary>
    public Recording VisibleIn(double rows) => this with
    {
        Angles = Angles?.ShowsIn(rows) == true ? Angles : null,
        Values = Values?.ShowsIn(rows) == true ? Values : null,
    };

    /// <summary>Exact rows as they would have been written, one for one. A calm has no angle.</summary>
    public WrittenRows Write(Observations exact, Random random) => Simulator.Value.Write(exact, this, random);
}
