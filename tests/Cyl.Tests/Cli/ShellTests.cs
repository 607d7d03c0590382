using System.Diagnostics;
using Cyl.Host.Fitting;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

/// <summary>The tool as a process among others, in a POSIX shell.</summary>
public class ShellTests
{
    private const string Simulate = "cyl simulate --model JohnsonWehrly --parameters beta=1,mu=0,kappa=1";

    [Fact]
    public void The_tool_stops_when_its_reader_has_gone_and_loses_nothing_before()
    {
        if (OperatingSystem.IsWindows())
            return;
        string[] rows = RunCyl([.. Simulate.Split(' ')[1..], "-n", "9000"]).Out.Split('\n');
        Assert.Equal(string.Join('\n', rows), Shell($"{Simulate} -n 2000000000 | head -n 9001"));
    }

    [Fact]
    public void An_unwritable_standard_error_changes_no_exit_code()
    {
        if (OperatingSystem.IsLinux())
            Assert.Equal("2\n2\n", Shell("cyl nonsense 2>/dev/full; echo $?; cyl nonsense 2>&-; echo $?"));
    }

    [Theory]
    [InlineData("--out", "--print-script")]
    [InlineData("--out=", "--print-script")]
    [InlineData("--out", "--print-scrpt")]
    [InlineData("--sbatch", "--print-script")]
    [InlineData("--by", "--threads=2")]
    public void A_flag_is_never_taken_for_a_value(string flag, string next)
    {
        (int exit, string output, string error) = RunCyl("batch", "absent.csv", "--slurm", "0", flag, next);
        Assert.Equal((2, ""), (exit, output));
        Assert.Matches($"^error: {flag.TrimEnd('=')} (needs a|has no) value", error);
    }

    [Fact]
    public void Debugging_shows_the_stack_of_an_exception_inside_a_fit_once()
    {
        if (OperatingSystem.IsWindows())
            return;
        using var scratch = new Scratch();
        string plugin = scratch.Write("Broken.cs", """
            using Cyl;
            public sealed class Broken : ICylindricalModel
            {
                public string Name => "Broken";
                public Support Support => Support.Real;
                public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Real("m")];
                public IReadOnlyList<Submodel> Submodels => [];
                public ICylindricalDistribution At(ReadOnlySpan<double> p) => throw new InvalidOperationException("no");
            }
            """);
        string said = Shell($"export CYL_DEBUG=1 CYL_HOME='{scratch.Folder}'; " +
            $"cyl compare '{Periwinkles}' --plugins '{plugin}' --models Broken 2>&1");
        Assert.InRange(said.Split("at Broken.At(").Length - 1, 1, 3);
        Assert.Contains("Broken is not ranked: it threw InvalidOperationException", said, StringComparison.Ordinal);
    }

    [Fact]
    public void A_slip_in_the_hosts_own_code_is_not_put_down_to_the_model()
    {
        var problem = Problem.Of(Catalog.Find("WeiSSVM"), DataReader.Read(Periwinkles).Observations);
        Cause cause = Optimizer.Maximize(problem, [[1.0]], new FitSettings(1, null, default)).Cause;
        Assert.Equal(CauseCode.HostFault, cause.Code);
        Assert.StartsWith("Cyl's own code threw IndexOutOfRangeException", cause.Text, StringComparison.Ordinal);
    }

    private static string Shell(string script)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string tool = $"cyl() {{ '{host}' '{Path.Combine(AppContext.BaseDirectory, "Cyl.Cli.dll")}' \"$@\"; }}";
        using Process shell = Process.Start(
            new ProcessStartInfo("/bin/sh", ["-c", $"{tool}; {script}"]) { RedirectStandardOutput = true });
        Task<string> output = shell.StandardOutput.ReadToEndAsync();
        bool hasEnded = shell.WaitForExit(TimeSpan.FromSeconds(90));
        if (!hasEnded)
            shell.Kill(entireProcessTree: true);
        Assert.True(hasEnded);
        return output.Result;
    }
}
