using System.Text.RegularExpressions;
using GnpsVerify.Lab;

namespace GnpsVerify.Tests.CommandLine;

[Trait("Needs", "nothing")]
public class ManualTests
{
    [Fact]
    public void Every_link_leads_to_a_page_and_a_heading()
    {
        var pages = Directory.GetFiles(Repository.PathOf("docs"), "*.md").Concat(Directory.GetFiles(Repository.PathOf("."), "*.md"));
        var links = pages
            .SelectMany(
                page => Regex.Matches(File.ReadAllText(page), @"\]\(([^)]+)\)"),
                (page, link) => (Page: page, Target: link.Groups[1].Value)
            )
            .ToList();
        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Leads(link.Page, link.Target), $"{link}"));
        Assert.False(Leads(Repository.PathOf("README.md"), "docs/guide.md#no-such-heading"));
    }

    private static bool Leads(string page, string target)
    {
        var parts = target.Split('#');
        var file = parts[0].Length == 0 ? page : Path.GetFullPath(parts[0], Path.GetDirectoryName(page)!);
        static string Anchor(string heading) =>
            Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
        return File.Exists(file)
            && (parts.Length == 1 || File.ReadLines(file).Any(line => line.StartsWith('#') && Anchor(line) == parts[1]));
    }
}
