using System.Diagnostics;
using System.Globalization;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Lab;

/// <summary>Speed on a design that moves every register in every cycle, and on a large one.</summary>
internal sealed class DemandingBenchmarks(string program, ScratchFolder folder, Scoreboard scores)
{
    private const long BusyCycles = 10_000_000,
        IcarusCycles = 500_000;

    private readonly string _pid = Repository.PathOf("hdl/basics/pid.yaml");
    private readonly Stopwatches _timer = new(folder.Path);

    public async Task BusyAsync()
    {
        var baseline = new Baseline(DesignLoader.Load(_pid, Purpose.Hardware), folder, _timer);
        var (first, build) = await Stopwatches.CompareAsync(
            3,
            _ => WithEmptyCacheAsync(),
            _ => baseline.BuildVerilatorAsync(10_000, traced: true)
        );
        scores.Row("PID: the first verdict on Verilator", first, build, 1);

        await _timer.RunAsync([
            .. "verilator --cc --exe --build -j 2 --Mdir loop -MAKEFLAGS".Split(' '),
            "OPT_FAST=-O2 OPT_GLOBAL=-O2",
            SourceOf("pid_loop.cpp"),
            PidRtl(),
        ]);
        await UnbrokenAsync("verilator", CompilerEffort.CyclesToOptimise);
        var (ours, loop) = await Stopwatches.CompareAsync(
            5,
            _ => UnbrokenAsync("verilator", BusyCycles),
            _ => _timer.TimeAsync(folder["loop/Vpid"], $"{BusyCycles}")
        );
        scores.Row($"PID: {BusyCycles:N0} cycles on Verilator", ours, loop, 10);
    }

    public async Task CocotbAsync()
    {
        await UnbrokenAsync("verilator", CompilerEffort.CyclesToOptimise);
        foreach (
            var (simulator, cycles, theirCycles, least) in new[]
            {
                ("verilator", BusyCycles, 50_000, 100),
                ("icarus", IcarusCycles, 20_000, 8),
            }
        )
        {
            var (ours, theirs) = await Stopwatches.CompareAsync(
                3,
                _ => UnbrokenAsync(simulator, cycles),
                _ => OfCocotbAsync(simulator, theirCycles, "random")
            );
            scores.Rate($"PID on {simulator}, and cocotb: cycles a second", cycles / ours.Seconds, theirCycles / theirs.Seconds, least);
        }
    }

    /// <summary>Both tests compute the plant from the RTL's output, and both leave out their build and their start.</summary>
    public async Task LiveAsync()
    {
        const int TheirCycles = 50_000;
        foreach (var (simulator, cycles, least) in new[] { (Simulator.Verilator, 2_000_000, 10), (Simulator.Icarus, 100_000, 2) })
        {
            var name = $"{simulator}".ToLowerInvariant();
            var (ours, theirs) = await Stopwatches.CompareAsync(
                5,
                _ => ClosedLoopAsync(simulator, cycles),
                _ => OfCocotbAsync(name, TheirCycles, "loop")
            );
            scores.Rate(
                $"PID in a loop on {name}, and cocotb: cycles a second",
                cycles / ours.Seconds,
                TheirCycles / theirs.Seconds,
                least
            );
        }
    }

    public async Task ChainAsync()
    {
        // Another constant gives another program, so that only the runtime and its header are cached.
        string Chain(int rules, int attempt) => folder.Write("chain.yaml", SizedModels.Chain(rules, attempt));
        await _timer.TimeAsync(program, _pid, "--sim", "verilator");
        await _timer.TimeAsync(program, Chain(3, 0), "--sim", "verilator");
        var (proof, usual) = await Stopwatches.CompareAsync(
            3,
            attempt => _timer.TimeAsync(program, "prove", Chain(900, attempt)),
            attempt => _timer.TimeAsync(program, Chain(900, attempt), "--sim", "verilator")
        );
        scores.Row("chain of 900 rules: prove", proof, usual, 1);
        scores.Row(
            "chain of 900 rules: a default run on Icarus",
            await _timer.TimeAsync(program, Chain(900, 0), "--sim", "icarus"),
            usual,
            3
        );
        scores.Row(
            "chain of 9,000 rules: a default run on Verilator",
            await _timer.TimeAsync(program, Chain(9000, 0), "--sim", "verilator"),
            usual,
            8
        );
    }

    private static string SourceOf(string name) => Repository.PathOf($"tests/GnpsVerify.Lab/Baselines/{name}");

    private async Task<Measure> ClosedLoopAsync(Simulator simulator, int cycles)
    {
        await using var dut = await Model.Load(_pid).StartAsync(simulator);
        var start = Stopwatch.GetTimestamp();
        var level = 0.0;
        for (var cycle = 0; cycle < cycles; cycle++)
        {
            await dut.Set("setpoint", cycle % 400 < 200 ? 8 : -8).Set("measured", level).TickAsync();
            level += 0.05 * (dut.Read("drive") - level);
        }
        (await dut.FinishAsync()).ThrowIfNotPassed();
        return new Measure(Stopwatch.GetElapsedTime(start).TotalSeconds, 0);
    }

    private async Task<Measure> OfCocotbAsync(string simulator, int cycles, string inputs)
    {
        var python = Repository.PathOf("artifacts/cocotb/bin/python");
        var rate = await _timer.RunAsync(python, "-B", SourceOf("pid_cocotb.py"), simulator, PidRtl(), $"{cycles}", inputs);
        return new Measure(cycles / double.Parse(rate, CultureInfo.InvariantCulture), 0);
    }

    private string PidRtl() => folder.Write("pid.sv", VerilogEmitter.Emit(DesignLoader.Load(_pid, Purpose.Hardware))[0].Text);

    private Task<Measure> UnbrokenAsync(string simulator, long cycles) =>
        _timer.TimeAsync(program, _pid, "--sim", simulator, "--no-jump", "--cycles", $"{cycles}");

    private Task<Measure> WithEmptyCacheAsync()
    {
        if (Directory.Exists(_timer.Cache))
            Directory.Delete(_timer.Cache, recursive: true);
        return _timer.TimeAsync(program, _pid, "--sim", "verilator");
    }
}
