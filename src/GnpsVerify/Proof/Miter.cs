using System.Numerics;
using GnpsVerify.Harness;
using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Proof.Rtl;
using GnpsVerify.Semantics;

namespace GnpsVerify.Proof;

/// <summary>A way in which the RTL could differ from the model in one cycle.</summary>
internal sealed record Claim(string Subject, Word Differs);

/// <summary>One cycle of both. <paramref name="Shown"/> claims are about the wires, and <paramref name="Next"/> ones about the clock edge.</summary>
internal sealed record MiterCycle(ModelCircuit Model, RtlView Rtl, List<Claim> Shown, List<Claim> Next);

/// <summary>
/// The model beside the RTL. A register that the RTL holds in flip-flops of its own shares them with the model, which is
/// sound as long as both give it the same next value. Any other register of the model is a variable.
/// </summary>
internal sealed class Miter
{
    private readonly RtlHarness _harness;
    private readonly Dictionary<int, Probe> _registers;
    private readonly Dictionary<int, Word> _flipFlops = [];

    private readonly List<ModelCircuit> _models = [];

    public Miter(RtlHarness harness, RtlCircuit rtl)
    {
        (_harness, Rtl) = (harness, rtl);
        Free = [.. Design.Slots.Select(slot => Circuit.Variable(slot.Name, slot.Type.Width))];

        _registers = harness.Probes.Where(probe => probe.Role == ProbeRole.Register).ToDictionary(probe => probe.Index);
        var running = rtl.View(Slots(Word.False, slot => Free[slot.Index]));
        var unclaimed = rtl.States.SelectMany(state => state.Value.Bits).ToHashSet();
        foreach (var (slot, probe) in _registers)
        {
            var bits = running.Shown[probe].Bits;
            if (bits.Distinct().Count(unclaimed.Contains) < bits.Count)
                continue;
            _flipFlops[slot] = running.Shown[probe];
            unclaimed.ExceptWith(bits);
        }
        (HasHiddenState, NodesOfRtl) = (unclaimed.Count > 0, Circuit.Count);
    }

    public RtlCircuit Rtl { get; }

    /// <summary>The circuit's first nodes, so many, are those of the RTL while it runs.</summary>
    public int NodesOfRtl { get; }

    public Design Design => _harness.Design;
    public Circuit Circuit => Rtl.Circuit;

    /// <summary>A variable for each slot.</summary>
    public Word[] Free { get; }

    public bool SharesAllRegisters => _flipFlops.Count == Design.Registers.Length && _harness.Latency == 0;

    /// <summary>The registers through which the model's outputs pass to be as late as the RTL's.</summary>
    public List<(Word Value, Word Next)> Delays { get; } = [];

    /// <summary>The RTL has state that matters and that the model does not have.</summary>
    public bool HasHiddenState { get; }

    /// <summary>The divisions that the model's side has replaced by products, each of which is yet to be confirmed.</summary>
    public IEnumerable<(BigInteger Divisor, NumberType Encoding)> Divisions => _models.SelectMany(model => model.Divisions).Distinct();

    public List<Probe> Driven => [.. _harness.Probes.Where(probe => probe.Role is ProbeRole.Output or ProbeRole.ExternalInput)];

    public static long[] Stored(IEnumerable<Slot> slots, IEnumerable<BigInteger> values) =>
        [.. slots.Zip(values, (slot, value) => slot.Type.Wrap((long)(ulong)value))];

    public bool IsShared(Slot register) => _flipFlops.ContainsKey(register.Index);

    public MiterCycle Cycle(Word reset)
    {
        // An asynchronous reset acts at once.
        Word Showing(Slot register) =>
            register.Scope.Module.Clocking.Synchronous
                ? State(register)
                : Circuit.Choose(reset, ModelCircuit.Initial(register), State(register));

        var slots = Slots(reset, Showing);
        var (model, view) = (new ModelCircuit(Circuit, Design, slots, byReciprocal: !Rtl.HasDivider), Rtl.View(slots));
        List<Claim> shown =
        [
            .. Driven.Select(probe => new Claim($"'{probe.Name}'", Circuit.Differ(view.Shown[probe], Expected(probe, model, reset)))),
            .. _registers.Values.Select(probe => new Claim(
                $"'{probe.Name}'",
                Circuit.Differ(view.Shown[probe], Converted(slots[probe.Index], probe.Conversions?.ToRtl))
            )),
        ];
        shown.Add(new Claim("whether a bit is x", view.ShowsUnknown));
        List<Claim> next = [new Claim("whether a bit is x", view.StoresUnknown)];
        foreach (var update in Design.Updates.Where(update => IsShared(update.Slot)))
        {
            var slot = update.Slot;
            var stored = new Word([.. _flipFlops[slot.Index].Bits.Select(bit => view.Next[bit.Node].Bits[bit.Index])]);
            next.Add(
                new Claim(
                    $"'{slot.Name}'",
                    Circuit.Differ(Converted(stored, _registers[slot.Index].Conversions?.FromRtl), Next(model, update, reset))
                )
            );
        }
        _models.Add(model);
        return new MiterCycle(model, view, shown, next);
    }

    public Word Next(ModelCircuit model, Update update, Word reset) =>
        Circuit.Choose(reset, ModelCircuit.Initial(update.Slot), model.Next(update));

    private Word Expected(Probe probe, ModelCircuit model, Word reset)
    {
        var net = Design.Driven[probe.Index].Value;
        if (probe.Role != ProbeRole.Output || _harness.Latency == 0)
            return model.Value(net);
        var (value, initial) = (model.Value(net), new ModelCircuit(Circuit, Design, Slots(Word.True, ModelCircuit.Initial)).Value(net));
        for (var stage = 0; stage < _harness.Latency; stage++)
        {
            Delays.Add((Circuit.Variable($"{probe.Name}.delay{stage}", value.Width), Circuit.Choose(reset, initial, value)));
            value = Delays[^1].Value;
        }
        return Design.Root.Clocking.Synchronous ? value : Circuit.Choose(reset, initial, value);
    }

    private Word State(Slot register) =>
        _flipFlops.TryGetValue(register.Index, out var shared)
            ? Converted(shared, _registers[register.Index].Conversions?.FromRtl)
            : Free[register.Index];

    private Word Converted(Word value, Term? conversion) => conversion is null ? value : ModelCircuit.Convert(Circuit, value, conversion);

    private Word[] Slots(Word reset, Func<Slot, Word> register) =>
        [
            .. Design.Slots.Select(slot =>
                slot.Index == Design.ResetSlot ? reset
                : slot.Kind == SlotKind.Register ? register(slot)
                : Free[slot.Index]
            ),
        ];
}
