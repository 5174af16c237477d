using System.Numerics;
using GnpsVerify.Harness;
using GnpsVerify.Lowering;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Miters;

/// <summary>
/// The claims that the emitted RTL of a scheduled design keeps exact time, and takes the model's steps. The model's state is what the
/// RTL shows of its registers. Reset leaves the phase at 0, and from there the RTL either waits or takes a whole step, which is unrolled.
/// </summary>
internal sealed class ScheduleClaims
{
    // The solver's time grows much faster than the number of words that it is asked about.
    private const int WordsInAClaim = 16;

    private readonly Design _design;
    private readonly RtlCircuit _rtl;
    private readonly Circuit _circuit;
    private readonly ImmutableArray<Probe> _probes;
    private readonly ScheduledNames _names;
    private readonly List<ModelCircuit> _models = [];

    // What only a step or a reset may change.
    private readonly List<Probe> _stored;
    private readonly Word? _phase;
    private readonly Word? _full;

    /// <exception cref="ObstacleException">The RTL lacks a register of a schedule.</exception>
    public ScheduleClaims(RtlCircuit rtl, ImmutableArray<Probe> probes)
    {
        _design = rtl.Design;
        _rtl = rtl;
        _circuit = rtl.Circuit;
        _probes = probes;
        _names = new ScheduledNames(_design);
        _stored =
        [
            .. probes.Where(probe =>
                probe.Role == ProbeRole.Register || (probe.Role == ProbeRole.Output && _names.Held.ContainsKey(probe.Name))
            ),
        ];
        if (_stored.Count(probe => probe.Role == ProbeRole.Register) < _design.Registers.Length)
            throw new ObstacleException("not every register was found in the RTL");
        _phase = _design.CyclesPerStep == 1 ? null : FlipFlops(_names.Phase);
        _full = _design.Stream is null ? null : FlipFlops(_names.Full);
        ClaimWires();
        ClaimReset();
        if (_design.Stream is not null)
            ClaimWaiting();
        ClaimStep();
    }

    /// <summary>About the RTL, whose sums are grouped and split in another way than the model's.</summary>
    public List<Claim> OfRtl { get; } = [];

    /// <summary>That the selectors of <see cref="StepEffects"/> give the model's sums. The two have the very same products.</summary>
    public List<Claim> OfSelectors { get; } = [];

    /// <inheritdoc cref="Miter.Divisions"/>
    public List<(BigInteger Divisor, NumberType Encoding)> Divisions { get; private set; } = [];

    // The output that tells of a step: a stream's valid, or step_done.
    private Probe Told =>
        _design.Stream is { } stream ? ProbeOf(stream.OutValid) : _probes.Single(probe => probe.Role == ProbeRole.StepDone);

    private Word FlipFlops(string name) =>
        _rtl.ValueOf(_rtl.FlipFlopsNamed(name)) ?? throw new ObstacleException($"the RTL has no register '{name}'");

    private Probe ProbeOf(Signal port) => _probes.First(probe => probe.Signal == port);

    private void Claim(string subject, Word premise, Word actual, Word expected) =>
        OfRtl.Add(new Claim(subject, _circuit.And(premise, _circuit.Differ(actual, expected))));

    private void Claim(Probe probe, RtlView view, Word expected, Word? premise = null) =>
        Claim($"'{probe.Name}'", premise ?? Word.True, view.Shown[probe], expected);

    /// <summary>A cycle with new variables for all inputs, but for the ports that are <paramref name="set"/>.</summary>
    private RtlView Cycle(Word reset, IReadOnlyDictionary<int, Word>? state, params Signal?[] set)
    {
        Word ValueOf(Slot slot) =>
            slot.Index == Design.ResetSlot ? reset
            : set.Contains(slot.Signal) ? Word.True
            : slot.Kind is SlotKind.Input or SlotKind.Clocking ? _circuit.Variable(slot.Name, slot.Type.Width)
            : Word.Of(0, slot.Type.Width);
        return _rtl.View([.. _design.Slots.Select(ValueOf)], state);
    }

    private Dictionary<int, Word> Idle(Word? full) =>
        new[] { (FlipFlops: _phase, Value: Word.Of(0, _phase?.Width ?? 1)), (FlipFlops: _full, Value: full) }
            .Where(pair => pair is { FlipFlops: not null, Value: not null })
            .ToDictionary(pair => pair.FlipFlops!.Bits[0].Node, pair => pair.Value!);

    private Word Port(RtlView view, Signal? port) => port is null ? Word.True : view.Slots[ProbeOf(port).Index];

    private Word[] SlotsShown(RtlView view)
    {
        Word[] slots = [.. view.Slots];
        foreach (var register in _stored.Where(probe => probe.Role == ProbeRole.Register))
            slots[register.Index] = view.Shown[register];
        return slots;
    }

    private ModelCircuit ModelOver(IReadOnlyList<Word> slots)
    {
        _models.Add(new ModelCircuit(_circuit, _design, slots, byReciprocal: true, isForSchedule: true));
        return _models[^1];
    }

    private void ClaimIdle(RtlView before, Word premise)
    {
        if (_phase is not null)
            Claim($"'{_names.Phase}'", premise, before.Next[_phase.Bits[0].Node], Word.Of(0, _phase.Width));
    }

    private void ClaimUnchanged(RtlView before, RtlView after, Word premise)
    {
        foreach (var probe in _stored)
            Claim(probe, after, before.Shown[probe], premise);
    }

    // These hold in every state, so in every cycle of a step.
    private void ClaimWires()
    {
        foreach (var view in _design.HasReset ? [Cycle(Word.False, null), Cycle(Word.True, null)] : new[] { Cycle(Word.False, null) })
        {
            var model = ModelOver(SlotsShown(view));
            foreach (var output in _probes.Where(probe => probe.Role == ProbeRole.Output).Except(_stored))
                Claim(output, view, model.Value(_design.Driven[output.Index].Value));
        }
        if (_design.Stream is not { } stream)
            return;
        var any = Cycle(Word.False, null);
        Claim(Told, any, _full!);
        var isIdle = _phase is null ? Word.True : _circuit.Not(_circuit.NotZero(_phase));
        if (stream.InReady is { } ready)
            Claim(ProbeOf(ready), any, _circuit.And(isIdle, _circuit.Or(_circuit.Not(_full!), Port(any, stream.OutReady))));
    }

    private void ClaimReset()
    {
        var running = Cycle(Word.False, null);
        Word[] inReset = [.. running.Slots];
        inReset[Design.ResetSlot] = Word.True;
        var resetting = _rtl.View(inReset, null);
        var after = Cycle(Word.False, resetting.Next);
        var initial = ModelOver([.. _design.Slots.Select(ModelCircuit.Initial)]);
        ClaimIdle(resetting, Word.True);
        if (_design.Stream?.InReady is { } ready)
            Claim(ProbeOf(ready), resetting, _design.IsSynchronous(_design.Root) ? running.Shown[ProbeOf(ready)] : Word.True);
        foreach (var probe in _stored.Append(Told))
        {
            var (value, module) = probe.Role switch
            {
                ProbeRole.Register => (ModelCircuit.Initial(_design.Slots[probe.Index]), _design.Slots[probe.Index].Scope.Module),
                ProbeRole.Output => (initial.Value(_design.Driven[probe.Index].Value), _design.Root),
                _ => (Word.False, _design.Root),
            };
            Claim(probe, after, value);
            Claim(probe, resetting, _design.IsSynchronous(module) ? running.Shown[probe] : value);
        }
    }

    private void ClaimWaiting()
    {
        var stream = _design.Stream!;
        var idle = Cycle(Word.False, Idle(full: null));
        var after = Cycle(Word.False, idle.Next);
        var isHeldUp = _circuit.And(_full!, _circuit.Not(Port(idle, stream.OutReady)));
        var waits = _circuit.Or(_circuit.Not(Port(idle, stream.InValid)), isHeldUp);
        ClaimIdle(idle, waits);
        ClaimUnchanged(idle, after, waits);
        Claim(Told, after, isHeldUp, waits);
    }

    // A step starts either with no output waiting, or as the sink takes one. Both ways must lead to the same state.
    private RtlView Start()
    {
        var stream = _design.Stream;
        var first = Cycle(Word.False, Idle(Word.False), stream?.InValid);
        if (stream is null)
            return first;
        Word[] taking = [.. first.Slots];
        if (stream.OutReady is not null)
            taking[ProbeOf(stream.OutReady).Index] = Word.True;
        var other = _rtl.View(taking, Idle(Word.True));
        ClaimUnchanged(first, other, Word.True);
        foreach (var (node, next) in first.Next)
            Claim("the start of a step as an output is taken", Word.True, other.Next[node], next);
        return first;
    }

    private void ClaimStep()
    {
        var first = Start();
        var last = first;
        for (var cycle = 1; cycle < _design.CyclesPerStep; cycle++)
        {
            last = Cycle(Word.False, last.Next);
            ClaimUnchanged(first, last, Word.True);
            Claim(Told, last, Word.False);
            if (_design.Stream?.InReady is { } ready)
                Claim(ProbeOf(ready), last, Word.False);
        }
        ClaimIdle(last, Word.True);
        var after = Cycle(Word.False, last.Next);

        var slots = SlotsShown(first);
        var effects = new StepEffects(_design, [.. _names.Rams.Select(ram => ram.Block)], _circuit, slots);
        Claim(Told, after, _design.Stream is null ? Word.True : effects.Gives);
        foreach (var (output, value) in effects.Held)
            Claim(_stored.First(probe => probe.Signal == output.Signal), after, value);
        var model = ModelOver(slots);
        var shown = SlotsShown(after);
        var updates = _design.RegisterUpdates.ToDictionary(update => update.Slot.Index);
        foreach (var (subject, registers) in NextValues(effects, slots))
        {
            OfRtl.Add(new Claim(subject, _circuit.Any(registers.Select(next => _circuit.Differ(shown[next.Slot.Index], next.Value)))));
            OfSelectors.Add(
                new Claim(
                    subject,
                    _circuit.Any(registers.Select(next => _circuit.Differ(model.Next(updates[next.Slot.Index]), next.Value)))
                )
            );
        }
        Divisions = [.. _models.SelectMany(used => used.Divisions).Concat(effects.Divisions).Distinct()];
    }

    private IEnumerable<(string Subject, (Slot Slot, Word Value)[] Registers)> NextValues(StepEffects effects, Word[] slots)
    {
        foreach (var (slot, store) in effects.Registers)
            yield return ($"'{slot.Name}'", [(slot, _circuit.Choose(store.Writes, store.Value, slots[slot.Index]))]);
        foreach (var (ram, (writes, value, address)) in _names.Rams.Select(ram => ram.Block).Zip(effects.Rams))
        {
            Word Next(Slot word, int place) =>
                address is null
                    ? _circuit.Choose(writes, place == 0 ? value : slots[ram.Words[place - 1].Slot.Index], slots[word.Index])
                    : _circuit.Choose(
                        _circuit.And(writes, _circuit.Equal(address, Word.Of(place, address.Width))),
                        value,
                        slots[word.Index]
                    );
            foreach (
                var some in ram
                    .Words.Select((word, place) => (word.Slot, Next(word.Slot, place)))
                    .Chunk(address is null ? 1 : WordsInAClaim)
            )
                yield return ($"the RAM of '{some[0].Slot.Name}'", some);
        }
    }
}
