using System.Text.Json.Nodes;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Tools;

namespace GnpsVerify.Synthesis;

/// <summary>Runs nextpnr and icepack on the files of one synthesis.</summary>
internal sealed class Placer(SynthesisOptions options, ScratchFolder scratch, Toolbox tools, CancellationToken cancel)
{
    /// <summary>What the design itself takes of each kind of cell. That needs no pins.</summary>
    public async Task<(int LogicCells, bool HasTooManyMultipliers)> PackAsync(string netlist)
    {
        var usage = (await RunAsync(netlist, "--pack-only"))["utilization"]!;
        var multipliers = usage["ICESTORM_DSP"];
        return ((int)usage["ICESTORM_LC"]!["used"]!, (int?)multipliers?["used"] > (int?)multipliers?["available"]);
    }

    public async Task<PlacedPath?> TimeAsync(RegisteredPorts design, bool hasMultipliers)
    {
        var report = await RunAsync(
            Path.GetFileName(scratch.Write("timed.json", design.Json)),
            hasMultipliers ? ["--sdf", "timed.sdf"] : []
        );
        if (hasMultipliers)
            return MultiplierTiming.LongestPath(File.ReadLines(scratch["timed.sdf"]), design.CellNamed);
        var paths = report["critical_paths"]!.AsArray().Where(path => $"{path!["from"]}" != "<async>" && $"{path["to"]}" != "<async>");
        var longest = paths.Select(path => PathOf(path!["path"]!.AsArray())).MaxBy(path => path.Nanoseconds);
        // A path between two edges of the clock has only half a period.
        return longest is not null && MegahertzIn(report) is { } clock ? longest with { Nanoseconds = 1000 / clock } : longest;
    }

    /// <summary>Places the design on the user's pins, and returns the clock that it reaches between its own registers.</summary>
    /// <remarks>An output that is the <paramref name="optionalPort"/> is left unconnected if the user gave it no pin.</remarks>
    public async Task<double?> PlaceOnPinsAsync(string netlist, string? optionalPort)
    {
        // Decoded like any other file of the user's, since nextpnr would stumble on a byte-order mark.
        var pins = TextFiles.Read(options.Pins!).Text;
        if (optionalPort is not null && !pins.Split('\n').Any(line => line.Split('#')[0].Split().Contains(optionalPort)))
        {
            var design = JsonNode.Parse(File.ReadAllBytes(scratch[netlist]))!;
            foreach (var (_, module) in design["modules"]!.AsObject().Where(module => module.Value!["attributes"]?["top"] is not null))
                module!["ports"]!.AsObject().Remove(optionalPort);
            netlist = Path.GetFileName(scratch.Write("pinned.json", design.ToJsonString()));
        }
        return MegahertzIn(await RunAsync(netlist, "--pcf", scratch.Write("pins.pcf", pins), "--asc", "placed.asc"));
    }

    public async Task WriteBitstreamAsync(string path)
    {
        (await Toolbox.RunAsync(tools.Call(Tool.Icepack, scratch.Path, "placed.asc", "bitstream.bin"), cancel)).OrThrow();
        OutputFile.Write(path, output => output.Write(File.ReadAllBytes(scratch["bitstream.bin"])));
    }

    private static double? MegahertzIn(JsonNode report) => report["fmax"]?.AsObject().Min(domain => (double?)domain.Value!["achieved"]);

    private static PlacedPath PathOf(JsonArray steps) =>
        new(
            steps.Sum(step => (double)step!["delay"]!),
            $"{steps[0]!["to"]!["cell"]}",
            $"{steps[^1]!["to"]!["cell"]}",
            [.. steps.Select(step => (string?)step!["net"]).OfType<string>()]
        );

    private async Task<JsonNode> RunAsync(string netlist, params string[] further)
    {
        string[] arguments =
        [
            $"--{options.Device}",
            $"--package={options.PackageOrDefault}",
            $"--json={netlist}",
            "--report=report.json",
            $"--seed={options.Seed & int.MaxValue}",
            $"--freq={options.Megahertz ?? 12}",
            "--timing-allow-fail",
            "-q",
            .. further,
        ];
        var placed = await Toolbox.RunAsync(tools.Call(Tool.Nextpnr, scratch.Path, arguments), cancel);
        // The default placer of nextpnr 0.7 can give up on a global buffer for which there is room. The older placer is slower, and finds it.
        if (placed.Log.FirstError?.Contains("legal placement for cell '$gbuf") == true)
            placed = await Toolbox.RunAsync(tools.Call(Tool.Nextpnr, scratch.Path, [.. arguments, "--placer=sa"]), cancel);
        if (placed.ExitCode != 0 && placed.Log.FirstError is { } error)
            throw new InputException(
                null,
                $"nextpnr cannot place the design: {error["ERROR:".Length..].Trim()}",
                "Check --pins, --device and --package, and that the design fits the device."
            );
        placed.OrThrow();
        return JsonNode.Parse(File.ReadAllText(scratch["report.json"]))!;
    }
}
