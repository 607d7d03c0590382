namespace Cyl.Tests;

/// <summary>Single-file plugins, and the commands that write and list them.</summary>
public sealed class SourcePluginTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_new_plugin_is_listed_passes_its_check_and_is_ranked()
    {
        Assert.Equal(0, Fixtures.RunCyl("plugin", "new", "my-class", "--output", scratch.Folder).Exit);
        string file = scratch.PathOf("my-class.cs");

        Assert.InRange(File.ReadAllLines(file).Length, 30, 50);
        Assert.Matches(
            @"my-class .*\n.*positive value.*\n.*sigma \(0, inf\)", Fixtures.RunCyl("models", "--plugins", file).Out);
        (int exit, string report, _) = Fixtures.RunCyl("plugin", "check", file);
        Assert.Equal((0, true), (exit, report.EndsWith("Passed.\n", StringComparison.Ordinal)));
        Assert.Equal(FitStatus.Converged,
            new ModelComparer(Load(file)).Compare(DataReader.Read(Fixtures.Periwinkles)).Row("my-class").Status);
    }

    [Fact]
    public void The_cache_is_used_follows_the_text_and_survives_damage()
    {
        string file = PluginTemplate.WriteFile("First", scratch.Folder);
        Load(file);
        string entry = Assert.Single(Directory.GetFiles(scratch.PathOf("cache")));
        byte[] first = File.ReadAllBytes(entry);

        File.WriteAllBytes(entry, first[..^100]);
        Assert.Equal("First", Assert.Single(Load(file).Models).Name);
        Assert.Equal(first, File.ReadAllBytes(entry));

        File.WriteAllText(file, File.ReadAllText(file).Replace("\"First\"", "\"Second\""));
        Assert.Equal("Second", Assert.Single(Load(file).Models).Name);

        // With the old assembly under the new key, only a reader of the cache finds the old name.
        File.WriteAllBytes(Directory.GetFiles(scratch.PathOf("cache")).Single(other => other != entry), first);
        Assert.Equal("First", Assert.Single(Load(file).Models).Name);
    }

    [Fact]
    public void A_cache_that_cannot_be_written_does_not_stop_a_compile()
    {
        scratch.Write("cache", "a file in the folder's place");

        Assert.Single(Load(PluginTemplate.WriteFile("Mine", scratch.Folder)).Models);
    }

    [Fact]
    public void A_compile_error_gives_file_line_and_message_and_fails_the_check()
    {
        string file = scratch.Write("Broken.cs", "public class Broken\n{\n    int x = y;\n}\n");

        Assert.Contains(
            "Broken.cs(3,13): error CS0103: The name 'y' does not exist", Assert.Single(Load(file).Problems).Cause);
        Assert.Equal(1, Fixtures.RunCyl("plugin", "check", file).Exit);
        Assert.Contains("Broken.cs(3,13)", Fixtures.RunCyl("models", "--plugins", file).Out);
        Assert.Matches(
            @"compile:\s+Broken.cs\(3,13\)", Fixtures.RunCyl("compare", Fixtures.Periwinkles, "--plugins", file).Out);
    }

    [Fact]
    public void A_class_that_is_not_public_is_pointed_out() => Assert.Contains(
        "MinePlugin must be public", Assert.Single(Load(Edited("public sealed class", "sealed class")).Problems).Cause);

    [Fact]
    public void An_exception_is_traced_to_its_line()
    {
        string file = Edited("double angle = p[\"mu\"] +", "double angle = (new double[0])[1] +");
        int line = Array.FindIndex(File.ReadAllLines(file), text => text.Contains("new double[0]")) + 1;

        CheckResult first = PluginCheck.RunOn(file, new CheckOptions { Catalog = Fixtures.Catalog }).Results[0];

        Assert.Contains("IndexOutOfRangeException", first.Detail);
        Assert.Contains($"Sample, near line {line};", first.LikelyCause);
    }

    [Theory]
    [InlineData("WEISSVM")]
    [InlineData("Independence")]
    [InlineData("all")]
    [InlineData("../Escape")]
    [InlineData("2fast")]
    public void A_name_that_could_not_load_is_refused(string name)
    {
        Assert.Equal(2, Fixtures.RunCyl("plugin", "new", name, "--output", scratch.PathOf("out")).Exit);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void Nothing_is_overwritten_and_a_project_gets_a_folder_of_its_own()
    {
        string file = scratch.Write("Mine.cs", "my work");

        Assert.Throws<InputException>(() => PluginTemplate.WriteFile("Mine", scratch.Folder));
        Assert.Throws<InputException>(() => PluginTemplate.WriteProject("Other", scratch.Folder));
        Assert.Equal(
            (file, "my work"), (Assert.Single(Directory.GetFileSystemEntries(scratch.Folder)), File.ReadAllText(file)));
    }

    private string Edited(string from, string to)
    {
        string file = PluginTemplate.WriteFile("Mine", scratch.Folder);
        File.WriteAllText(file, File.ReadAllText(file).Replace(from, to));
        return file;
    }

    private ModelCatalog Load(string path) => ModelCatalog.Load(new PluginOptions
    {
        Paths = [path],
        BundledFolder = scratch.PathOf("none"),
        CacheFolder = scratch.PathOf("cache"),
    });
}
