using System.Numerics;
using GnpsVerify.Harness;
using GnpsVerify.Lowering;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Miters;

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
    private readonly List<RingClaims> _rings = [];

    // What the RTL shows of the last register of each delay line in RAM.
    private readonly Dictionary<int, Word> _taps = [];

    public Miter(RtlHarness harness, RtlCircuit rtl, Func<Miter, MiterTiming> timing)
    {
        _harness = harness;
        Rtl = rtl;
        Free = [.. Design.Slots.Select(slot => Circuit.Variable(slot.Name, slot.Type.Width))];

        _registers = harness.Registers.Where(rtl.Logic.Shown.ContainsKey).ToDictionary(probe => probe.Index);
        var running = rtl.View(Slots(Word.False, slot => Free[slot.Index]));
        var unclaimed = rtl.States.SelectMany(state => state.Value.Bits).ToHashSet();
        foreach (var (slot, probe) in _registers)
        {
            var bits = running.Shown[probe].Bits;
            if (probe.Condition is not null || bits.Distinct().Count(unclaimed.Contains) < bits.Count)
                continue;
            _flipFlops[slot] = running.Shown[probe];
            unclaimed.ExceptWith(bits);
        }
        var paths = new RtlPaths(Design);
        foreach (var line in Design.DelayLines)
        {
            if (
                _registers.GetValueOrDefault(line.Last.Index) is not { Condition: null } last
                || IsShared(line.Last)
                || RingClaims.Find(line, rtl, paths.Of(line)) is not { } ring
            )
                continue;
            _rings.Add(ring);
            _taps[line.Last.Index] = running.Shown[last];
        }
        Timing = IsOfSchedule ? new MiterTiming(this) : timing(this);
        HasHiddenState = unclaimed.Count > 0;
        NodesOfRtl = Circuit.Count;
    }

    public RtlCircuit Rtl { get; }

    /// <summary>The circuit's first nodes, so many, are those of the RTL while it runs.</summary>
    public int NodesOfRtl { get; }

    public Design Design => _harness.Design;
    public Circuit Circuit => Rtl.Circuit;
    public ImmutableArray<Probe> Probes => _harness.Probes;
    public MiterTiming Timing { get; }

    /// <summary>A variable for each slot.</summary>
    public Word[] Free { get; }

    public bool SharesAllRegisters =>
        _flipFlops.Count + _rings.Sum(ring => ring.Line.Updates.Length) == Design.Registers.Length
        && Timing.LateBy == 0
        && Design.Stream is null;

    /// <summary>The RTL is the emitted one of a scheduled design, which has <see cref="ScheduleClaims"/> of its own.</summary>
    public bool IsOfSchedule => _harness.IsOurs && Design.IsScheduled;

    /// <summary>The RTL has state that matters and that the model does not have.</summary>
    public bool HasHiddenState { get; }

    /// <summary>The divisions that the model's side has replaced by products, each of which is yet to be confirmed.</summary>
    public IEnumerable<(BigInteger Divisor, NumberType Encoding)> Divisions => _models.SelectMany(model => model.Divisions).Distinct();

    public List<Probe> Driven => [.. _harness.Probes.Where(probe => probe.Role is ProbeRole.Output or ProbeRole.ExternalInput)];

    public static long[] Stored(IEnumerable<Slot> slots, IEnumerable<BigInteger> values) =>
        [.. slots.Zip(values, (slot, value) => slot.Type.Wrap((long)(ulong)value))];

    public bool IsShared(Slot register) => _flipFlops.ContainsKey(register.Index);

    /// <summary>One whole step, or a reset.</summary>
    public MiterCycle Cycle(Word reset)
    {
        var cycle = Timing.Cycle(reset);
        var (model, view, shown, next) = cycle;
        next.Insert(0, new Claim("whether a bit is x", view.StoresUnknown));
        foreach (var update in Design.Updates.Where(update => IsShared(update.Slot)))
        {
            var slot = update.Slot;
            var stored = new Word([.. _flipFlops[slot.Index].Bits.Select(bit => view.Next[bit.Node].Bits[bit.Index])]);
            var inModelsType = Converted(stored, _registers[slot.Index].Conversions?.FromRtl);
            next.Add(new Claim($"'{slot.Name}'", Circuit.Differ(inModelsType, Next(cycle, update, reset))));
        }

        if (_rings.Count == 0)
            return cycle;

        // The claims about a ring show that its last word is known in every reachable state, so the others may take that for granted.
        Word IsUnknown(RingClaims ring) => view.ShowsUnknown[_registers[ring.Line.Last.Index]];
        var areKnown = Circuit.Not(Circuit.Any(_rings.Select(IsUnknown)));
        IEnumerable<Claim> Given(Word premise, List<Claim> claims) =>
            claims.Select(claim => claim with { Differs = Circuit.And(premise, claim.Differs) });
        var ofRings = _rings.SelectMany(ring => ring.Of(model, State, view, IsUnknown(ring), reset));
        return cycle with { Shown = [.. Given(areKnown, shown)], Next = [.. ofRings, .. Given(Circuit.Or(reset, areKnown), next)] };
    }

    public ModelCircuit ModelOver(Word[] slots)
    {
        _models.Add(new ModelCircuit(Circuit, Design, slots, byReciprocal: !Rtl.HasDivider, factorsOfRtl: Rtl.GivenFactors));
        return _models[^1];
    }

    public Word Next(MiterCycle cycle, Update update, Word reset) =>
        Circuit.Choose(reset, ModelCircuit.Initial(update.Slot), Timing.Next(update, cycle));

    /// <summary>The model's slots as they stand within a cycle. An asynchronous reset acts at once.</summary>
    public Word[] SlotsShowing(Word reset) =>
        Slots(reset, register =>
            Design.IsSynchronous(register.Scope.Module)
                ? State(register)
                : Circuit.Choose(reset, ModelCircuit.Initial(register), State(register))
        );

    public IEnumerable<Claim> Showing(RtlView view, ModelCircuit model, Word[] slots, Word reset)
    {
        Claim WhenDue(Probe probe, Word expected)
        {
            var claim = Shows(view, probe, expected);
            return probe.Condition is { } condition
                ? claim with
                {
                    Differs = Circuit.And(Timing.Expected(probe, Design.CompareConditions[condition], model, reset), claim.Differs),
                }
                : claim;
        }
        return
        [
            .. Driven.Select(probe => WhenDue(probe, Timing.Expected(probe, Design.Driven[probe.Index].Value, model, reset))),
            .. Probes
                .Where(probe => probe.Role == ProbeRole.TiedInput)
                .Select(probe => Shows(view, probe, Word.Of(0, view.Shown[probe].Width))),
            .. _registers.Values.Select(probe => WhenDue(probe, Converted(slots[probe.Index], probe.Conversions?.ToRtl))),
        ];
    }

    public Claim Shows(RtlView view, Probe probe, Word expected) =>
        new($"'{probe.Name}'", Circuit.Or(view.ShowsUnknown[probe], Circuit.Differ(view.Shown[probe], expected)));

    public Word State(Slot register) =>
        _flipFlops.TryGetValue(register.Index, out var shared)
            ? Converted(shared, _registers[register.Index].Conversions?.FromRtl)
            : _taps.GetValueOrDefault(register.Index, Free[register.Index]);

    private Word Converted(Word value, Term? conversion) => conversion is null ? value : ModelCircuit.Convert(Circuit, value, conversion);

    public Word[] Slots(Word reset, Func<Slot, Word> register) =>
        [
            .. Design.Slots.Select(slot =>
                slot.Index == Design.ResetSlot ? reset
                : slot.Kind == SlotKind.Register ? register(slot)
                : Free[slot.Index]
            ),
        ];
}
