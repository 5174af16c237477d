using System.Text.Json.Nodes;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Tools;

namespace GnpsVerify.Synthesis;

/// <summary>The longest path to each end, with that first which limits the clock. With a loop, some paths could not be timed.</summary>
internal sealed record PlacedTiming(IEnumerable<PlacedPath> Paths, bool HasLoop)
{
    public double? Megahertz { get; } = 1000 / Paths.FirstOrDefault()?.Nanoseconds;
}

/// <summary>The logic cells that a design takes, and a line for each kind of cell of which the device has too few.</summary>
internal sealed record Packing(int LogicCells, List<string> Excess);

/// <summary>The design is too large for the device.</summary>
internal sealed class NoRoomException(ImmutableArray<Diagnostic> diagnostics) : InputException(diagnostics);

/// <summary>Runs nextpnr and icepack on the files of one synthesis.</summary>
internal sealed class Placer(SynthesisOptions options, ScratchFolder scratch, Toolbox tools, CancellationToken cancel)
{
    private static readonly (string Type, string Name)[] Resources =
    [
        ("ICESTORM_LC", "logic cell"),
        ("ICESTORM_RAM", "RAM block"),
        ("ICESTORM_DSP", "multiplier block"),
    ];

    /// <summary>What the design itself takes. That needs no pins.</summary>
    public async Task<Packing> PackAsync(string netlist)
    {
        var use = (await RunAsync(netlist, "--pack-only"))["utilization"]!;
        var excess =
            from resource in Resources
            let used = (int?)use[resource.Type]?["used"] ?? 0
            let available = (int?)use[resource.Type]?["available"] ?? 0
            where used > available
            select $"it takes {Printable.Count(used, resource.Name)}, and the {options.Device} has {available:N0}";
        return new Packing((int)use["ICESTORM_LC"]!["used"]!, [.. excess]);
    }

    /// <exception cref="NoRoomException">It can be packed, and not placed.</exception>
    public async Task<PlacedTiming> TimeAsync(RegisteredPorts design, bool isPlain)
    {
        try
        {
            return await PlaceAsync(Written(design), isPlain, design.CellNamed);
        }
        catch (InputException fault)
        {
            throw new NoRoomException(fault.Diagnostics);
        }
    }

    /// <summary>The delays of the cells alone. Before a design is placed, nextpnr gives its wires none.</summary>
    public Task<PlacedTiming> TimeUnplacedAsync(RegisteredPorts design) =>
        PlaceAsync(Written(design), isPlain: false, design.CellNamed, "--pack-only");

    /// <summary>Places the design on the user's pins, and times the paths between its own registers.</summary>
    /// <remarks>An output that is the <paramref name="optionalPort"/> is left unconnected if the user gave it no pin.</remarks>
    public async Task<(PlacedTiming Timing, List<string> Warnings)> PlaceOnPinsAsync(string netlist, bool isPlain, string? optionalPort)
    {
        var pins = options.Pins!;
        if (optionalPort is not null && !pins.Names(optionalPort))
        {
            var design = JsonNode.Parse(File.ReadAllBytes(scratch[netlist]))!;
            foreach (var (_, module) in design["modules"]!.AsObject().Where(module => module.Value!["attributes"]?["top"] is not null))
                module!["ports"]!.AsObject().Remove(optionalPort);
            netlist = Path.GetFileName(scratch.Write("pinned.json", design.ToJsonString()));
        }
        string[] files = ["--pcf", scratch.Write("pins.pcf", pins.Text), "--asc", "placed.asc", "--log", "pins.log"];
        var timing = await PlaceAsync(netlist, isPlain, _ => null, files);
        // nextpnr reads the pin file before it packs.
        const string Warning = "Warning: ";
        var warnings = File.ReadLines(scratch["pins.log"])
            .TakeWhile(line => !line.StartsWith("Info: Packing", StringComparison.Ordinal))
            .Where(line => line.StartsWith(Warning, StringComparison.Ordinal))
            .Select(line => $"{pins.Path}: {Printable.Line(line[Warning.Length..])}");
        return (timing, [.. warnings]);
    }

    public async Task WriteBitstreamAsync(string path, Workspace workspace)
    {
        (await Toolbox.RunAsync(tools.Call(Tool.Icepack, scratch.Path, "placed.asc", "bitstream.bin"), cancel)).OrThrow();
        workspace.Write(path, file => file.Stream.Write(File.ReadAllBytes(scratch["bitstream.bin"])));
    }

    private string Written(RegisteredPorts design) => Path.GetFileName(scratch.Write("timed.json", design.Json));

    // nextpnr's own figure is for one path. It covers only those within one clock, and ends each at a multiplier block.
    private async Task<PlacedTiming> PlaceAsync(string netlist, bool isPlain, Func<string, MappedCell?> cellNamed, params string[] further)
    {
        var report = await RunAsync(netlist, [.. further, "--sdf", "placed.sdf", "--write", "placed.json"]);
        var graph = SdfReader.Read(File.ReadLines(scratch["placed.sdf"]), CellNetlist.PlacedMultipliers(scratch["placed.json"]));
        PlacedPath Placed(TimedPath path)
        {
            var nets = path.Pins.Where(pin => pin.Name == "O").SelectMany(pin => cellNamed(pin.Cell)?.Driven ?? []);
            return new PlacedPath(path.Period, path.Pins[^1].Cell, path.Pins[0].Cell, [.. nets.Select(net => $"n{net}")]);
        }
        var paths = graph.LongestFirst().Select(Placed);
        if (isPlain && LongestIn(report) is { } own && own.Nanoseconds > (paths.FirstOrDefault()?.Nanoseconds ?? 0))
            paths = paths.Prepend(own);
        return new PlacedTiming(paths, graph.HasLoop);
    }

    // A path between two edges of the clock has only half a period.
    private static PlacedPath? LongestIn(JsonNode report)
    {
        var longest = report["critical_paths"]!
            .AsArray()
            .Where(path => $"{path!["from"]}" != "<async>" && $"{path["to"]}" != "<async>")
            .Select(path => PathOf(path!["path"]!.AsArray(), shares: $"{path["from"]}" == $"{path["to"]}" ? 1 : 2))
            .MaxBy(path => path.Nanoseconds);
        if (longest is null)
            return null;
        var achieved = report["fmax"]?.AsObject().Min(domain => (double?)domain.Value!["achieved"]);
        return longest with { Nanoseconds = 1000 / achieved ?? longest.Nanoseconds };
    }

    private static PlacedPath PathOf(JsonArray steps, int shares) =>
        new(
            steps.Sum(step => (double)step!["delay"]!) * shares,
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
                Code.CannotPlace,
                $"nextpnr cannot place the design: {error["ERROR:".Length..].Trim()}",
                "Check --pins, --device and --package, and that the design fits the device."
            );
        placed.OrThrow();
        return JsonNode.Parse(File.ReadAllText(scratch["report.json"]))!;
    }
}
