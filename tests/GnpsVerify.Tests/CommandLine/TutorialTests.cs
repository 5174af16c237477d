using System.Reflection;
using System.Text.RegularExpressions;
using CliWrap.Buffered;
using GnpsVerify.Lab;

namespace GnpsVerify.Tests.CommandLine;

public class TutorialTests : WorkspaceTests
{
    /// <summary>Runs each console block, where '...' stands for any text. A block of YAML, SystemVerilog or C# is the file that its first line names.</summary>
    [Theory]
    [InlineData("docs/tutorial.md", 8)]
    [InlineData("docs/guide.md", 21)]
    [InlineData("docs/editor.md", 2)]
    [InlineData("README.md", 7)]
    [Trait("Speed", "slow")]
    public async Task The_commands_of_a_page_print_what_it_says(string page, int leastCommands) =>
        Assert.True(await FollowAsync(page) >= leastCommands);

    [Fact]
    [Trait("Speed", "slow")]
    public async Task The_tutorials_tests_pass_with_the_packed_library()
    {
        await FollowAsync("docs/tutorial.md");
        // With a version and a folder of its own, no package from an earlier run can stand in, and none is left behind.
        var version = $"0.0.0-test{Guid.NewGuid():N}";
        var configuration = typeof(Model).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        await DotnetAsync(
            "pack",
            Repository.PathOf("src/GnpsVerify"),
            "--no-build",
            "-c",
            configuration,
            "-o",
            "feed",
            $"-p:PackageVersion={version}"
        );
        var project = Work["tests/Hardware.Tests/Hardware.Tests.csproj"];
        File.WriteAllText(project, Regex.Replace(File.ReadAllText(project), "(?<=\"GnpsVerify\" Version=\")[^\"]+", version));
        var restored = (await DotnetAsync("nuget", "locals", "global-packages", "--list")).Split(' ', 2)[1].Trim();
        Work.Variables["NUGET_FALLBACK_PACKAGES"] = restored;
        Work.Variables["NUGET_PACKAGES"] = Work["packages"];

        var said = await DotnetAsync("test", "tests/Hardware.Tests", "--disable-build-servers", "--logger", "console;verbosity=normal");
        Assert.Contains("Passed HeaterTests.The_oven_settles_at_its_target", said);
        Assert.Contains("Passed SwapCaseTests.Letters_come_back_in_the_other_case", said);
    }

    private async Task<string> DotnetAsync(params string[] arguments)
    {
        var result = await Work.Command("dotnet", arguments).ExecuteBufferedAsync();
        Assert.True(result.IsSuccess, result.StandardOutput + result.StandardError);
        return result.StandardOutput;
    }

    // Returns the number of commands.
    private async Task<int> FollowAsync(string page)
    {
        Work.Write("hdl/pep/follower.pep", File.ReadAllText(Repository.PathOf("hdl/pep/follower.pep")));
        Work.Variables["PATH"] = $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}";
        var commands = 0;
        foreach (
            Match block in Regex.Matches(
                File.ReadAllText(Repository.PathOf(page)),
                "^```(yaml|systemverilog|csharp|console)\n(.*?)^```",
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
        return commands;
    }
}
