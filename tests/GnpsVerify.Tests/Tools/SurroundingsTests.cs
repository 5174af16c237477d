using CliWrap.Buffered;
using GnpsVerify.Tools;

namespace GnpsVerify.Tests.Tools;

/// <summary>What the machine can do to the tools.</summary>
public class SurroundingsTests : WorkspaceTests
{
    public SurroundingsTests() => Work.Load(Adder);

    [Fact]
    public async Task The_users_own_dumper_for_Icarus_changes_nothing()
    {
        Work.Variables["IVERILOG_DUMPER"] = "fst";
        Assert.Contains("PASS", await Work.ExpectAsync(0, "model.yaml", "--cycles", "9", "--sim", "icarus"));
    }

    [Fact]
    public async Task A_full_disk_is_named()
    {
        Assert.Contains("The disk is full", await Work.ExpectAsync(2, "model.yaml", "--cycles", "9", "--json", "/dev/full"));
        Work.Script(
            "tools/iverilog",
            "echo 'Icarus Verilog version 12.0'; [ \"$1\" = -V ] || { echo 'write: No space left on device'; exit 1; }"
        );
        Work.Variables["PATH"] = Work.PathWithFakes;
        Assert.Contains("iverilog could not write its files. The disk is full", await Work.ExpectAsync(3, "model.yaml"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_cached_program_that_cannot_run_is_built_again()
    {
        Work.Variables["GNPS_VERIFY_CACHE"] = Work["cache"];
        await Work.ExpectAsync(0, "model.yaml", "--cycles", "9", "--sim", "verilator");
        var program = Assert.Single(Directory.GetFiles(Work["cache"], "simulation", SearchOption.AllDirectories));
        await Work.Command("chmod", "a-x", program).ExecuteAsync();
        await Work.ExpectAsync(0, "model.yaml", "--cycles", "9", "--sim", "verilator");
    }

    [Fact]
    public async Task A_pass_leaves_a_profile_of_its_start_in_the_cache_and_a_damaged_one_is_replaced()
    {
        Work.Variables["GNPS_VERIFY_CACHE"] = Directory.CreateDirectory(Work["cache"]).FullName;
        string[] run = ["model.yaml", "--cycles", "9", "--sim", "icarus"];
        string[] Profiles() => Directory.GetFiles(Work["cache"], "start-up.profile", SearchOption.AllDirectories);

        await Work.ExpectAsync(0, [.. run, "--no-cache"]);
        await Work.ExpectAsync(2, [.. run, "--rtl", "missing.sv"]);
        Assert.Empty(Profiles());
        await Work.ExpectAsync(0, run);
        File.WriteAllText(Assert.Single(Profiles()), "damaged");
        await Work.ExpectAsync(0, run);
        Assert.NotEqual("damaged", File.ReadAllText(Assert.Single(Profiles())));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Under_nohup_a_closed_terminal_stops_no_simulator()
    {
        // The simulator itself gets the signal, as it does with all of a terminal's job.
        Work.Script(
            "tools/vvp",
            $"[ \"$1\" = -n ] && {{ (while kill -HUP $$; do sleep 0.05; done) >/dev/null 2>&1 & }}\nexec '{Toolbox.Default.Require(Tool.Vvp)}' \"$@\""
        );
        Work.Variables["PATH"] = Work.PathWithFakes;
        var run = await Work.Command("nohup", TestFolder.Program, "model.yaml", "--cycles", "200000", "--no-jump", "--sim", "icarus")
            .ExecuteBufferedAsync();
        Assert.True(run.ExitCode == 0, run.StandardError);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task The_time_limit_of_a_proof_bounds_a_solver_that_hangs()
    {
        Work.Load(WithRules("b * 0 + a -> b") + "verification: {properties: [{id: p, always: b * 7 != 9541 || a * 3 != b + 1000}]}");
        Work.Script("tools/z3", "[ \"$1\" = --version ] && echo 'Z3 version 4.8.12' || exec sleep 1000");
        // ABC can prove this alone, on a machine that is fast enough.
        Work.Script($"tools/{Path.GetFileName(Toolbox.Default.Require(Tool.Abc))}", "exec sleep 1000");
        Work.Variables["PATH"] = Work.PathWithFakes;
        Assert.Contains("UNDECIDED", await Work.ExpectAsync(4, "prove", "model.yaml", "--timeout", "1"));
    }
}
