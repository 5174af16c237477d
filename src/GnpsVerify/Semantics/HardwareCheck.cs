using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>Finds what real arithmetic allows and hardware does not.</summary>
internal sealed class HardwareCheck(NumberType encoding, DiagnosticBag messages)
{
    private const double WorstRounding = 0.01;

    /// <summary>True for a condition outside the rules that is computed in hardware arithmetic. One with a function never is.</summary>
    public static bool Allows(Expr expr, NumberType encoding)
    {
        if (expr.Walk().OfType<Expr.Operation>().Any(operation => operation.Operator.IsFunction()))
            return false;
        var messages = new DiagnosticBag();
        new HardwareCheck(encoding, messages).Check(expr);
        return messages.InOrder().All(message => message.Severity != Severity.HardwareError);
    }

    public void Check(Module module)
    {
        foreach (var variable in module.Variables.Where(variable => variable.Signal.Kind != SignalKind.Wire))
            Fit(variable.Initial, variable.Signal.Type, $"for '{variable.Signal.Name}', the initial value");
        foreach (var (signal, driver) in module.Drivers)
        {
            if (driver is Expr.Constant constant)
                Fit(constant, signal.Type, $"for '{signal.Name}', the value");
        }
        foreach (var machine in module.Fsms)
        {
            var last = machine.States[^1];
            Fit(last.Number.UsedAt(last.Number.Definition.At), machine.Variable.Type, "the state");
        }
        foreach (var condition in module.Rules.SelectMany(rule => rule.Conditions).Distinct<Expr>(ReferenceEqualityComparer.Instance))
            Check(condition);
        foreach (var rule in module.Rules)
            Check(rule.Production, mayWrap: true);
        foreach (var range in module.Expectations.Environment.Where(range => RawRange.Of(range).IsEmpty))
            messages.HardwareError(
                range.Span,
                $"the port '{range.Port.Name}' can hold no value of this range",
                $"Its values are {range.Port.Type.Range}."
            );
    }

    private void Check(Expr expr, bool mayWrap = false)
    {
        switch (expr)
        {
            case Expr.Constant constant:
                Fit(constant, encoding, "the constant", mayWrap);
                return;
            case Expr.Call call:
                messages.HardwareError(
                    call.At.Span,
                    $"hardware cannot compute '{call.At}'",
                    call.Function.Name is "abs" or "min" or "max"
                        ? "Write it as one guarded rule for each case."
                        : $"Give {call.Function.Name} constant arguments in its domain, approximate it with guarded rules, or use an external."
                );
                return;
            case Expr.Operation { Operator: Operator.Multiply, First: not Expr.Constant, Second: not Expr.Constant }:
                messages.HardwareError(
                    expr.At.Span,
                    $"'{expr.At}' multiplies two variables",
                    "Make one factor a constant, or multiply in an external."
                );
                break;
            case Expr.Operation { Operator: Operator.Divide, Second: not Expr.Constant }:
                messages.HardwareError(
                    expr.At.Span,
                    $"'{expr.At}' divides by a variable",
                    "Make the divisor a constant, or divide in an external."
                );
                break;
            case Expr.Operation { Operator: Operator.Divide, Second: Expr.Constant divisor } quotient
                when divisor.Value.Raw(encoding.Fraction) == 0:
                messages.HardwareError(
                    divisor.At.Span,
                    $"the divisor {Describe(divisor)} encodes to 0 in {encoding}",
                    divisor.Value.Real == 0
                        ? "Divide by another constant."
                        : $"Multiply by {RealText.Shortest(1 / divisor.Value.Real)} instead, or use more frac_bits."
                );
                Check(quotient.First);
                return;
        }
        foreach (var operand in expr.Operands)
            Check(operand, expr is Expr.Operation { Operator: Operator.Add or Operator.Subtract });
    }

    private void Fit(Expr.Constant constant, NumberType type, string role, bool mayWrap = false)
    {
        var raw = constant.Value.Raw(type.Fraction);
        var rounded = Math.ScaleB((double)raw, -type.Fraction);
        if (!type.Holds(raw) && !(mayWrap && !type.Signed && type.Holds(-raw)))
        {
            var wider = Enumerable
                .Range(0, type.Fraction + 1)
                .Reverse()
                .Select(fraction => FixedPoint.Narrowest(constant.Value, fraction, type.Signed))
                .FirstOrDefault(found => found is not null);
            messages.HardwareError(
                constant.At.Span,
                $"{role} {Describe(constant)} does not fit {type}, which holds {type.Range}",
                wider is { } fitting
                    ? $"It would fit {(fitting with { Width = Math.Max(fitting.Width, type.Width), IsLogic = type.IsLogic }).Yaml}."
                    : "No encoding of up to 64 bits holds it; scale the model down."
            );
        }
        else if (Math.Abs(rounded - constant.Value.Real) > WorstRounding * Math.Abs(constant.Value.Real))
        {
            messages.Add(
                new Diagnostic(
                    Severity.HardwareWarning,
                    constant.At.Span,
                    $"{role} {Describe(constant)} becomes {ExactDecimal.Format(raw, type.Fraction)} in {type}",
                    "That is more than 1% off. Use more frac_bits."
                )
            );
        }
    }

    private static string Describe(Expr.Constant constant) =>
        double.TryParse(constant.At.Text, out _) ? $"{constant.At}" : $"{constant.At} = {constant.Value}";
}
