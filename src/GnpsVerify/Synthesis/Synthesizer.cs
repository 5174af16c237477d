using System.Text.Json.Nodes;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Tools;

namespace GnpsVerify.Synthesis;

internal sealed record SynthesisOptions(string Target)
{
    public string Device { get; init; } = "hx8k";

    public string Package { get; init; } = "ct256";

    public double? Megahertz { get; init; }

    public string? Pins { get; init; }

    public string? Bitstream { get; init; }

    public long Seed { get; init; } = 1;
}

/// <summary>
/// <paramref name="Multipliers"/> counts the products in the RTL, before they are mapped. Logic cells and the clock come from
/// nextpnr; there is no clock figure where no path runs from a register to a register.
/// </summary>
internal sealed record SynthesisResult(
    string Model,
    string Target,
    int Cells,
    int Luts,
    int FlipFlops,
    int Multipliers,
    IReadOnlyDictionary<string, int> CellTypes,
    int? LogicCells = null,
    double? MaxMegahertz = null,
    bool? MeetsFrequency = null,
    string? Bitstream = null
)
{
    public int Version { get; } = 1;
    public required CheckedRtl Rtl { get; init; }

    public string Verdict => MeetsFrequency == false ? "fail" : "pass";
}

/// <summary>Synthesis with Yosys and, for iCE40, placing and routing with nextpnr and a bitstream from icepack.</summary>
internal static class Synthesizer
{
    public static readonly string[] Devices =
    [
        "lp384",
        "lp1k",
        "lp4k",
        "lp8k",
        "hx1k",
        "hx4k",
        "hx8k",
        "up3k",
        "up5k",
        "u1k",
        "u2k",
        "u4k",
    ];

    public static async Task<SynthesisResult> RunAsync(
        RtlHarness harness,
        SynthesisOptions options,
        Toolbox tools,
        CancellationToken cancel
    )
    {
        var isIce40 = options.Target == "ice40";
        if (!isIce40 && (options.Megahertz is not null || options.Pins is not null))
            throw new InputException(null, "--freq and --pins need nextpnr, which is used for iCE40 only", "Use --target ice40.");
        using var scratch = new ScratchFolder();
        string[] script =
        [
            "design -save elaborated",
            "proc",
            "flatten",
            "opt",
            "write_json words.json",
            "design -load elaborated",
            .. Yosys.Synthesis(options.Target, harness.Top),
            "write_json netlist.json",
        ];
        await Yosys.RunOrThrowAsync(tools, scratch, harness.ForYosys, script, cancel);
        var cells = CellsOf(scratch["netlist.json"], harness.Top);
        int Count(string part) =>
            cells.Where(cell => cell.Key.Contains(part) && !cell.Key.StartsWith("MUX", StringComparison.Ordinal)).Sum(cell => cell.Value);
        var result = new SynthesisResult(
            harness.Design.Path,
            options.Target,
            cells.Values.Sum(),
            Count("LUT"),
            Count("DFF"),
            CellsOf(scratch["words.json"], harness.Top).GetValueOrDefault("$mul"),
            cells
        )
        {
            Rtl = harness.Checked,
        };
        return isIce40 ? await PlaceAsync(result, options, scratch, tools, cancel) : result;
    }

    private static SortedDictionary<string, int> CellsOf(string path, string top) =>
        new(
            JsonNode.Parse(File.ReadAllText(path))!["modules"]!.AsObject().First(module => module.Key.TrimStart('\\') == top).Value![
                "cells"
            ]!
                .AsObject()
                .CountBy(cell => (string)cell.Value!["type"]!)
                .ToDictionary(),
            StringComparer.Ordinal
        );

    private static async Task<SynthesisResult> PlaceAsync(
        SynthesisResult result,
        SynthesisOptions options,
        ScratchFolder scratch,
        Toolbox tools,
        CancellationToken cancel
    )
    {
        // Decoded like any other file of the user's, since nextpnr would stumble on a byte-order mark.
        string[] pins = options.Pins is null
            ? []
            : ["--pcf", scratch.Write("pins.pcf", TextFiles.Read(options.Pins).Text), "--asc", "placed.asc"];
        var placed = await Toolbox.RunAsync(
            tools.Call(
                Tool.Nextpnr,
                scratch.Path,
                [
                    $"--{options.Device}",
                    $"--package={options.Package}",
                    "--json",
                    "netlist.json",
                    "--report",
                    "report.json",
                    "--seed",
                    $"{options.Seed & int.MaxValue}",
                    "--freq",
                    $"{options.Megahertz ?? 12}",
                    "--timing-allow-fail",
                    "-q",
                    .. pins,
                ]
            ),
            cancel
        );
        if (placed.ExitCode != 0 && placed.Log.FirstError is { } error)
            throw new InputException(
                null,
                $"nextpnr cannot place the design: {error["ERROR:".Length..].Trim()}",
                "Check --pins, --device and --package, and that the design fits the device."
            );
        placed.OrThrow();
        var report = JsonNode.Parse(File.ReadAllText(scratch["report.json"]))!;
        var clock = report["fmax"]?.AsObject().Min(domain => (double?)domain.Value!["achieved"]);
        result = result with
        {
            LogicCells = (int?)report["utilization"]?["ICESTORM_LC"]?["used"],
            MaxMegahertz = clock is null ? null : Math.Round(clock.Value, 2),
            MeetsFrequency = options.Megahertz is null ? null : !(clock < options.Megahertz),
        };
        if (options.Pins is null || options.Bitstream is null || result.MeetsFrequency == false)
            return result;
        (await Toolbox.RunAsync(tools.Call(Tool.Icepack, scratch.Path, "placed.asc", "bitstream.bin"), cancel)).OrThrow();
        OutputFile.Write(options.Bitstream, output => output.Write(File.ReadAllBytes(scratch["bitstream.bin"])));
        return result with { Bitstream = Paths.Display(options.Bitstream) };
    }
}
