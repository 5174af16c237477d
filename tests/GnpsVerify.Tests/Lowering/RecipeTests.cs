using GnpsVerify.Files;
using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using static GnpsVerify.Tests.Support.Terms;

namespace GnpsVerify.Tests.Lowering;

/// <summary>A proof shares its recipes with the RTL, and so cannot find a fault in one. Each is held to the reference here.</summary>
[Trait("Needs", "nothing")]
public class RecipeTests
{
    private const int SmallWidth = 4;

    private readonly SplitMix _random = new(7);

    public static TheoryData<string> AllOperators => [.. Enum.GetNames<Operator>()];

    private static IEnumerable<NumberType> SmallEncodings =>
        from width in Enumerable.Range(1, SmallWidth)
        from fraction in Enumerable.Range(0, width + 1)
        from signed in new[] { false, true }
        select NumberType.Fixed(signed, width, fraction);

    private static IEnumerable<NumberType> SmallTypes =>
        SmallEncodings.Concat(SmallEncodings.Select(type => NumberType.Logic(type.Signed, type.Width))).Distinct();

    private static IEnumerable<Typing> AllKinds =>
        Modes
            .SelectMany(mode => new[] { Exact(0, mode), Exact(0, mode, saturates: false) })
            .Append(PerOperator(NumberType.DefaultEncoding));

    [Theory]
    [MemberData(nameof(AllOperators))]
    public void An_operator_agrees_on_every_input_at_small_widths(string name)
    {
        foreach (var type in SmallEncodings)
            CheckOperator(Enum.Parse<Operator>(name), PerOperator(type), type, type);
    }

    [Theory]
    [MemberData(nameof(AllOperators))]
    public void An_exact_operator_agrees_on_every_input_of_two_small_types_in_each_rounding(string name)
    {
        List<NumberType> types = [.. SmallEncodings];
        foreach (var mode in Modes.SelectMany(mode => Enumerable.Repeat(mode, 10)))
            CheckOperator(Enum.Parse<Operator>(name), Exact(_random.Below(5), mode), _random.Pick(types), _random.Pick(types));
    }

    [Theory]
    [MemberData(nameof(AllOperators))]
    public void An_operator_agrees_on_seeded_inputs_at_large_widths(string name)
    {
        foreach (var mode in Modes)
        {
            var type = LargeType(_random);
            CheckOperator(Enum.Parse<Operator>(name), PerOperator(type), type, type);
            CheckOperator(Enum.Parse<Operator>(name), Exact(_random.Below(65), mode), LargeType(_random), LargeType(_random));
        }
    }

    [Fact]
    public void A_conversion_agrees_on_every_input_at_small_widths()
    {
        foreach (var (from, to) in SmallTypes.SelectMany(_ => SmallTypes, (from, to) => (from, to)))
        {
            foreach (var typing in AllKinds)
                Check(typing.Conversion(from, to), Inputs(from).Select(value => new[] { value }));
        }
    }

    [Fact]
    public void A_conversion_agrees_on_seeded_inputs_at_large_widths()
    {
        foreach (var typing in AllKinds.SelectMany(typing => Enumerable.Repeat(typing, 40)))
        {
            var (from, to) = (LargeType(_random), LargeType(_random));
            Check(
                typing.Conversion(from, _random.OneIn(2) ? to : NumberType.Logic(to.Signed, to.Width)),
                Inputs(from).Select(value => new[] { value })
            );
        }
    }

    [Fact]
    public void A_comparison_and_a_select_agree_on_every_input_at_small_widths_and_on_seeded_ones()
    {
        List<NumberType> types = [.. SmallEncodings, .. Enumerable.Range(0, 10).Select(_ => LargeType(_random))];
        foreach (var relation in Enum.GetValues<Relation>().SelectMany(relation => Enumerable.Repeat(relation, 20)))
        {
            var (first, second, typing) = (Slot(0, _random.Pick(types)), Slot(1, _random.Pick(types)), Exact(0));
            var (left, right) = typing.Aligned(first, second);
            Check(typing.Select(new Term.Compare(relation, left, right), first, second), Pairs(first.Type, second.Type));
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    [InlineData(63)]
    [InlineData(65)]
    [InlineData(200)]
    [InlineData(700)]
    public void A_remainder_agrees_on_every_input_that_is_wider_than_one_table(int modulus)
    {
        foreach (var type in new[] { NumberType.Fixed(true, 11, 0), NumberType.Fixed(false, 9, 0) })
        {
            var value = Exact(0).Apply(Operator.Add, Slot(0, type), Typing.Whole(type.Signed ? -1 : 1500));
            Check(Exact(0).Apply(Operator.Mod, value, Typing.Whole(modulus)), Every(type).Select(stored => new[] { stored }));
        }
    }

    [Fact]
    public void A_lookup_agrees_on_every_index()
    {
        foreach (var (type, length) in SmallEncodings.SelectMany(_ => new[] { 1, 3, 8, 20 }, (type, length) => (type, length)))
        {
            var list = new NamedList("L", [.. Enumerable.Range(0, length).Select(entry => new Expr.Constant(default, 2.25 - entry))]);
            Check(new Term.Lookup(Exact(3).Rom(list), Exact(3).Floor(Slot(0, type))), Inputs(type).Select(value => new[] { value }));
        }
    }

    [Fact]
    public void A_wrong_recipe_would_be_noticed()
    {
        var (type, input) = (NumberType.Fixed(true, 4, 2), new Net.Named("s0", NumberType.Fixed(true, 4, 2)));
        var roundsDown = input.Shifted(-2);
        Assert.ThrowsAny<Xunit.Sdk.XunitException>(() =>
            Compare(PerOperator(type).Conversion(type, NumberType.Logic(true, 4)), roundsDown, [-1])
        );
    }

    private static void Compare(Term term, Net net, long[] state)
    {
        var built = new NetWiring(new Circuit(), leaf => Word.Of(state[leaf.Name[1] - '0'], leaf.Width))[net];
        var expected = new ReferenceEvaluator(state).Value(term);
        if (
            !built.Equals(Word.Of(expected, term.Type.Width))
            || !term.Range.Contains(expected)
            || new WordEvaluator(state).Value(term) != expected
        )
            Assert.Fail($"on {string.Join(", ", state)}, in {term.Type} and {term.Range}: {built.Binary} is not {expected}");
    }

    private static void Check(Term term, IEnumerable<long[]> states)
    {
        static Net? Input(Term part) => part is Term.Read read ? new Net.Named($"s{read.Slot}", read.Type) : null;
        var operation = term.Walk().OfType<Term.Operation>().FirstOrDefault();
        var forms = new List<(Term Term, Net Net)>();
        foreach (
            var byReciprocal in operation is { Operator: Operator.Divide or Operator.Mod, Second.Unaligned: Term.Constant }
                ? [false, true]
                : new[] { false }
        )
        {
            var recipes = new Recipes((part, _) => Input(part), new Division(byReciprocal));
            forms.Add((term, recipes.Whole(term)));
            // The exact value below a wrap is what tells an overflow.
            if (term is Term.Fit { CanOverflow: true } fit)
                forms.Add((fit.Operand, recipes.Whole(fit.Operand)));
        }
        if (term is Term.Fit { Source: Term.Operation { Operator: Operator.Multiply } product } stored)
        {
            var functions = new ModuleFunctions(Arithmetic.PerOperator(term.Type), new FunctionLibrary(new NamePool([])));
            forms.Add((term, functions.Product(stored, Input(product.First)!, Input(product.Second!)!)));
        }
        foreach (var state in states)
            forms.ForEach(form => Compare(form.Term, form.Net, state));
    }

    // A constant with a fraction goes through a double, so a wide one loses its low bits here.
    private static Term.Constant Constant(NumberType type, long stored)
    {
        var constant = new Term.Constant(type, Quantity.OfRaw(type.Raw(stored), type.Fraction), null);
        return ValueRange.Of(type).Contains(constant.Raw) ? constant : Constant(type, stored >>> 2);
    }

    private void CheckOperator(Operator @operator, Typing typing, NumberType first, NumberType second)
    {
        void CheckWith(Term? other) =>
            Check(typing.Apply(@operator, Slot(0, first), other), Inputs(first).Select(value => new[] { value }));
        var constants = Inputs(second).Select(value => Constant(second, value));
        switch (@operator.Spelling())
        {
            case (_, 1):
                CheckWith(null);
                return;
            case (var name, _) when @operator.TakesCount():
                Array.ForEach([name == "signed" ? 2 : 0, 1, 3, 4, 63, 64, 1000], number =>
                    CheckWith(new Term.Constant(NumberType.Logic(false, 64), number, null))
                );
                return;
            case ("mod", _):
                constants.Where(modulus => modulus.Raw.Sign > 0).ToList().ForEach(CheckWith);
                return;
            case ("/", _):
                constants.Where(divisor => !divisor.Raw.IsZero).ToList().ForEach(CheckWith);
                break;
        }
        Check(typing.Apply(@operator, Slot(0, first), Slot(1, second)), Pairs(first, second));
    }

    private long[] Inputs(NumberType type) => type.Width <= SmallWidth ? [.. Every(type)] : Some(type, _random, drawn: 3);

    private IEnumerable<long[]> Pairs(NumberType first, NumberType second) =>
        Inputs(first).SelectMany(_ => Inputs(second), (a, b) => new[] { a, b });
}
