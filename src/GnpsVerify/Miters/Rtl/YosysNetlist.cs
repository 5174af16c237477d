using System.Text.Json;
using System.Text.RegularExpressions;

namespace GnpsVerify.Miters.Rtl;

internal sealed record NetlistMemory(int Width, int Offset, int Size);

/// <summary>One flat module of Yosys's JSON, as it stands before any optimisation.</summary>
internal sealed partial class YosysNetlist
{
    // How the old front end names what it makes of an assignment to a select with a variable position.
    private const string MaskedWrite = "$bitselwrite$mask$";

    private readonly List<string> _temporaries = [];

    private YosysNetlist(JsonElement module, Func<string, string> realPath)
    {
        foreach (var net in Members(module, "netnames"))
        {
            var bits = Nets(net.Value.GetProperty("bits"));
            if (net.Value.GetProperty("hide_name").GetInt32() == 0)
                Signals[net.Name.TrimStart('\\')] = bits;
            if (net.Name.Contains("$mem2reg_") || net.Name.Contains(MaskedWrite))
                _temporaries.Add(net.Name);
            var levels = Attribute(net.Value, "init") ?? "";
            foreach (var (bit, level) in bits.Zip(levels.Reverse()).Where(pair => pair.Second is '0' or '1'))
                InitialValues[bit] = NetlistCell.NetOf(level);
        }
        foreach (var memory in Members(module, "memories"))
        {
            int Number(string key) => memory.Value.GetProperty(key).GetInt32();
            Memories[memory.Name.TrimStart('\\')] = new NetlistMemory(Number("width"), Number("start_offset"), Number("size"));
        }
        Cells = [.. Members(module, "cells").Select(cell => Cell(cell.Value, realPath))];
    }

    public List<NetlistCell> Cells { get; }

    /// <summary>The nets of each name that the RTL has, by its path from the top module.</summary>
    public Dictionary<string, int[]> Signals { get; } = [];

    public Dictionary<int, int> InitialValues { get; } = [];
    public Dictionary<string, NetlistMemory> Memories { get; } = [];

    /// <summary>Null if the file does not hold the module.</summary>
    public static YosysNetlist? Read(string path, string top, Func<string, string> realPath)
    {
        using var document = JsonDocument.Parse(File.ReadAllBytes(path));
        return Members(document.RootElement, "modules")
            .Where(module => module.Name.TrimStart('\\') == top)
            .Select(module => new YosysNetlist(module.Value, realPath))
            .FirstOrDefault();
    }

    /// <summary>Whether an array of this name has an index that is not constant. It is then a memory, or registers with an address.</summary>
    public bool IsIndexed(string array) =>
        Memories.Keys.Any(memory => memory == array || memory.EndsWith($".{array}", StringComparison.Ordinal))
        || _temporaries.Exists(name => name.Contains($"\\{array}$") || name.Contains($".{array}$"));

    /// <summary>Whether the old front end wrote through a mask on this line, and so took the value as unsigned, and as wide as the whole vector.</summary>
    public bool HasMaskedWriteOn(long line) => _temporaries.Exists(name => name.Contains(MaskedWrite) && name.Contains($":{line}$"));

    /// <summary>The shortest name of the first of these nets that has one, in quotes.</summary>
    public string NameOf(params IEnumerable<int> nets)
    {
        var wanted = nets.Where(net => net > 1).ToHashSet();
        var name = Signals.Where(signal => signal.Value.Any(wanted.Contains)).Select(signal => signal.Key).MinBy(name => name.Length);
        return name is null ? "a signal" : $"'{name}'";
    }

    [GeneratedRegex(@"([^|]*):([1-9]\d*)\.[^|]*")]
    private static partial Regex Source();

    private static IEnumerable<JsonProperty> Members(JsonElement element, string key) =>
        element.TryGetProperty(key, out var members) ? members.EnumerateObject() : [];

    private static string? Attribute(JsonElement element, string name) =>
        element.GetProperty("attributes").TryGetProperty(name, out var value) ? value.ToString() : null;

    private static int[] Nets(JsonElement bits) =>
        [
            .. bits.EnumerateArray()
                .Select(bit => bit.ValueKind == JsonValueKind.Number ? bit.GetInt32() : NetlistCell.NetOf(bit.GetString()![0])),
        ];

    private static NetlistCell Cell(JsonElement cell, Func<string, string> realPath)
    {
        // A port whose direction Yosys does not know may drive its net.
        var inputs = Members(cell, "port_directions")
            .Where(port => port.Value.GetString() == "input")
            .Select(port => port.Name)
            .ToHashSet();
        var ports = Members(cell, "connections").ToLookup(port => inputs.Contains(port.Name));
        var source = Source().Matches(Attribute(cell, "src") ?? "").LastOrDefault();
        return new NetlistCell
        {
            Type = cell.GetProperty("type").GetString()!,
            Place = source is null ? "" : $" at {realPath(source.Groups[1].Value)}:{source.Groups[2].Value}",
            Parameters = Members(cell, "parameters").ToDictionary(parameter => parameter.Name, parameter => parameter.Value.ToString()),
            Inputs = ports[true].ToDictionary(port => port.Name, port => Nets(port.Value)),
            Output = [.. ports[false].SelectMany(port => Nets(port.Value))],
        };
    }
}
