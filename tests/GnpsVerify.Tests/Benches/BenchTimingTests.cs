namespace GnpsVerify.Tests.Benches;

public class BenchTimingTests : BenchTests
{
    private const string Follower = """
        module: {arithmetic: exact, real_encoding: Q12.8}
        cells: [{contents: [gap = 0, push = 0], input: [gap], output: [push]}]
        rules: [0.75 * gap => push]
        """;

    // The same product, two cycles later.
    private const string LateFollower = """
        module model (input wire clk, rst, input wire signed [19:0] gap, output reg signed [19:0] push);
          reg signed [19:0] first, second;
          wire signed [23:0] scaled = (gap * 3 + 2) >>> 2;
          always @(posedge clk or posedge rst) {first, second, push} <= rst ? 0 : {scaled[19:0], first, second};
        endmodule
        """;

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task A_latency_is_in_the_loop(Simulator simulator)
    {
        var model = Load(Follower);
        async Task<double> LastGapAsync(CheckOptions? options)
        {
            await using var dut = await model.StartAsync(simulator, options);
            var position = 1.0;
            for (var cycle = 0; cycle < 60; cycle++)
            {
                await dut.Set("gap", -position).TickAsync();
                position += dut.Read("push");
            }
            (await dut.FinishAsync()).ThrowIfNotPassed();
            return Math.Abs(position) + Math.Abs(dut.Read("push"));
        }
        Assert.InRange(await LastGapAsync(null), 0, 0.01);
        Assert.InRange(await LastGapAsync(WithRtl(LateFollower, latency: 2)), 2, 2000);
    }

    [Fact]
    public async Task A_condition_waits_for_the_RTL_and_cannot_read_what_is_not_compared()
    {
        var model = Load(Follower.With("push = 0]", "push = 0, seen = 0]").With("=> push]", "=> push, gap => seen]"));
        await using var dut = await model.StartAsync(options: WithRtl(LateFollower, latency: 2));
        Assert.Equal(3, await dut.Set("gap", 4).WaitUntilAsync("push == 3", 10));
        Assert.Contains("CheckOptions.Peeks", Assert.Throws<ModelException>(() => dut.Read("seen")).Message);
        await Assert.ThrowsAsync<ModelException>(() => dut.WaitUntilAsync("seen == 4", 10));
    }

    [Fact]
    public async Task The_end_brings_the_last_step_through_a_pipeline()
    {
        var options = WithRtl(LateFollower.With("+ 2) >>> 2", "+ 2) >>> 2 | (gap == 256)"), latency: 2);
        var model = Load(Follower);
        await using var dut = await model.StartAsync(options: options);
        await dut.Set("gap", 1).TickAsync();
        var result = await dut.FinishAsync();
        Assert.Equal((Outcome.Fail, 3), (result.Outcome, result.MismatchCycle));
        await AssertReplaysAsync(model, result, options, Simulator.Default);
    }

    [Theory]
    [InlineData(0, Outcome.Undecided, null)]
    [InlineData(2, Outcome.Undecided, "2 steps")]
    [InlineData(3, Outcome.Pass, "2 steps")]
    public async Task Steps_that_a_reset_cuts_off_are_told_and_do_not_count(int steps, Outcome outcome, string? told)
    {
        await using var dut = await Load(Follower).StartAsync(options: WithRtl(LateFollower, latency: 2));
        await dut.Set("gap", 4).TickAsync(steps);
        await dut.ResetAsync(2);
        var result = await dut.FinishAsync();
        Assert.Equal(outcome, result.Outcome);
        Assert.Equal(told is not null, result.Report.Contains($"before the outputs of {told}"));
    }

    [Fact]
    public async Task A_reset_does_not_hide_what_a_stream_still_owes()
    {
        var loses = FromCorpus("stream/right_in_place.sv").With("out_valid <= second;", "out_valid <= second && sample != 7;");
        await using var dut = await Load(FromCorpus("stream/model.yaml")).StartAsync(options: WithRtl(loses));
        await dut.Set("in_valid", 1).Set("out_ready", 1).TickAsync(3);
        await dut.Set("sample", 7).TickAsync();
        await dut.Set("in_valid", 0).TickAsync(10);
        await dut.ResetAsync();
        Assert.Contains("[steps-cut-off]", (await dut.FinishAsync()).Report);
    }

    [Theory]
    [InlineData("stalling_pipeline/right_registers_first.sv", Outcome.Pass)]
    [InlineData("stalling_pipeline/wrong_runs_on.sv", Outcome.Fail)]
    [InlineData("long_reset/right_flushes.sv", Outcome.Pass)]
    [InlineData("long_reset/wrong_needs_three.sv", Outcome.Fail)]
    [InlineData("no_reset/right_inverted.sv", Outcome.Pass)]
    [InlineData("no_reset/wrong_late_flag.sv", Outcome.Fail)]
    [InlineData("no_reset/wrong_other_start.sv", Outcome.Fail)]
    [InlineData("stream/right_in_place.sv", Outcome.Pass)]
    [InlineData("stream/wrong_overruns.sv", Outcome.Fail)]
    [Trait("Speed", "slow")]
    public async Task Each_kind_of_timing_is_checked_and_replayed(string rtl, Outcome outcome)
    {
        var kind = Path.GetDirectoryName(rtl);
        var model = Load(FromCorpus($"{kind}/model.yaml"));
        var options = kind == "stalling_pipeline" ? WithRtl(FromCorpus(rtl), latency: 2, stalls: true) : WithRtl(FromCorpus(rtl));
        foreach (var simulator in new[] { Simulator.Icarus, Simulator.Verilator })
        {
            var result = await AtRandomAsync(
                model,
                simulator,
                options,
                resets: kind != "no_reset",
                kind == "stream" ? ["in_valid", "out_ready"] : []
            );
            Assert.True(result.Outcome == outcome, result.Report);
            if (result.ReplayPath is not null)
                await AssertReplaysAsync(model, result, options, simulator);
        }
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task A_tick_of_a_long_step_is_one_clock_cycle(Simulator simulator)
    {
        var model = Load(Adder, new ModelOptions { CyclesPerStep = 3 });
        var options = new CheckOptions { OutputFolder = Work["out"], VcdDepth = 0 };
        await using var dut = await model.StartAsync(simulator, options);
        await dut.Set("d", 5).TickAsync();
        Assert.Equal(2, await dut.Set("d", 9).WaitUntilAsync("step_done", 5));
        Assert.Equal(5, dut.Read("q"));
        await dut.TickAsync(4);
        var result = await dut.FinishAsync();
        Assert.Equal((Outcome.Pass, 2), (result.Outcome, result.Cycles));
        Assert.Equal("d,@clocks\n5,1\n9,6\n", File.ReadAllText(result.ReplayPath!));
        Assert.Contains(" step_done ", File.ReadAllText(result.WaveformPath!));
        await AssertReplaysAsync(model, result, options, simulator);
        Assert.Contains(
            "of clock cycles",
            await Work.ExpectAsync(1, "sim", Work.Write("slow.yaml", Adder.With("{real", "{cycles_per_step: 3, real")), result.ReplayPath!)
        );
    }

    [Fact]
    public async Task The_end_waits_for_what_a_stream_still_owes()
    {
        var loses = FromCorpus("stream/right_in_place.sv").With("out_valid <= second;", "out_valid <= second && sample != 7;");
        await using var dut = await Load(FromCorpus("stream/model.yaml")).StartAsync(options: WithRtl(loses));
        await dut.Set("in_valid", 1).Set("out_ready", 1).TickAsync(3);
        await dut.Set("sample", 7).TickAsync();
        var result = await dut.FinishAsync();
        Assert.Equal(Outcome.Fail, result.Outcome);
        Assert.Contains("still owes the outputs of a step", result.Report);
    }

    private static async Task<CheckResult> AtRandomAsync(
        Model model,
        Simulator simulator,
        CheckOptions options,
        bool resets,
        string[] handshake
    )
    {
        try
        {
            await using var dut = await model.StartAsync(simulator, options);
            var random = new Random(1);
            for (var cycle = 1; cycle < 3000; cycle++)
            {
                foreach (var input in model.Design.Inputs)
                    dut.SetRaw(input.Name, (ulong)random.NextInt64() & input.Type.Mask);
                Array.ForEach(handshake, input => dut.Set(input, random.Next(2)));
                await (resets && cycle % 500 == 0 ? dut.ResetAsync() : dut.TickAsync());
            }
            return await dut.FinishAsync();
        }
        catch (VerificationException fault)
        {
            return fault.Result!;
        }
    }
}
