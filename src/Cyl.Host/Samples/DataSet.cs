namespace Cyl.Host;

/// <summary>Observations, with the account of where they came from. Immutable.</summary>
public sealed class DataSet
{
    private const int FewestRows = 4;
    /// <summary>The reasons under which low values are set aside.</summary>
    internal const string ZeroValue = "zero value", Calm = "calm";

    // Directions this close differ only by the rounding of their conversion.
    private const double Rounding = 1e-14;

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

    /// <summary>The usable rows, in the file's order, with angles in radians.</summary>
    public Observations Observations => Sample.Points;

    /// <summary>What was read.</summary>
    public DataSummary Summary { get; }

    /// <summary>What the reader guessed or doubted, as sentences.</summary>
    public IReadOnlyList<string> Notes => NoteDetails.Texts();

    internal IReadOnlyList<Note> NoteDetails { get; }

    internal Sample Sample { get; }

    /// <summary>The number of rows that were set aside for their low value.</summary>
    internal static long Calms(DataSummary summary) =>
        summary.SetAside.GetValueOrDefault(Calm) + summary.SetAside.GetValueOrDefault(ZeroValue);

    internal DataSet Noting(NoteCode code, string text) => new(Sample, Summary, [.. NoteDetails, new Note(code, text)]);

    /// <summary>The rows to set beside a model. If it was fitted to this same file, they are the fit's rows, or a note says not.</summary>
    internal DataSet Beside(Support support, DataSummary? fit)
    {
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
        if (IsConstant(Observations.Values, 0))
        {
            string name = Summary.ValueColumn is { } column ? Messages.Quote(column) : "the value";
            throw Refusal(
                $"{name} is constant: it is {Messages.Number(Observations.Values[0])} in every usable row, so no model can be fitted.");
        }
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
        if (Observations.IsSpherical)
            return Enumerable.Range(0, Observations.Dimension).All(axis => IsConstant(Observations.Component(axis), Rounding));
        foreach (double angle in Observations.Angles)
        {
            if (Math.Abs(Math.IEEERemainder(angle - Observations.Angles[0], Math.Tau)) > Rounding)
                return false;
        }
        return true;
    }

    private double Smallest()
    {
        double smallest = double.PositiveInfinity;
        foreach (double value in Observations.Values)
            smallest = value < smallest ? value : smallest;
        return smallest;
    }

    private DataSet Above(double threshold, string reason, string description)
    {
        ReadOnlySpan<double> values = Observations.Values;
        int[] rows = new int[values.Length];
        int count = 0;
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] > threshold)
                rows[count++] = row;
        }
        Array.Resize(ref rows, count);
        Sample kept = Sample.Take(rows, Observations.Weights.IsEmpty ? null : Array.ConvertAll(rows, Observations.Weight));
        long used = (long)kept.Size, dropped = Summary.Used - used;
        var setAside = new Dictionary<string, long>(Summary.SetAside) { [reason] = Summary.SetAside.GetValueOrDefault(reason) + dropped };
        string share = Text.Invariant($"{100.0 * dropped / Summary.Used:0.0#}% of the usable rows");
        string note =
            $"{Text.Count(dropped, "row")} ({share}) with {description} {(dropped == 1 ? "was" : "were")} set aside for every model alike.";
        return new DataSet(kept.Points, kept.Order, Summary with { Used = used, SetAside = setAside }, NoteDetails)
            .Noting(NoteCode.LowValuesSetAside, note);
    }
}
