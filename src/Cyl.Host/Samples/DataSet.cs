using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>Observations, with the account of where they came from. Immutable.</summary>
public sealed partial class DataSet
{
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

    /// <param name="points">The usable rows.</param>
    /// <param name="order">Null for one track without gaps.</param>
    /// <param name="summary">What was read.</param>
    /// <param name="notes">From the reading.</param>
    /// <param name="omitted">The calms and the rows without an angle that were set aside.</param>
    /// <param name="calm">The calm threshold that the user gave.</param>
    internal DataSet(
        Observations points, RowOrder? order, DataSummary summary, IReadOnlyList<Note> notes,
        WrittenRows? omitted = null, double? calm = null)
        : this(new Sample(points, order, new Omissions(Calms(summary) > 0, omitted, calm)), summary, notes)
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

    /// <summary>
    /// Every row of the input, in the order of the sample; null for a table, and for rows from memory.
    /// </summary>
    internal IEnumerable<InputRow>? Inputs { get; private init; }

    internal DataSet Noting(NoteCode code, string text) =>
        new(Sample, Summary, [.. NoteDetails, new Note(code, text)]) { Inputs = Inputs };

    /// <summary>The same with one more flag that <see cref="ReadOptions.Auto"/> chose.</summary>
    internal DataSet Choosing(string flag) =>
        new(Sample, Summary with { AutoFlags = [.. Summary.AutoFlags ?? [], flag] }, NoteDetails) { Inputs = Inputs };

    internal DataSet At((double Latitude, double Longitude)? place) =>
        place is var (latitude, longitude) && Sample.Count > 0 && !Sample.Points.IsSpherical
            ? new(Sample,
                Summary with
                {
                    Site = new(latitude, longitude, Circle.Wrap(Sample.Scale.MeanDirection), Sample.Scale.ValueMean),
                },
                NoteDetails)
            { Inputs = Inputs }
            : this;

    internal DataSet ReadFrom(IEnumerable<InputRow> inputs) => new(Sample, Summary, NoteDetails) { Inputs = inputs };

    /// <summary>
    /// The rows to set beside a model. If it was fitted to this same file, they are the fit's rows, or a note says not.
    /// </summary>
    internal DataSet Beside(Support support, DataSummary? fit)
    {
        if (Sample.Cells is not null && Observations.TotalWeight < Summary.Used - (Summary.Zeros ?? 0))
            return AsFarAsWritten();
        if (fit?.Sha256 is null || fit.Sha256 != Summary.Sha256)
            return For(support);
        DataSet data = fit.SetAside.ContainsKey(ZeroValue) ? ForPositiveModels() : For(support);
        static string Account(DataSummary read) => Text.Count(read.Used, "row")
            + $" of {Text.List(read.DirectionColumns.Append(read.ValueColumn).OfType<string>().Select(Messages.Quote))}"
            + $" in {read.AngleUnit.ToString().ToLowerInvariant()}";
        (string fitted, string sampled) = (Account(fit), Account(data.Summary));
        string note = $"The model was fitted to {fitted}, but the sample is {sampled}. For the same rows, repeat the "
            + "fit's input flags.";
        return fitted == sampled ? data : data.Noting(NoteCode.OtherRows, note);
    }
}
