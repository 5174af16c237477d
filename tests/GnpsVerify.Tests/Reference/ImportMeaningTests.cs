using GnpsVerify.Results;

namespace GnpsVerify.Tests.Reference;

public class ImportMeaningTests : WorkspaceTests
{
    private const string Parent = "cells: [{contents: [ticks = 7, other = 0], output: [ticks]}]\n";

    public ImportMeaningTests() =>
        Work.Write(
            "child.yaml",
            "cells: [{contents: [by = 3, ticks = 0], input: [by], output: [ticks]}]\nrules: [ticks + 1 + by -> ticks]"
        );

    [Theory]
    [InlineData("imports: [{module: child.yaml}]", "registered", "2")]
    [InlineData("imports: [{module: child.yaml}]", "same-step", "7")]
    [InlineData("imports: [{module: child.yaml}]\nrules: [10 -> ticks]", "registered", "27")]
    [InlineData("imports: [{module: child.yaml, connections: {ticks: other}}]", "registered", "7")]
    [InlineData("imports: [{module: child.yaml, as: a}, {module: child.yaml, as: b}]", "registered", "7")]
    [Trait("Speed", "slow")]
    public async Task A_variable_that_nothing_sets_shows_the_one_loose_output_of_its_name(string rest, string timing, string expected)
    {
        var result = await Work.RunAsync(
            "sim",
            Work.Write("m.yaml", Parent + rest),
            "-c",
            "-s",
            "2",
            "--csv",
            "--last",
            "--import-timing",
            timing
        );
        Assert.Equal($"step,ticks\n2,{expected}\n", result.StandardOutput);
        Assert.Equal(rest.Contains("as: b"), result.StandardError.Contains("could show any of 'a.ticks', 'b.ticks'"));
    }

    [Fact]
    public async Task The_RTL_joins_it_too_and_a_table_that_loads_it_still_opens()
    {
        var table = Work.Write("in.csv", "@cycles,@start.ticks,@start.child.ticks\n2,5,40\n");
        var design = Work.Load(Parent + "imports: [{module: child.yaml}]");
        var run = (await TestFolder.VerifyAsync(design, new RunSettings { Input = table })).Is(Verdict.Pass);
        Assert.Equal(["other", "child.ticks"], run.Signals!.Registers);
        Assert.Null(run.Signals.NeverMoved);
    }

    [Theory]
    [InlineData("always: child.by == n - 1, from_step: 1", "Pass")]
    [InlineData("always: child.by == n, from_step: 1", "Fail")]
    [InlineData("eventually: child.by == 3, within: [0, 0]", "Pass")]
    [Trait("Speed", "slow")]
    public async Task On_a_row_an_imports_input_is_what_it_was_given_in_that_step(string property, string verdict)
    {
        var design = Work.Load(
            $"imports: [{{module: child.yaml, connections: {{by: n}}}}]\ncells: [{{contents: [n = 0], output: [n]}}]\nrules: [1 -> n]\nverification: {{properties: [{{id: p, {property}}}]}}"
        );
        (await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 9, Jumps = false })).Is(Enum.Parse<Verdict>(verdict));
        (await TestFolder.ProveAsync(design, new RunSettings { Timeout = TimeSpan.FromSeconds(15) })).Is(Enum.Parse<Verdict>(verdict));
    }
}
