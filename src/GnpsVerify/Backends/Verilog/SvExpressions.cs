using System.Diagnostics;
using GnpsVerify.Lowering;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Backends.Verilog;

/// <summary>
/// Prints a module's expressions. Every operand has the encoding's width and sign, so Verilog's own rules give the
/// model's arithmetic: each operator wraps at that width.
/// </summary>
internal sealed class SvExpressions(Module module, RtlNames names, SvConstants constants, SvFunctions functions)
{
    private readonly NumberType _encoding = module.Encoding;

    public string Name(Signal signal) => Sv.Name(Unescaped(signal));

    private string Unescaped(Signal signal) =>
        signal.Kind switch
        {
            SignalKind.InputVariable when module.Drivers[signal] is Expr.Read port && port.Signal.Type == signal.Type => Unescaped(
                port.Signal
            ),
            SignalKind.InputVariable or SignalKind.Wire => names.Local(signal, $"{signal.Name}_value"),
            _ => names.Local(signal, signal.Name.Replace('.', '_')),
        };

    /// <summary>A signal or a constant, in the given type.</summary>
    public string As(Expr source, NumberType type) =>
        source is Expr.Read read
            ? functions.Convert(Name(read.Signal), read.Signal.Type, type)
            : constants.Name((Expr.Constant)source, type);

    /// <summary>True for a number that is zero in every state, as a production that only consumes is.</summary>
    public bool IsZero(Expr expr)
    {
        var isZero = expr switch
        {
            Expr.Constant constant => constant.Name is null && constant.Value.Raw(_encoding.Fraction) == 0,
            Expr.Binary { Operation: Arithmetic.Multiply } product => IsZero(product.Left is Expr.Constant ? product.Left : product.Right),
            _ => false,
        };
        if (isZero)
            constants.Pin(expr);
        return isZero;
    }

    public string Print(Expr expr) => Parts(expr).Text;

    public string Operand(Expr expr) => Parts(expr) is var (text, isAtom) && isAtom ? text : $"({text})";

    private (string Text, bool IsAtom) Parts(Expr expr)
    {
        if (expr is Expr.Truth)
            constants.Pin(expr);
        return expr switch
        {
            Expr.Constant or Expr.Read => (As(expr, _encoding), true),
            Expr.Truth truth => (truth.Value ? "1'b1" : "1'b0", true),
            Expr.Negate negate => ($"-{Operand(negate.Operand)}", false),
            Expr.Not not => ($"!({Print(not.Operand)})", true),
            Expr.Junction junction => (
                $"{Side(junction, junction.Left)} {(junction.IsAnd ? "&&" : "||")} {Side(junction, junction.Right)}",
                false
            ),
            Expr.Compare compare => ($"{Operand(compare.Left)} {compare.Relation.Symbol()} {Operand(compare.Right)}", false),
            Expr.Binary { Operation: Arithmetic.Multiply, Left: Expr.Constant factor } product => Product(product.Right, factor),
            Expr.Binary { Operation: Arithmetic.Multiply, Right: Expr.Constant factor } product => Product(product.Left, factor),
            Expr.Binary { Operation: Arithmetic.Divide, Right: Expr.Constant divisor } quotient => Quotient(quotient.Left, divisor),
            Expr.Binary { Operation: Arithmetic.Add } sum when IsZero(sum.Left) => Parts(sum.Right),
            Expr.Binary sum => (
                $"{(sum.Left is Expr.Binary { Operation: Arithmetic.Add or Arithmetic.Subtract } left && !IsZero(left.Left) ? Print(left) : Operand(sum.Left))} "
                    + $"{sum.Operation.Symbol()} {Operand(sum.Right)}",
                false
            ),
            _ => throw new UnreachableException("Hardware has no functions."),
        };
    }

    private string Side(Expr.Junction parent, Expr side) =>
        side is Expr.Junction inner && inner.IsAnd != parent.IsAnd ? Operand(side) : Print(side);

    private (string, bool) Product(Expr value, Expr.Constant factor)
    {
        var raw = factor.Value.Raw(_encoding.Fraction);
        if (constants.IsParameter(factor, _encoding) || !(raw == 0 || Int128.IsPow2(raw)))
        {
            var (left, right) = (_encoding.Fraction == 0 ? Operand(value) : Print(value), constants.Name(factor, _encoding));
            return _encoding.Fraction == 0 ? ($"{left} * {right}", false) : (functions.Multiply(left, right), true);
        }
        constants.Pin(factor);
        return raw == 0 ? (constants.Zero(), true) : Shift(value, (int)Int128.Log2(raw) - _encoding.Fraction);
    }

    private (string, bool) Quotient(Expr value, Expr.Constant divisor)
    {
        constants.Pin(divisor);
        var raw = divisor.Value.Raw(_encoding.Fraction);
        // A shift to the right rounds down, which is toward zero only without a sign.
        return Int128.IsPow2(raw) && _encoding.Fraction - (int)Int128.Log2(raw) is var left && (left >= 0 || !_encoding.Signed)
            ? Shift(value, left)
            : (functions.Divide(Print(value), raw), true);
    }

    private (string, bool) Shift(Expr value, int left) =>
        left == 0 ? Parts(value) : ($"{Operand(value)} {(left > 0 ? "<<<" : ">>>")} {Math.Abs(left)}", false);
}
