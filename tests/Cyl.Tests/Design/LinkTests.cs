using System.Text.RegularExpressions;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class LinkTests
{
    [Fact]
    public void Every_relative_link_of_the_docs_leads_to_a_file_and_its_heading()
    {
        string[] pages =
        [
            InRepository("README.md"),
            .. Directory.GetFiles(InRepository("docs"), "*.md", SearchOption.AllDirectories),
        ];
        Assert.NotEmpty(Targets(pages[0]));
        Assert.Equal("", string.Join(
            '\n', pages.SelectMany(page => Broken(page).Select(link => $"{Path.GetFileName(page)}: {link}"))));
    }

    [Fact]
    public void A_missing_file_or_heading_is_found_and_code_is_passed_over()
    {
        using var scratch = new Scratch();
        string page = scratch.PathOf("page.md");
        File.WriteAllText(page, """
            ## What `--auto` finds, in C#
            [a](#what---auto-finds-in-c) [b](page.md) [c](https://example.org/none.md) `x[0](y)`
            [d](none.md) [e](page.md#comment)
            ```sh
            # comment [f](other.md)
            ```
            """);
        Assert.Equal(["none.md", "page.md#comment"], Broken(page));
    }

    private static IEnumerable<string> Broken(string page) => Targets(page).Where(target => !Exists(page, target));

    private static IEnumerable<string> Targets(string page) =>
        Regex.Matches(Regex.Replace(Prose(page), "`[^`\n]*`", ""), @"\]\((?!\w+:)([^)]+)\)")
            .Select(link => link.Groups[1].Value);

    private static bool Exists(string page, string target)
    {
        string[] parts = target.Split('#');
        string path = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        return Path.Exists(path) && (parts.Length == 1 || Anchors(path).Contains(parts[1]));
    }

    // As GitHub makes them: in lower case, without punctuation, and with hyphens for spaces.
    private static IEnumerable<string> Anchors(string page) => Regex.Matches(
        Prose(page), "^#+ (.+)$", RegexOptions.Multiline)
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    private static string Prose(string page) => Regex.Replace(File.ReadAllText(page), "(?ms)^```.*?^```", "");
}
