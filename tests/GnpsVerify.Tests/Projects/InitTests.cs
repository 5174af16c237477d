namespace GnpsVerify.Tests.Projects;

public class InitTests : WorkspaceTests
{
    [Fact]
    public async Task Init_makes_a_project_that_passes_and_overwrites_nothing()
    {
        Work.Write(".gitignore", "mine");
        await Work.ExpectAsync(0, "init");
        Assert.Equal("mine", File.ReadAllText(Work[".gitignore"]));
        Assert.DoesNotContain(
            "warning",
            await Work.ExpectAsync(0) + await Work.ExpectAsync(0, "test") + await Work.ExpectAsync(0, "prove")
        );
        Assert.Contains("using hdl/counter.yaml", await Work.ExpectAsync(0, "check", "counter.yaml"));
        Assert.False(Directory.Exists(Work["tests"]));
    }

    [Theory]
    [InlineData("mine", "gnps-out/")]
    [InlineData("gnps-out/\n!gnps-out/\n*.nupkg", "gnps-out/ !feed/*.nupkg")]
    [InlineData("\uFEFF**/[Gg]nps-out/ \r\n*.nupkg\r\n!feed/*.nupkg\r\n", "")]
    [InlineData(null, "")]
    public async Task Init_names_the_lines_that_an_existing_ignore_file_lacks(string? existing, string lacking)
    {
        const string Advice = "Add to .gitignore: ";
        if (existing is not null)
            Work.Write(".gitignore", existing);
        var advised = (await Work.ExpectAsync(0, "init")).Split('\n').Where(line => line.StartsWith(Advice, StringComparison.Ordinal));
        Assert.Equal(lacking, string.Join(' ', advised.Select(line => line[Advice.Length..])));
    }

    [Theory]
    [InlineData(".gnps-verify.yaml", "paths: [.]")]
    [InlineData("hdl/counter.yaml", Adder)]
    public async Task A_project_that_exists_gets_no_sample(string file, string text)
    {
        Work.Write(file, text);
        await Work.ExpectAsync(0, "init", "--dotnet");
        Assert.False(File.Exists(Work["testbenches/counter.tb.yaml"]));
        Assert.True(File.Exists(Work[".github/workflows/gnps-verify.yml"]));
    }

    [Fact]
    public void The_test_project_takes_the_folders_of_the_project_file()
    {
        Assert.Equal(Model.TheoryData("hdl"), Model.TheoryData());
        Assert.Equal(Scenario.TheoryData("testbenches"), Scenario.TheoryData());
    }

    [Fact]
    public async Task The_workflow_and_the_test_project_pin_the_version_that_wrote_them()
    {
        var version = (await Work.ExpectAsync(0, "--version")).Trim();
        await Work.ExpectAsync(0, "init", "--dotnet");
        Assert.Contains($"GnpsVerify.Cli --version {version} ", File.ReadAllText(Work[".github/workflows/gnps-verify.yml"]));
        Assert.Contains($"\"GnpsVerify\" Version=\"{version}\"", File.ReadAllText(Work["tests/Hardware.Tests/Hardware.Tests.csproj"]));
    }
}
