namespace Cyl.Host;

/// <summary>Observations, with the account of where they came from. Immutable.</summary>
public sealed partial class DataSet
{
    private const int FewestRows = 4;
    /// <summary>The reasons under which low values are set aside.</summary>
    internal const string ZeroValue = "zero value", Calm = "calm";

    // Directions this close differ only by the rounding of their conversion.
    private const double ConversionError = 1e-14;

    /// <summary>Wraps rows that are already in memory.</summary>
    public DataSet(Observations observations, string label = "data")
        : this(observations, order: null, new DataSummary
        {
            Source = label,
            SphereDimension = observations.IsSpherical ? observations.Dimension : null,
            Rows = (long)observations.TotalWeight,
            Used = (long)observations.TotalWeight,
        }, [])
    {
    }

    internal DataSet(Observations observations, RowOrder? order, DataSummary summary, IReadOnlyList<Note> notes)
        : this(new Sample(observations, order, lacksCalms: Calms(summary) > 0), summary, notes)
    {
    }

    private DataSet(Sample sample, DataSummary summary, IReadOnlyList<Note> notes) =>
        (Sample, Summary, NoteDetails) = (sample, summary, notes);

    /// <summary>
    /// The usable rows, with angles in radians: in the file's order, or by track and time if those were read.
    /// Of rows taken as recorded, and of a track's, only those with an angle and a plain value.
    /// </summary>
    public Observations Observations => Sample.Cells is null ? Sample.Points : field ??= WrittenInFull();

    /// <summary>What was read.</summary>
    public DataSummary Summary { get; }

    /// <summary>What the reader guessed or doubted, as sentences.</summary>
    public IReadOnlyList<string> Notes => NoteDetails.Texts();

    internal IReadOnlyList<Note> NoteDetails { get; }

    internal Sample Sample { get; }

    /// <summary>The rows that were set aside although they have a value: calms, and those without an angle.</summary>
    internal WrittenRows? Omitted { get; init; }

    /// <summary>The threshold that the user gave.</summary>
    internal double? CalmThreshold { get; init; }

    /// <summary>Every row of the input, in the order of the sample; null for a table, and for rows from memory.</summary>
    internal IEnumerable<InputRow>? Inputs { get; private init; }

    /// <summary>The number of rows that were set aside for their low value.</summary>
    internal static long Calms(DataSummary summary) =>
        summary.SetAside.GetValueOrDefault(Calm) + summary.SetAside.GetValueOrDefault(ZeroValue);

    internal DataSet Noting(NoteCode code, string text) =>
        new(Sample, Summary, [.. NoteDetails, new Note(code, text)]) { Omitted = Omitted, CalmThreshold = CalmThreshold, Inputs = Inputs };

    internal DataSet ReadFrom(IEnumerable<InputRow> inputs) =>
        new(Sample, Summary, NoteDetails) { Omitted = Omitted, CalmThreshold = CalmThreshold, Inputs = inputs };

    /// <summary>The rows to set beside a model. If it was fitted to this same file, they are the fit's rows, or a note says not.</summary>
    internal DataSet Beside(Support support, DataSummary? fit)
    {
        if (Sample.Cells is not null && Observations.TotalWeight < Summary.Used)
            return AsFarAsWritten();
        if (fit?.Sha256 is null || fit.Sha256 != Summary.Sha256)
            return support == Support.Positive ? ForPositiveModels() : this;
        DataSet data = support == Support.Positive || fit.SetAside.ContainsKey(ZeroValue) ? ForPositiveModels() : this;
        static string Account(DataSummary read) => Text.Count(read.Used, "row")
            + $" of {Text.List(read.DirectionColumns.Append(read.ValueColumn).OfType<string>().Select(Messages.Quote))}"
            + $" in {read.AngleUnit.ToString().ToLowerInvariant()}";
        (string fitted, string sampled) = (Account(fit), Account(data.Summary));
        string note = $"The model was fitted to {fitted}, but the sample is {sampled}. For the same rows, repeat the fit's input flags.";
        return fitted == sampled ? data : data.Noting(NoteCode.OtherRows, note);
    }

    /// <summary>The rows to score if a model of positive values is compared: zeros are set aside, unless some value is negative.</summary>
    internal DataSet ForPositiveModels() =>
        Smallest() == 0 ? Above(0, ZeroValue, "a value of zero, where models of positive values have no density,") : this;

    /// <summary>Sets aside the values up to a threshold, unless some value is negative.</summary>
    internal DataSet WithoutCalms(double threshold) => Smallest() switch
    {
        < 0 => Noting(NoteCode.CalmIgnored, "--calm was not applied, because some values are negative."),
        double smallest when smallest > threshold => this,
        _ => Above(threshold, Calm, $"a value of {Messages.Number(threshold)} or less"),
    };

    /// <summary>Refuses rows that no model can be fitted to.</summary>
    /// <exception cref="InputException">There are too few rows, or the directions or the values are all the same.</exception>
    internal void RequireFittable()
    {
        string aside = Summary.SetAside.Count == 0
            ? ""
            : $" Set aside: {string.Join(", ", Summary.SetAside.Select(pair => Text.Invariant($"{pair.Key} ({pair.Value:N0})")))}.";
        InputException Refusal(string cause) => new($"{Summary.Source}: {cause}{aside}");

        if (Summary.Used < FewestRows)
            throw Refusal($"too few rows to fit a model: it has {Text.Count(Summary.Used, "usable row")}, and {FewestRows} are needed.");
        if (IsConstant(Sample.Points.Values, 0))
        {
            string name = Summary.ValueColumn is { } column ? Messages.Quote(column) : "the value";
            string same = Observations.Count > 0 ? Messages.Number(Observations.Values[0]) : "the same";
            throw Refusal($"{name} is constant: it is {same} in every usable row, so no model can be fitted.");
        }
        if (Summary.Rounding is { } taken && taken.Calms + taken.WithoutAngle >= Summary.Used)
            throw Refusal("no row has an angle, so no model can be fitted.");
        if (HasOneDirection())
        {
            string name = Summary.DirectionColumns.Count == 0 ? "" : $" in {Text.List(Summary.DirectionColumns.Select(Messages.Quote))}";
            throw Refusal($"the direction{name} is constant: it is the same in every usable row, so no model can be fitted.");
        }
    }

    private static bool IsConstant(ReadOnlySpan<double> numbers, double tolerance)
    {
        foreach (double number in numbers)
        {
            if (Math.Abs(number - numbers[0]) > tolerance)
                return false;
        }
        return true;
    }

    private bool HasOneDirection()
    {
        Observations points = Sample.Points;
        if (points.IsSpherical)
            return Enumerable.Range(0, points.Dimension).All(axis => IsConstant(points.Component(axis), ConversionError));
        double first = double.NaN;
        for (int row = 0; row < points.Count; row++)
        {
            if (!Sample.CellOf(row).HasAngle)
                continue;
            if (Math.Abs(Math.IEEERemainder(points.Angles[row] - first, Math.Tau)) > ConversionError)
                return false;
            first = double.IsNaN(first) ? points.Angles[row] : first;
        }
        return true;
    }

    private double Smallest()
    {
        double smallest = double.PositiveInfinity;
        foreach (double value in Sample.Points.Values)
            smallest = value < smallest ? value : smallest;
        return smallest;
    }

    private DataSet Above(double threshold, string reason, string description)
    {
        Observations points = Sample.Points;
        Sample kept = Sample.Where(row => points.Values[row] > threshold);
        long used = (long)kept.Size, dropped = Summary.Used - used;
        var setAside = new Dictionary<string, long>(Summary.SetAside) { [reason] = Summary.SetAside.GetValueOrDefault(reason) + dropped };
        string share = Text.Invariant($"{100.0 * dropped / Summary.Used:0.0#}% of the usable rows");
        string note =
            $"{Text.Count(dropped, "row")} ({share}) with {description} {(dropped == 1 ? "was" : "were")} set aside for every model alike.";
        WrittenRows? low = points.IsSpherical ? null : WrittenRows.Of(Sample.Where(row => points.Values[row] <= threshold).Points);
        return new DataSet(
            Sample.IsAsRecorded ? kept : new Sample(kept.Points, kept.Order, lacksCalms: true),
            Summary with { Used = used, SetAside = setAside }, [.. NoteDetails, new Note(NoteCode.LowValuesSetAside, note)])
        {
            Omitted = low?.Concat(Omitted),
            CalmThreshold = CalmThreshold,
            Inputs = Inputs?.Keeping(row => points.Values[row] > threshold, reason),
        };
    }
}
