using System.Numerics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>Conditions on a <paramref name="Row"/>, which is that of the step that was just taken.</summary>
internal sealed record SteadyConditions(Row Row, IReadOnlyList<Condition> Conditions);

/// <summary>
/// Skips a stretch in which every step adds the same amounts, as while a counter runs. The step is evaluated on values
/// of the form start + t × slope, for as long as nothing wraps and no comparison changes, so the skip is exact.
/// </summary>
internal sealed class Stride
{
    // The operators under which a line stays a line. Any other ends the stride, unless its operands stand still.
    private static readonly Dictionary<Operator, Func<Stride, Ray, Ray, Ray>> Linear = new()
    {
        [Operator.Negate] = (_, a, _) => a.Scaled(-1),
        [Operator.Add] = (_, a, b) => a + b,
        [Operator.Subtract] = (_, a, b) => a + b.Scaled(-1),
        [Operator.Multiply] = (stride, a, b) =>
            b.Slope.IsZero ? a.Scaled(b.Start)
            : a.Slope.IsZero ? b.Scaled(a.Start)
            : stride.Unknown(),
        [Operator.Abs] = (stride, a, _) => stride.KeepSign(a) < 0 ? a.Scaled(-1) : a,
        [Operator.Min] = (stride, a, b) => stride.KeepSign(a + b.Scaled(-1)) < 0 ? a : b,
        [Operator.Max] = (stride, a, b) => stride.KeepSign(a + b.Scaled(-1)) < 0 ? b : a,
        [Operator.Mod] = (stride, a, modulus) => stride.WithinPeriod(a, modulus.Start),
        [Operator.Bit] = (stride, a, number) => new Ray(stride.HighBits(a, CountOf(number)) & 1, 0),
        [Operator.Shr] = (stride, a, count) => new Ray(stride.HighBits(a, CountOf(count)), 0),
        [Operator.Signed] = (stride, a, count) => stride.AsSigned(a, CountOf(count)),
    };

    private readonly Design _design;
    private readonly long[] _state;
    private readonly BigInteger[] _slopes;
    private readonly WordEvaluator _now;
    private BigInteger _length;
    private Ray _total;

    private Stride(Design design, long[] before, long[] after, long most)
    {
        (_design, _state, _now, _length) = (design, before, new WordEvaluator(before), most);
        _slopes = [.. design.Slots.Select(slot => (BigInteger)(slot.Type.Raw(after[slot.Index]) - slot.Type.Raw(before[slot.Index])))];
    }

    /// <summary>
    /// The machine has just stepped from <paramref name="before"/>. Moves it past up to <paramref name="most"/> further
    /// steps that would go exactly as that one did, stopping <paramref name="margin"/> short, and returns their number.
    /// With a margin, each of the <paramref name="steady"/> conditions is on every skipped row as it is on the present one.
    /// </summary>
    public static long Skip(FixedMachine machine, long[] before, long most, int margin, SteadyConditions? steady = null)
    {
        var stride = new Stride(machine.Design, steady is null ? before : [.. before], machine.State, most + 1);
        if (steady is not null)
            stride.KeepSteady(steady);
        var skipped = Math.Max(0, (long)stride.Length(machine.Fired) - 1 - margin);
        foreach (var register in machine.Design.Registers)
            machine.State[register.Index] += (long)(Int128)(stride._slopes[register.Index] * skipped);
        return skipped;
    }

    private void KeepSteady(SteadyConditions steady)
    {
        foreach (var (slot, source) in _design.Passed)
            Lag(slot, Line(source));
        foreach (var slot in _design.Remembered.TakeWhile(_ => _length > 1))
        {
            Lag(slot, Line(slot.Source!.Read()));
            // It may still remember a row from before the stretch.
            if (slot.Type.Raw(_state[slot.Index]) + _slopes[slot.Index] != slot.Type.Raw(steady.Row.Values[slot.Index]))
                _length = 1;
        }
        foreach (var condition in steady.Conditions.TakeWhile(_ => _length > 1))
        {
            if (condition.IsHardware)
                Follow(condition.Term);
            else if (condition.Term.Slots().Any(slot => !_slopes[slot].IsZero))
                _length = 1;
        }
    }

    // The slot is a step behind its source.
    private void Lag(Slot slot, Ray source)
    {
        var lagging = Within(source with { Start = source.Start - source.Slope }, slot.Type);
        _state[slot.Index] = slot.Type.Wrap((long)(Int128)lagging.Start);
        _slopes[slot.Index] = lagging.Slope;
    }

    private BigInteger Length(bool[] fired)
    {
        foreach (var condition in _design.Tests)
            Follow(condition);
        foreach (var rule in _design.Rules.TakeWhile(_ => _length > 1))
        {
            Follow(rule.Guard);
            if (fired[rule.Index] && rule.Destination is { } word && !Line(word.Index).Slope.IsZero)
                _length = 1;
        }
        bool Counts(FlatRule rule) => fired[rule.Index] && (rule.Place < 0 || _now.Holds(rule.Conditions[^1]));

        foreach (var update in _design.RegisterUpdates.TakeWhile(_ => _length > 1))
        {
            var isCleared = update.AlwaysCleared && (update.Gate is null || _now.Holds(update.Gate.Condition));
            var consumed = isCleared || update.Consumers.Any(Counts);
            var addends = update.Producers.Where(Counts).Select(rule => rule.Production).ToList();
            if (!consumed && addends.Count == 0)
                continue;
            _total = (consumed ? addends : addends.Prepend(update.Current))
                .Select(Line)
                .Aggregate(default(Ray), (total, next) => total + next);
            _now.Total = _total.Start;
            if (Line(update.Stored).Slope != _slopes[update.Slot.Index])
                _length = 1;
        }
        return _length;
    }

    private void Follow(Term condition)
    {
        if (condition.IsCostly)
        {
            Line(condition);
        }
        else if (condition is Term.Compare compare)
        {
            var gap = Line(compare.Left) + Line(compare.Right).Scaled(-1);
            var room = BigInteger.Abs(gap.Start) - compare.Grain;
            if (!gap.Slope.IsZero && (room < 0 || gap.Start.Sign != gap.Slope.Sign))
                Shorten(room / BigInteger.Abs(gap.Slope) + 1);
        }
        else if (condition is Term.Junction junction)
        {
            Follow(junction.Left);
            if (_now.Holds(junction.Left) == junction.IsAnd)
                Follow(junction.Right);
        }
        else if (condition is Term.Not not)
        {
            Follow(not.Operand);
        }
        else if (condition is not Term.Constant)
        {
            _length = 1;
        }
    }

    private Ray Line(Term term)
    {
        if (term is Term.Read read)
            return new Ray(read.Type.Raw(_state[read.Slot]), _slopes[read.Slot]);
        if (term.IsCostly)
            return term.Slots().All(slot => _slopes[slot].IsZero) ? new Ray(_now.Value(term), 0) : Unknown();
        if (term is Term.Compare or Term.Junction or Term.Not)
        {
            Follow(term);
            return new Ray(_now.Value(term), 0);
        }
        if (term is Term.Total)
            return _total;
        if (term is Term.Element element)
            return !Line(element.Index).Slope.IsZero ? Unknown()
                : element.At(_now.Value(element.Index)) is { } word ? Line(word)
                : default;
        if (term is Term.Select select)
        {
            Follow(select.Condition);
            return Line(_now.Holds(select.Condition) ? select.Then : select.Otherwise);
        }
        // A quotient has no value until it is rounded.
        var inexact = term is Term.Round { Operand: Term.Operation { NeedsRounding: true } quotient } ? quotient : null;
        var operands = (inexact ?? term).Operands.Select(Line).ToList();
        if (operands.All(operand => operand.Slope.IsZero))
            return new Ray(_now.Value(term), 0);
        return term switch
        {
            Term.Wire or Term.Call => operands[0],
            Term.Fit => Within(operands[0], term.Type),
            Term.Round round when inexact is null => Shifted(operands[0], round.Shift),
            Term.Operation operation => Linear.GetValueOrDefault(operation.Operator)?.Invoke(this, operands[0], operands[^1]) ?? Unknown(),
            _ => Unknown(),
        };
    }

    // Only a shift that drops no bits is the same for every rounding.
    private Ray Shifted(Ray value, int left) =>
        left >= 0 || ((value.Start | value.Slope) & ((BigInteger.One << -left) - 1)).IsZero
            ? new Ray(value.Start << left, value.Slope << left)
            : Unknown();

    private Ray Within(Ray value, NumberType type) => Within(value, ValueRange.Of(type));

    private Ray Within(Ray value, ValueRange range)
    {
        if (value.Slope.IsZero)
            return value;
        if (!range.Contains(value.Start))
            return Unknown();
        Shorten(((value.Slope > 0 ? range.Most : range.Least) - value.Start) / value.Slope + 1);
        return value;
    }

    // The sign that the value has on the stride, unless it is zero.
    private int KeepSign(Ray value)
    {
        if (value.Start.Sign * value.Slope.Sign < 0)
            Shorten(-value.Start / value.Slope + 1);
        return value.Start.IsZero ? value.Slope.Sign : value.Start.Sign;
    }

    private Ray WithinPeriod(Ray value, BigInteger period) =>
        Within(value with { Start = value.Start - period * Integers.FloorDivide(value.Start, period) }, new ValueRange(0, period - 1));

    private static int CountOf(Ray bits) => (int)BigInteger.Min(bits.Start, Limits.ValueBits + 1);

    // They stand still until the bits below them carry.
    private BigInteger HighBits(Ray value, int lowest)
    {
        WithinPeriod(value, BigInteger.One << lowest);
        return value.Start >> lowest;
    }

    private Ray AsSigned(Ray value, int bits) =>
        Within(value with { Start = Integers.AsSigned(value.Start, bits) }, ValueRange.OfBits(signed: true, bits));

    private Ray Unknown()
    {
        _length = 1;
        return default;
    }

    private void Shorten(BigInteger length) => _length = BigInteger.Clamp(length, 1, _length);

    private readonly record struct Ray(BigInteger Start, BigInteger Slope)
    {
        public static Ray operator +(Ray left, Ray right) => new(left.Start + right.Start, left.Slope + right.Slope);

        public Ray Scaled(BigInteger factor) => new(Start * factor, Slope * factor);
    }
}
