using System.Collections.Concurrent;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>
/// A whole model: its tree of modules, and their rules as typed terms over slots. A state of the design is one value for each
/// slot. The reference and the hardware both start here.
/// </summary>
internal sealed class Design
{
    public const int ClockSlot = 0;

    /// <summary>Holds 1 while reset is active, whatever its polarity.</summary>
    public const int ResetSlot = 1;

    public const string StepDoneName = "step_done";

    private const int MostElementRulesToCompile = 512;

    private readonly ConcurrentDictionary<Module, Design> _parts = [];
    private bool? _hasCostlyAliases;

    public required Module Root { get; init; }

    /// <summary>Each module after those that it imports.</summary>
    public required ImmutableArray<Module> Modules { get; init; }

    /// <summary>Those with which it was loaded.</summary>
    public required LoadOptions Options { get; init; }

    /// <summary>Compiled code has an alias written out at each use, and tests each element that a rule may aim at. The interpreter does neither.</summary>
    public bool IsOnlyInterpreted => HasCostlyAliases || Root.Size.ElementRules > MostElementRulesToCompile;

    public bool HasCostlyAliases =>
        _hasCostlyAliases ??=
            Aliases.Values.Any(ofScope => ofScope.Keys.Any(alias => alias.IsCostly))
            || Shown.Any(wire => ValueIn(wire.Scope, wire.Signal).IsCostly);

    /// <summary>The work of a step, counted in rules of the usual size.</summary>
    public long Weight => Rules.Length + Root.Size.Addends + Root.Size.Elements / 8;

    public Workspace Workspace => Options.Workspace;

    /// <summary>The root's constants that were given other values, as a report has them.</summary>
    public IReadOnlyDictionary<string, string>? OverriddenConstants =>
        Options.Constants.IntersectBy(Root.ConstantNames, pair => pair.Key).ToDictionary() is { Count: > 0 } some ? some : null;

    /// <summary>The clock cycles that the hardware takes for a step. The model's meaning does not depend on it.</summary>
    public required int CyclesPerStep { get; init; }

    /// <summary>If a step takes several cycles, the output that is high for the cycle after it. Only the checker sets it.</summary>
    public required Slot? StepDone { get; init; }

    /// <summary>A slot for each port of the root's <c>stream</c>. No step reads or sets them.</summary>
    public required ImmutableArray<Slot> Handshake { get; init; }

    /// <summary>The inputs, and then those of the <see cref="Handshake"/>.</summary>
    public ImmutableArray<Slot> InputsOfClockCycle => [.. Inputs, .. Handshake.Where(slot => slot.Signal.Kind == SignalKind.InputPort)];

    public Handshake? Stream => Root.Stream;

    /// <summary>The most multiplier blocks that the RTL may have, if there is a limit.</summary>
    public int? Multipliers => Options.Multipliers ?? Root.Multipliers?.Value;

    public BlockSize Block => Root.MultiplierBits?.Value ?? BlockSize.Default;

    /// <summary>The emitted RTL is one flat module, whose units the cycles of a step share.</summary>
    public bool IsScheduled => Stream is not null || (CyclesPerStep > 1 && (Multipliers is not null || HasAutoCycles));

    public bool HasAutoCycles => Options.AutoCycles || Root.AutoCycles is not null;

    /// <summary>The <see cref="Modules"/> but those that lie only within scheduled ones, whose RTL holds them.</summary>
    public IEnumerable<Module> ModulesWithRtl =>
        Modules.Intersect(Scopes.Where(scope => (ScheduledAround(scope) ?? scope) == scope).Select(scope => scope.Module));

    /// <summary>Makes the design that has this import as its root; see <see cref="PartOf"/>.</summary>
    public required Func<Design, Module, Design> MakePart { private get; init; }

    /// <summary>Those that plain RTL keeps in RAM.</summary>
    public ImmutableArray<DelayLine> DelayLines { get; set; } = [];
    public IEnumerable<SourceFile> Sources =>
        Parsed.Documents.Values.Select(document => document.Root.Span.Source!).Concat(Parsed.Tables.Values);

    public required ParsedModel Parsed { get; init; }

    public ImmutableArray<Diagnostic> Warnings { get; set; } = [];

    public required ImmutableArray<Slot> Slots { get; init; }

    public required ImmutableArray<Slot> Inputs { get; init; }

    public required ImmutableArray<Slot> Registers { get; init; }

    public required ImmutableArray<Slot> ExternalOutputs { get; init; }

    /// <summary>The root's output ports, then the inputs of all externals.</summary>
    public required ImmutableArray<OutgoingWire> Driven { get; init; }

    /// <summary>The root first, and each instance before those within it. Those that step on every clock edge come before the others.</summary>
    public required ImmutableArray<Scope> Scopes { get; init; }

    /// <summary>The imports that have a <c>stream</c>.</summary>
    public required ImmutableArray<StreamedImport> Streams { get; init; }

    /// <summary>The <see cref="WrittenRules"/> come first.</summary>
    public required ImmutableArray<FlatRule> Rules { get; init; }

    public IEnumerable<FlatRule> WrittenRules => Rules.Where(rule => !rule.IsImplied);

    public ImmutableArray<HeldValue> Held => field.IsDefault ? field = [.. Streams.SelectMany(import => import.Held)] : field;

    /// <summary>What a jump has a value for: the <see cref="Registers"/>, and then the slots of what is <see cref="Held"/>.</summary>
    public ImmutableArray<Slot> Loaded => [.. Registers, .. Held.Select(held => held.Slot)];

    /// <summary>The registers that are variables of the model.</summary>
    public ImmutableArray<Slot> Variables => field.IsDefault ? field = Registers.RemoveAll(register => register.IsImplied) : field;

    public required ImmutableArray<Gate> Gates { get; init; }

    /// <summary>
    /// Tests that a step makes though no rule needs them: for coverage, of each FSM state that no rule is sure to test, and for its
    /// overflow, of each value in <see cref="Passed"/>.
    /// </summary>
    public required ImmutableArray<Term> Observations { get; init; }

    /// <summary>
    /// The aliases that are outputs, in every instance, as each step computes them for coverage and for their overflow. Their ports have
    /// terms of their own, which note no coverage, since those are also computed between steps.
    /// </summary>
    public required ImmutableArray<OutgoingWire> Shown { get; init; }

    /// <summary>For each instance, the names of the terms that its aliases stand for.</summary>
    public required IReadOnlyDictionary<Scope, Dictionary<Term, string>> Aliases { get; init; }

    /// <summary>Only what checks a run needs these.</summary>
    public required Lazy<ImmutableArray<Corner>> Corners { get; init; }

    /// <summary>One for each register, and one for each input variable's leftover.</summary>
    public required ImmutableArray<Update> Updates { get; init; }

    public required ImmutableArray<Comparison> Comparisons { get; init; }

    /// <summary>What a signal of an instance shows.</summary>
    public required Func<Scope, Signal, Term> ValueIn { get; init; }

    /// <summary>All that are checked: the root's, and then those of each instance that <see cref="Scope.ChecksProperties"/>.</summary>
    public required ImmutableArray<Property> Properties { get; init; }

    /// <summary>What a signal of the root shows on a property's row.</summary>
    public required Func<Signal, Term> RootOnRow { private get; init; }

    /// <summary>The slots that <c>prev</c> needs, each after its <see cref="Slot.Source"/>.</summary>
    public required ImmutableArray<Slot> Remembered { get; init; }

    /// <summary>The inputs of imports that properties read.</summary>
    public required ImmutableArray<PassedValue> Passed { get; init; }

    /// <summary>What a root variable holds after a step. For an input that is its leftover, which only real arithmetic keeps.</summary>
    public required Func<Signal, Term> AfterStep { get; init; }

    public string Path => Files.Paths.Display(Root.Path);

    /// <summary>Those of <see cref="Driven"/> that are the root's output ports.</summary>
    public IEnumerable<OutgoingWire> Outputs => Driven.Take(Root.Ports.Count(port => !port.IsInput));

    public IEnumerable<Update> RegisterUpdates => Updates.Where(update => update.Slot.Kind == SlotKind.Register);

    public IEnumerable<ScopedExpr> PropertyConditions => Properties.SelectMany(property => property.Conditions);

    /// <summary>Those that are judged on a row: the properties', and that of the stream.</summary>
    public IEnumerable<ScopedExpr> RowConditions => Stream?.When is { } when ? PropertyConditions.Append(OnRow(when)) : PropertyConditions;

    /// <summary>What the checked instances have under <c>verification</c>, the root's first.</summary>
    public IEnumerable<Expectations> CheckedSections =>
        Scopes.Where(scope => scope.ChecksProperties).Select(scope => scope.Module.Expectations);

    /// <summary>Why some properties may not be among the <see cref="Properties"/>, so that no check of them all can pass.</summary>
    public IEnumerable<string> Unread => CheckedSections.Select(section => section.Unread).OfType<string>().Distinct();

    /// <summary>The terms of the root's <see cref="Expectations.CompareConditions"/>.</summary>
    public IReadOnlyList<Term> CompareConditions =>
        field ??= [.. Root.Expectations.CompareConditions.Select(condition => Lower(condition.When))];

    /// <summary>What every step tests before its rules: the gates, the <see cref="Observations"/>, and the <see cref="Shown"/> values.</summary>
    public IEnumerable<Term> Tests =>
        field ??= [.. Gates.Select(gate => gate.Condition), .. Observations, .. Shown.Select(wire => Term.Computing(wire.Value))];

    /// <summary>The root's <c>enable</c>, if it has one.</summary>
    public Term? Enable => Gates.FirstOrDefault(gate => gate.Scope.Parent is null)?.Condition;

    public bool WantsRam => Options.Ram ?? Root.Ram?.Value ?? false;

    /// <summary>
    /// Without one, the RTL has no such port. The model's side of a run or a proof still begins with one cycle of reset, which stands for
    /// power-up: the RTL sees no clock edge in it, and must show its initial values.
    /// </summary>
    public bool HasReset => Root.Clocking.HasReset;

    /// <summary>Some of its modules are reset at once, and others at the clock edge.</summary>
    public bool MixesResets => Modules.Select(IsSynchronous).Distinct().Count() > 1;

    public int? ResetCycles => HasReset ? Root.Clocking.ResetCycles : null;

    public bool HasExternals => Externals.Any();

    /// <summary>Those of all instances, each with the <see cref="Scope.Prefix"/> of the one that it speaks of.</summary>
    public IEnumerable<(string Prefix, Waiver Waiver)> Waivers =>
        Scopes.SelectMany(scope => scope.Module.Expectations.Waivers, (scope, waiver) => (waiver.PrefixFrom(scope), waiver));

    public IEnumerable<(Scope Scope, Instance Instance)> Externals =>
        Scopes.SelectMany(scope =>
            scope.Module.Instances.Where(instance => instance.Header is not null).Select(instance => (scope, instance))
        );

    /// <summary>An import with a stream as the root of a design of its own, whose RTL is that of the import.</summary>
    public Design PartOf(Module import) => _parts.GetOrAdd(import, _ => MakePart(this, import));

    /// <summary>The design from which this module's RTL is scheduled, if it is.</summary>
    public Design? ScheduledAs(Module module) =>
        module == Root ? (IsScheduled ? this : null)
        : module.Stream is null ? null
        : PartOf(module);

    /// <summary>The instance whose scheduled RTL holds this one, which may be itself. Null if its RTL is plain.</summary>
    public Scope? ScheduledAround(Scope scope) =>
        scope.Parent is null ? (IsScheduled ? scope : null)
        : scope.Module.Stream is not null ? scope
        : ScheduledAround(scope.Parent);

    /// <summary>The import with a stream that an instance is, or lies in.</summary>
    public StreamedImport? StreamAround(Scope scope) => Streams.FirstOrDefault(import => import.Scope == scope.Streaming);

    /// <summary>For what runs the model alone, and may be asked for any of its signals.</summary>
    public void RefuseExternals()
    {
        if (HasExternals)
            throw Refusal(Externals.First().Instance);
    }

    /// <summary>The model can run alone if no rule and no variable reads an external, and neither do the <paramref name="further"/> terms.</summary>
    public void RefuseReadExternals(params IEnumerable<Term> further)
    {
        if (ExternalOutputs.IsEmpty)
            return;
        var shown = Scopes.SelectMany(scope => scope.Module.Variables, (scope, variable) => ValueIn(scope, variable.Signal));
        var terms = Rules
            .SelectMany(rule => rule.Conditions.AddRange(rule.Values))
            .Concat(Gates.Select(gate => gate.Condition))
            .Concat(shown)
            .Concat(further);
        if (
            terms
                .SelectMany(term => term.Slots())
                .Select(slot => Slots[slot])
                .FirstOrDefault(slot => slot.Kind == SlotKind.ExternalOutput) is
            { } read
        )
            throw Refusal(read.Scope.Module.Instances.First(instance => instance.Pins.Any(pin => pin.Signal == read.Signal)));
    }

    /// <summary>The later rules of the same state that aim at the FSM's variable. Any whose guard holds outranks this one.</summary>
    public IEnumerable<FlatRule> RivalsOf(FlatRule rule) => rule.RivalsAmong(Rules);

    /// <summary>The slots on which an update depends, its own among them, but for those of a large array that it reads by a variable index.</summary>
    public IEnumerable<int> SlotsReadBy(Update update, int mostRivals = int.MaxValue) =>
        TermsReadBy(update, mostRivals).SelectMany(term => term.Slots(largeArrays: false)).Append(update.Slot.Index).Distinct();

    public IEnumerable<Term> TermsReadBy(Update update, int mostRivals = int.MaxValue)
    {
        // A rival aims at the same variable, so it is among the producers. That of a consumer is not.
        var rivals = update.Consumers.SelectMany(rule => RivalsOf(rule).Take(mostRivals));
        var terms = update
            .Consumers.Concat(update.Producers)
            .Concat(rivals)
            .Select(rule => rule.Guard)
            .Concat(update.Producers.Select(rule => rule.Production));
        return terms.Append(update.Current).Append(update.Gate?.Condition ?? Term.True);
    }

    /// <summary>True if the module's registers take their initial values only at a clock edge.</summary>
    public bool IsSynchronous(Module module) => !HasReset || module.Clocking.Synchronous;

    /// <exception cref="InputException">The design has no reset.</exception>
    public void RequireReset(SourceSpan? askedAt)
    {
        if (!HasReset)
            throw new InputException(
                Code.BadValue.At(askedAt),
                $"the design cannot be reset, since it has 'kind: none' at {Root.Clocking.Reset.Span}",
                "Leave the reset out. Each run starts from power-up."
            );
    }

    /// <summary>The value of an output as its port shows it, or else that of a stored variable. Null if it has neither by this name.</summary>
    public Term? ShownAs(string name) =>
        Outputs.FirstOrDefault(output => output.Name == name)?.Value ?? Variables.FirstOrDefault(slot => slot.Name == name)?.Read();

    /// <summary>The name itself, or those of the elements if it is an array's.</summary>
    /// <exception cref="InputException">Nothing is <see cref="ShownAs"/> these names.</exception>
    public List<string> ShownNames(string name)
    {
        List<string> names =
        [
            .. Root.Variables.Where(variable => variable.Array == name).Select(variable => variable.Signal.Name).DefaultIfEmpty(name),
        ];
        if (ShownAs(names[0]) is null)
            throw new InputException(
                Code.UnknownName.At(Root.Span),
                $"there is no output or stored variable '{Printable.Shortened(name)}'",
                Spelling.SuggestOrList(name, Outputs.Select(output => output.Name).Union(Variables.Select(variable => variable.Name)))
            );
        return names;
    }

    public Term Value(Signal rootSignal) => ValueIn(Scopes[0], rootSignal);

    /// <summary>An expression in the root's names, on the wires as they stand.</summary>
    public ScopedExpr OnWires(Expr expr) => new(expr, Scopes[0], Value);

    /// <summary>The same on a property's row, on which an import's input is its slot in <see cref="Passed"/>.</summary>
    public ScopedExpr OnRow(Expr expr) => new(expr, Scopes[0], RootOnRow);

    public Term Lower(Expr expr) => OnWires(expr).Term;

    /// <summary>A condition on the wires as they stand, with each <c>prev</c> left out. That tells what in the hardware it depends on.</summary>
    public Term Timeless(ScopedExpr condition) => condition.Over(signal => ValueIn(condition.Scope, signal.Present)).Term;

    /// <summary>Those of the <see cref="Remembered"/> slots that a property needs.</summary>
    public IEnumerable<Slot> RememberedFor(Property property)
    {
        if (Remembered.IsEmpty)
            return [];
        var read = property.Conditions.SelectMany(condition => condition.Term.Slots());
        var needed = Graphs.Reached(read, slot => Slots[slot].Source is { } source ? [source.Index] : []);
        return Remembered.Where(slot => needed.Contains(slot.Index));
    }

    /// <summary>A cover of a condition in the root's names, which no file declares.</summary>
    public Property CoverOf(string id, Expr condition) =>
        new(new DeclaredProperty(id, condition.At.Span, PropertyKind.Cover, condition, null, 0, 0, null), Scopes[0], RootOnRow);

    public long[] InitialState() => [.. Slots.Select(slot => slot.Type.Wrap((long)slot.Initial.Raw))];

    private InputException Refusal(Instance external) =>
        new(
            Code.NeedsSimulator.At(external.Span),
            $"the external '{external.Name}' is RTL, which only a hardware simulator can run",
            $"Use: gnps-verify verify {Path}"
        );
}

/// <summary>An instance of a module. The root has no <paramref name="instance"/>.</summary>
internal sealed class Scope(Module module, Scope? parent, Instance? instance)
{
    public Module Module => module;

    public Scope? Parent => parent;

    public Instance? Instance => instance;

    /// <summary>True for the root, and for an instance if each import on the way to it has <c>check_properties</c>.</summary>
    public bool ChecksProperties { get; } = parent is null || (parent.ChecksProperties && instance!.ChecksProperties);

    /// <summary>The import with a stream that it is, or lies in.</summary>
    public Scope? Streaming => parent is not null && module.Stream is not null ? this : parent?.Streaming;

    /// <summary>Words that say which instance a rule of a message is in; none for the root.</summary>
    public string Where => parent is null ? "" : $" (in {Prefix[..^1]})";

    /// <summary>Empty for the root, else the path with a final dot.</summary>
    public string Prefix { get; } = parent is null ? "" : $"{parent.Prefix}{instance!.Name}.";
}
