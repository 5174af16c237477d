using GnpsVerify.Files;
using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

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

    [Theory]
    [MemberData(nameof(AllOperators))]
    public void An_operator_agrees_on_every_input_at_small_widths(string name)
    {
        foreach (var type in SmallEncodings)
            CheckOperator(Enum.Parse<Operator>(name), type, [.. Every(type)]);
    }

    [Theory]
    [MemberData(nameof(AllOperators))]
    public void An_operator_agrees_on_seeded_inputs_at_large_widths(string name)
    {
        foreach (var type in LargeEncodings(16))
            CheckOperator(Enum.Parse<Operator>(name), type, Some(type));
    }

    [Fact]
    public void A_conversion_agrees_on_every_input_at_small_widths()
    {
        foreach (var (from, to) in SmallTypes.SelectMany(_ => SmallTypes, (from, to) => (from, to)))
            Check(Typing.Conversion(from, to), Every(from).Select(value => new[] { value }));
    }

    [Fact]
    public void A_conversion_agrees_on_seeded_inputs_at_large_widths()
    {
        foreach (var (from, to) in LargeEncodings(100).Zip(LargeEncodings(100)))
            Check(
                Typing.Conversion(from, _random.OneIn(2) ? to : NumberType.Logic(to.Signed, to.Width)),
                Some(from).Select(value => new[] { value })
            );
    }

    [Fact]
    public void A_comparison_agrees_on_every_input_at_small_widths_and_on_seeded_ones()
    {
        foreach (var type in SmallEncodings.Where(type => type.Fraction == 0).Concat(LargeEncodings(4)))
        {
            long[] values = type.Width <= SmallWidth ? [.. Every(type)] : Some(type);
            foreach (var relation in Enum.GetValues<Relation>())
                Check(new Term.Compare(relation, Slot(0, type), Slot(1, type)), Pairs(values));
        }
    }

    [Fact]
    public void A_wrong_recipe_would_be_noticed()
    {
        var (type, input) = (NumberType.Fixed(true, 4, 2), new Net.Named("a", NumberType.Fixed(true, 4, 2)));
        var roundsDown = input.Shifted(-2);
        Assert.ThrowsAny<Xunit.Sdk.XunitException>(() =>
            Compare(Typing.Conversion(type, NumberType.Logic(true, 4)), roundsDown, [input], [-1])
        );
    }

    private static IEnumerable<long> Every(NumberType type) => Enumerable.Range(0, 1 << type.Width).Select(bits => type.Wrap(bits));

    private static IEnumerable<long[]> Pairs(long[] values) => values.SelectMany(_ => values, (a, b) => new[] { a, b });

    private static Term.Read Slot(int index, NumberType type) => new(new Signal($"s{index}", SignalKind.InputPort, type, default), index);

    private static void Compare(Term term, Net net, IReadOnlyList<Net.Named> inputs, long[] state)
    {
        var built = new NetWiring(new Circuit(), leaf => Word.Of(state[inputs.ToList().IndexOf(leaf)], leaf.Width))[net];
        var expected = new ReferenceEvaluator(state).Value(term);
        if (!built.Equals(Word.Of(expected, term.Type.Width)))
            Assert.Fail($"on {string.Join(", ", state)}, in {term.Type}: {built.Binary} is not {expected}");
    }

    // The exact value below a wrap is what tells an overflow, so it is checked too.
    private static void Check(Term term, IEnumerable<long[]> states)
    {
        List<Net.Named> inputs = [.. term.Walk().OfType<Term.Read>().Select(read => new Net.Named($"s{read.Slot}", read.Type))];
        var forms = new List<(Term Term, Net Net)>();
        foreach (
            var byReciprocal in term is Term.Wrap { Source: Term.Operation { Operator: Operator.Divide } } ? [false, true] : new[] { false }
        )
        {
            var recipes = new Recipes((part, _) => part is Term.Read read ? inputs[read.Slot] : null, new Division(byReciprocal));
            forms.Add((term, recipes.Whole(term)));
            if (term is Term.Wrap wrap)
                forms.Add((wrap.Operand, recipes.Whole(wrap.Operand)));
        }
        if (term is Term.Wrap { Source: Term.Operation operation } stored)
        {
            Net Operand(Term part) => part is Term.Read read ? inputs[read.Slot] : inputs[0].Like(((Term.Constant)part).Raw);
            forms.Add((term, new ModuleFunctions(new NamePool([])).Operation(stored, operation, Operand)));
        }
        foreach (var state in states)
            forms.ForEach(form => Compare(form.Term, form.Net, inputs, state));
    }

    private static void CheckOperator(Operator @operator, NumberType type, long[] values)
    {
        var first = Slot(0, type);
        if (@operator.Spelling().Operands == 1)
        {
            Check(Typing.Apply(@operator, [first], type), values.Select(value => new[] { value }));
        }
        else if (@operator != Operator.Divide)
        {
            Check(Typing.Apply(@operator, [first, Slot(1, type)], type), Pairs(values));
        }
        else
        {
            // Hardware divides by constants only.
            foreach (var divisor in values.Select(value => Constant(type, value)).Where(divisor => !divisor.Raw.IsZero))
                Check(Typing.Apply(@operator, [first, divisor], type), values.Select(value => new[] { value }));
        }
    }

    // A constant with a fraction goes through a double, so a wide one loses its low bits here.
    private static Term.Constant Constant(NumberType type, long stored)
    {
        var constant = new Term.Constant(type, Quantity.OfRaw(type.Raw(stored), type.Fraction), null);
        return ValueRange.Of(type).Contains(constant.Raw) ? constant : Constant(type, stored >>> 2);
    }

    private List<NumberType> LargeEncodings(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => _random.OneIn(3) ? 64 : 5 + _random.Below(60))
                .Select(width => NumberType.Fixed(_random.OneIn(2), width, _random.Below(width + 1))),
        ];

    private long[] Some(NumberType type) =>
        [
            .. new[] { (long)type.Min, (long)type.Max, -1, 0, 1 }
                .Concat(Enumerable.Range(0, 4).Select(_ => (long)_random.Next() >> _random.Below(64)))
                .Select(type.Wrap),
        ];
}
