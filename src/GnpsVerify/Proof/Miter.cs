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
    private readonly RtlStep? _longStep;
    private readonly List<RingClaims> _rings = [];

    // What the RTL shows of the last register of each delay line in RAM.
    private readonly Dictionary<int, Word> _taps = [];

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
        var paths = new RtlPaths(Design);
        foreach (var line in Design.DelayLines.Where(_ => harness.IsOurs))
        {
            _rings.Add(new RingClaims(line, rtl, paths.Of(line)));
            _taps[line.Last.Index] = running.Shown[_registers[line.Last.Index]];
        }
        _longStep = Design.CyclesPerStep > 1 ? new RtlStep(rtl, Free) : null;
        (HasHiddenState, NodesOfRtl) = (unclaimed.Count > 0, Circuit.Count);
    }

    public RtlCircuit Rtl { get; }

    /// <summary>The circuit's first nodes, so many, are those of the RTL while it runs.</summary>
    public int NodesOfRtl { get; }

    public Design Design => _harness.Design;
    public Circuit Circuit => Rtl.Circuit;
    public int Latency => _harness.Latency;

    /// <summary>A variable for each slot.</summary>
    public Word[] Free { get; }

    public bool SharesAllRegisters =>
        _flipFlops.Count + (_rings.Count == 0 ? 0 : Design.DelayLines.Sum(line => line.Updates.Length)) == Design.Registers.Length
        && _harness.Latency == 0;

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

    /// <summary>With long steps, it is one whole step, or a reset.</summary>
    public MiterCycle Cycle(Word reset)
    {
        var slots = SlotsShowing(_longStep is null ? reset : Word.False);
        var (model, view) = (
            new ModelCircuit(Circuit, Design, slots, byReciprocal: !Rtl.HasDivider),
            _longStep?.AsOne(reset) ?? Rtl.View(slots)
        );
        List<Claim> shown = _longStep is null ? [.. Showing(view, model, slots, reset)] : [.. HoldingStill(_longStep, model, slots)];
        shown.Add(new Claim("whether a bit is x", view.ShowsUnknown));
        List<Claim> next =
        [
            new Claim("whether a bit is x", view.StoresUnknown),
            .. _rings.SelectMany(ring => ring.Of(model, State, view, reset)),
            .. _longStep is null ? [] : new[] { DoneAfter(_longStep, reset) },
        ];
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

    // An asynchronous reset acts at once.
    private Word[] SlotsShowing(Word reset) =>
        Slots(reset, register =>
            register.Scope.Module.Clocking.Synchronous
                ? State(register)
                : Circuit.Choose(reset, ModelCircuit.Initial(register), State(register))
        );

    private IEnumerable<Claim> Showing(RtlView view, ModelCircuit model, Word[] slots, Word reset) =>
        [
            .. Driven.Select(probe => Shows(view, probe, Expected(probe, model, reset))),
            .. _harness
                .Probes.Where(probe => probe.Role == ProbeRole.TiedInput)
                .Select(probe => Shows(view, probe, Word.Of(0, view.Shown[probe].Width))),
            .. _registers.Values.Select(probe => Shows(view, probe, Converted(slots[probe.Index], probe.Conversions?.ToRtl))),
        ];

    private Claim Shows(RtlView view, Probe probe, Word expected) => new($"'{probe.Name}'", Circuit.Differ(view.Shown[probe], expected));

    private Probe StepDone => _harness.Probes.Single(probe => probe.Role == ProbeRole.StepDone);

    private IEnumerable<Claim> HoldingStill(RtlStep step, ModelCircuit model, Word[] slots)
    {
        var inReset = SlotsShowing(Word.True);
        var resetting = new ModelCircuit(Circuit, Design, inReset);
        var claims = new List<Claim>();
        foreach (var (cycle, views) in step.Cycles.Index())
        {
            claims.AddRange(Showing(views.Running, model, slots, Word.False));
            claims.AddRange(Showing(views.Resetting, resetting, inReset, Word.True));
            // What it is in the first cycle is claimed by the step or the reset before.
            var done = cycle > 0 ? Word.False : views.Running.Shown[StepDone];
            claims.Add(Shows(views.Running, StepDone, done));
            claims.Add(Shows(views.Resetting, StepDone, Design.Root.Clocking.Synchronous ? done : Word.False));
        }
        return claims.DistinctBy(claim => claim.Differs);
    }

    private Claim DoneAfter(RtlStep step, Word reset)
    {
        var (stepped, wasReset) = (Shows(step.AfterStep, StepDone, Word.True), Shows(step.AfterReset, StepDone, Word.False));
        return stepped with { Differs = Circuit.Choose(reset, wasReset.Differs, stepped.Differs) };
    }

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

    public Word State(Slot register) =>
        _flipFlops.TryGetValue(register.Index, out var shared)
            ? Converted(shared, _registers[register.Index].Conversions?.FromRtl)
            : _taps.GetValueOrDefault(register.Index, Free[register.Index]);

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
