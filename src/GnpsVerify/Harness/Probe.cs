using GnpsVerify.Files;
using GnpsVerify.Lowering;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Harness;

/// <summary>In the order in which the checker reports a difference.</summary>
internal enum ProbeRole
{
    Clock,
    Reset,
    Input,
    ExternalOutput,
    Output,
    ExternalInput,
    StepDone,

    /// <summary>An external's input that its header ties to zero. It may be of any width, and is dumped as whether any bit is set.</summary>
    TiedInput,
    Register,

    /// <summary>The ports of a stream, which the testbench drives and reads. They say when a step is taken and shown.</summary>
    HandshakeInput,
    HandshakeOutput,
}

/// <summary>
/// A signal that is dumped. <paramref name="Index"/> is its place in <see cref="Design.Driven"/> for what the model drives,
/// and its slot otherwise. <paramref name="Path"/> finds it in the RTL, and <paramref name="Wire"/> in the testbench.
/// </summary>
internal sealed record Probe(ProbeRole Role, string Name, Signal Signal, int Index, ImmutableArray<string> Path, string Wire)
{
    /// <summary>Set for an output's register that the RTL holds in the type of its port.</summary>
    public NumberType? PortType => Conversions?.ToRtl.Type;

    /// <summary>To and from that type, as terms over slot 0.</summary>
    public (Term ToRtl, Term FromRtl)? Conversions { get; init; }

    /// <summary>False for an external's output that no rule, connection or condition reads.</summary>
    public bool IsUsed { get; init; } = true;

    /// <summary>If it is compared only at some times, its place in <see cref="Expectations.CompareConditions"/>.</summary>
    public int? Condition { get; init; }

    /// <summary>It is a register that only its name suggests. If it differs, the guess was wrong, and not the RTL.</summary>
    public bool IsGuess { get; init; }

    /// <summary>If it is no whole signal of the RTL, the bits that make it up, the most significant first. <see cref="RtlPath"/> is then their text.</summary>
    public ImmutableArray<RtlBits> Pieces { get; init; } = [];

    /// <summary>As the RTL holds it.</summary>
    public NumberType Type => PortType ?? Signal.Type;

    /// <summary>False for the reset of a design that has none; see <see cref="Design.HasReset"/>.</summary>
    public bool IsInRtl => Signal.Name != Clocking.PowerUp;

    public bool IsPort =>
        IsInRtl
        && Role is ProbeRole.Clock or ProbeRole.Reset or ProbeRole.Input or ProbeRole.Output or ProbeRole.StepDone or > ProbeRole.Register;

    /// <summary>It comes from outside the RTL under test.</summary>
    public bool IsGiven => Role is <= ProbeRole.ExternalOutput or ProbeRole.HandshakeInput;

    /// <summary>It is found by its path below the top module.</summary>
    public bool IsInside => IsInRtl && !IsPort && !IsInTestbench;

    /// <summary>It is a register that only the model needs. The testbench keeps what a jump has loaded, so that a dump tells the whole state.</summary>
    public bool IsInTestbench => Path.IsEmpty;

    public string RtlPath => string.Join('.', Path);

    /// <summary>Those of the whole signals that it is, or is made of.</summary>
    public IEnumerable<string> SignalPaths => Pieces.IsEmpty ? [RtlPath] : Pieces.Select(piece => piece.Select.Name);

    public string Kind =>
        Role switch
        {
            ProbeRole.ExternalInput or ProbeRole.TiedInput => "external_input",
            ProbeRole.ExternalOutput => "external_output",
            ProbeRole.StepDone or ProbeRole.HandshakeOutput => "output",
            ProbeRole.HandshakeInput => "input",
            _ => Role.ToString().ToLowerInvariant(),
        };

    /// <summary>The register at another place, where a guess has it. Its wire has a name of its own, so that a dump of the testbench tells.</summary>
    public Probe GuessedAt(ImmutableArray<string> path) => this with { Path = path, IsGuess = true, Wire = $"guess_{Wire}" };

    public long ToRtl(long stored) => Conversions is var (term, _) ? new WordEvaluator([stored]).Stored(term) : stored;

    public long FromRtl(long stored) => Conversions is var (_, term) ? new WordEvaluator([stored]).Stored(term) : stored;

    /// <summary>For a register, the output port that shows it after a conversion, if there is one.</summary>
    public Port? ConvertingPort(Design design)
    {
        bool Converts(Port port) => port.Type.Width != Signal.Type.Width || port.Type.Fraction != Signal.Type.Fraction;

        var ports = Role == ProbeRole.Register ? design.Slots[Index].Scope.Module.Ports : [];
        return ports.FirstOrDefault(port => !port.IsInput && port.Name == Signal.Name && Converts(port));
    }

    /// <summary>The wire has a name of its own, so that a dump of the testbench tells which type it holds.</summary>
    public Probe InTypeOf(Port port, Design design)
    {
        var typing = new Typing(design.Slots[Index].Scope.Module.Arithmetic);
        return this with
        {
            Conversions = (typing.Conversion(Signal.Type, port.Type), typing.Conversion(port.Type, Signal.Type)),
            Wire = $"port_{Wire}",
        };
    }

    /// <summary>Everything that can be compared, where our own RTL has it.</summary>
    public static ImmutableArray<Probe> AllOf(Design design)
    {
        var (paths, wires) = (new RtlPaths(design), new NamePool([]));
        var terms = design
            .Rules.SelectMany(rule => rule.Values.Add(rule.Guard))
            .Concat(design.Gates.Select(gate => gate.Condition))
            .Concat(design.Driven.Select(net => net.Value))
            .Concat(design.PropertyConditions.Select(design.Timeless))
            .Concat(design.CompareConditions);
        var used = terms.Where(_ => !design.ExternalOutputs.IsEmpty).SelectMany(term => term.Slots()).ToHashSet();
        var conditions = design
            .Root.Expectations.CompareConditions.Index()
            .ToDictionary(entry => entry.Item.Name, entry => (int?)entry.Index);
        Probe Make(ProbeRole role, string prefix, Scope scope, Signal signal, int index, ImmutableArray<string>? path = null)
        {
            // Verilator leaves names that start with _ out of a dump, and hashes long ones.
            var name = scope.Prefix + signal.Name;
            var wire = $"{prefix}_{string.Join('_', name.Split('.', '_', '(', '-', ')').Where(part => part.Length > 0))}";
            wire = wires.Take(wire[..Math.Min(wire.Length, 60)].TrimEnd('_'));
            return new Probe(role, name, signal, index, path ?? paths.Of(scope, signal), wire)
            {
                Condition = role is ProbeRole.Output or ProbeRole.Register ? conditions.GetValueOrDefault(name) : null,
            };
        }
        IEnumerable<Probe> Slots(IEnumerable<Slot> slots, ProbeRole role, string prefix) =>
            slots.Select(slot => Make(role, prefix, slot.Scope, slot.Signal, slot.Index));
        IEnumerable<Probe> Handshake(SignalKind kind, ProbeRole role, string prefix) =>
            design
                .Handshake.Where(slot => slot.Signal.Kind == kind)
                .Select(slot => Make(role, prefix, slot.Scope, slot.Signal, slot.Index, [slot.Name]));
        Probe Tied(Scope scope, Instance instance, string port)
        {
            var signal = new Signal($"{instance.Name}.{port}", SignalKind.Wire, NumberType.Bit, instance.Span);
            return Make(ProbeRole.TiedInput, "tied", scope, signal, 0, paths.Of(scope, instance).Add(port));
        }
        return
        [
            .. Slots([design.Slots[Design.ClockSlot]], ProbeRole.Clock, "clock"),
            .. Slots([design.Slots[Design.ResetSlot]], ProbeRole.Reset, "reset"),
            .. Slots(design.Inputs, ProbeRole.Input, "in"),
            .. Slots(design.ExternalOutputs, ProbeRole.ExternalOutput, "from")
                .Select(probe => probe with { IsUsed = used.Contains(probe.Index) }),
            .. design.Driven.Select(
                (net, index) =>
                    net.Signal.Kind == SignalKind.OutputPort
                        ? Make(ProbeRole.Output, "out", net.Scope, net.Signal, index)
                        : Make(ProbeRole.ExternalInput, "to", net.Scope, net.Signal, index)
            ),
            .. Slots(design.StepDone is { } done ? [done] : [], ProbeRole.StepDone, "out"),
            .. design.Externals.SelectMany(
                external => external.Instance.Header!.TiedToZero,
                (external, port) => Tied(external.Scope, external.Instance, port)
            ),
            .. Slots(design.Variables, ProbeRole.Register, "state"),
            .. Handshake(SignalKind.InputPort, ProbeRole.HandshakeInput, "in"),
            .. Handshake(SignalKind.OutputPort, ProbeRole.HandshakeOutput, "out"),
        ];
    }
}
