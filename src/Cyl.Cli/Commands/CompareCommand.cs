using System.CommandLine;
using Cyl.Cli.Flags;
using Cyl.Host;

namespace Cyl.Cli.Commands;

internal sealed class CompareCommand : CylCommand
{
    private readonly Argument<string> file =
        new("FILE") { Description = "The data: text, gzip, a workbook or NetCDF; - for standard input." };
    private readonly InputFlags input = new();
    private readonly FitFlags fit = new();
    private readonly OutputFlags output = new();
    private readonly LineFlags lines = new();

    public CompareCommand() : base(
        "compare", "Fit the models to a file, rank them, and test the nested ones.",
        "cyl compare examples/periwinkle.csv",
        "cyl compare station.csv --auto --report station.html",
        "cyl compare buoy.txt --angle WDIR --value WSPD --models all --report buoy.html",
        "cyl compare elk.csv --track x,y --id ID --models GammaVonMises:hmm2-3 --states states.csv",
        "cyl compare new_elk.csv --from result.json --residuals residuals.csv",
        "cyl compare examples/periwinkle.csv --bootstrap 999 --profile --format json > result.json")
    {
        Arguments.Add(file);
        input.AddTo(this);
        fit.AddTo(this);
        output.AddTo(this);
        lines.AddTo(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(file);
        ComparisonOptions options = fit.Read(parsed, terminal, readsStandardInput: path == "-");
        ReadOptions reading = options.ToRead(input.Read(parsed)) with { Threads = options.Threads };
        options = reading.Auto ? options.Searching() : options;
        Action<ComparisonResult, ModelCatalog> show = output.Prepare(parsed, terminal, path);
        LineFlags.Files tables = lines.Read(parsed, [path]);
        using Services services = fit.Plugins.Compose(parsed, terminal);

        // The file is read while the plugins load.
        Task<DataSet> reader = Task.Run(() => services.Reader.Read(path, reading, terminal.Cancellation));
        ModelComparer comparer = services.LoadComparer();
        DataSet data = reader.WaitAsync(terminal.Cancellation).GetAwaiter().GetResult();
        if (tables.States is not null)
            StateTable.Require(comparer.Catalog, options, data);
        if (tables.Residuals is not null)
            ResidualTable.Require(data);
        ComparisonResult result;
        using (ProgressBar progress = terminal.Progress())
            result = comparer.Compare(data, options, progress, keepsPartial: true, terminal.Cancellation);
        show(result, comparer.Catalog);
        terminal.Cancellation.ThrowIfCancellationRequested();

        // Nobody asked for the bundled models that a search tries.
        bool IsAskedFor(ModelResult model) => !options.SearchesModels || model.Source == ModelSource.User;
        foreach (ModelResult model in result.Models.Where(
            model => model.Status == FitStatus.Failed && IsAskedFor(model)))
            terminal.Warn($"{model.Name} is not ranked: {model.Cause}.");
        if (result.Best is not null)
            return tables.Write(result, comparer.Catalog, terminal)
                ? Exit.Done
                : Exit.Failed;
        terminal.Fail($"{result.Data.Source}: no model could be fitted.");
        return Exit.Failed;
    }
}
