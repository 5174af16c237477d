using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Analysis;

/// <summary>Bounds how far the registers of a linear model can be from their values in real arithmetic, on the same inputs.</summary>
internal sealed class RealDistance
{
    private readonly Design _design;
    private readonly Invariants _invariants;
    private readonly Dictionary<int, (Affine Initial, Affine Next)>? _both;
    private readonly LinearSystem? _forRegisters;
    private readonly Dictionary<Term, Affine?> _costly = [];

    public RealDistance(Design design)
    {
        (_design, _invariants) = (design, Invariants.Of(design));
        var states = _invariants.LinearStates.ToDictionary();
        var twins = design.RegisterUpdates.ToDictionary(update => update.Slot, Next);
        if (twins.Any(twin => twin.Value is null || !states.ContainsKey(twin.Key.Index)))
            return;
        foreach (var (slot, next) in twins)
            states[TwinOf(slot)] = (Scaled(Affine.Within(ValueRange.Only(1)), slot.Initial.Real, 1, slot.Type.Fraction), next!);
        // The bounds rest on the twins' staying within the limit, which they must then show themselves.
        var system = new LinearSystem(states, RangeOf);
        var limit = Invariants.IdealLimit.Shifted(Affine.Precision - 1);
        if (!twins.Keys.All(slot => limit.Contains(system.Bound(Affine.Variable(TwinOf(slot))))))
            return;
        _both = states;
        _forRegisters = new LinearSystem(states, RangeOf);
    }

    /// <summary>Null if the model is not linear, or its values are not bounded. All registers share one allowance of work, after which bounds get loose.</summary>
    public double? Of(Slot register) => Of(register.Read(), _forRegisters);

    /// <summary>The same for any value, with an allowance of its own.</summary>
    public double? Of(Term value) => Of(value, _both is null ? null : new LinearSystem(_both, RangeOf));

    private double? Of(Term value, LinearSystem? system)
    {
        if (system is null || Form(value) is not { } real)
            return null;
        var gap = system.Bound(Affine.Sum(_invariants.FormOf(value), Scaled(real, 1, 1, value.Type.Fraction).Negated));
        var distance = Math.ScaleB(Quantity.Of(gap.Magnitude).Real, -Affine.Precision - value.Type.Fraction);
        return distance == 0 ? 0 : Math.BitIncrement(distance);
    }

    private int TwinOf(Slot register) => _design.Slots.Length + register.Index;

    private ValueRange RangeOf(int variable) => variable < _design.Slots.Length ? _invariants.Box[variable] : Invariants.IdealLimit;

    private Affine? Next(Update update)
    {
        if (update.Gate is not null || update.Consumers.Concat(update.Producers).Any(rule => !rule.Conditions.IsEmpty))
            return null;
        var addends = update
            .Producers.Select(rule => rule.Production)
            .Concat(update.AlwaysCleared || !update.Consumers.IsEmpty ? [] : [update.Current])
            .Select(Form)
            .ToList();
        return addends.Contains(null) ? null : Scaled(Affine.Sum(addends.OfType<Affine>()), 1, 1, update.Slot.Type.Fraction);
    }

    // In real units, over variables that are raw values.
    private Affine? Form(Term term) => term.WrapsCostly ? _costly.GetOrAdd(term.Bare, () => BareForm(term.Bare)) : BareForm(term.Bare);

    private Affine? BareForm(Term bare) =>
        bare switch
        {
            Term.Constant constant => Scaled(Affine.Within(ValueRange.Only(1)), constant.Real, 1, 0),
            Term.Read { Slot: var slot } read => Scaled(
                Affine.Variable(_design.Slots[slot].Kind == SlotKind.Register ? TwinOf(_design.Slots[slot]) : slot),
                1,
                1,
                -read.Type.Fraction
            ),
            Term.Call { Function.Name: "sum", InHardware: { } additions } => Form(additions),
            Term.Operation operation when Form(operation.First) is { } first => Form(operation, first),
            _ => null,
        };

    private Affine? Form(Term.Operation operation, Affine first) =>
        (operation.Operator, operation.Second?.Bare) switch
        {
            (Operator.Negate, _) => first.Negated,
            (Operator.Multiply, Term.Constant factor) => Scaled(first, factor.Real, 1, 0),
            (Operator.Divide, Term.Constant { Real: not 0 } divisor) => Scaled(first, 1, divisor.Real, 0),
            (Operator.Add, { } second) when Form(second) is { } addend => Affine.Sum(first, addend),
            (Operator.Subtract, { } second) when Form(second) is { } subtrahend => Affine.Sum(first, subtrahend.Negated),
            _ => null,
        };

    private Affine Scaled(Affine value, double factor, double divisor, int left)
    {
        var ((top, topFraction), (bottom, bottomFraction)) = (FixedPoint.Exactly(factor), FixedPoint.Exactly(divisor));
        return value.Times(top << (bottomFraction + Math.Max(0, left)), bottom << (topFraction + Math.Max(0, -left)), RangeOf);
    }
}
