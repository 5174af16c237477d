using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>What a file says about the module as a whole, in either spelling.</summary>
internal sealed partial class ModuleSettings
{
    private readonly DiagnosticBag _messages;
    private readonly YamlMap _module;
    private readonly YamlMap _verilog;

    public ModuleSettings(YamlMap document, string path, LoadOptions options, DiagnosticBag messages)
    {
        _messages = messages;
        _module = document.Section("module").Expect(messages, Keys.Module, remedyFor: PlaceOf);
        _verilog = document.Section("verilog").Expect(messages, Keys.Verilog);
        var name = _module.Value("name")?.Text is { Length: > 0 } given ? given : Path.GetFileNameWithoutExtension(path);
        Name = Lexer.Underscored(name.DefaultIfEmpty('_'));
        Span = _module["name"]?.Span ?? document.Span;
        Description = ((_module["description"] ?? document["description"]) as YamlScalar)?.Text ?? "";
        messages.Attempt(() => ZeroReset = _module.Value("zero_reset_mode")?.Boolean() ?? false);
        messages.Attempt(() =>
        {
            if (Either("real_encoding", "real_encoding") is { } encoding)
                Encoding = TypeReader.Encoding(encoding, messages);
        });
        Encoding = options.Encoding ?? Encoding;
        // After a fault, exact arithmetic adds the fewest messages of its own.
        Arithmetic = Arithmetic.Exact(Encoding);
        messages.Attempt(() => Arithmetic = ArithmeticReader.Read(_module["arithmetic"], Encoding, options.ExactByDefault, messages));
        IsExactByOption =
            options.ExactByDefault && (_module["arithmetic"] is YamlMap arithmetic ? arithmetic["kind"] : _module["arithmetic"]) is null;
        Types = Either("types", "types");
        Ports = Either("top_ports", "ports");
        Clocking = ReadClocking();
        messages.Attempt(ReadCycles);
        messages.Attempt(() =>
            Multipliers = _module.Value("multipliers") is { } count ? new((int)count.Integer(1, Limits.Multipliers), count.Span) : null
        );
        messages.Attempt(() => MultiplierBits = _module["multiplier_bits"] is { } bits ? new(ReadBlock(bits), bits.Span) : null);
        messages.Attempt(() => Ram = _module.Value("ram") is { } ram ? new(ram.Boolean(), ram.Span) : null);
    }

    public string Name { get; }

    public SourceSpan Span { get; }

    public string Description { get; }

    public bool ZeroReset { get; private set; }

    public NumberType Encoding { get; private set; } = NumberType.DefaultEncoding;

    public Clocking Clocking { get; }

    public YamlNode? Ports { get; }
    public Setting<int>? CyclesPerStep { get; private set; }
    public SourceSpan? AutoCycles { get; private set; }
    public Setting<int>? Multipliers { get; private set; }
    public Setting<BlockSize>? MultiplierBits { get; private set; }
    public Setting<bool>? Ram { get; private set; }

    public Arithmetic Arithmetic { get; private set; }

    /// <summary>The file names no kind, and <c>--arithmetic exact</c> was given.</summary>
    public bool IsExactByOption { get; }

    public YamlNode? Types { get; }

    public YamlScalar? Enable => _module.Value("enable");

    public YamlNode? Stream => _module["stream"];

    public YamlNode? Externals => _verilog["externals"];

    [GeneratedRegex("(rst|reset)_?(n|b|ni)$|^n_?(rst|reset)", RegexOptions.IgnoreCase)]
    private static partial Regex ActiveLowName();

    private static string? PlaceOf(string key) =>
        Keys.Arithmetic.Contains(key) ? $"It belongs under arithmetic, as in 'arithmetic: {{kind: exact, {key}: ...}}'." : null;

    private static BlockSize ReadBlock(YamlNode bits)
    {
        var sides = bits
            .Items.Select(side => (int)side.Scalar("a number of bits").Integer(BlockSize.FewestBits, BlockSize.MostBits))
            .ToList();
        return sides.Count is 1 or 2
            ? new BlockSize(sides.Max(), sides.Min())
            : throw new InputException(Code.BadValue.At(bits.Span), "a multiplier block has two factors", "Write 18, or [25, 18].");
    }

    private void ReadCycles()
    {
        if (_module.Value("cycles_per_step") is not { } cycles)
            return;
        if (cycles.Text.Equals("auto", StringComparison.OrdinalIgnoreCase))
            AutoCycles = cycles.Span;
        else
            CyclesPerStep = new((int)cycles.Integer(1, Limits.CyclesPerStep), cycles.Span);
    }

    private YamlNode? Either(string gnpsKey, string tennCellKey)
    {
        if (_module[gnpsKey] is { } first && _verilog[tennCellKey] is { } second)
            _messages.Error(
                Code.DuplicateName.At(second.Span),
                $"verilog.{tennCellKey} repeats module.{gnpsKey} at {first.Span}",
                "Keep one of the two."
            );
        return _module[gnpsKey] ?? _verilog[tennCellKey];
    }

    private Clocking ReadClocking()
    {
        var reset = Either("reset", "reset");
        var options = (reset as YamlMap)?.Expect(_messages, Keys.Reset);
        var clock = Either("clock", "clock");
        (clock as YamlMap)?.Expect(_messages, ["name"]);
        var resetWire = IsNone(options)
            ? new Signal(Clocking.PowerUp, SignalKind.Reset, NumberType.Bit, options!.Span)
            : Wire(reset, "rst", SignalKind.Reset);
        if (reset is YamlScalar && resetWire.Name.Equals("none", StringComparison.OrdinalIgnoreCase))
            _messages.HardwareWarning(
                Code.ResetNamedNone.At(reset.Span),
                $"this gives the reset port the name '{resetWire.Name}'",
                "For a design without a reset, write 'reset: {kind: none}'."
            );
        if (options?["active_high"] is null && ActiveLowName().IsMatch(resetWire.Name))
            _messages.HardwareWarning(
                Code.ResetPolarity.At(resetWire.Span),
                $"the reset '{resetWire.Name}' is active high, though its name suggests low",
                $"Say which is meant: 'reset: {{name: {resetWire.Name}, active_high: false}}'."
            );
        return new Clocking(
            Wire(clock, "clk", SignalKind.Clock),
            resetWire,
            options?.Value("active_high")?.Boolean() ?? true,
            options?.Value("synchronous")?.Boolean() ?? false
        )
        {
            ResetCycles = (int?)options?.Value("cycles")?.Integer(1, Limits.ResetCycles),
        };
    }

    // Stored models may have any kind, which was once an unknown key.
    private bool IsNone(YamlMap? reset)
    {
        if (reset?["kind"] is not { } kind)
            return false;
        if (kind is YamlScalar word && word.Text.Equals("none", StringComparison.OrdinalIgnoreCase))
            return true;
        _messages.Warning(
            Code.UnusedSetting.At(kind.Span),
            "the only kind of reset is 'none', so this is not used",
            "Write 'kind: none' for a design without a reset, or 'synchronous: true' for one that waits for the clock."
        );
        return false;
    }

    private Signal Wire(YamlNode? node, string defaultName, SignalKind kind)
    {
        var name = node is YamlMap map ? map.Value("name") : node?.Scalar("a name");
        return new Signal(name?.Identifier() ?? defaultName, kind, NumberType.Bit, name?.Span ?? Span);
    }
}
