using System.Text.Json;
using GnpsVerify.Files;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lab;

/// <summary>What tuning saves on the examples, at the error that each has as it stands.</summary>
internal sealed class TuningBenchmarks(string program, ScratchFolder folder, TextWriter output)
{
    private const int Steps = 6000;

    // Each input is drawn from a range in which the example does not overflow. One from 0 to 1 is a switch.
    private static readonly (string Model, string Output, (string Name, double Least, double Most)[] Inputs)[] Examples =
    [
        ("basics/fir", "y", [("x", -50, 50)]),
        ("filters/biquad", "filtered", [("sample", -0.8, 0.8)]),
        ("filters/kalman", "value", [("fresh", 0, 1), ("measured", -100, 100)]),
        ("filters/equalizer", "mixed", [("sample", -0.3, 0.3), ("bass_gain", 0.5, 1.5), ("treble_gain", 0.5, 1.5)]),
        (
            "control/tunable_pid",
            "drive",
            [("ready", 0, 1), ("target", -20, 20), ("position", -20, 20), ("kp", 1, 4), ("ki", 0.01, 0.2), ("kd", 0.5, 2)]
        ),
        ("control/follower", "speed", [("distance", 30, 120)]),
    ];

    private readonly Stopwatches _timer = new(folder.Path);

    public async Task RunAsync()
    {
        foreach (var (name, shown, inputs) in Examples)
        {
            var model = Repository.PathOf($"hdl/{name}.yaml");
            var table = folder.Write("inputs.csv", Table(inputs));
            var run = await JsonAsync("verify", model, "--input", table, "--numbers", "--fail-on-overflow", "--tolerance", "1000");
            var variables = run.GetProperty("runs")[0].GetProperty("numbers").GetProperty("variables").EnumerateArray();
            var error = variables
                .Single(variable => variable.GetProperty("name").GetString() == shown)
                .GetProperty("worst_error")
                .GetDouble();
            string[] tune = ["tune", model, "--error", $"{shown}={error}", "--measure", "--input", table];
            var tuned = await JsonAsync([.. tune, "-o", folder["tuned.yaml"]]);
            var oneType = await JsonAsync([.. tune, "--one-type", "-o", folder["one.yaml"]]);
            await output.WriteLineAsync(
                $"{name, -20} error {error:G2}: bits {tuned.GetProperty("bits_before")} / {oneType.GetProperty("bits_after")} / {tuned.GetProperty("bits_after")}, "
                    + $"LUTs and flip-flops {await CellsAsync(model)} / {await CellsAsync(folder["one.yaml"])} / {await CellsAsync(folder["tuned.yaml"])} "
                    + "(as it stands / one type / tuned)"
            );
        }
    }

    private static string Table((string Name, double Least, double Most)[] inputs)
    {
        var random = new SplitMix(1);
        string Value((string Name, double Least, double Most) input) =>
            input is (_, 0, 1) ? $"{random.Below(2)}" : $"{input.Least + (input.Most - input.Least) * random.NextDouble():0.#####}";
        var rows = Enumerable.Range(0, Steps).Select(_ => string.Join(',', inputs.Select(Value)));
        return string.Join('\n', rows.Prepend(string.Join(',', inputs.Select(input => input.Name))));
    }

    private async Task<JsonElement> JsonAsync(params string[] arguments) =>
        JsonElement.Parse(await _timer.RunAsync([program, .. arguments, "--json", "-"]));

    private async Task<int> CellsAsync(string model)
    {
        var cost = await JsonAsync("synth", model, "--estimate");
        return cost.GetProperty("luts").GetInt32() + cost.GetProperty("flip_flops").GetInt32();
    }
}
