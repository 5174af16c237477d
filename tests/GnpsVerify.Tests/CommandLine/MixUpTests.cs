using System.Xml.Linq;
using CliWrap.Buffered;

namespace GnpsVerify.Tests.CommandLine;

/// <summary>Outputs that could be written over one another, or taken for one another.</summary>
public class MixUpTests : WorkspaceTests
{
    private const string Failing = Adder + "verification: {properties: [{id: p, always: q < 5}]}";

    [Fact]
    public async Task Sim_keeps_a_table_that_is_not_an_earlier_result()
    {
        Work.Load(Adder);
        Work.Write("a.csv", "d\n1\n");
        Work.Write("b.csv", "d\n2\n");
        Assert.Contains("kept as 'b.csv.bak'", await Work.ExpectAsync(0, "sim", "model.yaml", "a.csv", "b.csv"));
        Assert.Equal("", await Work.ExpectAsync(0, "sim", "model.yaml", "b.csv.bak", "b.csv"));
        Assert.Equal(("d\n2\n", "q\n2\n"), (File.ReadAllText(Work["b.csv.bak"]), File.ReadAllText(Work["b.csv"])));
    }

    [Fact]
    public async Task A_pipe_and_a_redirected_standard_output_are_written_into()
    {
        Work.Load(Adder);
        Work.Write("a.csv", "d\n1\n");
        var script = Work.Script(
            "run",
            """
            mkfifo pipe; cat pipe >got & "$1" sim model.yaml a.csv pipe; wait; test -p pipe || exit 1
            { echo before; "$1" sim model.yaml a.csv /dev/stdout; echo after; } >log
            """
        );
        Assert.Equal(0, (await Work.Command(script, TestFolder.Program).ExecuteBufferedAsync()).ExitCode);
        Assert.Equal(("q\n1\n", "before\nq\n1\nafter\n"), (File.ReadAllText(Work["got"]), File.ReadAllText(Work["log"])));
    }

    [Fact]
    public async Task A_header_may_go_to_standard_output_by_name()
    {
        Work.Write("core.sv", "module core (input a, output b); assign b = a; endmodule");
        Assert.Contains("sources: [core.sv]", await Work.ExpectAsync(0, "header", "core.sv", "-o", "/dev/stdout"));
    }

    [Fact]
    public async Task An_option_is_never_a_value_and_nothing_after_two_dashes_is_an_option()
    {
        Work.Load(Adder);
        Assert.Contains("--json needs a value", await Work.ExpectAsync(2, "model.yaml", "--json", "--junit", "x"));
        Work.Write("-Dx.yaml", Adder);
        Assert.Contains("PASS -Dx.yaml", await Work.ExpectAsync(0, "verify", "--cycles", "9", "--", "-Dx.yaml"));
        Assert.Contains("cannot find '--no-jump'", await Work.ExpectAsync(2, "verify", "--", "--no-jump"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Each_failure_has_files_and_a_JUnit_name_of_its_own()
    {
        Work.Load(Adder);
        const string Tests =
            "model: ../../model.yaml\ntests: [{name: q > 1, steps: [expect: q > 1]}, {name: q < 1, steps: [expect: q > 2]}]";
        Work.Write("testbenches/a/m.tb.yaml", Tests);
        Work.Write("testbenches/b/m.tb.yaml", Tests);
        await Work.ExpectAsync(1, "test", "--junit", "t.xml");
        Assert.Equal(4, XElement.Load(Work["t.xml"]).Descendants("testcase").DistinctBy(one => one.Attribute("name")!.Value).Count());
        Assert.Equal(4, Directory.GetFiles(Work["gnps-out"], "*.vcd").Length);

        await Work.ExpectAsync(1, Work.Write("фильтр.yaml", Failing));
        await Work.ExpectAsync(1, Work.Write("датчик.yaml", Failing));
        Assert.Equal(6, Directory.GetFiles(Work["gnps-out"], "*.vcd").Length);
    }

    [Fact]
    public async Task So_has_each_of_several_calls_of_the_library()
    {
        var model = Model.Load(Work.Write("model.yaml", Failing));
        await Task.WhenAll(
            Enumerable
                .Range(1, 3)
                .Select(_ => model.CheckAsync(Simulator.Icarus, new CheckOptions { Cycles = 50, OutputFolder = Work["out"] }))
        );
        Assert.Equal(3, Directory.GetFiles(Work["out"], "*.vcd").Length);
    }

    [Theory]
    [InlineData("model.yaml")]
    [InlineData("part.vh")]
    [Trait("Speed", "slow")]
    public async Task Shards_of_different_sources_do_not_merge(string changed)
    {
        Work.Load(Adder);
        Work.Write("part.vh", RightAdding);
        Work.Write("model.sv", AdderRtl("`include \"part.vh\""));
        Task<string> ShardAsync(int index) =>
            Work.ExpectAsync(
                0,
                "model.yaml",
                "model.sv",
                "--seeds",
                "2",
                "--cycles",
                "9",
                "--shard",
                $"{index}/2",
                "--json",
                $"{index}.json"
            );

        await ShardAsync(1);
        File.AppendAllText(Work[changed], changed == "model.yaml" ? "description: new\n" : " wire added;");
        await ShardAsync(2);
        Assert.Contains("different versions", await Work.ExpectAsync(2, "report", "1.json", "2.json"));
        await ShardAsync(1);
        await Work.ExpectAsync(0, "report", "1.json", "2.json");
    }

    [Fact]
    public async Task Shards_whose_projects_tie_a_port_to_other_values_are_refused()
    {
        Work.Load(Adder);
        Work.Write("model.sv", AdderRtl().With("input wire clk,", "input wire clk, input wire [1:0] mode,"));
        foreach (var index in new[] { 1, 2 })
        {
            Work.Write(".gnps-verify.yaml", $"rtl: {{model.yaml: {{files: [model.sv], tie: {{mode: {index}}}}}}}");
            await Work.ExpectAsync(0, "model.yaml", "--seeds", "2", "--cycles", "9", "--shard", $"{index}/2", "--json", $"{index}.json");
        }
        Assert.Contains("different versions", await Work.ExpectAsync(2, "report", "1.json", "2.json"));
    }

    [Fact]
    public async Task A_report_of_another_command_is_refused_by_name()
    {
        Work.Write("cost.json", """{"version": 1, "model": "m.yaml", "verdict": "pass"}""");
        Assert.Contains("cost.json:1:1: error: this is not a report of runs", await Work.ExpectAsync(2, "report", "cost.json"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Transforms_at_once_into_one_folder_make_no_backups()
    {
        foreach (var round in new[] { 1, 2, 3 })
        {
            var models = Enumerable.Range(1, 6).Select(number => Work.Write($"m{number}.yaml", WithRules($"b + {round} * a -> b")));
            await Task.WhenAll(models.Select(model => Work.ExpectAsync(0, "transform", model, "-t", "verilog", "-o", "rtl")));
        }
        Assert.Empty(Directory.GetFiles(Work["rtl"], "*.bak*"));
    }

    [Fact]
    public async Task Fmt_keeps_the_owner_and_the_group_of_a_file()
    {
        Work.Write("model.yaml", "cells:  [{contents: [a=0]}]\n");
        // Root may give a file to anyone, and another user only to one of their own groups.
        var script = Work.Script(
            "run",
            """
            chown 4321:4321 model.yaml 2>/dev/null || chgrp "$(id -G | tr ' ' '\n' | tail -1)" model.yaml
            stat -c %u:%g model.yaml; "$1" fmt model.yaml >/dev/null 2>&1; stat -c %u:%g model.yaml
            """
        );
        var owners = (await Work.Command(script, TestFolder.Program).ExecuteBufferedAsync()).StandardOutput.Split('\n');
        Assert.Equal((owners[0], "cells: [{contents: [a = 0]}]\n"), (owners[1], File.ReadAllText(Work["model.yaml"])));
    }
}
