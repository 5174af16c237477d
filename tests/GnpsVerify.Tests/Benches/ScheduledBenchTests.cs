using static GnpsVerify.Tests.Support.SlowModels;

namespace GnpsVerify.Tests.Benches;

public class ScheduledBenchTests : BenchTests
{
    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task An_emitted_stream_answers_to_the_cycle_and_its_table_replays(Simulator simulator)
    {
        var model = Load(Slow);
        var options = new CheckOptions { OutputFolder = Work["out"] };
        await using var dut = await model.StartAsync(simulator, options);
        await dut.Set("x", 7).Set("go", 1).TickAsync(5);
        await dut.Set("go", 0).ResetAsync();
        await dut.Set("x", 2).Set("go", 1).TickAsync();
        await dut.Set("x", 9).TickAsync(10);
        Assert.Equal((0, 0, 1), (dut.Read("free"), dut.Read("full"), dut.Read("y")));
        await dut.TickAsync(5);
        Assert.Equal((0, 1, 9, 7), (dut.Read("free"), dut.Read("full"), dut.Read("y"), dut.Read("gap")));
        Assert.Equal((2, 1), (dut.Read("total"), dut.Read("seen_2")));
        await dut.Set("take", 1).TickAsync(3);
        var result = await dut.FinishAsync();
        result.ThrowIfNotPassed();
        await AssertReplaysAsync(model, result, options, simulator);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task A_source_and_a_sink_drive_an_emitted_stream(Simulator simulator)
    {
        await using var dut = await Load(Slow.With(", when: y != 2", "")).StartAsync(simulator);
        var source = dut.Source("go", "free", ["x"], stalls: 0.5);
        var sink = dut.Sink("full", "take", ["y", "gap"], stalls: 0.5);
        dut.Fork(async () =>
        {
            for (var sample = 0; sample < 40; sample++)
                await source.SendAsync(sample);
        });
        for (var sample = 0; sample < 40; sample++)
        {
            var outputs = await sink.ReceiveAsync(within: 200);
            Assert.Equal(sample, (outputs[0] - outputs[1] + 256) % 256);
        }
        (await dut.FinishAsync()).ThrowIfNotPassed();
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task Each_tick_of_an_importer_is_a_cycle_of_its_slow_import(Simulator simulator)
    {
        Work.Write("slow.yaml", Slow);
        await using var dut = await Load(Top).StartAsync(simulator);
        Assert.Equal(13, await dut.Set("x", 2).Set("go", 1).WaitUntilAsync("last == 16", 20));
        Assert.Equal(2, dut.Read("s.total"));
        (await dut.FinishAsync()).ThrowIfNotPassed();
    }
}
