using Cyl.Cli;
using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Fitting.Regimes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Tests;

/// <summary>What many tests start from. The models are the bundled plugins, loaded from disk.</summary>
internal static class Fixtures
{
    private static readonly Lazy<ComparisonResult> periwinkleResult =
        new(() => Comparer.Compare(DataReader.Read(Periwinkles)));

    public static ModelCatalog Catalog { get; } = ModelCatalog.Load();

    public static ModelComparer Comparer { get; } = new(Catalog);

    public static string Periwinkles { get; } = Path.Combine(AppContext.BaseDirectory, "examples", "periwinkle.csv");

    /// <summary>A file or folder of the checkout.</summary>
    public static string InRepository(params string[] path)
    {
        string root = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(root, "Cyl.sln")))
            root = Path.GetDirectoryName(root);
        return Path.Combine([root, .. path]);
    }

    public static string[] PaperPlugins { get; } =
        ["WeiSSVM", "GGSSVM", "JohnsonWehrly", "MardiaSutton", "KatoShimizu"];

    public static ComparisonResult PeriwinkleResult => periwinkleResult.Value;

    /// <summary>A bundled model at parameters in its own order.</summary>
    public static Distribution At(string model, params double[] parameters) => Catalog.Find(model).At(parameters);

    /// <summary>A member of a family at moderate parameters, away from its edges.</summary>
    public static Distribution RandomMember(Model model, Random random) =>
        model.At([.. model.Parameters.Select(parameter =>
    {
        double share = 0.1 + 0.8 * random.NextDouble();
        return double.IsFinite(parameter.Upper)
            ? parameter.Lower + share * (parameter.Upper - parameter.Lower)
            : 0.4 + 2 * share;
    })]);

    /// <summary>A fit with all the checks of a comparison, and none of its inference.</summary>
    public static Fit ReportedFit(string model, Sample sample)
    {
        var candidates =
            new CandidateModels(Catalog, sphereDimension: null, new ComparisonOptions { Models = [model] });
        var fits = new Fit[candidates.Models.Count];
        new CandidateFitter(candidates, new FitSettings(1, null, default)).FitAll(sample, new SearchCache(), fits);
        return fits[0];
    }

    public static ModelResult Row(this ComparisonResult result, string model) =>
        result.Models.Single(row => row.Name == model);

    /// <summary>Runs the tool in this process.</summary>
    public static (int Exit, string Out, string Error) RunCyl(params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        int exit = App.Run(new Terminal(
            arguments, output, TextWriter.Synchronized(error), ShowsProgress: false, CancellationToken.None));
        return (exit, output.ToString(), error.ToString());
    }
}

/// <summary>A scratch folder that is deleted afterwards.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("cyl-test-").FullName;

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        AtomicFile.Write(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
