using System.Numerics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Gathers the rules and updates of a design, instance by instance.</summary>
internal sealed class StepBuilder(DiagnosticBag messages)
{
    public List<FlatRule> Rules { get; } = [];

    public List<Gate> Gates { get; } = [];

    public List<Term> Observations { get; } = [];
    public List<OutgoingWire> Shown { get; } = [];

    public List<Comparison> Comparisons { get; } = [];

    public List<Update> Updates { get; } = [];

    public Dictionary<Scope, Dictionary<Term, string>> Aliases { get; } = [];

    /// <summary><paramref name="stores"/> has the slot of each variable that is no wire. An instance that steps only on some edges has <paramref name="takesStep"/>.</summary>
    public void Add(Scope scope, Typing typing, Func<Signal, Term> read, Dictionary<Signal, Slot> stores, Term? takesStep)
    {
        var (module, first) = (scope.Module, Rules.Count);
        var terms = new TermBuilder(scope, typing, read, Comparisons);
        AddStates(scope, terms);
        ImmutableArray<Term> needs = [.. new[] { takesStep, module.Enable is { } enable ? terms.Shared(enable) : null }.OfType<Term>()];
        var gate = needs.IsEmpty ? null : new Gate(Gates.Count, scope, Term.All(needs));
        if (gate is not null)
            Gates.Add(gate);
        foreach (var rule in module.Rules)
        {
            var conditions = ImmutableArray.CreateRange(rule.Conditions, terms.Shared);
            Rules.Add(
                new FlatRule(Rules.Count, scope, rule, gate, conditions, terms.Build(rule.Production), first + rule.Rival ?? -1)
                {
                    Destination = rule.Element is { } element ? terms.Element(element) : null,
                }
            );
        }
        Term InSteps(Term value) =>
            takesStep is null ? value : new Term.Select(value.Type, takesStep, value, new Term.Constant(value.Type, 0, null));
        Shown.AddRange(module.Shown.Select(shown => new OutgoingWire(scope, shown.Wire, InSteps(terms.Shown(shown.Wire, shown.Alias)))));
        if (module.Arithmetic.IsExact)
            AlignProductions(first, typing, terms);

        var rules = Rules[first..];
        var untested = module
            .Fsms.SelectMany(machine => machine.States)
            .Select(state => terms.Shared(state.IsActive))
            .Except(gate is null ? rules.SelectMany(rule => rule.Conditions.Take(1)) : []);
        Observations.AddRange(untested);
        var producers = rules.SelectMany(Aims).ToLookup(use => use.Signal, use => use.Rule);
        var consumers = (module.ZeroReset ? [] : rules).SelectMany(Consumptions).ToLookup(use => use.Signal, use => use.Rule);
        foreach (var (signal, slot) in stores)
        {
            ImmutableArray<FlatRule> adding = [.. producers[signal]],
                consuming = [.. consumers[signal]];
            var current = typing.Aligned(typing.Operand(read(signal)), adding.IsEmpty ? 0 : adding[0].Production.Type.Fraction);
            var isCleared = module.ZeroReset && slot.Kind == SlotKind.Register;
            var sum = typing.Sum(current.Type.Fraction, RangeOfTotal(isCleared ? null : current, adding, consuming));
            if (!adding.IsEmpty && adding.All(rule => rule.Production is not Term.Fit { Alias: null }))
                terms.Limited(adding[^1].Source.Production.At, sum);
            Updates.Add(new Update(slot, current, isCleared, gate, consuming, adding, sum, typing.Store(sum, slot.Signal)));
        }
        Aliases[scope] = terms.Aliases;
        terms.TooWide.ForEach(messages.Add);
    }

    /// <summary>The only rule of a register that no file declares. It assigns a value that fits whenever the guard holds.</summary>
    public void AddImplied(Scope scope, Excerpt at, Slot register, Term guard, Term value)
    {
        var source = new Rule(at.Span, at.Text, [], new Expr.Constant(at, 0), register.Signal) { Assigns = true };
        ImmutableArray<FlatRule> only = [new FlatRule(Rules.Count, scope, source, null, [guard], value, -1) { IsImplied = true }];
        var sum = new Term.Total(register.Type.Fraction, RangeOfTotal(register.Read(), only, only));
        Rules.AddRange(only);
        Updates.Add(
            new Update(register, register.Read(), false, null, only, only, sum, new Term.Fit(sum, register.Type) { IsMeant = true })
        );
    }

    private static IEnumerable<Use> Aims(FlatRule rule) =>
        rule.Destination is null
            ? [new Use(rule, rule.Source.Target)]
            : rule.Source.Targets.Select((element, place) => new Use(rule.AimedAt(place), element));

    private static IEnumerable<Use> Consumptions(FlatRule rule) =>
        rule.Source.Assigns ? Aims(rule) : rule.Source.Consumed.Select(signal => new Use(rule, signal));

    // A rule that consumes its own target never adds to what that held.
    private static ValueRange RangeOfTotal(Term? kept, ImmutableArray<FlatRule> producers, ImmutableArray<FlatRule> consumers)
    {
        var afterConsuming = AnyOf(producers.Select(rule => rule.Production));
        if (kept is null)
            return afterConsuming;
        // It is kept only while the module is not enabled, and then nothing is produced.
        if (consumers.Any(rule => rule.AlwaysFires))
            return afterConsuming.Union(kept.Range);
        var consuming = consumers.Select(rule => rule.Index).ToHashSet();
        return afterConsuming.Union(
            AnyOf(producers.Where(rule => !consuming.Contains(rule.Index)).Select(rule => rule.Production).Append(kept))
        );
    }

    private static ValueRange AnyOf(IEnumerable<Term> addends)
    {
        var (least, most) = (BigInteger.Zero, BigInteger.Zero);
        foreach (var addend in addends)
            (least, most) = (least + BigInteger.Min(0, addend.Range.Least), most + BigInteger.Max(0, addend.Range.Most));
        return new ValueRange(least, most);
    }

    private void AddStates(Scope scope, TermBuilder terms)
    {
        foreach (var machine in scope.Module.Fsms)
        {
            foreach (var state in machine.States)
            {
                terms.Shared(state.IsActive);
                Comparisons[^1] = Comparisons[^1] with { State = $"{scope.Prefix}{machine.Name}.{state.Name}" };
            }
        }
    }

    private void AlignProductions(int first, Typing typing, TermBuilder terms)
    {
        // All that may meet in one sum have the same fraction bits.
        var indexed = Rules[first..].Select(rule => rule.Source.Element?.Array).OfType<SignalArray>().Distinct();
        var firstOf = indexed.SelectMany(array => array.Elements, (array, element) => (element, array.Elements[0])).ToDictionary();
        foreach (var sameTarget in Rules[first..].GroupBy(rule => firstOf.GetValueOrDefault(rule.Source.Target, rule.Source.Target)))
        {
            var fraction = Math.Max(sameTarget.Key.Type.Fraction, sameTarget.Max(rule => rule.Production.Type.Fraction));
            foreach (var rule in sameTarget)
                Rules[rule.Index] = rule with
                {
                    Production = terms.Limited(rule.Source.Production.At, typing.Aligned(rule.Production, fraction)),
                };
        }
    }

    private sealed record Use(FlatRule Rule, Signal Signal);
}
