using System.Globalization;

namespace GnpsVerify.Tests.Benches;

public class LiveBenchTests : BenchTests
{
    private const string WrongAt7 =
        "always @(posedge clk or posedge rst) if (rst) state_q <= 0; else state_q <= state_q + d + (state_q == 7);";

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task A_test_sets_ticks_reads_and_resets(Simulator simulator)
    {
        var model = Model.Load("basics/fsm_counter.yaml");
        var options = new CheckOptions { OutputFolder = Work["out"] };
        await using var dut = await model.StartAsync(simulator, options);
        Assert.Equal((0, 0), (dut.Cycle, dut.Read("count")));
        Assert.Equal(7, await dut.Set("start", 1).WaitUntilAsync("done == 1", 10));
        Assert.Equal(dut.Read("TARGET"), dut.Read("count"));
        await dut.ResetAsync();
        Assert.Equal((true, 0), (dut.InReset, dut.Read("top.count")));
        await dut.TickAsync(1000);

        var result = await dut.FinishAsync();
        Assert.Equal((Outcome.Pass, 1008), (result.Outcome, result.Cycles));
        Assert.True(result.Coverage!.Percent > 50 && File.Exists(result.WaveformPath));
        Assert.Same(result, await dut.FinishAsync());
        await Assert.ThrowsAsync<InvalidOperationException>(() => dut.TickAsync());
        await AssertReplaysAsync(model, result, options, simulator);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task A_mismatch_throws_from_the_tick_that_meets_it(Simulator simulator)
    {
        var (model, options) = (Load(Adder), WithRtl(AdderRtl(WrongAt7)));
        await using var dut = await model.StartAsync(simulator, options);
        await dut.Set("d", 1).TickAsync(7);
        var fault = await Assert.ThrowsAsync<VerificationException>(() => dut.TickAsync(500));
        Assert.Contains("cycle 8, output 'q': expected 8 (0x8), actual 9", fault.Message);
        Assert.Equal(8, dut.Cycle);
        await Assert.ThrowsAsync<VerificationException>(() => dut.TickAsync());

        var result = await dut.FinishAsync();
        Assert.Same(fault.Result, result);
        Assert.Equal("d,@cycles\n1,8\n", File.ReadAllText(result.ReplayPath!));
        Assert.Contains(" state_q ", File.ReadAllText(result.WaveformPath!));
        await AssertReplaysAsync(model, result, options, simulator);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task Raw_values_keep_all_64_bits(Simulator simulator)
    {
        const string Wide = """
            module: {arithmetic: exact, real_encoding: u64, types: {s: s64, t: s64, small: s4}}
            cells: [{contents: [u = 0, v = 0, s = 0, t = 0, small = 0], input: [u, s, small], output: [v, t]}]
            rules: [u => v, s => t]
            """;
        await using var dut = await Load(Wide).StartAsync(simulator);
        await dut.SetRaw("u", ulong.MaxValue - 2).SetRaw("s", 1UL << 63 | 1).SetRaw("small", unchecked((ulong)-3)).TickAsync();
        Assert.Equal((ulong.MaxValue - 2, 1UL << 63 | 1, 13UL), (dut.ReadRaw("v"), dut.ReadRaw("t"), dut.ReadRaw("small")));
        Assert.Equal((Math.Pow(2, 64), -Math.Pow(2, 63), -3), (dut.Read("v"), dut.Read("t"), dut.Read("small")));
        Assert.Equal(0UL, dut.ReadRawAtEdge("v"));
        Assert.Contains("does not fit", Assert.Throws<ModelException>(() => dut.SetRaw("small", 16)).Message);
        (await dut.FinishAsync()).ThrowIfNotPassed();
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task Any_listed_net_can_be_peeked_at(Simulator simulator)
    {
        var options = WithRtl(
            AdderRtl($"{RightAdding}\nwire [99:0] wide = {{state_q, 92'd5}};\nreg [3:0] words [0:1];\ninitial words[1] = 9;")
        );
        new List<string> { "wide[99:92]", "words[1]" }.ForEach(options.Peeks.Add);
        await using var dut = await Load(Adder).StartAsync(simulator, options);
        await dut.Set("d", 3).TickAsync(2);
        Assert.Equal((6UL, 9UL), (dut.Peek("wide[99:92]"), dut.Peek("words[1]")));
        Assert.Contains("CheckOptions.Peeks", Assert.Throws<ModelException>(() => dut.Peek("state_q")).Message);
    }

    [Theory]
    [InlineData("state_z", "Did you mean 'state_q'?")]
    [InlineData("wide", "is not a value of 1 to 64 bits")]
    public async Task A_peek_that_the_RTL_lacks_is_refused(string net, string said)
    {
        var options = WithRtl(AdderRtl($"{RightAdding}\nwire [99:0] wide = 0;"));
        options.Peeks.Add(net);
        Assert.Contains(said, (await Assert.ThrowsAsync<ModelException>(() => Load(Adder).StartAsync(options: options))).Message);
    }

    [Fact]
    public async Task Wrong_names_and_values_are_refused_and_the_bench_goes_on()
    {
        await using var dut = await Model.Load("basics/fsm_counter.yaml").StartAsync();
        Assert.Contains("Did you mean 'start'?", Assert.Throws<ModelException>(() => dut.Set("strat", 1)).Message);
        Assert.Throws<ModelException>(() => dut.Set("start", 2));
        Assert.Throws<ModelException>(() => dut.Set("start", double.NaN));
        Assert.Contains("Did you mean 'count'?", Assert.Throws<ModelException>(() => dut.Read("cuont")).Message);
        await Assert.ThrowsAsync<ModelException>(() => dut.WaitUntilAsync("done ==", 5));
        var late = await Assert.ThrowsAsync<VerificationException>(() => dut.WaitUntilAsync("done == 1", 5));
        Assert.Equal("At cycle 5, 'done == 1' has not held within 5 cycles: done = 0", late.Message);
        (await dut.FinishAsync()).ThrowIfNotPassed();
    }

    [Fact]
    public async Task A_bench_without_a_step_is_undecided()
    {
        await using var dut = await Load(Adder).StartAsync();
        await dut.ResetAsync(3);
        Assert.Equal(Outcome.Undecided, (await dut.FinishAsync()).Outcome);
    }

    [Fact]
    public async Task The_end_judges_properties_and_gates_in_any_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        var model = Load($"{Scaler}\nverification: {{environment: {{x: {{range: [0, 1]}}}}, properties: [{{id: small, always: y < 1}}]}}");
        await using var dut = await model.StartAsync(options: new CheckOptions { MinCoverage = 100 });
        await dut.Set("x", 2).TickAsync(3);
        var result = await dut.FinishAsync();
        Assert.Equal((Outcome.Fail, PropertyOutcome.Fail, 1L), (result.Outcome, result.Properties[0].Outcome, result.Properties[0].Cycle));
        Assert.Contains("y = 1.5", result.Report);
        Assert.Contains("below the 100% asked for", result.Report);
        Assert.Contains(result.Coverage!.Missed, point => point.Description == "never fired: x >= 5 | 1 -> hits");
        Assert.Contains(result.Warnings, warning => warning.Contains("[outside-environment]"));
    }

    [Fact]
    public async Task An_output_that_is_x_cannot_be_read()
    {
        const string Free = $"{Adder}\nverification: {{compare: {{q: {{when: d > 0}}}}}}";
        var rtl = AdderRtl().With("assign q = state_q", "assign q = d > 0 ? state_q : 8'bx");
        await using var dut = await Load(Free).StartAsync(Simulator.Icarus, WithRtl(rtl));
        await dut.TickAsync();
        Assert.Contains("has an x or a z", Assert.Throws<VerificationException>(() => dut.Read("q")).Message);
        Assert.Contains("reads an x", (await Assert.ThrowsAsync<VerificationException>(() => dut.WaitUntilAsync("q == 0", 2))).Message);
    }

    [Fact]
    public async Task A_register_without_a_reset_does_not_pass_on_the_noise_of_Verilator()
    {
        var rtl = AdderRtl($"{RightAdding}\nreg [15:0] stray;\nalways @(posedge clk) stray <= stray;")
            .With("q = state_q", "q = state_q + (&stray)");
        await using var dut = await Load(Adder).StartAsync(Simulator.Verilator, WithRtl(rtl));
        await dut.TickAsync(3);
        Assert.Contains("all that the RTL leaves unknown is ones", (await dut.FinishAsync()).Report);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task RTL_with_delays_and_a_loose_print_is_followed(Simulator simulator)
    {
        var rtl = AdderRtl(
            "always @(posedge clk or posedge rst) if (rst) state_q <= #2 0; else begin $write(\"+\"); state_q <= #3 state_q + d; end"
        );
        await using var dut = await Load(Adder).StartAsync(simulator, WithRtl($"`timescale 1ns/1ps\n{rtl}"));
        await dut.Set("d", 2).TickAsync(4);
        Assert.Equal(8, dut.Read("q"));
        (await dut.FinishAsync()).ThrowIfNotPassed();
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task Benches_run_side_by_side(Simulator simulator)
    {
        var model = Load(Adder);
        async Task<double> SumAsync(int step)
        {
            await using var dut = await model.StartAsync(simulator);
            for (var cycle = 0; cycle < 2000; cycle++)
                await dut.Set("d", step).TickAsync();
            (await dut.FinishAsync()).ThrowIfNotPassed();
            return dut.Read("q");
        }
        var sums = await Task.WhenAll(Enumerable.Range(1, 4).Select(SumAsync));
        Assert.Equal([208, 160, 112, 64], sums);
    }

    [Fact]
    public async Task The_old_bench_warns_if_what_it_read_is_replayed_with_a_latency()
    {
        var late = AdderRtl($"{RightAdding}\nreg [7:0] late;\nalways @(posedge clk or posedge rst) late <= rst ? 0 : state_q;");
        var options = WithRtl(late.With("q = state_q", "q = late"), latency: 1);
        var bench = Load(Adder).CreateBench().Set("d", 1).Tick(3);
        bool Warns(CheckResult result) => result.Warnings.Any(warning => warning.Contains("[read-without-latency]"));
        Assert.False(Warns(await bench.ReplayAsync(options: options)));
        bench.Set("d", bench.Read("q")).Tick();
        Assert.True(Warns(await bench.ReplayAsync(options: options)));
        Assert.False(Warns(await bench.ReplayAsync()));
    }
}
