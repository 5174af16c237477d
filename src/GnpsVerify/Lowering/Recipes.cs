using System.Diagnostics;
using System.Numerics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>
/// The hardware of each term. The last operation before a wrap is built only as wide as that asks, and every other at its own
/// width. <paramref name="given"/> is asked first, with that width, and must know every slot and total.
/// </summary>
internal sealed class Recipes(Func<Term, int, Net?> given, Division division, FunctionLibrary? functions = null)
{
    private readonly Dictionary<Term, Net> _wholes = [];
    private readonly Dictionary<object, Net.Words> _words = new(ReferenceEqualityComparer.Instance);
    private readonly FunctionLibrary _functions = functions ?? new(new NamePool([]));

    /// <summary>The function that the nets are for, if they are for one. A value that is used twice is then kept in a local.</summary>
    public FunctionBody? Body { get; init; }

    /// <summary>
    /// Set for a step that is to be scheduled, to the aliases. A sum is then built in one width throughout, as far down as an alias,
    /// so that an accumulator can take its terms in any order.
    /// </summary>
    public IReadOnlySet<Term>? ScheduledAliases { get; init; }

    /// <summary>
    /// The type of a term's net. A signed product has as many bits as its factors together, even where its range needs one fewer:
    /// only then does Yosys see that it cannot overflow, and merge it with a sum into one tree of adders.
    /// </summary>
    public static NumberType TypeOf(Term term) =>
        term is Term.Operation { Operator: Operator.Multiply, Type.Signed: true, Second: { } factor } product
        && factor is not Term.Constant { Raw.IsPowerOfTwo: true }
            ? term.Type with
            {
                Width = Math.Clamp(
                    product.First.Range.SignedWidth + factor.Range.SignedWidth,
                    term.Type.Width,
                    Math.Max(term.Type.Width, Limits.ValueBits)
                ),
            }
            : term.Type;

    /// <summary>The whole value in its own type.</summary>
    public Net Whole(Term term) => Built(term).Resized(term.Type.Width);

    /// <summary>The value, in its own sign or another, without asking <c>given</c> about the term itself.</summary>
    public Net Build(Term term, int width) =>
        term switch
        {
            Term.Constant constant => new Net.Literal(width, term.Type.Signed, constant.Raw),
            Term.Wire wire => Whole(wire.Value),
            Term.Call { InHardware: { } operators } => Whole(operators),
            Term.Operation operation => Operation(operation, width, Rounding.Down),
            Term.Round round => Round(round, width),
            Term.Fit fit => Fit(fit).Resized(term.Type.Width, term.Type.Signed),
            Term.Select select => new Net.Choose(Whole(select.Condition), As(select.Then, term.Type), As(select.Otherwise, term.Type)),
            Term.Lookup lookup => Lookup(lookup),
            Term.Element element => WordAt(_words.GetOrAdd(element.Source, () => WordsOf(element.Source)), element.Index)
                .Resized(term.Type.Width, term.Type.Signed),
            Term.NotZero test => Whole(test.Operand).Is(Relation.NotEqual, 0),
            Term.Compare compare => Compare(compare.Relation, Whole(compare.Left), Whole(compare.Right)),
            Term.Not not => new Net.Not(Whole(not.Operand)),
            Term.Junction junction => new Net.Logic(junction.IsAnd, [Whole(junction.Left), Whole(junction.Right)]),
            _ => throw new UnreachableException("Hardware has no value for this term."),
        };

    /// <summary>The low bits of the value in this type's width and sign.</summary>
    public Net As(Term term, NumberType type)
    {
        // In an unsigned encoding, a constant that subtracts has no sign to extend.
        if (term is Term.Constant { Raw.Sign: < 0, Type.Signed: false } negative && type.Width > term.Type.Width)
            return new Net.Literal(type.Width, type.Signed, negative.Raw);
        // One cast reads better than two.
        if (term is Term.Round { CanLose: false } aligned && given(term, type.Width) is null)
            return As(aligned.Operand, type).Shifted(aligned.Shift);
        if (term is Term.Operation { Operator: Operator.Multiply, Second: Term.Constant } && type.Width == term.Type.Width)
            return LowBits(term, type.Width).Resized(type.Width, type.Signed);
        return Built(term).Resized(type.Width, type.Signed);
    }

    /// <summary>The same for a term of a sum.</summary>
    public Net Addend(Term term, NumberType type) =>
        term switch
        {
            _ when ScheduledAliases?.Contains(term) != false => As(term, type),
            Term.Round { CanLose: false } aligned => Addend(aligned.Operand, type).Shifted(aligned.Shift),
            Term.Call { InHardware: { } operators } => Addend(operators, type),
            Term.Operation { Operator: Operator.Add or Operator.Subtract or Operator.Negate or Operator.Multiply } => Build(
                    term,
                    type.Width
                )
                .Resized(type.Width, type.Signed),
            _ => As(term, type),
        };

    /// <summary>The bits of the word at an index, or 0 outside the array.</summary>
    public Net WordAt(Net.Words words, Term index)
    {
        var word = new Net.Pick(words, Whole(index).Resized(words.IndexWidth, signed: false));
        var isWithin = IsWithin(index, words.Operands.Length);
        return isWithin == Net.True ? word : new Net.Choose(isWithin, word, word.Like(0));
    }

    /// <summary>Whether an index is that of a word of an array of this length.</summary>
    public Net IsWithin(Term index, int length)
    {
        List<Net> limits = [];
        if (index.Range.Least < 0)
            limits.Add(new Net.Not(Whole(index).IsNegative));
        if (index.Range.Most >= length)
            limits.Add(Whole(index).Is(Relation.Less, length));
        return Net.All(limits);
    }

    private Net.Words WordsOf(Term.Words words) => new($"{words.Array.Name.Replace('.', '_')}_words", [.. words.Operands.Select(Whole)]);

    private static Net.Words WordsOf(Rom rom) =>
        new(rom.List.Name, [.. rom.Entries.Select(entry => new Net.Literal(rom.Type.Width, rom.Type.Signed, entry))]);

    private Net Built(Term term) =>
        _wholes.GetValueOrDefault(term)
        ?? (_wholes[term] = LowBits(term, TypeOf(term).Width).Resized(TypeOf(term).Width, term.Type.Signed));

    private static Net.Compare Compare(Relation relation, Net left, Net right)
    {
        (left, right) = Net.Alike(left, right);
        return new Net.Compare(relation, left, right);
    }

    private static Net Picked(Relation beats, Net first, Net second)
    {
        (first, second) = Net.Alike(first, second);
        return new Net.Choose(new Net.Compare(beats, second, first), second, first);
    }

    private static int CountOf(Term.Operation operation) => (int)BigInteger.Min(operation.Second!.Range.Least, operation.First.Type.Width);

    private static Net Square(Net value)
    {
        var wide = value.Resized(2 * value.Width + 1);
        return wide.With(NetArithmetic.Multiply, wide).Resized(wide.Width, signed: false);
    }

    private static Net NotNegative(Net value) =>
        value.Signed ? new Net.Choose(value.IsNegative, value.Like(0), value).Resized(Math.Max(1, value.Width - 1), signed: false) : value;

    private Net LowBits(Term term, int width) => (given(term, width) ?? Build(term, width)).Resized(width);

    // An operation that needs rounding does that itself, in the mode of the term above it.
    private Net Operation(Term.Operation operation, int width, Rounding mode)
    {
        var (fraction, result) = (operation.First.Type.Fraction, operation.Type.Fraction);
        Net Function(string what, Func<FunctionBody, Net, Net, Net> define) => Call(operation, mode, what, define);
        Rotations Cordic(FunctionBody body) => new(body, _functions, result) { JoinsAdders = ScheduledAliases is not null };
        const string OfAngles = "by CORDIC, within one last bit";
        return operation.Operator switch
        {
            Operator.Negate => new Net.Negate(Addend(operation.First, operation.First.Type with { Width = width })),
            Operator.Add => Arithmetic(NetArithmetic.Add, operation, width),
            Operator.Subtract => Arithmetic(NetArithmetic.Subtract, operation, width),
            Operator.Multiply => Arithmetic(NetArithmetic.Multiply, operation, width),
            Operator.Divide => operation.Second is Term.Constant divisor
                ? DivisionBy(divisor, operation, width, mode)
                : Quotient(operation, mode),
            Operator.Abs => Function("the magnitude", (_, a, _) => Roundings.Magnitude(a)),
            Operator.Floor or Operator.Ceiling or Operator.Round => Function($"a whole number; {mode.Words()}", (_, a, _) =>
                Roundings.Dropping(a, fraction, mode)
            ),
            Operator.Min => Clamp(operation) ?? Function("the lesser", (_, a, b) => Picked(Relation.Less, a, b)),
            Operator.Max => Function("the greater", (_, a, b) => Picked(Relation.Greater, a, b)),
            Operator.Mod => Remainder(operation),
            Operator.BitAnd => Arithmetic(NetArithmetic.And, operation, width),
            Operator.BitOr => Arithmetic(NetArithmetic.Or, operation, width),
            Operator.BitXor => Arithmetic(NetArithmetic.Xor, operation, width),
            Operator.Bit => Whole(operation.First).Bit(CountOf(operation)),
            Operator.Shr => Whole(operation.First).Shifted(-CountOf(operation)),
            Operator.Signed => operation.Second!.Range.Least > operation.First.Type.Width
                ? Whole(operation.First)
                : Whole(operation.First).Resized(CountOf(operation), signed: true),
            Operator.Sqrt => Function($"the root, or 0 of a negative number; {mode.Words()}", (body, a, _) =>
                DigitByDigit.Root(body, NotNegative(a), 2 * result - fraction, mode)
            ),
            Operator.Hypot => Function($"the root of the sum of squares; {mode.Words()}", (body, a, b) =>
            {
                var (one, other) = Net.Alike(Square(a), Square(b));
                return DigitByDigit.Root(body, one.Plus(other), 2 * result - 2 * fraction, mode);
            }),
            Operator.Sin => Function($"the sine {OfAngles}", (body, a, _) => Cordic(body).Sine(a, fraction)),
            Operator.Cos => Function($"the cosine {OfAngles}", (body, a, _) => Cordic(body).Cosine(a, fraction)),
            Operator.Atan => Function($"the angle of this slope {OfAngles}", (body, a, _) =>
                Cordic(body).Bearing(a, new Net.Literal(fraction + 1, false, BigInteger.One << fraction))
            ),
            Operator.Atan2 => Function($"the angle of the point {OfAngles}", (body, y, x) => Cordic(body).Bearing(y, x)),
        };
    }

    // A function of the operands. With one, it is given that twice.
    private Net Call(Term.Operation operation, Rounding mode, string what, Func<FunctionBody, Net, Net, Net> define, int? variant = null)
    {
        var (operands, name) = (
            operation.Operands,
            operation.Operator.IsFunction() ? operation.Operator.Spelling().Text : $"{operation.Operator}"
        );
        var values = ImmutableArray.CreateRange(operands, Whole);
        return _functions.Call(
            (operation.Operator, mode, operands[0].Type.Fraction, operands[^1].Type.Fraction, operation.Type.Fraction, variant),
            () =>
                (
                    $"{name}_{operands[0].Type}",
                    $"Of {string.Join(" and ", operands.Select(operand => operand.Type))}, with {Printable.Count(operation.Type.Fraction, "fraction bit")}: {what}"
                ),
            body =>
            {
                var first = body.Argument("_value", values[0]);
                return define(body, first, values.Length > 1 ? body.Argument("_other", values[1]) : first);
            },
            values
        );
    }

    // min(max(x, low), high) with its limits in order needs no comparison to wait for the other.
    private Net? Clamp(Term.Operation lesser)
    {
        var inner = lesser.First is Term.Fit { CanOverflow: false } stored ? stored.Operand : lesser.First;
        if (inner is not Term.Operation { Operator: Operator.Max, Second: { } low } greater || low.Range.Most > lesser.Second!.Range.Least)
            return null;
        var value = Net.Alike(Net.Alike(Whole(greater.First), Whole(low)).Item1, Whole(lesser.Second)).Item1;
        return _functions.Call(
            "clamp",
            () => ($"clamp_{value.Type with { Fraction = lesser.Type.Fraction }}", "The value, or the limit that it is past"),
            body =>
            {
                var (x, least, most) = (body.Argument("_value", value), body.Argument("_low", value), body.Argument("_high", value));
                return new Net.Choose(
                    new Net.Compare(Relation.Less, x, least),
                    least,
                    new Net.Choose(new Net.Compare(Relation.Less, x, most), x, most)
                );
            },
            value,
            As(low, value.Type),
            As(lesser.Second, value.Type)
        );
    }

    private Net Quotient(Term.Operation quotient, Rounding mode)
    {
        var wholeBits = Math.Max(1, (int)quotient.Range.Magnitude.GetBitLength());
        return Call(
            quotient,
            mode,
            $"the quotient, or 0 for a zero divisor; {mode.Words()}",
            (body, a, b) => DigitByDigit.Quotient(body, a, b, quotient.Scale, mode, wholeBits),
            wholeBits
        );
    }

    // A constant divisor is built into its function, since its reciprocal is.
    private Net DivisionBy(Term.Constant divisor, Term.Operation quotient, int width, Rounding mode)
    {
        var dividend = Whole(quotient.First);
        var how = BigInteger.Abs(divisor.Raw).IsPowerOfTwo ? "" : ". This product with the reciprocal is exact for every value";
        return _functions.Call(
            (divisor.Raw, quotient.Scale, width, mode),
            () =>
                (
                    $"divide_by_{NameOf(divisor)}",
                    $"Division by {ExactDecimal.Format(divisor.Raw, divisor.Type.Fraction)}: {mode.Words()}{how}"
                ),
            body => division.Quotient(body, body.Argument("_value", dividend), divisor.Raw, quotient.Scale, mode, width),
            dividend
        );
    }

    private Net Remainder(Term.Operation operation)
    {
        var modulus = operation.Second!.Range.Least;
        if (modulus.IsOne)
            return Net.False;
        var value = Whole(operation.First);
        if (modulus.IsPowerOfTwo)
            return value.Resized((int)BigInteger.Log2(modulus), signed: false);
        var (range, name) = (operation.First.Range, NameOf(operation.Second));
        var what = $"The value modulo {ExactDecimal.Format(modulus, operation.Type.Fraction)}";
        if (Remainders.IsNear(range, modulus) && !division.MultipliesFor(value, modulus))
        {
            var quotients = Remainders.Quotients(range, modulus);
            return _functions.Call(
                (Operator.Subtract, modulus, quotients),
                () => ($"wrap_at_{name}", $"{what}, if it is from {quotients.Least} to below {quotients.Most + 1} times that"),
                body => new Remainders(body, _functions).BySubtractions(body.Argument("_value", value), range, modulus),
                value
            );
        }
        return _functions.Call(
            (Operator.Mod, modulus),
            () => ($"mod_{name}", $"{what}, from the remainders of its groups of bits"),
            body => division.Remainder(body, _functions, body.Argument("_value", value), modulus),
            value
        );
    }

    private static string NameOf(Term constant) =>
        Printable
            .Shortened(
                $"{Math.Round(Quantity.OfRaw(constant.Range.Least, constant.Type.Fraction).Real, 4):0.####}".Replace("-", "neg_"),
                30
            )
            .TrimEnd('.');

    private Net Lookup(Term.Lookup lookup)
    {
        if (ScheduledAliases is not null)
            return WordAt(_words.GetOrAdd(lookup.Rom, () => WordsOf(lookup.Rom)), lookup.Index)
                .Resized(lookup.Type.Width, lookup.Type.Signed);
        var (rom, index) = (lookup.Rom, Whole(lookup.Index));
        return _functions.Call(
            rom,
            () => ($"{rom.List.Name}_at", $"The list {rom.List.Name} in {rom.Type}, and 0 outside it"),
            body => new Net.Table(
                body.Argument("_index", index),
                rom.Type,
                [.. rom.Entries.Take((int)BigInteger.Min(rom.Entries.Length, ValueRange.Of(index.Type).Most + 1))]
            ),
            index
        );
    }

    private Net.Arithmetic Arithmetic(NetArithmetic kind, Term.Operation operation, int width)
    {
        var type = NumberType.Fixed(operation.First.Type.Signed || operation.Second!.Type.Signed, width, 0);
        Net Operand(Term term) => kind is NetArithmetic.Add or NetArithmetic.Subtract ? Addend(term, type) : As(term, type);
        return new Net.Arithmetic(kind, Operand(operation.First), Operand(operation.Second!));
    }

    private Net Fit(Term.Fit fit)
    {
        if (fit.Saturates)
            return Roundings.Saturated(Body?.Keep("_rounded", Whole(fit.Operand)) ?? Whole(fit.Operand), fit.Operand.Range, fit.Type);
        // The low bits of a product need only the low bits of its factors.
        if (
            fit.Operand is Term.Round
            {
                Mode: Rounding.Down,
                Shift: < 0 and var shift,
                Operand: Term.Operation { Operator: Operator.Multiply } product
            }
        )
            return LowBits(product, fit.Type.Width - shift).Shifted(shift).Resized(fit.Type.Width);
        return LowBits(fit.Operand, fit.Type.Width);
    }

    private Net Round(Term.Round round, int width)
    {
        if (round.Operand is Term.Operation { NeedsRounding: true } inexact)
            return Operation(inexact, width, round.Mode);
        return round.CanLose
            ? Roundings.Dropping(Whole(round.Operand), -round.Shift, round.Mode, width)
            : Addend(round.Operand, round.Operand.Type with { Width = width }).Shifted(round.Shift);
    }
}
