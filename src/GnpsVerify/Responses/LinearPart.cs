using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using Form = System.Collections.Generic.Dictionary<int, GnpsVerify.Responses.Weight>;

namespace GnpsVerify.Responses;

/// <summary>
/// An output and the registers that it depends on, each as a weighted sum of slots. Steady addends, the rounding of values and
/// overflow are left out. Unlike the bounds of <see cref="Analysis.Affine"/> the weights are exact, as a pole on the unit circle needs.
/// </summary>
internal sealed class LinearPart
{
    private readonly SteadyTerms _steady;
    private readonly Dictionary<Term, Form?> _costly = [];

    public LinearPart(SignalPath path)
    {
        _steady = new SteadyTerms(path);
        if (!Add(path.To.Value, Weight.One, Output))
        {
            Nonlinearity = new Nonlinearity(path.To.Signal.Span, $"the output '{path.To.Name}' is not linear");
            return;
        }
        var updates = path.Design.RegisterUpdates.ToDictionary(update => update.Slot.Index);
        var weights = 0L;
        for (var pending = new Queue<int>(Output.Keys); Nonlinearity is null && pending.TryDequeue(out var slot); )
        {
            if (slot == path.From.Index || !Next.TryAdd(slot, []))
                continue;
            var signal = path.Design.Slots[slot].Signal;
            Nonlinearity = updates.TryGetValue(slot, out var update)
                ? AddStep(update, Next[slot])
                : new Nonlinearity(signal.Span, $"no rule gives '{signal.Name}' its value");
            weights += Next[slot].Count;
            Limits.Check(weights, Limits.ExpandedParts, signal.Span, "the number of weights between registers");
            foreach (var read in Next[slot].Keys)
                pending.Enqueue(read);
        }
    }

    /// <summary>What keeps the output from being linear. If there is one, the sums are not complete.</summary>
    public Nonlinearity? Nonlinearity { get; }

    /// <summary>Of the registers after a step, and that step's input.</summary>
    public Form Output { get; } = [];

    /// <summary>For each register, its value after a step: of the registers before the step, and that step's input.</summary>
    public Dictionary<int, Form> Next { get; } = [];

    private static Nonlinearity Blamed(FlatRule rule, string fault) =>
        new(
            rule.Source.Span,
            rule.IsImplied ? "the handshake of an import is not linear" : $"the rule '{Printable.Shortened(rule.Source.Text)}' {fault}"
        );

    private static void AddSlot(int slot, Weight weight, Form sum)
    {
        sum[slot] = sum.TryGetValue(slot, out var earlier) ? earlier + weight : weight;
        if (sum[slot].IsZero)
            sum.Remove(slot);
    }

    private bool? Fires(FlatRule rule) => rule.Rival < 0 ? _steady.Holds(rule.Guard) : null;

    private Nonlinearity? AddStep(Update update, Form sum)
    {
        const string Guarded = "fires only in some steps";
        if (update.Slot.Type.IsBit)
            return new Nonlinearity(update.Slot.Signal.Span, $"'{update.Slot.Name}' is a single bit");
        if (_steady.Holds(update.Gate?.Condition ?? Term.True) is not { } isOpen)
            return new Nonlinearity(update.Gate!.Span, $"'{update.Slot.Name}' changes only in some steps");
        foreach (var rule in update.Producers.Where(rule => Fires(rule) != false))
        {
            if (Fires(rule) is null)
                return Blamed(rule, Guarded);
            if (!Add(rule.Production, Weight.One, sum))
                return Blamed(rule, "is not linear");
        }
        if ((update.AlwaysCleared && isOpen) || update.Consumers.Any(rule => Fires(rule) == true))
            return null;
        AddSlot(update.Slot.Index, Weight.One, sum);
        return update.Consumers.FirstOrDefault(rule => Fires(rule) is null) is { } consumer ? Blamed(consumer, Guarded) : null;
    }

    // False if the term is not linear.
    private bool Add(Term term, Weight weight, Form sum)
    {
        if (weight.IsZero || _steady.Has(term))
            return true;
        if (!term.IsCostly)
            return AddParts(term, weight, sum);
        var form = _costly.GetOrAdd(term, () => new Form() is var own && AddParts(term, Weight.One, own) ? own : null);
        foreach (var (slot, factor) in form ?? [])
            AddSlot(slot, factor * weight, sum);
        return form is not null;
    }

    private bool AddParts(Term term, Weight weight, Form sum)
    {
        if (term is Term.Read read)
            AddSlot(read.Slot, weight, sum);
        return term switch
        {
            Term.Read => true,
            Term.Wire or Term.Round or Term.Fit or Term.Call { InHardware: not null } => Add(term.Operands[0], weight, sum),
            Term.Select select => _steady.Holds(select.Condition) is { } holds && Add(holds ? select.Then : select.Otherwise, weight, sum),
            Term.Operation operation => AddOperation(operation, weight, sum),
            _ => false,
        };
    }

    private bool AddOperation(Term.Operation operation, Weight weight, Form sum) =>
        (operation.Operator, operation.First, operation.Second) switch
        {
            (Operator.Negate, var value, _) => Add(value, weight * Weight.MinusOne, sum),
            (Operator.Add, var one, { } other) => Add(one, weight, sum) && Add(other, weight, sum),
            (Operator.Subtract, var one, { } other) => Add(one, weight, sum) && Add(other, weight * Weight.MinusOne, sum),
            (Operator.Multiply, var one, { } other) when _steady.ValueOf(other) is { } factor => Add(one, weight * factor, sum),
            (Operator.Multiply, var one, { } other) when _steady.ValueOf(one) is { } factor => Add(other, weight * factor, sum),
            (Operator.Divide, var one, { } other) when _steady.ValueOf(other) is { Written.IsZero: false } divisor => Add(
                one,
                weight * divisor.Reciprocal,
                sum
            ),
            _ => false,
        };
}

internal sealed record Nonlinearity(SourceSpan Span, string Cause)
{
    public override string ToString() => $"{Span.FileAndLine}: {Cause}";
}
