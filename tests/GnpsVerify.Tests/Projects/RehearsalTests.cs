using GnpsVerify.Files;
using GnpsVerify.Lab;
using GnpsVerify.Lab.Rehearsals;

namespace GnpsVerify.Tests.Projects;

/// <summary>What scripts/check-devcontainer reads. It must refuse whatever it cannot do, and never pass over it.</summary>
[Trait("Needs", "nothing")]
public class RehearsalTests : WorkspaceTests
{
    private static readonly Dictionary<string, string> None = [];

    private static string Settings => File.ReadAllText(Repository.PathOf(".devcontainer/devcontainer.json"));

    [Fact]
    public void Every_step_of_our_workflows_and_of_the_one_that_init_writes_can_be_rehearsed()
    {
        var texts = Directory
            .GetFiles(Repository.PathOf(".github/workflows"))
            .Select(File.ReadAllText)
            .Append(TextFiles.Resource("starter-workflow.yaml"));
        var steps = texts.Select(Workflow.Parse).SelectMany(workflow => workflow.Jobs.Values).SelectMany(job => job.Steps);
        var actions = steps.Where(step => step.Run is null).Select(step => JobRun.KnownAction(step.Uses!, step.With.Keys));
        Assert.Contains("devcontainers/ci", actions.ToList());
    }

    [Theory]
    [InlineData(null, "13")]
    [InlineData("12", "12")]
    public void The_host_chooses_the_release_of_Debian(string? chosen, string expected)
    {
        var settings = DevContainer.Parse(Settings, chosen is null ? None : new() { ["GNPS_DEBIAN"] = chosen });
        Assert.Equal(
            expected,
            Dockerfile.Parse(File.ReadAllText(Repository.PathOf(".devcontainer/Dockerfile")), settings.Build.Args).Debian
        );
    }

    [Theory]
    [InlineData("FROM ubuntu:24.04")]
    [InlineData("FROM debian:13\nUSER nobody")]
    [InlineData("FROM debian:13\nRUN --network=none true")]
    [InlineData("FROM debian:13\nENV PATH=/opt:$PATH")]
    [InlineData("FROM debian:13\nCOPY --from=other /bin/micromamba /bin/")]
    public void An_unknown_instruction_is_refused(string text) => Assert.Throws<RehearsalException>(() => Dockerfile.Parse(text, None));

    [Fact]
    public void An_unknown_key_action_or_input_is_refused()
    {
        Assert.Throws<RehearsalException>(() =>
            DevContainer.Parse(Settings.Replace("\"init\"", "\"postStartCommand\": \"x\", \"init\""), None)
        );
        Assert.Throws<RehearsalException>(() => Workflow.Parse("jobs: {a: {container: 'debian:12'}}"));
        Assert.Throws<RehearsalException>(() => Workflow.Parse("jobs: {a: {steps: [{run: x, shell: pwsh}]}}"));
        Assert.Throws<RehearsalException>(() => JobRun.KnownAction("actions/checkout@v1", []));
        Assert.Throws<RehearsalException>(() => JobRun.KnownAction("actions/checkout@v7", ["ref"]));
        Assert.Throws<RehearsalException>(() => new Expressions(None, Work.Path).Expand("${{ matrix.misspelt }}"));
    }

    [Theory]
    [InlineData("always()", true)]
    [InlineData("failure()", false)]
    [InlineData("${{ !cancelled() && hashFiles('tests/*.csproj') != '' }}", true)]
    [InlineData("${{ !cancelled() && hashFiles('other/*.csproj') != '' }}", false)]
    public void A_condition_is_judged_for_a_job_that_has_passed_so_far(string condition, bool holds)
    {
        Work.Write("tests/a.csproj", "");
        Assert.Equal(holds, new Expressions(None, Work.Path).Holds(condition));
    }

    [Fact]
    public void A_variable_that_is_not_set_gives_way_to_its_default()
    {
        var expressions = new Expressions(new Dictionary<string, string> { ["vars.A"] = "0" }, Work.Path);
        Assert.Equal("0 4", expressions.Expand("${{ vars.A || '4' }} ${{ vars.B || '4' }}"));
    }
}
