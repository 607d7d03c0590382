using System.CommandLine;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Reports.Pages;

namespace Cyl.Cli.Commands;

internal sealed class BatchCommand : CylCommand
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Data files, folders of them, or patterns with *, ? and **.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> by = Flag.Single(
        "--by", "COLUMN,...", "Rank each group of rows that agree in these columns, such as each point of a grid.");
    private readonly JobFlags job = new();
    private readonly InputFlags input = new();
    private readonly FitFlags fit = new();
    private readonly LineFlags lines = new();

    public BatchCommand() : base(
        "batch", "Rank the models for each of many files, or each group of rows.",
        "cyl batch buoys/ --angle WDIR --value WSPD --out results --report buoys.html",
        "cyl batch steps.csv --by animal --out results",
        "cyl batch era5.nc --by latitude,longitude --out results --report maps.html",
        "cyl batch 'buoys/**/*.gz' --out results --slurm 20 --sbatch=--time=30")
    {
        Arguments.Add(files);
        Options.Add(by);
        job.AddTo(this);
        input.AddTo(this);
        fit.AddTo(this);
        lines.AddTo(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string folder = job.Folder(parsed);
        var options = new BatchOptions
        {
            By = parsed.GetValue(by),
            Reading = input.Read(parsed),
            Comparison = fit.Read(parsed, terminal, readsStandardInput: job.IsInParts(parsed)),
        };
        using Services services = fit.Plugins.Compose(parsed, terminal);
        ModelComparer comparer = services.LoadComparer();
        var batch =
            new Batch(comparer, parsed.GetRequiredValue(files), folder, options) { Update = job.Update(parsed) };
        LineFlags.Files tables = lines.Read(parsed, batch.Files);
        foreach ((string flag, string path) in tables.Wanted)
        {
            if (job.IsInParts(parsed))
            {
                throw new InputException(
                    $"{flag} needs every item, so it cannot go with --shard or --slurm. Once the shards are done, run "
                        + $"the command again with {flag} and without that flag: it fits nothing anew.");
            }

            ReportFiles.RequireOutside(flag, path, folder, allowedEnding: $"{flag.TrimStart('-')}.csv");
        }

        if (tables.States is not null)
            StateTable.RequireStates(comparer.Catalog, options.Chosen, options.Reading.SphereDimension);
        int exit = job.Run(parsed, terminal, batch, options.Comparison.Threads, batch.Files);
        tables.Write(batch, terminal);
        return exit;
    }
}
