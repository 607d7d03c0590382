using System.Diagnostics;
using System.Text.Json;

namespace Cyl.Tests;

/// <summary>Compiled plugins, loaded from disk. They are the projects under tests/PluginProjects.</summary>
public sealed class LoadingTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Two_plugins_carry_different_versions_of_one_dependency()
    {
        ModelCatalog catalog = Load(Stranger("UsesOne"), Stranger("UsesTwo"));

        Assert.True(File.Exists(Path.Combine(Stranger("UsesOne"), "Cyl.Contracts.dll")),
            "A stray copy of the contract is part of this test.");
        Assert.Empty(catalog.Problems);
        Assert.Equal(["Dependency 1", "Dependency 2"],
            [catalog.Find("UsesOne").Description, catalog.Find("UsesTwo").Description]);
    }

    [Fact]
    public void A_newer_contract_is_refused_with_both_versions()
    {
        string cause = Assert.Single(Load(Stranger("Newer")).Problems).Cause;

        Assert.Contains("needs Cyl.Contracts 1.99.0", cause);
        Assert.Contains($"has {typeof(IModel).Assembly.GetName().Version!.ToString(3)}", cause);
    }

    [Fact]
    public void A_missing_dependency_is_named()
    {
        File.Delete(Path.Combine(Copy(Stranger("UsesOne"), "UsesOne"), "Dependency.dll"));

        Assert.Contains("needs the assembly Dependency", Assert.Single(Load(scratch.Folder).Problems).Cause);
    }

    [Fact]
    public void A_dependency_is_part_of_the_fingerprint_and_the_path_is_not()
    {
        string Fingerprint(string path) => Load(path).Find("UsesOne").Loaded.Fingerprint;
        string changed = Copy(Stranger("UsesOne"), "changed");
        File.AppendAllText(Path.Combine(changed, "Dependency.dll"), "padding");

        Assert.Equal(Fingerprint(Stranger("UsesOne")), Fingerprint(Copy(Stranger("UsesOne"), "moved")));
        Assert.NotEqual(Fingerprint(Stranger("UsesOne")), Fingerprint(changed));
    }

    [Fact]
    public void What_is_no_plugin_is_reported_and_the_rest_loads()
    {
        string folder = Copy(Stranger("UsesOne"), "mixed");
        string text = scratch.Write("mixed/Text.dll", "not an assembly"), empty = scratch.Write("mixed/Empty.dll", "");
        string library = Path.Combine(Stranger("UsesTwo"), "Dependency.dll");
        string bare = Directory.CreateDirectory(scratch.PathOf("bare")).FullName;

        Assert.Equal([empty, text], Load(folder).Problems
            .Where(problem => problem.Cause.Contains("not a .NET assembly")).Select(problem => problem.Plugin));
        Assert.Equal(ModelSource.User, Load(folder).Find("UsesOne").Source);
        Assert.Contains("holds no model", Assert.Single(Load(library).Problems).Cause);
        Assert.Contains("holds no plugin", Assert.Single(Load(bare).Problems).Cause);
        Assert.Throws<InputException>(() => Load(scratch.PathOf("absent")));
    }

    [Fact]
    public void A_file_that_is_reached_twice_loads_once()
    {
        string folder = Stranger("UsesOne");
        string other = OperatingSystem.IsWindows()
            ? folder
            : Directory.CreateSymbolicLink(scratch.PathOf("link"), folder).FullName;

        Assert.Empty(Load(folder + Path.DirectorySeparatorChar, Path.Combine(other, "UsesOne.dll")).Problems);
    }

    [Fact]
    public void The_bundled_folder_decides_which_models_exist_and_whose_they_are()
    {
        string bundled = new PluginOptions().BundledFolder;
        Copy(Path.Combine(bundled, "WeiSSVM"), "WeiSSVM");
        Copy(Path.Combine(bundled, "extra", "GammaVonMises"), "extra/GammaVonMises");
        Copy(Stranger("UsesOne"), "UsesOne");
        Copy(Stranger("UsesTwo"), "extra/UsesTwo");

        Assert.Equal(["WeiSSVM Bundled", "GammaVonMises Extra", "UsesOne User", "UsesTwo User", "Independence Bundled"],
            ModelCatalog.Load(new PluginOptions { BundledFolder = scratch.Folder }).Models.Select(
                model => $"{model.Name} {model.Source}"));
        Assert.Empty(ModelCatalog.Load(new PluginOptions { BundledFolder = scratch.PathOf("deleted") }).Models);
    }

    [Fact]
    public void A_project_stands_for_its_build_unless_that_is_missing_or_stale()
    {
        string project = scratch.Write("UsesOne.csproj", ""), source = scratch.Write("Model.cs", "not compiled by Cyl");
        Assert.Contains("not built yet", Assert.Single(Load(scratch.Folder).Problems).Cause);

        string built = Path.Combine(Copy(Stranger("UsesOne"), "bin/Debug/net10.0"), "UsesOne.dll");
        File.SetLastWriteTimeUtc(source, File.GetLastWriteTimeUtc(built).AddMinutes(-1));
        Assert.Equal(built, Load(project).Find("UsesOne").Origin);

        File.SetLastWriteTimeUtc(source, File.GetLastWriteTimeUtc(built).AddMinutes(1));
        Assert.Contains("Model.cs has changed", Assert.Single(Load(scratch.Folder).Problems).Cause);
    }

    [Fact]
    public void Unruly_plugins_are_reported_and_the_others_are_ranked()
    {
        (JsonElement result, string error) = RunTool(
            "compare", Fixtures.Periwinkles, "--plugins", Stranger("Unruly"), "--timeout", "4", "--format", "json");
        Dictionary<string, JsonElement> rows = result.GetProperty("models").EnumerateArray()
            .ToDictionary(row => row.GetProperty("name").GetString()!);
        string Cause(string model) => rows[model].GetProperty("cause").GetString();

        Assert.Equal(1, rows["WeiSSVM"].GetProperty("rank").GetInt32());
        Assert.Equal("converged", rows["Chatters"].GetProperty("status").GetString());
        Assert.Contains("out of cheese", Cause("Throws"));
        Assert.Contains("NaN", Cause("ReturnsNaN"));
        Assert.Contains("no answer in 4 s", Cause("NeverReturns"));
        Assert.Contains("integrates to 20.09", Cause("TooHeavy"));
        Assert.Contains("Unruly writes to the console", error);
        Assert.Equal(10, error.Split('\n').Count(line => line == "Unruly: debugging"));
        string[] problems = [.. result.GetProperty("pluginProblems").EnumerateArray()
            .Select(problem => problem.GetProperty("cause").GetString())];
        Assert.Equal(5, problems.Length);
        foreach (string pattern in new[]
        {
            "ThrowsWhenMade.*no settings", "ThrowsInInitializer.*no table", "HangsInInitializer.*no answer",
                "NeedsArguments.*constructor", "weissvm is already taken",
        })
        {
            Assert.Matches(pattern, string.Join('\n', problems));
        }
    }

    [Fact]
    public void Plugins_come_from_the_variable_and_the_users_folder_but_not_from_the_current_one()
    {
        Copy(Stranger("UsesOne"), "listed");
        Copy(Stranger("UsesTwo"), "home/plugins/UsesTwo");
        scratch.Write("Here.cs", "would not compile");
        scratch.Write("plugins/Here.cs", "would not compile");

        JsonElement listing = RunTool("models", "--format", "json").Result;

        Assert.Equal(["UsesOne", "UsesTwo"], listing.GetProperty("models")
            .EnumerateArray()
            .Where(model => model.GetProperty("source").GetString() == "user")
            .Select(model => model.GetProperty("name").GetString()));
        Assert.Equal(0, listing.GetProperty("pluginProblems").GetArrayLength());
    }

    private static string Stranger(string name) => Path.Combine(AppContext.BaseDirectory, "strangers", name);

    private static ModelCatalog Load(params string[] paths) =>
        ModelCatalog.Load(new PluginOptions { Paths = paths, BundledFolder = Stranger("none") });

    private string Copy(string from, string to)
    {
        string folder = Directory.CreateDirectory(scratch.PathOf(to)).FullName;
        foreach (string file in Directory.GetFiles(from))
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
        return folder;
    }

    // In a process of its own, since the console, the environment and stuck threads belong to the process.
    private (JsonElement Result, string Error) RunTool(params string[] arguments)
    {
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH")
            ?? "dotnet", [Path.Combine(AppContext.BaseDirectory, "Cyl.Cli.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = scratch.Folder,
            Environment = { ["CYL_HOME"] = scratch.PathOf("home"), ["CYL_PLUGINS"] =
                Path.PathSeparator + scratch.PathOf("listed"), ["CYL_DEBUG"] = null },
        };
        Directory.CreateDirectory(scratch.PathOf("listed"));
        using Process tool = Process.Start(start);
        (Task<string> output, Task<string> error) =
            (tool.StandardOutput.ReadToEndAsync(), tool.StandardError.ReadToEndAsync());
        if (!tool.WaitForExit(TimeSpan.FromSeconds(90)))
            tool.Kill();
        Assert.Equal(0, tool.ExitCode);
        return (JsonDocument.Parse(output.Result).RootElement, error.Result);
    }
}
