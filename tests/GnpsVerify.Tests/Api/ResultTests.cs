using GnpsVerify.Runs;

namespace GnpsVerify.Tests.Api;

public class ResultTests : WorkspaceTests
{
    [Fact]
    public async Task A_result_has_its_coverage_properties_and_files_as_values()
    {
        const string Properties = "[{id: small, never: hits > 5}, {id: idle, when: x > 511.75, then: y > 0, after: 1}]";
        var model = Model.Load(Work.Write("model.yaml", $"{Scaler}\nverification: {{properties: {Properties}}}"));
        var result = await model.CheckAsync(options: new CheckOptions { OutputFolder = Work["out"], Timeout = Timeout.InfiniteTimeSpan });
        Assert.Equal(
            [("small", PropertyOutcome.Fail, false), ("idle", PropertyOutcome.Pass, true)],
            result.Properties.Select(one => (one.Id, one.Outcome, one.IsUntested))
        );
        Assert.Equal((100, 0), (result.Coverage!.Percent, result.Coverage.MissedFromReset.Count));
        Assert.True(File.Exists(result.WaveformPath) && File.Exists(result.ReplayPath));
        Assert.Same(result, Assert.Throws<VerificationException>(result.ThrowIfNotPassed).Result);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_proof_may_have_no_time_limit()
    {
        var result = await Model.Load("basics/pid.yaml").ProveAsync(new CheckOptions { Timeout = Timeout.InfiniteTimeSpan });
        Assert.Equal([PropertyOutcome.Proved, PropertyOutcome.Proved], result.Properties.Select(property => property.Outcome));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_budget_of_cells_or_megahertz_is_a_test()
    {
        var model = Model.Load(Work.Write("model.yaml", Adder));
        var found = await model.SynthesizeAsync(
            new SynthOptions
            {
                MinMegahertz = 20,
                MaxLogicCells = 100,
                MaxLuts = 100,
            }
        );
        found.ThrowIfNotPassed();
        Assert.Equal(8, found.FlipFlops);
        SynthOptions[] tight =
        [
            new() { MaxLogicCells = found.LogicCells - 1 },
            new() { MaxLuts = found.Luts - 1 },
            new() { MinMegahertz = found.MaxMegahertz + 1 },
        ];
        foreach (var budget in tight)
            Assert.Throws<VerificationException>((await model.SynthesizeAsync(budget)).ThrowIfNotPassed);
        await Assert.ThrowsAsync<ArgumentException>(() => model.SynthesizeAsync(new SynthOptions { Target = "ecp5", MaxLogicCells = 1 }));
        await Assert.ThrowsAsync<ArgumentException>(() => model.SynthesizeAsync(new SynthOptions { Device = "up6k" }));
    }

    [Fact]
    public async Task Messages_name_members_and_commands_keep_their_flags()
    {
        var late = AdderRtl($"{RightAdding}\nreg [7:0] late;\nalways @(posedge clk or posedge rst) late <= rst ? 0 : state_q;")
            .With("q = state_q", "q = late");
        var options = new CheckOptions { RtlFiles = { Work.Write("model.sv", late) } };
        var report = (await Model.Load(Work.Write("model.yaml", Adder)).CheckAsync(options: options)).Report;
        Assert.Contains("try CheckOptions.Latency = 1.", report);
        Assert.Matches("repeat    gnps-verify .* --rtl ", report);
        Assert.Equal("add CheckOptions.Map[\"a\"] = b, and not '--map'", MemberNames.In("add --map a=b, and not '--map'"));
    }

    // A new flag is either given a member, or listed here as the command line's own.
    [Fact]
    public void Each_flag_of_a_run_has_a_member()
    {
        string[] ofCommandLineOnly =
        [
            "--vcd",
            "--netlist",
            "--numbers",
            "--tolerance",
            "--allow",
            "--deny",
            "--no-cache",
            "--import-paths",
            "--arithmetic",
        ];
        var flags = RunFlags.OfVerify.Concat(RunFlags.OfProve).Select(flag => flag.Name);
        Assert.Empty(flags.Except(MemberNames.ByFlag.Keys).Except(ofCommandLineOnly));
    }
}
