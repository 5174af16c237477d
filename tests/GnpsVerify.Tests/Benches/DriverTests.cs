namespace GnpsVerify.Tests.Benches;

public class DriverTests : BenchTests
{
    private const string Through = """
        module: {real_encoding: u1}
        cells: [{contents: [a = 0, b = 0, c = 1, d = 0, sclk = 0, mosi = 0, cs = 1, back = 0], input: [a, b, c, d], output: [sclk, mosi, cs, back]}]
        rules: [a => sclk, b => mosi, c => cs, d => back]
        """;

    private static readonly ModelOptions TenCyclesABit = new() { Constants = { ["CLOCK_HZ"] = 100, ["BAUD_RATE"] = 10 } };

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task A_UART_talks_to_externals(Simulator simulator)
    {
        var options = new CheckOptions { Peeks = { "receiver.data" } };
        await using var dut = await Model.Load("fpga/controller.yaml", TenCyclesABit).StartAsync(simulator, options);
        var uart = dut.Uart(rx: "uart_rx", tx: "uart_tx", cyclesPerBit: 10);
        await uart.SendAsync(200);
        Assert.Equal("!", await uart.ReceiveTextAsync(1, within: 500));
        Assert.Equal((200, 200UL), (dut.Read("receiver.data"), dut.Peek("receiver.data")));
        var late = await Assert.ThrowsAsync<VerificationException>(() => uart.ReceiveAsync(1, within: 300));
        Assert.EndsWith("in vain for 1 byte on 'uart_tx', and has received []", late.Message);
        (await dut.FinishAsync()).ThrowIfNotPassed();
    }

    [Fact]
    public async Task A_frame_without_its_stop_bit_fails_the_bench_even_unread()
    {
        const string Wire = "module: {real_encoding: u1}\ncells: [{contents: [a = 1, b = 1], input: [a], output: [b]}]\nrules: [a => b]";
        await using var dut = await Load(Wire).StartAsync();
        var uart = dut.Uart(rx: "a", tx: "b", cyclesPerBit: 4);
        await uart.SendAsync("ok");
        dut.Set("a", 0);
        var broken = await Assert.ThrowsAsync<VerificationException>(() => dut.TickAsync(100));
        Assert.EndsWith("has sent [0x6f, 0x6b, framing error]", broken.Message);
        Assert.Equal(Outcome.Fail, (await dut.FinishAsync()).Outcome);
    }

    [Theory]
    [MemberData(nameof(Simulators))]
    public async Task A_source_and_a_sink_with_stalls_lose_nothing_and_repeat_exactly(Simulator simulator)
    {
        var model = Load(FromCorpus("stream/model.yaml"));
        async Task<long> CyclesAsync(double stalls)
        {
            await using var dut = await model.StartAsync(simulator, WithRtl(FromCorpus("stream/right_in_place.sv")));
            var source = dut.Source("in_valid", "in_ready", ["sample"], stalls);
            var sink = dut.Sink("out_valid", "out_ready", ["total"], stalls);
            dut.Fork(async () =>
            {
                for (var sample = 0; sample < 100; sample++)
                    await source.SendAsync(sample);
            });
            for (var pair = 0; pair < 50; pair++)
                Assert.Equal([4 * pair + 1], await sink.ReceiveAsync(within: 100));
            (await dut.FinishAsync()).ThrowIfNotPassed();
            return dut.Cycle;
        }
        Assert.Equal(101, await CyclesAsync(0));
        var stalled = await CyclesAsync(0.5);
        Assert.True(stalled > 170 && stalled == await CyclesAsync(0.5));
    }

    [Fact]
    public async Task An_offer_that_is_never_taken_is_an_exception()
    {
        await using var dut = await Load(FromCorpus("stream/model.yaml")).StartAsync(options: WithRtl(FromCorpus("stream/wrong_stops.sv")));
        var source = dut.Source("in_valid", "in_ready", ["sample"]);
        await source.SendRawAsync(181);
        source.Within = 20;
        Assert.Contains("20 cycles in vain", (await Assert.ThrowsAsync<VerificationException>(() => source.SendAsync(1))).Message);
        Assert.Equal(Outcome.Fail, (await dut.FinishAsync()).Outcome);
    }

    // A shift register of 8 bits, which takes a bit at one edge and shows its oldest at the other.
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(3, 1)]
    public async Task An_SPI_controller_gets_back_the_byte_before(int mode, int samplingLevel)
    {
        var peripheral = $$$"""
            module: {arithmetic: exact, real_encoding: u1, types: {held: u8}}
            cells: [{contents: [sclk = 0, mosi = 0, cs = 1, was = 0, held = 0xA5, miso = 0], input: [sclk, mosi, cs], output: [miso]}]
            rules:
              - sclk => was
              - cs == 0 && sclk != was && sclk == {{{samplingLevel}}} | mod(2 * held, 256) + mosi => held
              - sclk != {{{samplingLevel}}} | bit(held, 7) => miso
            """;
        await using var dut = await Load(peripheral).StartAsync();
        var spi = dut.Spi("sclk", "mosi", "miso", "cs", cyclesPerHalfBit: 2, mode);
        Assert.Equal([0xA5, 0x81], await spi.TransferAsync(0x81, 0x3C));
        Assert.Equal(0x3CFUL, await spi.TransferWordAsync(0xF12, bits: 12));
        Assert.Equal((0x12, 1, mode / 2), (dut.Read("held"), dut.Read("cs"), dut.Read("sclk")));
        (await dut.FinishAsync()).ThrowIfNotPassed();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task An_SPI_peripheral_answers_a_controller(int mode)
    {
        await using var dut = await Load(Through).StartAsync();
        var controller = dut.Spi("a", mosi: "b", miso: "back", cs: "c", mode: mode);
        var device = dut.SpiDevice("sclk", "mosi", miso: "d", "cs", mode);
        device.Reply(0x9A, 0x01);
        Assert.Equal([0x9A, 0x01, 0], await controller.TransferAsync(1, 2, 0xC3));
        Assert.Equal([1, 2, 0xC3], await device.ReceiveAsync(3, within: 0));
    }

    // Each cycle is the levels of the clock, the data and the select.
    [Theory]
    [InlineData("101 100", "'sclk' is 1 as the frame begins")]
    [InlineData("000 110", "'mosi' changes at the very edge")]
    [InlineData("010 110 010 011", "the frame ends after 1 bit of a byte")]
    public async Task An_SPI_peripheral_fails_a_controller_that_breaks_the_rules(string cycles, string cause)
    {
        await using var dut = await Load(Through).StartAsync();
        dut.SpiDevice("sclk", "mosi", cs: "cs");
        var broken = await Assert.ThrowsAsync<VerificationException>(async () =>
        {
            foreach (var levels in cycles.Split(' '))
                await dut.Set("a", levels[0] - '0').Set("b", levels[1] - '0').Set("c", levels[2] - '0').TickAsync();
        });
        Assert.Contains(cause, broken.Message);
        Assert.Equal(Outcome.Fail, (await dut.FinishAsync()).Outcome);
    }

    [Fact]
    public async Task Two_tasks_cannot_send_on_one_line_at_once()
    {
        await using var dut = await Load(Through).StartAsync();
        var (source, uart, spi) = (dut.Source("a", null, []), dut.Uart(rx: "b", cyclesPerBit: 2), dut.Spi("d"));
        foreach (var send in new Func<Task>[] { () => source.SendAsync(), () => uart.SendAsync(1), () => spi.TransferAsync(1) })
        {
            var first = dut.Fork(send);
            await Assert.ThrowsAsync<InvalidOperationException>(send);
            await first.JoinAsync();
            await send();
        }
    }
}
