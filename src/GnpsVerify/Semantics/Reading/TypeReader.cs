using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

internal static class TypeReader
{
    public static NumberType Encoding(YamlMap map, DiagnosticBag messages)
    {
        var type = Read(map, NumberType.DefaultEncoding, messages);
        return type with { IsLogic = false };
    }

    /// <summary>The type of a port or variable: one unsigned bit of logic, unless the mapping says otherwise.</summary>
    public static NumberType Type(YamlMap map, NumberType encoding, DiagnosticBag messages) =>
        Read(map, IsFixed(map) == true ? encoding with { Signed = false } : NumberType.Bit, messages);

    public static List<Port> Ports(YamlNode? node, NumberType encoding, DiagnosticBag messages)
    {
        var ports = new Dictionary<string, Port>();
        messages.AttemptEach(Keys.Named(node, "name", "a port"), item =>
        {
            var (name, body) = item;
            body.Expect(messages, Keys.Port);
            var direction = (body.Value("dir") ?? body.Required("direction")).OneOf("input", "output", "in", "out");
            var kind = direction[0] == 'i' ? SignalKind.InputPort : SignalKind.OutputPort;
            var port = new Port(
                new Signal(name.Identifier(), kind, Type(body, encoding, messages), name.Span),
                (body.Value("rename") ?? name).Identifier()
            );
            if (!ports.TryAdd(port.Name, port))
                throw new InputException(
                    name.Span,
                    $"the port '{port.Name}' is also declared at {ports[port.Name].Signal.Span}",
                    "Remove one."
                );
        });
        return [.. ports.Values];
    }

    private static bool? IsFixed(YamlMap map) =>
        map.Value("kind")?.OneOf("logic", "fixed", "fixed_point") is { } kind ? kind != "logic" : null;

    private static NumberType Read(YamlMap map, NumberType defaults, DiagnosticBag messages)
    {
        var signed = map.Value("signed")?.Boolean() ?? defaults.Signed;
        var width = map.Value("width")?.Integer() ?? defaults.Width;
        if (width is < 1 or > NumberType.MaxWidth)
        {
            messages.HardwareError(
                map["width"]!.Span,
                $"a width of {width} bits is not supported",
                $"Use 1 to {NumberType.MaxWidth} bits."
            );
            width = NumberType.MaxWidth;
        }
        var fraction = map.Value("frac_bits")?.Integer();
        if (!(IsFixed(map) ?? !defaults.IsLogic))
        {
            if (fraction is not (null or 0))
                messages.Warning(map["frac_bits"]!.Span, "logic is an integer, so frac_bits is not used", "Add 'kind: fixed'.");
            return NumberType.Logic(signed, (int)width);
        }
        fraction ??= defaults.Fraction;
        if (fraction < 0 || fraction > width)
            messages.HardwareError(
                (map["frac_bits"] ?? map).Span,
                $"{fraction} fraction bits do not fit a width of {width}",
                $"Set frac_bits from 0 to {width}."
            );
        return NumberType.Fixed(signed, (int)width, (int)Math.Clamp(fraction.Value, 0, width));
    }
}
