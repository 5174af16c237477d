using GnpsVerify.Files;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>Makes a function of each conversion, and of each operator that rounds or is written as a function, so that a rule reads as it was written.</summary>
internal sealed class ModuleFunctions(NamePool names)
{
    private readonly Dictionary<object, NetFunction> _made = [];

    // Verilator warns of an argument that has the name of a port of the top module, wherever the function stands.
    private readonly Dictionary<string, string> _argumentNames = [];

    public IEnumerable<NetFunction> All => _made.Values;

    public Net Conversion(NumberType from, NumberType to, Net value)
    {
        if ((from.Signed, from.Width, from.Fraction) == (to.Signed, to.Width, to.Fraction))
            return value;
        if (!_made.TryGetValue((from, to), out var function))
        {
            var term = Typing.Conversion(from, to);
            var argument = Argument("_value", from);
            _made[(from, to)] = function = Define($"{from}_to_{to}", $"{from} to {to}: {Losses(term)}", [argument], term, part =>
                part is Term.Read ? argument : null
            );
        }
        return new Net.Call(function, [value]);
    }

    /// <summary>A divisor is built into its function, since its reciprocal is.</summary>
    public Net Operation(Term.Wrap stored, Term.Operation operation, Func<Term, Net> lower)
    {
        var divisor = operation.Operator == Operator.Divide ? operation.Second as Term.Constant : null;
        List<Term> passed = [.. operation.Operands.Where(operand => operand != divisor).Distinct()];
        ImmutableArray<Net> values = [.. passed.Select(lower)];
        var key = (operation.Operator, stored.Type, passed.Count, divisor?.Raw);
        if (!_made.TryGetValue(key, out var function))
        {
            var (name, remark) = divisor is null
                ? ($"{operation.Operator}_{stored.Type}", $"{operation.Operator} in {stored.Type}: {Losses(stored)}")
                : DescribeDivision(divisor);
            var second = operation.Operator == Operator.Multiply ? "_factor" : "_other";
            ImmutableArray<Net.Named> arguments =
            [
                .. passed.Select((operand, position) => Argument(position == 0 ? "_value" : second, operand.Type)),
            ];
            _made[key] = function = Define(name, remark, arguments, stored, part =>
                passed.IndexOf(part) is >= 0 and var position ? arguments[position] : null
            );
        }
        return new Net.Call(function, values);
    }

    private static string Losses(Term stored) =>
        stored switch
        {
            Term.Wrap { Operand: Term.Round round } when round.Shift < 0 || round.Operand is Term.Operation => round.Mode switch
            {
                Rounding.Down => "rounds down, wraps",
                Rounding.TowardZero => "toward zero, wraps",
            },
            Term.Wrap wrap => wrap.CanOverflow || wrap.Source is Term.Operation ? "wraps" : "exact",
            _ => "1 if not zero",
        };

    private static (string Name, string Remark) DescribeDivision(Term.Constant divisor)
    {
        var (raw, type) = ((Int128)divisor.Raw, divisor.Type);
        var how = Reciprocal.Of(raw, type).Multiplier.IsPowerOfTwo ? "" : ". This product with the reciprocal is exact for every value";
        return (
            $"divide_by_{Math.Round(type.Real((long)raw), 4):0.####}".Replace("-", "neg_"),
            $"Division by {ExactDecimal.Format(raw, type.Fraction)}: toward zero, wraps{how}"
        );
    }

    private Net.Named Argument(string wanted, NumberType type)
    {
        if (!_argumentNames.TryGetValue(wanted, out var name))
            _argumentNames[wanted] = name = names.Take(wanted);
        return new Net.Named(name, type);
    }

    private NetFunction Define(string wanted, string remark, ImmutableArray<Net.Named> arguments, Term term, Func<Term, Net?> argumentFor)
    {
        var body = new Recipes((part, _) => argumentFor(part), new Division(byReciprocal: true)).Whole(term);
        return new NetFunction(names.Take(wanted.Replace('.', '_').ToLowerInvariant()), remark, arguments, body);
    }
}
