using System.Numerics;
using GnpsVerify.Lowering;
using GnpsVerify.Numbers;

namespace GnpsVerify.Backends.Verilog;

/// <summary>The helper functions that a module needs, each written on first use. Every operation in them is sized and signed.</summary>
internal sealed class SvFunctions(NumberType encoding, NamePool names)
{
    private readonly Dictionary<object, string> _written = [];

    // Verilator warns of an argument that has the name of a port of the top module, wherever the function stands.
    private readonly Lazy<string> _value = new(() => names.Take("_value"));

    public CodeWriter Code { get; } = new(2);

    public string Convert(string value, NumberType from, NumberType to)
    {
        if (from.Signed == to.Signed && from.Width == to.Width && from.Fraction == to.Fraction)
            return value;
        var (shift, input) = (from.Fraction - to.Fraction, _value.Value);
        var (remark, body) =
            to.IsBit ? ("1 if not zero", $"{input} != {Sv.Literal(from, 0)}")
            : shift <= 0
                ? (
                    FixedPoint.ConversionCanOverflow(from, to) ? "wraps" : "exact",
                    Cast(input, from.Width, to.Width) + (shift == 0 ? "" : $" << {-shift}")
                )
            : to.IsLogic ? ("the integer part, toward zero, wrapped", Narrowed(from, to.Width, shift, towardZero: true))
            : ("rounds down, wraps", Narrowed(from, to.Width, shift, towardZero: false));
        return $"{Define((from, to), $"{from}_to_{to}", $"{from} to {to}: {remark}", to, from, body)}({value})";
    }

    public string Multiply(string value, string factor)
    {
        if (!_written.TryGetValue(nameof(Multiply), out var name))
        {
            var (wide, second) = (encoding.Width + encoding.Fraction, names.Take("_factor"));
            var product = $"{Cast(_value.Value, encoding.Width, wide)} * {Cast(second, encoding.Width, wide)}";
            name = Define(
                nameof(Multiply),
                $"multiply_{encoding}",
                $"The product in {encoding}: rounds down, wraps",
                encoding,
                encoding,
                Cast($"({product}) >>> {encoding.Fraction}", wide, encoding.Width),
                second
            );
        }
        return $"{name}({value}, {factor})";
    }

    public string Divide(string value, Int128 divisor)
    {
        var (reciprocal, input) = (Reciprocal.Of(divisor, encoding), _value.Value);
        var (wide, shown) = (encoding.Width + reciprocal.Shift + 1, ExactDecimal.Format(divisor, encoding.Fraction));
        var multiplier = reciprocal.MultiplierFor(encoding.Width);
        var product =
            Cast(input, encoding.Width, wide)
            + (
                multiplier.IsOne ? ""
                : multiplier.IsPowerOfTwo ? $" << {multiplier.GetBitLength() - 1}"
                : $" * {Sv.Literal(wide, encoding.Signed, multiplier)}"
            );
        var quotient = Cast(
            reciprocal.Shift == 0 ? product : ShiftedDown(product, encoding, wide, reciprocal.Shift, towardZero: true),
            wide,
            encoding.Width
        );
        var how = reciprocal.Multiplier.IsPowerOfTwo ? "" : ". This product with the reciprocal is exact for every value";
        var name = $"divide_by_{Math.Round(encoding.Real((long)divisor), 4):0.####}".Replace("-", "neg_");
        return $"{Define(divisor, name, $"Division by {shown}: toward zero, wraps{how}", encoding, encoding, divisor < 0 ? $"-({quotient})" : quotient)}({value})";
    }

    private static string Cast(string value, int width, int wanted) => width == wanted ? value : $"{wanted}'({value})";

    private string Narrowed(NumberType from, int width, int shift, bool towardZero)
    {
        var wide = Math.Max(Math.Max(from.Width, shift + 1), width);
        return Cast(ShiftedDown(Cast(_value.Value, from.Width, wide), from, wide, shift, towardZero), wide, width);
    }

    // The sign is tested by comparing, because Icarus 11 complains of bit selects that always_comb reaches.
    private string ShiftedDown(string value, NumberType type, int wide, int shift, bool towardZero) =>
        type.Signed && towardZero
            ? $"({value} + ({_value.Value} < {Sv.Literal(type, 0)} ? {Sv.Literal(wide, true, (BigInteger.One << shift) - 1)} : {Sv.Literal(wide, true, 0)})) >>> {shift}"
            : $"({value}) >>> {shift}";

    private string Define(object key, string wanted, string remark, NumberType result, NumberType input, string body, string? second = null)
    {
        if (_written.TryGetValue(key, out var name))
            return name;
        _written[key] = name = names.Take(wanted.Replace('.', '_').ToLowerInvariant());
        var arguments = new[] { _value.Value, second }.OfType<string>().Select(argument => $"input {Sv.Logic(input, argument)}");
        Code.Line($"// {remark}.")
            .Open($"function automatic {Sv.Logic(result, name)}({string.Join(", ", arguments)});")
            .Line($"{name} = {body};")
            .Close("endfunction")
            .Line();
        return name;
    }
}
