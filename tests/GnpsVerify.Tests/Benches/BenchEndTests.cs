namespace GnpsVerify.Tests.Benches;

public class BenchEndTests : BenchTests
{
    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task A_simulator_that_ends_is_an_exception_with_its_log(Simulator simulator)
    {
        await using var dut = await StartAsync(simulator, "$display(\"last words\"); $finish;");
        var fault = await Assert.ThrowsAsync<VerificationException>(() => dut.TickAsync(10));
        Assert.Matches("(?s)ended in the middle of the run.*last words", fault.Message);
        Assert.Equal(Outcome.Error, (await dut.FinishAsync()).Outcome);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    [Trait("Speed", "slow")]
    public async Task A_simulator_that_hangs_is_an_exception_with_its_log(Simulator simulator)
    {
        const string Hangs = "$display(\"last words\"); while (d == 1) spin = spin + $random;";
        // The limit is also that of the build, which is cached after this.
        await (await StartAsync(simulator, Hangs)).DisposeAsync();
        await using var dut = await StartAsync(simulator, Hangs, TimeSpan.FromSeconds(8));
        var fault = await Assert.ThrowsAsync<VerificationException>(() => dut.TickAsync(10));
        Assert.Matches("(?s)has not answered for 8 s; the option Timeout sets.*last words", fault.Message);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task An_assertion_of_the_RTL_fails_the_tick_that_meets_it(Simulator simulator)
    {
        await using var dut = await StartAsync(simulator, "$error(\"three\");");
        await dut.TickAsync(3);
        var fault = await Assert.ThrowsAsync<VerificationException>(() => dut.TickAsync());
        Assert.Matches(@"model\.sv:5:1: at cycle 4, an assertion of the RTL fails: three", fault.Message);
        Assert.Equal(Outcome.Fail, fault.Result!.Outcome);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task The_last_cycle_has_its_falling_edge(Simulator simulator)
    {
        var rtl = AdderRtl($"{RightAdding}\nalways @(negedge clk) if (!rst) assert (state_q != 3);");
        await using var dut = await Load(Adder).StartAsync(simulator, WithRtl(rtl));
        await dut.Set("d", 3).TickAsync();
        Assert.Equal(Outcome.Fail, (await dut.FinishAsync()).Outcome);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task An_error_as_the_simulator_ends_is_no_pass(Simulator simulator)
    {
        var rtl = AdderRtl($"{RightAdding}\nfinal $display(\"%%Error: unbalanced\");");
        await using var dut = await Load(Adder).StartAsync(simulator, WithRtl(rtl));
        await dut.TickAsync();
        Assert.NotEqual(Outcome.Pass, (await dut.FinishAsync()).Outcome);
    }

    [Theory]
    [InlineData(Simulator.Icarus, true)]
    [InlineData(Simulator.Icarus, false)]
    [InlineData(Simulator.Verilator, true)]
    [InlineData(Simulator.Verilator, false)]
    public async Task Cancelling_or_disposing_leaves_no_process_and_no_file(Simulator simulator, bool cancels)
    {
        // The RTL tells which process runs it, and in which folder.
        var told = Work["told"];
        var rtl = AdderRtl(
            $"{RightAdding}\ninteger from, to, c;\ninitial begin to = $fopen(\"{told}\", \"w\"); from = $fopen(\"/proc/self/stat\", \"r\"); c = $fscanf(from, \"%d\", from); $fwrite(to, \"%0d\", from); $fclose(to); end"
        );
        using var stop = new CancellationTokenSource();
        await using var dut = await Load(Adder).StartAsync(simulator, WithRtl(rtl), stop.Token);
        var process = $"/proc/{File.ReadAllText(told)}";
        var folder = Path.GetDirectoryName(
            File.ReadAllText($"{process}/cmdline").Split('\0').Single(word => word.StartsWith("+dump=", StringComparison.Ordinal))[6..]
        );
        Assert.True(Directory.Exists(folder));

        var endless = dut.TickAsync(long.MaxValue);
        await (cancels ? stop.CancelAsync() : dut.DisposeAsync().AsTask());
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => endless);
        Assert.False(Directory.Exists(process) || Directory.Exists(folder) || Directory.Exists(Work["out"]));
    }

    // The action is taken when the sum is 3.
    private async Task<LiveBench> StartAsync(Simulator simulator, string action, TimeSpan? timeout = null)
    {
        var rtl = AdderRtl($"{RightAdding}\ninteger spin = 0;\nalways @(posedge clk) if (!rst && state_q == 3) begin {action} end");
        var options = new CheckOptions { RtlFiles = { Work.Write("model.sv", rtl) }, Timeout = timeout };
        return (await Load(Adder).StartAsync(simulator, options)).Set("d", 1);
    }
}
