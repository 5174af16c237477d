using System.Text.RegularExpressions;
using CliWrap.Buffered;
using GnpsVerify.Lab;

namespace GnpsVerify.Tests.CommandLine;

public class CommandTests : WorkspaceTests
{
    private const string Pair = "cells: [{contents: [x = 1, y = 0, k = 7], output: [x, y]}]\nrules: [x / 3 + k * 0 -> y]";

    [Theory]
    [InlineData(
        "-c -s 1",
        "Running in continuous compute mode for 1 steps\nStep: 0: {'x': '1', 'y': '0'}\nStep: 1: {'x': '0', 'y': '0.333333'}\n"
    )]
    [InlineData("--compute_mode --csv", "step,x,y\n0,1,0\n1,0,0.333333\n")]
    [InlineData("-c --steps 3000000 --csv --fixed --all --last", "step,x,y,k\n3000000,0,0.3333282470703125,0\n")]
    public async Task Sim_prints_as_gnps_does(string flags, string expected)
    {
        Work.Variables["LC_ALL"] = "de_DE.UTF-8";
        Assert.Equal(expected, (await Work.RunAsync(["sim", Work.Write("m.yaml", Pair), .. flags.Split(' ')])).StandardOutput);
    }

    [Theory]
    [InlineData(2, "absent.yaml", "cannot find 'absent.yaml'")]
    [InlineData(2, "m.yaml --cycels 5", "Did you mean '--cycles'?")]
    [InlineData(2, "m.yaml --cycles 0", "--cycles needs a number from 1")]
    [InlineData(2, "m.yaml --sim questa", "unknown simulator")]
    [InlineData(2, "m.yaml --set K=1", "there is no constant 'K'")]
    [InlineData(2, "m.yaml --shard 0/2", "Write I/N")]
    [InlineData(2, "m.yaml --input empty.csv", "nothing to check")]
    [InlineData(2, "m.yaml --json m.yaml", "would overwrite")]
    [InlineData(2, "--sim icarus", "no model is named")]
    [InlineData(2, "check bad.yaml", "bad.yaml:3:5: error: unknown name 'c'")]
    [InlineData(0, "check log.yaml", "warning: not possible in hardware")]
    [InlineData(2, "log.yaml", "there is no circuit for 'log(a)'")]
    [InlineData(1, "sim bad.yaml empty.csv", "unknown name 'c'")]
    [InlineData(1, "sim m.yaml -c", "-c is for a model without inputs")]
    [InlineData(1, "sim m.yaml empty.csv empty.csv", "would overwrite")]
    [InlineData(1, "transform m.yaml", "required")]
    [InlineData(0, "--help", "Example:")]
    [InlineData(0, "doctor", "verilator")]
    [InlineData(0, "__complete m.yaml --sim v", "verilator")]
    [InlineData(0, "__complete pro", "prove")]
    public async Task A_command_exits_with_its_code_and_no_stack_trace(int exitCode, string arguments, string expected)
    {
        Work.Write("m.yaml", Scaler);
        Work.Write("bad.yaml", WithRules("c -> b"));
        Work.Write("log.yaml", WithRules("log(a) -> b"));
        Work.Write("empty.csv", "x\n");
        var said = await Work.ExpectAsync(exitCode, arguments.Split(' '));
        Assert.Contains(expected, said);
        Assert.DoesNotContain("   at ", said);
    }

    [Fact]
    public async Task A_missing_tool_is_exit_3_and_doctor_says_how_to_get_it()
    {
        Work.Variables["PATH"] = Work.Path;
        await Work.ExpectAsync(3, Example("fpga/blink"));
        Assert.Matches("iverilog +MISSING .* sudo apt-get install iverilog", await Work.ExpectAsync(3, "doctor"));
    }

    [Fact]
    public async Task Sim_tells_of_gnps_once_and_refuses_externals()
    {
        var table = Work.Write("in.csv", "x\n1\n2\n");
        Assert.Single(Regex.Matches(await Work.ExpectAsync(0, "sim", Example("composed/cascade"), table), "gnps 0.3"));
        Assert.Equal(
            "y\n0\n0.008789\n",
            await Work.ExpectAsync(0, "sim", Example("composed/cascade"), table, "--import-timing", "registered")
        );
        Assert.Contains("gnps-verify verify", await Work.ExpectAsync(1, "sim", Example("fpga/blink_uart"), "-c"));
    }

    [Fact]
    public async Task A_failed_sim_leaves_the_old_output_alone()
    {
        await Work.ExpectAsync(1, "sim", Work.Write("m.yaml", Scaler), Work.Write("in.csv", "x\n1\noops\n"), Work.Write("out.csv", "old"));
        Assert.Equal(("old", 3), (File.ReadAllText(Work["out.csv"]), Directory.GetFiles(Work.Path).Length));
    }

    [Fact]
    public async Task Transform_goes_on_after_a_failure_but_writes_nothing_on_a_clash()
    {
        await Work.ExpectAsync(
            1,
            "transform",
            Work.Write("bad.yaml", WithRules("log(a) -> b")),
            Example("composed/cascade"),
            Example("basics/fir"),
            "-t",
            "verilog",
            "-o",
            "rtl",
            "--output-suffix",
            "_g"
        );
        Assert.Equal("fir_g.sv\ncascade_g.sv\n", File.ReadAllText(Work["rtl/cascade_g.f"]));
        Assert.Contains(
            "would be written both",
            await Work.ExpectAsync(1, "transform", Example("basics/fir"), Work.Write("fir.yaml", Scaler), "-t", "verilog", "-o", "clash")
        );
        Assert.False(Directory.Exists(Work["clash"]));
    }

    [Fact]
    public async Task A_file_list_that_holds_the_models_module_is_what_gets_checked()
    {
        Work.Changed(Work.Load(Scaler), (" >= ", " `OPERATOR "));
        Work.Write("files.f", "rtl/model.sv\n");
        await Work.ExpectAsync(0, "model.yaml", "-f", "files.f", "+define+OPERATOR=>=", "--cycles", "500");
        await Work.ExpectAsync(1, "model.yaml", "-f", "files.f", "-D", "OPERATOR=>", "--cycles", "500");
    }

    [Fact]
    public async Task An_interrupt_leaves_no_process_and_no_pipe()
    {
        var (temporary, marker) = (Directory.CreateDirectory(Path.Combine(Work.Path, "..", "tmp")).FullName, Work["pid"]);
        Work.Script(
            "tools/vvp",
            $"echo $$ > '{marker}.new'; mv '{marker}.new' '{marker}'; exec {GnpsVerify.Tools.Toolbox.Default.Require(GnpsVerify.Tools.Tool.Vvp)} \"$@\""
        );
        (Work.Variables["TMPDIR"], Work.Variables["PATH"]) = (temporary, Work.PathWithFakes);
        // A shell starts background jobs with SIGINT ignored, and children inherit that.
        var running = Work.Command(
                "env",
                "--default-signal=INT",
                TestFolder.Program,
                Example("fpga/blink"),
                "--no-jump",
                "--cycles",
                "1000000000"
            )
            .ExecuteBufferedAsync();
        while (!File.Exists(marker) && !running.Task.IsCompleted)
            await Task.Delay(50);
        await Work.Command("sh", "-c", $"kill -INT {running.ProcessId}").ExecuteAsync();
        Assert.Equal(130, (await running).ExitCode);
        Assert.False(Directory.Exists($"/proc/{File.ReadAllText(marker).Trim()}"));
        Assert.Empty(Directory.GetFileSystemEntries(temporary, "gnps-*"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task The_reference_names_every_command_and_option_and_each_help_has_an_example()
    {
        var reference = File.ReadAllText(Repository.PathOf("docs/commands.md"));
        var commands = Regex
            .Matches((await Work.ExpectAsync(0, "--help")).Split("Commands:")[1].Split("Example:")[0], @"^  (\w+)", RegexOptions.Multiline)
            .Select(match => match.Groups[1].Value)
            .ToList();
        Assert.Contains("prove", commands);
        foreach (var command in commands)
        {
            var help = await Work.ExpectAsync(0, command, "--help");
            Assert.Contains("Example:\n  gnps-verify ", help);
            Assert.All(
                Regex
                    .Matches(help, @"^  (?:-\w, )?(--[\w-]+)", RegexOptions.Multiline)
                    .Select(match => match.Groups[1].Value)
                    .Append($"`{command}"),
                word => Assert.Contains(word, reference)
            );
        }
    }
}
