using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Cyl.Host.Formulas;
using Cyl.Host.Likelihoods;

namespace Cyl.Benchmarks;

/// <summary>One pass over the rows on one thread, in nanoseconds a row.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private const int Rows = 8192;

    private readonly double[] gradient = new double[6], hessian = new double[36];
    private Distribution distribution = null!;
    private Observations data = null!;
    private ILikelihood likelihood = null!, formula = null!;

    [Params("WeiSSVM", "GGSSVM")]
    public string Model { get; set; } = "";

    public static int Run()
    {
        string artifacts = Directory.CreateTempSubdirectory().FullName;
        Summary summary = BenchmarkRunner.Run<Kernels>(ManualConfig.CreateEmpty()
            .AddColumnProvider(BenchmarkDotNet.Columns.DefaultColumnProviders.Instance)
            .AddJob(BenchmarkDotNet.Jobs.Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath(artifacts));
        BenchmarkDotNet.Exporters.MarkdownExporter.Console.ExportToLog(summary, ConsoleLogger.Default);
        Directory.Delete(artifacts, recursive: true);
        return summary.HasCriticalValidationErrors ? 1 : 0;
    }

    [GlobalSetup]
    public void Prepare()
    {
        distribution = Simulation.Catalog.Find(Model)
            .At(Model == "WeiSSVM" ? [2, 0.15, 1, 1.2, 0.5] : (double[])[2, 0.15, 1.5, 1, 1.2, 0.5]);
        data = distribution.Simulate(Rows);
        likelihood = ((IFastLikelihood)distribution.Model.Plugin).Prepare(data);
        formula = new FormulaTerms(CompiledFormula.Of(distribution.Model.Plugin)!, data).Sum();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Rows, Description = "Plain density, value only")]
    public double Plain() => distribution.LogLikelihood(data);

    [Benchmark(OperationsPerInvoke = Rows, Description = "Formula, with gradient and Hessian")]
    public double Formula() => WithDerivatives(formula);

    [Benchmark(OperationsPerInvoke = Rows, Description = "Hand-derived kernel, with gradient and Hessian")]
    public double Fast() => WithDerivatives(likelihood);

    private double WithDerivatives(ILikelihood of)
    {
        int size = distribution.Vector.Length;
        return of.Evaluate(distribution.Vector, gradient.AsSpan(0, size), hessian.AsSpan(0, size * size));
    }
}
