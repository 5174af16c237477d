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
    [InlineData("mine", "gnps-out/ tests/Hardware.Tests/bin/ tests/Hardware.Tests/obj/")]
    [InlineData("# gnps-out/\nbin/\n/obj", "gnps-out/ tests/Hardware.Tests/obj/")]
    [InlineData("\uFEFF/gnps-out \r\nbin/\r\ntests/Hardware.Tests/obj\r\n", "")]
    [InlineData(null, "")]
    public async Task Init_names_the_lines_that_an_existing_ignore_file_lacks(string? existing, string lacking)
    {
        if (existing is not null)
            Work.Write(".gitignore", existing);
        var said = await Work.ExpectAsync(0, "init", "--dotnet");
        Assert.Equal(lacking, string.Join(' ', said.Split('\n').Where(line => line.StartsWith(' ')).Select(line => line.Trim())));
        Assert.Equal(lacking != "", said.Contains("Add to .gitignore"));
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
