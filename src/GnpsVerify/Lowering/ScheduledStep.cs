using GnpsVerify.Diagnostics;
using GnpsVerify.Lowering.Sharing;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>A design's step as dataflow, and the schedules that it can have.</summary>
internal sealed class ScheduledStep
{
    private readonly Design _design;
    private readonly Planner _planner;
    private readonly Planner _ofOutputs;

    public ScheduledStep(Design design)
    {
        _design = design;
        Names = new ScheduledNames(design);
        Functions = new FunctionLibrary(Names.Pool);
        Nets = design.Inputs.Concat(design.Registers).ToDictionary(slot => slot.Index, NetOf);
        Positions = Names
            .Rams.Where(ram => ram.Position is not null)
            .ToDictionary(ram => ram.Words, ram => new Net.Named(ram.Position!, NumberType.Logic(false, ram.Block.AddressWidth)));

        var outputs = new Dataflow();
        var shown = new StepNetlist(design, new Division(byReciprocal: true), Functions) { IsForSchedule = true };
        var slots = shown.Slots.Zip(SlotsIn(outputs)).ToDictionary();
        var wiring = new NetWiring(outputs.Circuit, slot => slots[slot], outputs);
        Word Shown(OutgoingWire output)
        {
            var value = wiring[shown.Value(output.Value)];
            outputs.Credit(new Origin($"the output {output.Name}"));
            return value;
        }
        _ofOutputs = new Planner(outputs, [.. UnheldOutputs.Select(Shown)], design.Block, null);

        var flow = new Dataflow();
        Effects = new StepEffects(design, [.. Names.Rams.Select(ram => ram.Block)], flow.Circuit, SlotsIn(flow), flow, Functions);
        var stores = Effects.Registers.Select(register => register.Store).Concat(Effects.Rams);
        Results =
        [
            .. stores.SelectMany(store => new[] { store.Writes, store.Value, store.Address }).OfType<Word>(),
            .. Effects.Held.Select(held => held.Value),
            Effects.Gives,
        ];
        _planner = new Planner(flow, Results, design.Block, design.Multipliers - _ofOutputs.UnsharedBlocks);
    }

    public ScheduledNames Names { get; }

    public FunctionLibrary Functions { get; }

    /// <summary>Those of the inputs and the registers, by slot.</summary>
    public Dictionary<int, Net.Named> Nets { get; }

    /// <summary>That of each ring, by the name of its words.</summary>
    public Dictionary<string, Net.Named> Positions { get; }

    public StepEffects Effects { get; }

    /// <summary>All words of the <see cref="Effects"/>, in the order of a schedule's results.</summary>
    public ImmutableArray<Word> Results { get; }

    /// <summary>The outputs that follow the registers, and without a stream also the inputs, within a cycle.</summary>
    public IEnumerable<OutgoingWire> UnheldOutputs => _design.Driven.Where(output => !Names.Held.ContainsKey(output.Name));

    /// <exception cref="InputException">The step needs more cycles than there can be, or has no multiplier.</exception>
    public int AutomaticCycles()
    {
        var least = LeastCycles();
        var cycles = Math.Min(_planner.AutomaticCycles(), Limits.CyclesPerStep);
        return cycles >= least ? cycles : throw TooFew(cycles, least);
    }

    /// <exception cref="InputException">The design's cycles are too few.</exception>
    public void RequireEnoughCycles()
    {
        if (LeastCycles() is var least && _design.CyclesPerStep < least)
            throw TooFew(_design.CyclesPerStep, least);
    }

    /// <inheritdoc cref="RequireEnoughCycles"/>
    public Datapath Step()
    {
        RequireEnoughCycles();
        return UnitBinder.Bind(_planner.Within(_design.CyclesPerStep));
    }

    /// <summary>Its results are the <see cref="UnheldOutputs"/>.</summary>
    public Datapath Outputs() => UnitBinder.Bind(_ofOutputs.Unshared());

    /// <summary>For a design that has one cycle and too few multipliers for that.</summary>
    public InputException NeedsLongSteps() => TooFew(1, Math.Max(2, LeastCycles()));

    /// <exception cref="InputException">The step has no multiplier.</exception>
    public int LeastCycles() =>
        _planner.LeastCycles
        ?? throw new InputException(
            Code.NotHardware.At(_design.Root.Multipliers?.Span ?? _design.Root.Span),
            $"the aliases that are outputs take {Printable.Count(_ofOutputs.UnsharedBlocks, "multiplier block")} in every cycle, which leaves too few for the step",
            "Allow more multipliers, or have rules set those outputs."
        );

    private InputException TooFew(int cycles, int least)
    {
        var root = _design.Root;
        List<string> limits =
        [
            .. _design.Multipliers is { } blocks ? [Printable.Count(blocks, "multiplier block")] : Array.Empty<string>(),
            .. Names.Rams.IsEmpty ? [] : new[] { "one reading of each RAM in a cycle" },
        ];
        var isRamTheLimit = !Names.Rams.IsEmpty && _planner.Unshared().Cycles > cycles;
        var others = isRamTheLimit ? "leave 'ram' out" : "allow more multipliers";
        return new InputException(
            Code.TooFewCycles.At(root.CyclesPerStep?.Span ?? root.AutoCycles ?? root.Multipliers?.Span ?? root.Ram?.Span ?? root.Span),
            $"with {string.Join(" and ", limits)}, a step takes at least {least:N0} cycles, and not {cycles:N0}",
            least > Limits.CyclesPerStep
                ? $"A step can have at most {Limits.CyclesPerStep:N0} cycles, so {others}."
                : $"Write 'cycles_per_step: {least}' or more, or {others}. More cycles allow a faster clock."
        );
    }

    private Net.Named NetOf(Slot slot) => new(slot.Kind == SlotKind.Input ? Names.Own[slot.Signal] : Names.Registers[slot.Name], slot.Type);

    private Word[] SlotsIn(Dataflow flow)
    {
        Word[] slots =
        [
            .. _design.Slots.Select(slot =>
                Nets.TryGetValue(slot.Index, out var net) ? flow.Given(net, slot.Kind == SlotKind.Input) : Word.Of(0, slot.Type.Width)
            ),
        ];
        flow.Credit(new Origin("the registers"));
        foreach (var ram in Names.Rams)
        {
            var first = Positions.TryGetValue(ram.Words, out var position)
                ? flow.Given(position, isInput: false)
                : Word.Of(0, ram.Block.AddressWidth);
            foreach (var (place, word) in ram.Block.Words.Index())
                slots[word.Slot.Index] = flow.Read(
                    ram.Block.Name,
                    flow.Circuit.Apply(Op.Add, first, Word.Of(place, first.Width)),
                    ram.Block.Type.Width
                );
            flow.NoteArray(ram.Block.Name, [.. ram.Block.Words.Select(word => slots[word.Slot.Index])]);
            flow.Credit(new Origin($"the words of {ram.Block.Name}"));
        }
        return slots;
    }
}
