using System.CommandLine;
using Cyl.Cli.Flags;
using Cyl.Host;

namespace Cyl.Cli.Commands;

internal sealed class StudyCommand : CylCommand
{
    private readonly Argument<string> file =
        new("SPEC.json") { Description = "The truths, sample sizes, replicates, candidates and seed." };
    private readonly Option<string> threads =
        Flag.Single("--threads", "N", "The most threads to use. It changes no result.");
    private readonly JobFlags job = new();
    private readonly PluginFlags plugins = new();

    public StudyCommand() : base(
        "study", "Simulate from known models, and measure the criteria, estimates and tests.",
        "cyl study examples/study.json --out study",
        "cyl study large.json --out study --slurm 50 --sbatch=--time=2:00:00")
    {
        Arguments.Add(file);
        job.AddTo(this);
        AddGroup(Help.Running, threads);
        plugins.AddTo(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        (string path, string folder) = (parsed.GetRequiredValue(file), job.Folder(parsed));
        var specification = StudySpecification.Load(path);
        ComparisonOptions options =
            specification.Comparison with { Threads = parsed.Count(threads), Timeout = plugins.Timeout(parsed) };
        using Services services = plugins.Compose(parsed, terminal);
        var study = new Study(services.LoadComparer(), specification with { Comparison = options }, folder)
        {
            Update = job.Update(parsed),
        };
        return job.Run(parsed, terminal, study, options.Threads, specification.Truths.Select(truth => truth.From)
            .Append(specification.Covariates).OfType<string>().Append(path));
    }
}
