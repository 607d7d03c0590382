namespace Cyl.Host.Samples;

// What follows from the recording for rows that count as points, and for simulated rows.
internal sealed partial class Sample
{
    // In standard errors, rounding to a share c of the spread moves a scale by about c²√n / 17, and leaving out m light
    // winds moves a shape by up to 5m / √n. Below these values of c²√n and m / √n, the bias is far less than one.
    private const double MinCoarseness = 1, MinOmitted = 0.1;

    // A model that needs more draws than this for each row that is kept gives almost nothing but calms.
    private const int MaxDrawsPerRow = 100;

    /// <summary>Whether taking these rows as points may bias the estimates noticeably.</summary>
    public bool IgnoresRecording =>
        !IsAsRecorded && (IsCoarse(Recording.Coarseness) || Omissions.Size >= MinOmitted * Math.Sqrt(Size));

    /// <summary>
    /// The recording that a statistic of so many rows must allow for. Rows that count as points have no calms among
    /// them if any were set aside, or if the model is one of positive values.
    /// </summary>
    public Recording RecordingFor(Support support, double rows)
    {
        if (IsAsRecorded)
            return Recording;
        Recording visible = Recording.VisibleIn(rows);
        bool lacksCalms = Omissions.HasCalms || (support == Support.Positive && visible.Values is not null);
        return lacksCalms ? visible : visible with { Calm = double.NegativeInfinity };
    }

    /// <summary>
    /// The same rows twice: as points, and by their cells with the omitted rows. Both are thinned to about so many.
    /// </summary>
    public (Sample AsPoints, Sample AsCells) WithAndWithoutRounding(int maxRows, ICovariatePatterns? model = null)
    {
        Sample whole = PooledByPattern(model), kept = whole.KeepingWeight(maxRows);
        WrittenRows all = WrittenRows.Of(kept.Points);
        Covariates? covariates = model is null ? null : kept.Covariates;
        if ((model is null ? Omissions.Rows?.Distinct(out _) : Omissions.Rows) is { } omitted)
        {
            Sample some = new Sample(Observations.Own(omitted.Angles, omitted.Values, omitted.Weights))
                .WithCovariates(model is null ? null : Omissions.Covariates)
                .KeepingWeight(maxRows / 8);
            all = all.Concat(WrittenRows.Of(some.Points));
            covariates = covariates?.Concat(some.Covariates!);
        }

        // An exact angle spares each cell one of its two integrals.
        Recording coarse = IsCoarse(Recording.Angles?.Coarseness) ? Recording : Recording with { Angles = null };
        return (kept == whole ? this : kept, coarse.InCells(all, order: null).WithCovariates(covariates));
    }

    /// <summary>
    /// Simulated rows, as many as these, recorded and taken as these were. Where rows count as points, one that would
    /// have been set aside is drawn again.
    /// </summary>
    /// <param name="draw">Gives an exact row for each of the listed places, which have these covariates.</param>
    /// <param name="support">That of the model that is drawn from.</param>
    /// <param name="random">Decides which rows lose their angle, or are written as ranges.</param>
    /// <exception cref="InputException">Nearly every draw is a calm.</exception>
    public Sample Simulated(Func<int[], Covariates?, Observations> draw, Support support, Random random)
    {
        Sample drawn = Recorded(draw, support, random);
        return CountsZeros
            ? new Sample(drawn.Points, drawn.Order, drawn.Cells, drawn.Covariates, threads: 1, drawn)
            {
                CountsZeros = false,
            }
                .WithZeros()
            : drawn;
    }

    private Sample Recorded(Func<int[], Covariates?, Observations> draw, Support support, Random random)
    {
        int[] missing = [.. Enumerable.Range(0, (int)Math.Round(Size))];
        RowOrder? order = Size == Count && HasOrder ? Order : null;
        Recording used = RecordingFor(support, Size);
        Covariates? covariates = Size == Count ? Covariates : Covariates?.Take([.. Expanded(0, Count)]);
        if (IsAsRecorded)
            return used.InCells(used.Write(draw(missing, covariates), random), order).WithCovariates(covariates);
        if (used.IsExact)
            return new Sample(draw(missing, covariates), order, cells: null, covariates, threads: 1, this);

        double[] angles = new double[missing.Length], values = new double[missing.Length];
        for (long drawn = 0; missing.Length > 0; missing = Array.FindAll(missing, row => double.IsNaN(angles[row])))
        {
            drawn += missing.Length;
            if (drawn > (long)MaxDrawsPerRow * angles.Length)
                throw new InputException("The model draws almost nothing but calms.");
            WrittenRows written = used.Write(draw(missing, covariates), random);
            for (int i = 0; i < missing.Length; i++)
                (angles[missing[i]], values[missing[i]]) = (written.Angles[i], written.Values[i]);
        }
        return new Sample(Observations.Own(angles, values), order, cells: null, covariates, threads: 1, this);
    }

    /// <summary>Whether a step of this share of the spread biases a fit to so many rows.</summary>
    public bool IsCoarse(double? coarseness) => coarseness * coarseness * Math.Sqrt(Size) > MinCoarseness;

    // All the rows if they are few; otherwise so many of them, which share the same total weight.
    private Sample KeepingWeight(int max) =>
        Count <= max ? this : Take(EvenRows.Proportional(Points, max), [.. Enumerable.Repeat(Size / max, max)]);
}
