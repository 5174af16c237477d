using System.Numerics;
using GnpsVerify.Lowering.Sharing;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>What a step stores if it <paramref name="Writes"/>. Only an array has an <paramref name="Address"/>.</summary>
internal sealed record Store(Word Writes, Word Value, Word? Address = null);

/// <summary>
/// What a step of a scheduled design stores, as words of a circuit over a word for each slot. Where at most one rule can set a register,
/// it has a selector in place of the model's sum, and a proof holds that to the sum.
/// </summary>
internal sealed class StepEffects
{
    private const int MostRulesToSelectAmong = 64;

    private readonly Design _design;
    private readonly Circuit _circuit;
    private readonly Dataflow? _flow;
    private readonly Division _division = new(byReciprocal: true);
    private readonly StepNetlist _step;
    private readonly HashSet<int> _inArrays;

    /// <summary>With a <paramref name="flow"/>, the circuit is that one's.</summary>
    public StepEffects(
        Design design,
        ImmutableArray<RamBlock> rams,
        Circuit circuit,
        IReadOnlyList<Word> slots,
        Dataflow? flow = null,
        FunctionLibrary? functions = null
    )
    {
        _design = design;
        _circuit = circuit;
        _flow = flow;
        _inArrays = [.. rams.Where(ram => ram.Source is null).SelectMany(ram => ram.Words, (_, word) => word.Slot.Index)];
        _step = new StepNetlist(design, _division, functions) { IsForSchedule = true, OtherTotal = SelectedTotal };
        var now = WiringOver(slots);
        foreach (var (scope, aliases) in flow is null ? [] : design.Aliases.Where(aliases => aliases.Value.Count > 0))
        {
            foreach (var (term, name) in aliases)
                Credited(new Origin($"the alias {scope.Prefix}{name}"), now[_step.Value(term)]);
        }
        var inRam = rams.SelectMany(ram => ram.Words, (_, word) => word.Slot.Index).ToHashSet();
        Rams =
        [
            .. rams.Select(ram => Credited(OriginOf(ram.Words[0]), ram.Source is null ? ArrayStore(ram, now) : RingStore(ram, now, slots))),
        ];
        Registers =
        [
            .. design
                .RegisterUpdates.Where(update => !inRam.Contains(update.Slot.Index))
                .Select(update =>
                    (update.Slot, Credited(OriginOf(update), new Store(now[_step.Touched(update)], now[_step.Value(update.Stored)])))
                ),
        ];
        var after = WiringOver(SlotsAfter(slots, now));
        Held =
        [
            .. design
                .Driven.Where(output => IsHeld(design, output))
                .Select(output => (output, Credited(new Origin($"the output {output.Name}"), after[_step.Value(output.Value)]))),
        ];
        Gives = design.Stream?.When is { } when
            ? Credited(new Origin($"the stream's {when.At}"), after[_step.Value(design.OnRow(when).Term)])
            : Word.True;
    }

    public ImmutableArray<(Slot Slot, Store Store)> Registers { get; }

    /// <summary>In the order of the blocks.</summary>
    public ImmutableArray<Store> Rams { get; }

    /// <summary>The outputs that <see cref="IsHeld"/>, as they are after the step.</summary>
    public ImmutableArray<(OutgoingWire Output, Word Value)> Held { get; }

    /// <summary>The divisions that it has replaced by products.</summary>
    public IEnumerable<(BigInteger Divisor, NumberType Encoding)> Divisions => _division.Reciprocals;

    /// <summary>Whether the step gives a transfer.</summary>
    public Word Gives { get; }

    /// <summary>An output of a stream that is more than a register. The step computes it, and a register of its own holds it.</summary>
    public static bool IsHeld(Design design, OutgoingWire output) =>
        design.Stream is not null
        && output.Value.Bare is not Term.Constant
        && !(output.Value.Bare is Term.Read read && design.Slots[read.Slot].Kind == SlotKind.Register);

    public static bool AreExclusive(Design design, IReadOnlyList<FlatRule> rules) =>
        rules.Index().All(later => rules.Take(later.Index).All(earlier => Exclusion.Between(design, earlier, later.Item)));

    private static Origin OriginOf(Update update) =>
        update.Producers.Concat(update.Consumers).DistinctBy(rule => rule.Index).ToList() is [var only] ? OriginOf(only.Source)
        : update.Producers is [var producer] ? OriginOf(producer.Source)
        : new Origin($"the rules of {update.Slot.Name}");

    private static Origin OriginOf(Rule rule) => new($"{Path.GetFileName(rule.Span.Path)}:{rule.Span.Line}: {rule.Text}", rule);

    private T Credited<T>(Origin origin, T made)
    {
        _flow?.Credit(origin);
        return made;
    }

    private NetWiring WiringOver(IReadOnlyList<Word> slots)
    {
        var words = _step.Slots.Zip(slots).ToDictionary();
        return new NetWiring(_circuit, slot => words[slot], _flow);
    }

    // No output and no 'when' reads a word in RAM.
    private Word[] SlotsAfter(IReadOnlyList<Word> slots, NetWiring now)
    {
        Word[] after = [.. slots];
        foreach (var (slot, store) in _design.Stream is null ? [] : Registers)
            after[slot.Index] = _circuit.Choose(store.Writes, store.Value, slots[slot.Index]);
        foreach (var passed in _design.Stream?.When is null ? [] : _design.Passed)
            after[passed.Slot.Index] = now[_step.Value(passed.Value)];
        return Credited(new Origin("the registers after the step"), after);
    }

    private Store RingStore(RamBlock ring, NetWiring now, IReadOnlyList<Word> slots) =>
        new(now[_step.Value(ring.Words[0].Gate?.Condition ?? Term.True)], slots[ring.Source!.Index]);

    private Store ArrayStore(RamBlock array, NetWiring now)
    {
        var rules = RulesOf(array.Words[0]);
        Net Index(FlatRule rule) => _step.Value(rule.Destination!.Index);
        var writes = Net.Any(
            rules.Select(rule => Net.All(_step.Fires[rule.Index], _step.Recipes.IsWithin(rule.Destination!.Index, array.Words.Length)))
        );
        var address = Selected(rules, rule => Index(rule).Resized(array.AddressWidth, signed: false), null);
        return new Store(now[writes], now[_step.Value(array.Words[0].Stored)], now[address]);
    }

    private List<FlatRule> RulesOf(Update word) => [.. word.Producers.Select(rule => _design.Rules[rule.Index])];

    private Net? SelectedTotal(Update update, NumberType type)
    {
        if (_inArrays.Contains(update.Slot.Index))
            return Selected(RulesOf(update), rule => WordTotal(update, rule, type), null);
        var consuming = update.Consumers.Select(rule => rule.Index).ToHashSet();
        var eachFindsZero = update.NeverKeeps || update.Producers.All(rule => consuming.Contains(rule.Index));
        if (update.Producers.Length is 0 or > MostRulesToSelectAmong || !eachFindsZero || !AreExclusive(_design, update.Producers))
            return null;
        // A rule with a variable target consumes the elements that it reads, wherever it aims.
        var producing = update.Producers.Select(rule => (rule.Index, rule.Place)).ToHashSet();
        var oneFires =
            update.Producers.Any(rule => rule.AlwaysFires)
            || (!update.AlwaysCleared && update.Consumers.All(rule => producing.Contains((rule.Index, rule.Place))));
        return Selected(
            update.Producers,
            rule => _step.Recipes.Addend(rule.Production, type),
            oneFires ? null : new Net.Literal(type.Width, type.Signed, 0)
        );
    }

    private Net WordTotal(Update word, FlatRule rule, NumberType type)
    {
        var produced = _step.Recipes.Addend(rule.Production, type);
        if (rule.Source.Assigns)
            return produced;
        var typing = new Typing(rule.Scope.Module.Arithmetic);
        return _step.Recipes.As(typing.Aligned(typing.Operand(rule.Destination!), word.Current.Type.Fraction), type).Plus(produced);
    }

    // Without a value for when none fires, the last rule needs no test.
    private Net Selected(IReadOnlyList<FlatRule> rules, Func<FlatRule, Net> valueOf, Net? otherwise) =>
        rules
            .Reverse()
            .Aggregate(otherwise, (other, rule) =>
                other is null ? valueOf(rule) : new Net.Choose(_step.Counts(rule), valueOf(rule), other)
            )!;
}
