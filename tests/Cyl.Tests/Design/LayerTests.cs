using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Cyl.Tests;

/// <summary>
/// The compiler lets any namespace use any other, so these tests keep the order that docs/architecture.md gives.
/// </summary>
public class LayerTests
{
    private static readonly string Host = Fixtures.InRepository("src", "Cyl.Host");

    private static readonly List<string> TopToBottom =
    [
        .. Regex.Matches(File.ReadAllText(Fixtures.InRepository("docs", "architecture.md")), @"^\| `(\w+)/` \|",
            RegexOptions.Multiline)
            .Select(match => match.Groups[1].Value),
    ];

    [Fact]
    public void No_folder_uses_one_above_it()
    {
        (string Path, string Code)[] files =
        [
            .. SourceFiles(Host)
                .Select(file => (Path.GetRelativePath(Host, file).Replace('\\', '/'), File.ReadAllText(file))),
        ];
        Assert.Equal(TopToBottom.Order(), files.Select(file => FolderOf(file.Path)).Distinct().Order());
        Assert.Empty(UpwardUses(files));
    }

    [Fact]
    public void An_internal_type_has_its_folder_as_its_namespace()
    {
        IEnumerable<string> misplaced =
            from file in SourceFiles(Host)
            let folder = Path.GetDirectoryName(Path.GetRelativePath(Host, file))!
            let expected = "Cyl.Host." + folder.Replace(Path.DirectorySeparatorChar, '.')
            let code = File.ReadAllText(file)
            where !code.Contains($"namespace {expected};") && !Regex.IsMatch(code, "^public ", RegexOptions.Multiline)
            select file;
        Assert.Empty(misplaced);
    }

    [Theory]
    [InlineData("Cyl.Cli")]
    [InlineData("Cyl.Reports")]
    public void The_tool_and_the_reports_use_only_the_shared_namespaces(string project)
    {
        string[] used =
        [
            .. from file in SourceFiles(Fixtures.InRepository("src", project))
               from match in Regex.Matches(File.ReadAllText(file), @"\bCyl\.Host\.(\w+)")
               select match.Groups[1].Value,
        ];
        Assert.Contains("Utilities", used);
        Assert.Empty(used.Except(["Utilities", "Notes", "Results", "Samples"]));
    }

    [Fact]
    public void No_line_is_longer_than_120_columns() => Assert.Empty(
        from folder in (string[])["src", "plugins", "tests", "benchmarks", "examples"]
        from file in SourceFiles(Fixtures.InRepository(folder))
        from line in File.ReadLines(file)
        where line.Length > 120
        select $"{file}: {line}");

    [Fact]
    public void A_type_or_an_extension_from_above_is_found_and_a_namesake_is_not() =>
        Assert.Equal(["Samples/Low.cs uses High from Fitting", "Samples/Low.cs uses Twice from Fitting"], UpwardUses(
            ("Fitting/High.cs",
                "class High : Low { } static class Other { public static int Twice(this int n) => 2 * n; }"),
            ("Samples/Low.cs", "class Low { High made; int Other => 1; int Four => Other.Twice(); }")));

    private static IEnumerable<string> SourceFiles(string folder) =>
        Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Where(file => !Regex.IsMatch(Path.GetRelativePath(folder, file), @"(^|[/\\])(bin|obj)[/\\]"));

    private static string FolderOf(string path) => path.Split('/')[0];

    private static int Depth(SyntaxTree file) => TopToBottom.IndexOf(FolderOf(file.FilePath));

    private static List<string> UpwardUses(params (string Path, string Code)[] files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Code, path: file.Path))];
        SyntaxTree usings = CSharpSyntaxTree.ParseText(
            "global using System; global using System.Collections.Generic; global using System.Linq;");
        var references = new[] { typeof(object), typeof(Enumerable) }
            .Select(type => MetadataReference.CreateFromFile(type.Assembly.Location));
        var compilation = CSharpCompilation.Create("Layers", [usings, .. trees], references);

        // Binding is slow, so only names that some higher folder declares are looked up.
        ILookup<string, SyntaxTree> declared = trees
            .SelectMany(tree =>
                tree.GetRoot().DescendantNodes().Select(DeclaredName).OfType<string>().Select(name => (name, tree)))
            .ToLookup(entry => entry.name, entry => entry.tree);
        List<string> uses = [];
        foreach (SyntaxTree tree in trees)
        {
            SemanticModel meaning = compilation.GetSemanticModel(tree);
            foreach (SimpleNameSyntax name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                if (!declared[name.Identifier.Text].Any(home => Depth(home) < Depth(tree)))
                    continue;
                SymbolInfo found = meaning.GetSymbolInfo(name);
                SyntaxTree source = (found.Symbol
                    ?? found.CandidateSymbols.FirstOrDefault())?.Locations.FirstOrDefault()?.SourceTree;
                if (source is not null && Depth(source) < Depth(tree))
                    uses.Add($"{tree.FilePath} uses {name.Identifier.Text} from {FolderOf(source.FilePath)}");
            }
        }
        return [.. uses.Distinct()];
    }

    private static string DeclaredName(SyntaxNode node) => node switch
    {
        BaseTypeDeclarationSyntax type => type.Identifier.Text,
        DelegateDeclarationSyntax function => function.Identifier.Text,
        MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method when first.Modifiers.Any(
            SyntaxKind.ThisKeyword) => method.Identifier.Text,
        _ => null,
    };
}
