using System.Text.RegularExpressions;
using CliWrap.Buffered;
using GnpsVerify.Lab;

namespace GnpsVerify.Tests.CommandLine;

public class TutorialTests : WorkspaceTests
{
    /// <summary>Runs each console block, where '...' stands for any text. A block of YAML or SystemVerilog is the file that its first line names.</summary>
    [Theory]
    [InlineData("docs/tutorial.md", 8)]
    [InlineData("docs/guide.md", 21)]
    [InlineData("docs/editor.md", 2)]
    [InlineData("README.md", 7)]
    [Trait("Speed", "slow")]
    public async Task The_commands_of_a_page_print_what_it_says(string page, int leastCommands)
    {
        Work.Write("hdl/pep/follower.pep", File.ReadAllText(Repository.PathOf("hdl/pep/follower.pep")));
        Work.Variables["PATH"] = $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}";
        var commands = 0;
        foreach (
            Match block in Regex.Matches(
                File.ReadAllText(Repository.PathOf(page)),
                "^```(yaml|systemverilog|console)\n(.*?)^```",
                RegexOptions.Multiline | RegexOptions.Singleline
            )
        )
        {
            var body = block.Groups[2].Value;
            if (block.Groups[1].Value != "console")
                Work.Write(body.Split('\n')[0].TrimStart('#', '/', ' '), body);
            foreach (var lines in Regex.Split(body, @"^\$ ", RegexOptions.Multiline).Skip(1).Select(step => step.TrimEnd().Split('\n')))
            {
                var result = await Work.Command("bash", "-c", $"exec 2>&1; {lines[0]}").ExecuteBufferedAsync();
                Assert.All(lines[1..], line =>
                    Assert.Matches(string.Join(".*", line.Split("...").Select(Regex.Escape)), result.StandardOutput)
                );
                Assert.Equal(lines.Any(line => line.StartsWith("FAIL", StringComparison.Ordinal)) ? 1 : 0, result.ExitCode);
                commands++;
            }
        }
        Assert.True(commands >= leastCommands);
    }
}
