using System.Globalization;

namespace GnpsVerify.Tests.Api;

public class LibraryTests : WorkspaceTests
{
    [Fact]
    public async Task A_bench_is_driven_by_hand_and_replayed()
    {
        var bench = Model.Load("basics/fsm_counter.yaml").CreateBench().Set("start", 1);
        Assert.Equal(7, bench.WaitUntil("done == 1", maxCycles: 10));
        Assert.Equal(bench.Read("TARGET"), bench.Read("count"));
        Assert.Equal(0, bench.Reset().Read("top.count"));
        var result = await bench.Tick(2).ReplayAsync(Simulator.Icarus);
        Assert.Equal((Outcome.Pass, 10), (result.Outcome, result.Cycles));
    }

    [Fact]
    public async Task A_bench_refuses_what_it_cannot_do()
    {
        var bench = Model.Load("basics/fsm_counter.yaml").CreateBench();
        await Assert.ThrowsAsync<InvalidOperationException>(() => bench.ReplayAsync());
        Assert.Contains("Did you mean 'start'?", Assert.Throws<ModelException>(() => bench.Set("strat", 1)).Message);
        Assert.Contains("does not fit", Assert.Throws<ModelException>(() => bench.Set("start", 2)).Message);
        Assert.Contains(
            "has not held within 5 cycles: done = 0",
            Assert.Throws<VerificationException>(() => bench.WaitUntil("done == 1", 5)).Message
        );
        Assert.Throws<ModelException>(Model.Load("fpga/uart_led.yaml").CreateBench);
        Assert.Throws<ModelException>(() => Model.TheoryData(Work.Path));
    }

    [Fact]
    public async Task A_failure_throws_with_the_full_report()
    {
        var rtl = Work.Changed(Work.Load(Scaler), (" >= ", " > ")).Rtl.Files[0];
        var result = await Model.Load(Work["model.yaml"]).CheckAsync(options: new CheckOptions { RtlFiles = { rtl } });
        Assert.Equal((Outcome.Fail, "hits"), (result.Outcome, result.MismatchSignal));
        Assert.Contains("x >= 5 | 1 -> hits", Assert.Throws<VerificationException>(result.ThrowIfNotPassed).Message);
        Assert.Contains($"\"cycle\": {result.MismatchCycle}", result.ToJson());
    }

    [Fact]
    public async Task Cancelling_stops_a_run()
    {
        using var soon = new CancellationTokenSource(500);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            Model.Load("fpga/blink.yaml").CheckAsync(Simulator.Icarus, new CheckOptions { Cycles = 1L << 40 }, soon.Token)
        );
    }

    [Fact]
    public async Task One_model_serves_parallel_checks_in_any_culture()
    {
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator, odd.NumberFormat.NegativeSign) = (
            ",",
            ".",
            "\u2212"
        );
        CultureInfo.CurrentCulture = odd;
        var model = Model.Load("basics/pid.yaml", new ModelOptions { Constants = { ["KP"] = -0.5 } });
        var results = await Task.WhenAll(
            Enumerable.Range(1, 4).Select(seed => model.CheckAsync(Simulator.Icarus, new CheckOptions { Seed = seed, Cycles = 1000 }))
        );
        Assert.All(results, result => Assert.Matches(@"^PASS .* KP=-0\.5 .*\n  cycles    1,\d\d\d", result.Report));
        Assert.Same(odd, CultureInfo.CurrentCulture);
    }
}
