using System.Text.Json;
using Cyl.Host.Batches.Studies;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>A distribution to simulate from: a model with its parameters, or a fit in a saved result.</summary>
public sealed record StudyTruth
{
    /// <summary>Its name in the results, from which its seeds derive; null for the model's.</summary>
    public string? Name { get; init; }

    /// <summary>The model. With <see cref="From"/>, null is the best one.</summary>
    public string? Model { get; init; }

    /// <summary>Its parameters by name. Angles are in radians.</summary>
    public IReadOnlyDictionary<string, double>? Parameters { get; init; }

    /// <summary>For a spherical model, the length of a direction; null for the model's own.</summary>
    public int? Dimension { get; init; }

    /// <summary>
    /// Above 0, each sample is a series with this marginal law, as <see cref="SeriesSimulation"/> draws it.
    /// </summary>
    public double Correlation { get; init; }

    /// <summary>The path of a saved comparison that gives the parameters.</summary>
    public string? From { get; init; }
}

/// <summary>What a comparative study simulates and fits. Every truth is drawn at every sample size.</summary>
public sealed record StudySpecification
{
    private const int CurrentFormat = 1;

    /// <summary>Names the specification in messages.</summary>
    public string Source { get; init; } = "specification";

    /// <summary>The distributions to simulate from.</summary>
    public required IReadOnlyList<StudyTruth> Truths { get; init; }

    /// <summary>The numbers of rows in a sample.</summary>
    public required IReadOnlyList<int> SampleSizes { get; init; }

    /// <summary>The samples for each truth and size.</summary>
    public required int Replicates { get; init; }

    /// <summary>The significance levels at which each test is judged.</summary>
    public IReadOnlyList<double> Levels { get; init; } = [0.05];

    /// <summary>
    /// The candidate models, the study's seed, and how each sample is fitted. All criteria are reported whatever it
    /// ranks by.
    /// </summary>
    public ComparisonOptions Comparison { get; init; } = new();

    /// <summary>How the rows are recorded; null leaves them exact.</summary>
    public StudyRecording? Recording { get; init; }

    /// <summary>
    /// The path of a table of covariates, for truths and models with formulas. A sample has its first rows, which start
    /// again after the last. Every design is centred on the whole table, so parameters mean the same at every size.
    /// </summary>
    public string? Covariates { get; init; }

    /// <summary>Reads a specification. A saved fit is looked for from the file's own folder.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read, or a key is unknown, repeated, missing or of the wrong type.
    /// </exception>
    public static StudySpecification Load(string path)
    {
        try
        {
            var lenient =
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
            using var document = JsonDocument.Parse(File.ReadAllText(path), lenient);
            return Read(new SpecificationValue(path, "", document.RootElement), path);
        }
        catch (JsonException error)
        {
            throw new InputException(
                Text.Invariant($"{path}, line {error.LineNumber + 1}: this is not valid JSON, at column ")
                    + Text.Invariant($"{error.BytePositionInLine + 1}."),
                error);
        }
        catch (InvalidOperationException error)
        {
            throw new InputException($"{path}: a text in it is not valid Unicode.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path}: this is a folder, not a specification."
                    : File.Exists(path) ? $"{path}: cannot be read: {error.Message}"
                    : $"{path}: there is no such file.",
                error);
        }
    }

    /// <summary>A mistake at a key.</summary>
    internal static InputException Mistake(string source, string key, string cause) =>
        new(key == "" ? $"{source}: {cause}" : $"{source}: {key}: {cause}");

    private static StudySpecification Read(SpecificationValue root, string path)
    {
        // First, since a newer format may have keys that this one does not know.
        if (root.Optional("formatVersion") is { } version && version.Integer() is var format and not CurrentFormat)
        {
            throw version.Mistake(format > CurrentFormat
                ? Text.Invariant($"it is {format}, and this Cyl reads up to version {CurrentFormat}. Update Cyl.")
                : "versions count from 1.");
        }
        root.AllowOnly("formatVersion", "truths", "sampleSizes", "replicates", "models", "seed", "levels", "bootstrap",
            "profile", "effort", "fix", "recording", "rows", "covariates", "zeroMass");
        static FixedParameter ReadHeld((string Name, SpecificationValue Value) held) =>
            FixedParameter.Of(held.Name, held.Value.Number())
            ?? throw held.Value.Mistake("a held parameter is named MODEL.NAME.");
        return new StudySpecification
        {
            Source = path,
            Truths =
                [.. root.Required("truths").Elements().Select(truth => ReadTruth(truth, Path.GetDirectoryName(path)!))],
            SampleSizes = [.. root.Required("sampleSizes").Elements().Select(size => size.Integer())],
            Replicates = root.Required("replicates").Integer(),
            Levels = root.Optional("levels")?.Elements().Select(level => level.Number()).ToArray() ?? [0.05],
            Recording = root.Optional("recording") is { } recording ? StudyRecording.Read(recording) : null,
            Covariates = root.Optional("covariates")?.Word() is { } table
                ? Path.Combine(Path.GetDirectoryName(path)!, table)
                : null,
            Comparison = new ComparisonOptions
            {
                Models = root.Optional("models")?.Elements().Select(model => model.Word()).ToArray(),
                Seed = root.Optional("seed")?.LongInteger() ?? 1,
                Bootstrap = root.Optional("bootstrap")?.Integer() ?? 0,
                Profile = root.Optional("profile")?.Truth() ?? false,
                Rows = root.Optional("rows") is { } rows ? ReadRows(rows) : RowDependence.Auto,
                ZeroMass = root.Optional("zeroMass")?.Truth() ?? false,
                Effort = root.Optional("effort")?.Integer() ?? 1,
                Fixed = [.. (root.Optional("fix")?.Members() ?? []).Select(ReadHeld)],
            },
        };
    }

    private static RowDependence ReadRows(SpecificationValue rows) => rows.Word() switch
    {
        "auto" => RowDependence.Auto,
        "independent" => RowDependence.Independent,
        "series" => RowDependence.Series,
        _ => throw rows.Mistake("it must be auto, independent or series."),
    };

    private static StudyTruth ReadTruth(SpecificationValue truth, string folder)
    {
        truth.AllowOnly("name", "model", "parameters", "dimension", "from", "correlation");
        return new StudyTruth
        {
            Name = truth.Optional("name")?.Word(),
            Model = truth.Optional("model")?.Word(),
            Parameters = truth.Optional("parameters")?.Members()
                .ToDictionary(member => member.Name, member => member.Value.Number()),
            Dimension = truth.Optional("dimension")?.Integer(),
            Correlation = truth.Optional("correlation")?.Number() ?? 0,
            From = truth.Optional("from")?.Word() is { } saved ? Path.Combine(folder, saved) : null,
        };
    }
}
