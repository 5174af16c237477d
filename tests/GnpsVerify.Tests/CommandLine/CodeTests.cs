using System.Text.Json;
using GnpsVerify.Diagnostics;
using GnpsVerify.Lab;

namespace GnpsVerify.Tests.CommandLine;

/// <summary>The codes of messages, and what users can do with them.</summary>
public class CodeTests : WorkspaceTests
{
    private const string Idle = "cells: [{contents: [a = 0, b = 0, spare = 0], input: [a], output: [b]}]\nrules: [b * 0 + a -> b]\n";

    [Fact]
    public void The_manual_has_every_code()
    {
        var manual = File.ReadAllText(Repository.PathOf("docs/messages.md"));
        Assert.All(Enum.GetValues<Code>(), code => Assert.Contains($"`{code.Name()}`", manual));
    }

    [Theory]
    [InlineData("a -> b", "", "accumulates")]
    [InlineData("1 -> a", "", "writes-input")]
    [InlineData("b * 0 + clamp(a, 5, 1) -> b", "", "clamp-limits")]
    [InlineData("b * 0 + a -> b", "modle: {}", "unknown-key")]
    [InlineData("b * 0 + a -> b", "verification: {deadline: 2}", "unread-check")]
    [InlineData("b * 0 + a -> b", "verfication: {properties: [{id: p, always: b < 1}]}", "unread-check")]
    [InlineData("b * 0 + a -> b", "verification: {backends: {native: {trace_semantic: strict}}}", "unread-check")]
    [InlineData("b * 0 + c -> b", "", "unknown-name")]
    [InlineData("b * 0 + -> b", "", "syntax")]
    [InlineData("b * 0 + (a > 1) -> b", "", "wrong-type")]
    [InlineData("b * 0 + log(a) -> b", "", "not-hardware")]
    [InlineData("b * 0 + a -> b", "aliases: {p: q, q: p}", "cycle")]
    public void A_message_has_the_code_of_its_kind(string rule, string more, string code) =>
        Assert.Contains(code, Work.Codes(WithRules(rule) + more));

    [Fact]
    public async Task A_warning_may_be_silenced_or_made_an_error_and_an_option_wins_over_the_project()
    {
        Work.Write("idle.yaml", Idle);
        Assert.Contains("warning: the variable 'spare' is unused [unused-variable]", await Work.ExpectAsync(0, "check", "idle.yaml"));
        Assert.Equal("idle.yaml: ok\n", await Work.ExpectAsync(0, "check", "idle.yaml", "--allow", "unused-variable"));
        Work.Write(".gnps-verify.yaml", "deny: unused-variable");
        Assert.Contains("error: the variable 'spare'", await Work.ExpectAsync(2, "idle.yaml"));
        await Work.ExpectAsync(1, "transform", "idle.yaml", "-t", "verilog");
        Assert.False(File.Exists(Work["idle.sv"]));
        Assert.Throws<ModelException>(() => Model.Load(Work["idle.yaml"]));
        await Work.ExpectAsync(0, "check", "idle.yaml", "--allow", "unused-variable");
    }

    [Fact]
    public async Task Check_warns_of_what_a_run_would_pass_over()
    {
        Work.Write("m.yaml", Adder + "verification: {properties: [{id: p, always: q >= 0, targets: [mc2]}]}");
        var said = await Work.ExpectAsync(0, "check", "m.yaml");
        Assert.Contains("passed over: the targets of 'p' [passed-over]", said);
        Assert.Contains("m.yaml: 1 warning", said);
        await Work.ExpectAsync(2, "check", "m.yaml", "--deny", "passed-over");
    }

    [Theory]
    [InlineData("2", "K=NaN")]
    [InlineData("NaN", "J=1")]
    public async Task A_faulty_constant_does_not_make_the_variables_of_its_rules_unused(string written, string set)
    {
        Work.Write("m.yaml", $"constants: {{J: 1, K: {written}}}\n{Idle.With("+ a", "+ a * K")}");
        var said = await Work.ExpectAsync(2, "check", "m.yaml", "--set", set);
        Assert.Contains("'spare' is unused", said);
        Assert.Contains("m.yaml: 1 error, 1 warning", said);
    }

    [Fact]
    public async Task So_may_one_that_a_run_finds()
    {
        Work.Load(WithRules("b * 0 + a * 1000 -> b"));
        string[] run = ["model.yaml", "--cycles", "200", "--json", "run.json"];
        JsonElement Stored() => JsonDocument.Parse(File.ReadAllText(Work["run.json"])).RootElement.GetProperty("runs")[0];

        Assert.Contains("[overflow]", await Work.ExpectAsync(0, run));
        Assert.DoesNotContain("[overflow]", await Work.ExpectAsync(0, [.. run, "--allow", "overflow"]));
        Assert.Equal("overflow", Stored().GetProperty("allowed")[0].GetString());
        Assert.Matches(@"(?m)^model\.yaml:\d+:\d+: error: .*\[overflow\]$", await Work.ExpectAsync(2, [.. run, "--deny", "overflow"]));
        Assert.Equal("overflow", Stored().GetProperty("error").GetProperty("findings")[0].GetProperty("code").GetString());
        await Work.ExpectAsync(1, [.. run, "--allow", "overflow", "--fail-on-overflow"]);
        await Work.ExpectAsync(1, [.. run, "--deny", "overflow", "--min-coverage", "0", "--fail-on-overflow"]);
    }

    [Fact]
    public async Task So_may_an_overflow_that_a_proof_finds()
    {
        Work.Load(WithRules("b * 0 + a * 1000 -> b"));
        Assert.Contains("[overflow]", await Work.ExpectAsync(0, "prove", "model.yaml"));
        Assert.DoesNotContain("overflow can", await Work.ExpectAsync(0, "prove", "model.yaml", "--allow", "overflow"));
        Assert.Contains("overflow can occur", await Work.ExpectAsync(2, "prove", "model.yaml", "--deny", "overflow"));
        var failure = await Work.ExpectAsync(1, "prove", "model.yaml", "--fail-on-overflow");
        Assert.Single(failure.Split('\n'), line => line.EndsWith("[overflow]", StringComparison.Ordinal));
    }

    // To reach the overflow, a solver would have to factor the product of two primes of 31 bits.
    [Fact]
    public async Task A_denied_overflow_that_a_proof_cannot_settle_leaves_it_undecided()
    {
        Work.Load(
            """
            module: {arithmetic: exact, real_encoding: u31}
            cells: [{contents: [a = 0, b = 0, y = 0], input: [a, b], output: [y]}]
            rules: [a * b == 2038074743 * 1500450271 | -1 => y]
            """
        );
        Assert.Contains(
            "leave out --deny overflow",
            await Work.ExpectAsync(4, "prove", "model.yaml", "--deny", "overflow", "--timeout", "4")
        );
    }

    [Fact]
    public async Task The_commands_that_a_failure_prints_allow_what_the_run_allowed()
    {
        Work.Write("idle.yaml", Idle + "verification: {properties: [{id: p, always: b < 1}]}");
        Work.Write(".gnps-verify.yaml", "deny: unused-variable");
        var failure = await Work.ExpectAsync(1, "idle.yaml", "--cycles", "200", "--allow", "unused-variable");
        var commands = failure.Split('\n').Select(line => line.Split("gnps-verify ")).Where(parts => parts.Length == 2).ToList();
        Assert.Equal(2, commands.Count);
        foreach (var parts in commands)
            await Work.ExpectAsync(1, parts[1].Split(' '));
    }

    [Fact]
    public async Task A_merged_report_says_the_warnings_of_its_parts()
    {
        Work.Write("idle.yaml", Idle);
        await Work.ExpectAsync(0, "idle.yaml", "--cycles", "200", "--min-coverage", "0.5", "--json", "run.json");
        var merged = await Work.ExpectAsync(0, "report", "run.json");
        Assert.Contains("[unused-variable]", merged);
        Assert.Contains("[small-percentage]", merged);
    }

    [Fact]
    public async Task After_an_error_a_report_replaces_only_a_report()
    {
        Work.Load(Adder);
        Work.Write("rom.dat", "00 01\n");
        Assert.Contains("[overwrite]", await Work.ExpectAsync(2, "model.yaml", "--set", "NONE=1", "--json", "rom.dat"));
        Assert.Equal("00 01\n", File.ReadAllText(Work["rom.dat"]));
        await Work.ExpectAsync(0, "model.yaml", "--cycles", "200", "--json", "verdict");
        await Work.ExpectAsync(2, "model.yaml", "--set", "NONE=1", "--json", "verdict");
        await Work.ExpectAsync(2, "report", "verdict");
    }

    [Fact]
    public async Task And_one_of_a_table_or_of_the_command_line()
    {
        Work.Load(Adder);
        Work.Write("in.csv", "d,extra\n1,2\n");
        Assert.Contains("[unused-column]", await Work.ExpectAsync(2, "model.yaml", "--input", "in.csv", "--deny", "unused-column"));
        Assert.Contains("[unused-column]", await Work.ExpectAsync(1, "sim", "model.yaml", "in.csv", "--deny", "unused-column"));
        Assert.Contains(
            "[small-percentage]",
            await Work.ExpectAsync(2, "model.yaml", "--min-coverage", "0.9", "--deny", "small-percentage")
        );
    }

    [Theory]
    [InlineData("unread-check", "puts a verdict in doubt")]
    [InlineData("never-moved", "puts a verdict in doubt")]
    [InlineData("syntax", "is an error")]
    [InlineData("unused-varable", "Did you mean 'unused-variable'?")]
    public async Task Only_a_harmless_warning_can_be_silenced(string code, string expected)
    {
        Work.Write("idle.yaml", Idle);
        Assert.Contains(expected, await Work.ExpectAsync(2, "check", "idle.yaml", "--allow", code));
        Work.Write(".gnps-verify.yaml", $"allow: [{code}]");
        Assert.Contains(".gnps-verify.yaml:1:9: error", await Work.ExpectAsync(2, "check", "idle.yaml"));
    }

    [Fact]
    public async Task Silencing_unknown_keys_hides_no_unread_check()
    {
        Work.Load(Adder + "verification: {properties: [{id: p, when: d == 1, then: q > 0, after: 1, deadline: 2}]}");
        Assert.Contains(
            "[unread-check]",
            await Work.ExpectAsync(2, "check", "model.yaml", "--allow", "unknown-key", "--deny", "unread-check")
        );
    }
}
