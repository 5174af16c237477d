using System.Text.Json.Nodes;
using GnpsVerify.Numbers;
using GnpsVerify.Tools;

namespace GnpsVerify.Synthesis;

/// <summary>A cell of Yosys. A pin is a row of nets, of which 0 and 1 are those constants and -1 is undefined.</summary>
internal sealed class MappedCell(string type, JsonNode? parameters, Dictionary<string, int[]> inputs, Dictionary<string, int[]> outputs)
{
    public string Type => type;
    public JsonNode? Parameters => parameters;
    public Dictionary<string, int[]> Inputs => inputs;
    public Dictionary<string, int[]> Outputs => outputs;

    /// <summary>Those that have a say in how it is mapped.</summary>
    public IReadOnlyList<(string Name, string Value)> Attributes { get; init; } = [];

    public IEnumerable<int> Read => inputs.Values.SelectMany(nets => nets).Where(net => net > 1);
    public IEnumerable<int> Driven => outputs.Values.SelectMany(nets => nets);

    public bool IsLut => type.Contains("LUT") && !type.StartsWith("MUX", StringComparison.Ordinal);
    public bool IsFlipFlop => type.Contains("DFF", StringComparison.OrdinalIgnoreCase) || type is "TRELLIS_FF" or ['F', 'D', ..];
    public bool IsMultiplier =>
        type is "SB_MAC16" || type.StartsWith("MULT", StringComparison.Ordinal) || type.StartsWith("DSP48", StringComparison.Ordinal);

    public bool IsRam =>
        type is "DP16KD" or "PDPW16KD" or "SP" or "SPX9" or "DP" or "DPB" or "DPX9" or "DPX9B" or "SDP" or "SDPB" or "SDPX9" or "SDPX9B"
        || new[] { "SB_RAM", "RAMB", "$mem" }.Any(start => type.StartsWith(start, StringComparison.Ordinal));

    /// <summary>A path from an input ends here.</summary>
    public bool Stores => IsFlipFlop || (IsRam && !IsPlainTable);

    private bool IsPlainTable => type == "$mem_v2" && Number("WR_PORTS") == 0 && !$"{parameters?["RD_CLK_ENABLE"]}".Contains('1');

    public long Number(string parameter) => parameters?[parameter] is { } digits ? Convert.ToInt64($"{digits}", 2) : 0;
}

internal sealed record CellPort(string Name, bool IsInput, int[] Nets);

/// <summary>A flat module of Yosys's JSON, before or after mapping, from which other such modules can be made.</summary>
internal sealed class CellNetlist
{
    private readonly Dictionary<int, MappedCell> _drivers = [];

    public CellNetlist(string path, string top)
    {
        var module = YosysItem.ModulesIn(path).First(module => module.Name == top);
        Cells = [.. module.All("cells").Select(CellOf)];
        Ports = [.. module.All("ports").Select(port => new CellPort(port.Name, port["direction"] == "input", port.Nets))];
        foreach (var signal in module.All("netnames").Where(signal => signal.Number("hide_name") == 0))
            Signals[signal.Name] = signal.Nets;
        foreach (var cell in Cells)
        {
            foreach (var net in cell.Driven)
                _drivers[net] = cell;
        }
        Readers = Cells.SelectMany(cell => cell.Read.Distinct(), (cell, net) => (cell, net)).ToLookup(read => read.net, read => read.cell);
        FirstFreeNet =
            1 + _drivers.Keys.Concat(Readers.Select(readers => readers.Key)).Concat(Ports.SelectMany(port => port.Nets)).Append(1).Max();
    }

    public List<MappedCell> Cells { get; }
    public List<CellPort> Ports { get; }
    public Dictionary<string, int[]> Signals { get; } = [];
    public ILookup<int, MappedCell> Readers { get; }
    public int FirstFreeNet { get; }

    /// <summary>The signals that have each net, with its place in them.</summary>
    public ILookup<int, (string Signal, int Bit)> Names =>
        field ??= Signals
            .SelectMany(signal => signal.Value.Index(), (signal, bit) => (Net: bit.Item, Name: (signal.Key, bit.Index)))
            .ToLookup(named => named.Net, named => named.Name);

    /// <summary>The nets that a cell or an output reads, and that nothing drives.</summary>
    public List<int> Undriven =>
        [
            .. Readers
                .Select(readers => readers.Key)
                .Concat(Ports.Where(port => !port.IsInput).SelectMany(port => port.Nets))
                .Where(net => net > 1 && !_drivers.ContainsKey(net))
                .Except(Ports.Where(port => port.IsInput).SelectMany(port => port.Nets)),
        ];

    /// <summary>The shortest name that one of the nets has, in quotes.</summary>
    public string NameOf(List<int> nets) =>
        Signals.Where(signal => signal.Value.Intersect(nets).Any()).Select(signal => $"'{signal.Key}'").MinBy(name => name.Length)
        ?? "a net without a name";

    /// <summary>The multiplier blocks of a design that nextpnr has written, by their names.</summary>
    public static Dictionary<string, MappedCell> PlacedMultipliers(string path) =>
        YosysItem
            .ModulesIn(path)
            .SelectMany(module => module.All("cells"))
            .Where(cell => cell.Type == "ICESTORM_DSP")
            .ToDictionary(cell => cell.Key, CellOf);

    /// <summary>A module 'top', whose cells are named c0, c1 and so on, and whose nets n2, n3 and so on.</summary>
    public static string Json(IReadOnlyList<CellPort> ports, IReadOnlyList<MappedCell> cells)
    {
        static JsonArray Bits(int[] nets) =>
            [.. nets.Select(JsonNode (net) => net > 1 ? JsonValue.Create(net) : JsonValue.Create(net < 0 ? "x" : $"{net}"))];
        static JsonObject Each<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode> value) =>
            new(items.Select(item => KeyValuePair.Create(key(item), (JsonNode?)value(item))));
        static JsonObject Port(CellPort port) => new() { ["direction"] = port.IsInput ? "input" : "output", ["bits"] = Bits(port.Nets) };
        static JsonObject Cell(MappedCell cell)
        {
            var pins = cell.Inputs.Concat(cell.Outputs).ToList();
            return new JsonObject
            {
                ["type"] = cell.Type,
                ["parameters"] = cell.Parameters?.DeepClone(),
                ["attributes"] = Each(cell.Attributes, attribute => attribute.Name, attribute => attribute.Value),
                ["port_directions"] = Each(pins, pin => pin.Key, pin => cell.Inputs.ContainsKey(pin.Key) ? "input" : "output"),
                ["connections"] = Each(pins, pin => pin.Key, pin => Bits(pin.Value)),
            };
        }
        var nets = cells.SelectMany(cell => cell.Driven).Distinct();
        var module = new JsonObject
        {
            ["attributes"] = new JsonObject { ["top"] = 1 },
            ["ports"] = Each(ports, port => port.Name, Port),
            ["cells"] = Each(cells.Index(), cell => $"c{cell.Index}", cell => Cell(cell.Item)),
            ["netnames"] = Each(nets, net => $"n{net}", net => new JsonObject { ["bits"] = Bits([net]) }),
        };
        return new JsonObject { ["modules"] = new JsonObject { ["top"] = module } }.ToJsonString();
    }

    public IEnumerable<MappedCell> DriversOf(IEnumerable<int> nets) =>
        nets.Select(net => _drivers.GetValueOrDefault(net)).OfType<MappedCell>().Distinct();

    /// <summary>The cells that the nets depend on. What lies behind a cell is taken only where <paramref name="passes"/> holds.</summary>
    public HashSet<MappedCell> Behind(IEnumerable<int> nets, Func<MappedCell, bool> passes) =>
        Graphs.Reached(DriversOf(nets), cell => passes(cell) ? DriversOf(cell.Read) : []);

    /// <summary>The same for the cells that depend on them.</summary>
    public HashSet<MappedCell> Ahead(IEnumerable<int> nets, Func<MappedCell, bool> passes) =>
        Graphs.Reached(nets.SelectMany(net => Readers[net]), cell => passes(cell) ? cell.Driven.SelectMany(net => Readers[net]) : []);

    private static MappedCell CellOf(YosysItem cell)
    {
        var pins = cell.All("connections").ToLookup(pin => cell.Text("port_directions", pin.Key) == "output");
        Dictionary<string, int[]> Pins(bool areOutputs) => pins[areOutputs].ToDictionary(pin => pin.Key, pin => pin.Nets);
        var parameters = cell.Json.TryGetProperty("parameters", out var given) ? JsonObject.Create(given) : null;
        var attributes = cell.All("attributes").Where(attribute => attribute.Key is "src" or "ram_style" or "no_rw_check");
        return new MappedCell(cell.Type, parameters, Pins(areOutputs: false), Pins(areOutputs: true))
        {
            Attributes = [.. attributes.Select(attribute => (attribute.Key, $"{attribute.Json}"))],
        };
    }
}
