using System.Text.RegularExpressions;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Files;

namespace GnpsVerify.Harness;

/// <summary>Writes the part of a testbench that holds the RTL, and joins each probe's wire to it.</summary>
internal sealed partial class InstanceWriter(RtlHarness harness)
{
    // The ports that are driven or read in parts, each of which has a wire of its own.
    private readonly List<RtlBits> _parted =
    [
        .. harness
            .Probes.Where(probe => probe.IsPort)
            .SelectMany(port => port.Pieces)
            .Concat(harness.Ties.Select(tie => tie.Bits))
            .DistinctBy(bits => bits.Select.Name),
    ];

    /// <summary>What stands for a probe within the RTL, on either side of an assignment.</summary>
    public static string Inside(Probe probe) => probe.Pieces.IsEmpty ? Below(probe.Path) : Joined(probe.Pieces.Select(Inside));

    public static string Inside(Peek peek) => Inside(peek.Bits);

    public static string Below(IEnumerable<string> path) =>
        "dut." + string.Join('.', path.Select(part => GenerateBlock().IsMatch(part) ? part : Sv.Name(part)));

    public void Write(CodeWriter code)
    {
        if (!harness.Design.HasReset)
            code.Line()
                .Line("// The design has no reset. The first cycle shows it as it is at power-up, and gives it no clock edge.")
                .Line(
                    $"wire tb_gated_clock = {harness.Probes[0].Wire} && {(harness.Design.Root.Clocking.ActiveHigh ? "!" : "")}{harness.Probes[1].Wire};"
                );
        WritePartedPorts(code);
        var whole = harness
            .Probes.Where(probe => probe.IsPort && probe.Pieces.IsEmpty)
            .Select(port => (Name: port.RtlPath, Wire: WireOf(port)));
        var ports = whole.Concat(_parted.Select(port => (port.Select.Name, Wire: PortWire(port))));
        code.Line()
            .Open($"{Sv.Name(harness.Top)} {harness.Overrides}dut (")
            .Separated(ports.Select(port => ($".{Sv.Name(port.Name)}({port.Wire})", (string?)null)))
            .Close(");")
            .Line();
        foreach (var probe in harness.Probes.Where(probe => probe.IsInside))
            code.Line($"assign {probe.Wire} = {(probe.Role == ProbeRole.TiedInput ? "|" : "")}{Inside(probe)};");
        var pins = harness.Probes.Where(probe => probe.Role == ProbeRole.ExternalOutput);
        foreach (var pin in pins.Where(pin => harness.ForcedPins.ContainsKey(pin.Index)))
            code.Line($"initial force {Inside(pin)} = {Sv.Literal(pin.Type, harness.ForcedPins[pin.Index])};");
        code.Line();
    }

    [GeneratedRegex(@"^[A-Za-z_][A-Za-z0-9_]*\[[0-9]+\]\z")]
    private static partial Regex GenerateBlock();

    private static string Inside(RtlBits bits) => Below(bits.Select.Name.Split('.')) + bits.Select.SelectText;

    private static string Joined(IEnumerable<string> parts) => $"{{{string.Join(", ", parts)}}}";

    private string WireOf(Probe port) => port.Role == ProbeRole.Clock && !harness.Design.HasReset ? "tb_gated_clock" : port.Wire;

    private string PortWire(RtlBits bits) => $"tb_port{_parted.FindIndex(port => port.Select.Name == bits.Select.Name)}";

    private string Part(RtlBits bits) => $"{PortWire(bits)}{bits.WordText}[{bits.LowestInWord + bits.Width - 1}:{bits.LowestInWord}]";

    private void WritePartedPorts(CodeWriter code)
    {
        foreach (var port in _parted)
            code.Line(
                $"wire [{port.Signal.WordWidth - 1}:0] {PortWire(port)}{string.Concat(port.Signal.Dimensions.Take(port.Signal.UnpackedDimensions))};"
            );
        foreach (var port in harness.Probes.Where(probe => probe.IsPort && !probe.Pieces.IsEmpty))
        {
            var parts = Joined(port.Pieces.Select(Part));
            code.Line(port.IsGiven ? $"assign {parts} = {WireOf(port)};" : $"assign {port.Wire} = {parts};");
        }
        foreach (var (bits, value) in harness.Ties)
            code.Line($"assign {Part(bits)} = {bits.Width}'d{value};");
    }
}
