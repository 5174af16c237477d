using System.Text.Json;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Lab;

/// <summary>Each figure is a ratio to a baseline that is measured in the same run. docs/performance.md gives the method.</summary>
internal sealed class Benchmarks(string program, TextWriter output) : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _blink = Repository.PathOf("hdl/fpga/blink.yaml");
    private readonly Scoreboard _scores = new(output);

    private Stopwatches Timer => new(_folder.Path);

    public async Task<bool> RunAsync(string[] parts)
    {
        var demanding = new DemandingBenchmarks(program, _folder, _scores);
        (string Name, Func<Task> Run)[] all =
        [
            ("turnaround", TurnaroundAsync),
            ("long", LongRunsAsync),
            ("icarus", IcarusAsync),
            ("sim", SimAsync),
            ("wave", WaveAsync),
            ("scaling", ScalingAsync),
            ("hardware", HardwareAsync),
            ("schedules", SchedulesAsync),
            ("tuning", new TuningBenchmarks(program, _folder, output).RunAsync),
            ("busy", demanding.BusyAsync),
            ("cocotb", demanding.CocotbAsync),
            ("live", demanding.LiveAsync),
            ("chain", demanding.ChainAsync),
            ("editor", () => EditorBenchmarks.RunAsync(program, _folder, _scores, output)),
        ];
        if (parts.Except(all.Select(part => part.Name)).FirstOrDefault() is { } unknown)
            throw new ArgumentException($"There is no part '{unknown}'.");
        foreach (var (_, run) in all.Where(part => parts.Length == 0 || parts.Contains(part.Name)))
            await run();
        return _scores.AllHold;
    }

    public void Dispose() => _folder.Dispose();

    // The FIR example has no named constant, so this copy has one for a tap.
    private (string Name, string Path, string Constant, double Value, long Cycles)[] Subjects() =>
        [
            ("blink", _blink, "BLINK_DELAY", 27_000_000, 54_000_002),
            (
                "FIR",
                _folder.Write(
                    "fir.yaml",
                    File.ReadAllText(Repository.PathOf("hdl/basics/fir.yaml")).Replace("0.3125", "TAP / 256") + "constants: {TAP: 80}\n"
                ),
                "TAP",
                80,
                10_000_000
            ),
            ("1,000 rules", Large(1000), "LIMIT", 90, 100_000),
        ];

    private string Large(int rules) => _folder.Write($"rules{rules}.yaml", SizedModels.Large(rules));

    private Baseline BaselineOf(string model) => new(DesignLoader.Load(model, Purpose.Hardware), _folder, Timer);

    private async Task TurnaroundAsync()
    {
        await Timer.TimeAsync(program, _blink, "--sim", "verilator");
        foreach (var (name, model, constant, value, _) in Subjects())
        {
            string[] Verify(int change) => [program, model, "--sim", "verilator", "--set", $"{constant}={value + change}"];
            var (changed, build) = await Stopwatches.CompareAsync(
                3,
                attempt => Timer.TimeAsync(Verify(attempt + 1)),
                _ => BaselineOf(model).BuildVerilatorAsync(10_000, traced: true)
            );
            _scores.Row($"{name}: change a constant, then a verdict", changed, build, name == "blink" ? 0.25 : null);
            _scores.Row($"{name}: the same run again", await Timer.MedianAsync(5, _ => Verify(1)), build, name == "blink" ? 0.1 : null);
        }
    }

    private async Task LongRunsAsync()
    {
        foreach (var (name, model, _, _, cycles) in Subjects())
        {
            var (baseline, isBlink) = (BaselineOf(model), name == "blink");
            string[] Verify(long length) => [program, model, "--sim", "verilator", "--no-jump", "--cycles", $"{length}"];
            await baseline.BuildVerilatorAsync(cycles, traced: true);
            await Timer.TimeAsync(Verify(Math.Min(cycles, CompilerEffort.CyclesToOptimise)));
            var (ours, theirs) = await Stopwatches.CompareAsync(
                isBlink ? 3 : 1,
                _ => Timer.TimeAsync(Verify(cycles)),
                _ => Timer.TimeAsync(baseline.Verilated)
            );
            _scores.Row($"{name}: {cycles:N0} cycles on Verilator", ours, theirs, isBlink ? 1.25 : null);
            _scores.Check(!isBlink || ours.Megabytes < 200);
        }
    }

    private async Task IcarusAsync()
    {
        var (checkedRun, bare) = await Stopwatches.CompareAsync(
            5,
            _ => Timer.TimeAsync(program, _blink, "--sim", "icarus", "--no-jump", "--cycles", "1000000"),
            _ => BaselineOf(_blink).RunIcarusAsync(1_000_000)
        );
        _scores.Row("blink: 1,000,000 cycles on Icarus", checkedRun, bare, 1.15);
    }

    private async Task SimAsync()
    {
        var baseline = BaselineOf(_blink);
        await baseline.BuildVerilatorAsync(50_000_000, traced: false);
        var (ours, theirs) = await Stopwatches.CompareAsync(
            3,
            _ => Timer.TimeAsync(program, "sim", _blink, "--fixed", "-c", "-s", "500000000", "--last"),
            _ => Timer.TimeAsync(baseline.Verilated)
        );
        _scores.Rate("blink: sim --fixed, million steps a second", 500 / ours.Seconds, 50 / theirs.Seconds, 10);
    }

    private async Task WaveAsync()
    {
        await Timer.RunAsync(program, _blink, "--sim", "verilator", "--no-jump", "--cycles", "9000000", "--vcd", "big.vcd");
        var megabytes = new FileInfo(_folder["big.vcd"]).Length / 1e6;
        var (ours, theirs) = await Stopwatches.CompareAsync(
            3,
            _ => Timer.TimeAsync(program, "wave", "big.vcd"),
            _ => Timer.TimeAsync("vcd2fst", "big.vcd", "big.fst")
        );
        _scores.Rate($"wave on {megabytes:0} MB, MB a second", megabytes / ours.Seconds, megabytes / theirs.Seconds, 3);
        File.Delete(_folder["big.vcd"]);
    }

    private async Task ScalingAsync()
    {
        async Task Tenfold(string what, Func<int, string[]> command)
        {
            await Timer.TimeAsync(command(1));
            var (small, large) = (await Timer.TimeAsync(command(1)), await Timer.TimeAsync(command(10)));
            output.WriteLine(
                $"{what, -52} {small.Seconds, 7:0.00} s {small.Megabytes, 4:0} MB, then {large.Seconds, 6:0.00} s {large.Megabytes, 4:0} MB: {large.Seconds / small.Seconds:0.0}x"
            );
        }

        var table = _folder.Write("inputs.csv", "x\n" + string.Concat(Enumerable.Range(0, 2000).Select(row => $"{row % 50}\n")));
        await Tenfold("FIR on Verilator, 2 then 20 million cycles", scale =>
            [program, Subjects()[1].Path, "--sim", "verilator", "--no-jump", "--cycles", $"{2_000_000 * scale}"]
        );
        await Tenfold("check, 1,000 then 10,000 rules", scale => [program, "check", Large(1000 * scale)]);
        await Tenfold("transform -t verilog, 1,000 then 10,000 rules", scale =>
            [program, "transform", Large(1000 * scale), "-t", "verilog"]
        );
        await Tenfold("sim --fixed, 2,000 steps, 1,000 then 10,000 rules", scale =>
            [program, "sim", Large(1000 * scale), table, "--fixed", "--last"]
        );
        await Tenfold("300 cycles on Icarus, 1,000 then 10,000 rules", scale =>
            [program, Large(1000 * scale), "--sim", "icarus", "--no-jump", "--cycles", "300"]
        );
        await Tenfold("fmt --check, 200 then 2,000 files", scale => [program, "fmt", "--check", SmallModels(200 * scale)]);
        await Tenfold("prove, 7 then 16 levels of aliases that double", scale => [program, "prove", Doubling(6 + scale)]);
        await Tenfold("check, an array of 400 then 4,096 words", scale => [program, "check", Memory(scale)]);
        await Tenfold("sim, 100,000 steps with those arrays", scale => [program, "sim", Memory(scale), Accesses(), "--fixed", "--last"]);
        await Tenfold("verify on Icarus, those arrays", scale => [program, "verify", Memory(scale), "--sim", "icarus"]);
    }

    private string SmallModels(int count)
    {
        for (var number = 0; number < count; number++)
            _folder.Write($"{count}/m{number}.yaml", "cells: [{contents: [a = 0], output: [a]}]\nrules: [a + 1 -> a]\n");
        return _folder[$"{count}"];
    }

    private string Memory(int scale) => _folder.Write("memory.yaml", SizedModels.Memory(scale == 1 ? 400 : 4096));

    private string Accesses() =>
        _folder.Write(
            "accesses.csv",
            string.Concat(
                Enumerable.Range(0, 100_000).Select(step => $"1,{step % 400},{step * 7 % 400},{step % 1000}\n").Prepend("write,at,from,x\n")
            )
        );

    private string Doubling(int levels) => _folder.Write("doubling.yaml", SizedModels.Doubling(levels));

    // One placement can be a tenth faster than another, so the clock is the median of five.
    private async Task<(int Cells, double Clock)> SynthesizeAsync(params string[] arguments)
    {
        var results = new List<JsonElement>();
        for (var seed = 1; seed <= 5; seed++)
            results.Add(JsonElement.Parse(await Timer.RunAsync([program, "synth", .. arguments, "--seed", $"{seed}", "--json", "-"])));
        return (
            results[0].GetProperty("logic_cells").GetInt32(),
            results.Select(result => result.GetProperty("max_megahertz").GetDouble()).Order().ElementAt(2)
        );
    }

    private async Task SchedulesAsync()
    {
        foreach (
            var model in new[] { "hdl/control/motor_loop", "tests/GnpsVerify.Lab/HandWritten/motor_loop_by_hand", "hdl/filters/equalizer" }
        )
        {
            var (cells, clock) = await SynthesizeAsync(Repository.PathOf($"{model}.yaml"), "--device", "up5k");
            output.WriteLine($"{Path.GetFileName(model), -20} {cells} logic cells, {clock:0.0} MHz");
        }
    }

    private async Task HardwareAsync()
    {
        foreach (
            var model in new[] { "fpga/blink", "fpga/ledwalk", "basics/fir", "filters/biquad", "control/tunable_pid" }.Select(name =>
                Repository.PathOf($"hdl/{name}.yaml")
            )
        )
        {
            var name = Path.GetFileNameWithoutExtension(model);
            var (ours, theirs) = (
                await SynthesizeAsync(model),
                await SynthesizeAsync(model, "--rtl", Repository.PathOf($"tests/GnpsVerify.Lab/HandWritten/{name}.sv"))
            );
            var (cells, clock) = ((double)ours.Cells / theirs.Cells, ours.Clock / theirs.Clock);
            output.WriteLine(
                $"{name, -11} logic cells {ours.Cells} / {theirs.Cells} = {cells:0.00}x (at most 1.1x: {_scores.Check(cells <= 1.1)}), "
                    + $"MHz {ours.Clock:0.0} / {theirs.Clock:0.0} = {clock:0.00}x (at least 0.9x: {_scores.Check(clock >= 0.9)})"
            );
        }
    }
}
