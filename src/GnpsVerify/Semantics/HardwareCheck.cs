using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>Finds what real arithmetic allows and hardware does not.</summary>
internal sealed class HardwareCheck(Arithmetic arithmetic, DiagnosticBag messages)
{
    private const double WorstRounding = 0.01,
        NearlyZero = 1e-12;

    private readonly HashSet<object> _checked = new(ReferenceEqualityComparer.Instance);

    public static bool Allows(Expr expr, Arithmetic arithmetic)
    {
        var messages = new DiagnosticBag();
        new HardwareCheck(arithmetic, messages).Check(expr);
        return messages.InOrder().All(message => message.Severity != Severity.HardwareError);
    }

    /// <summary>For a condition outside the rules. A bound that rounds says something other than what was written.</summary>
    public void WarnOfRounding(Expr condition)
    {
        if (ConditionArithmetic.Of(condition, arithmetic) == arithmetic)
            Check(condition);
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
        foreach (var parameter in module.Instances.SelectMany(instance => instance.Parameters))
        {
            if (parameter.Number is { Value.IsInfinite: true } number)
                RefuseInfinity(number);
        }

        foreach (var machine in module.Fsms)
        {
            var last = machine.States[^1];
            Fit(last.Number.UsedAt(last.Number.Definition.At), machine.Variable.Type, "the state");
        }
        foreach (var (_, alias) in module.Shown)
            Check(alias);
        foreach (var condition in module.Conditions)
            Check(condition);
        foreach (var rule in module.Rules)
            Check(rule.Production, mayWrap: true);
        foreach (var element in module.Rules.Select(rule => rule.Element).OfType<Expr.Element>())
            Check(element);
        foreach (var condition in module.Expectations.Conditions)
            WarnOfRounding(condition);

        foreach (var range in module.Expectations.Environment.Where(range => RawRange.Of(range).IsEmpty))
            messages.HardwareError(
                Code.NotHardware.At(range.Span),
                $"the port '{range.Port.Name}' can hold no value of this range",
                $"Its values are {range.Port.Type.Range}."
            );
    }

    private static string? RemedyForNoCircuit(Expr expr) =>
        expr switch
        {
            Expr.Call { Function.Name: "pow", Factors: null } =>
                $"Give pow a constant, whole power from 1 to {Limits.HighestPower}. For a root, use sqrt.",
            Expr.Call { Function.Name: "bits", Field: null } =>
                $"Write bits(a, high, low) with constant, whole numbers from 0 to {Limits.ValueBits - 1}, the larger first.",
            Expr.Call { Function: { Picks: false, Name: not ("pow" or "bits" or "sum") } function } =>
                $"Give {function.Name} constant arguments in its domain, look its values up in a list, or use an external.",
            Expr.Operation { Operator: Operator.Mod, Second: not Expr.Constant { Value.Real: > 0 } } =>
                "Give mod a constant modulus above 0.",
            Expr.Operation { Operator: Operator.Bit or Operator.Shr } operation when !IsCount(operation.Second) =>
                $"Give {operation.Operator.Spelling().Text} a constant, whole number from 0.",
            Expr.Operation { Operator: Operator.Signed, Second: var width }
                when !IsCount(width) || width is Expr.Constant { Value.Real: 0 } => "Give signed a constant, whole number of bits from 1.",
            _ => null,
        };

    private static bool IsCount(Expr? number) => number is Expr.Constant constant && Operators.IsCount(constant.Value.Real);

    private void Check(Expr expr, bool mayWrap = false)
    {
        switch (expr)
        {
            case var _ when RemedyForNoCircuit(expr) is { } remedy:
                messages.HardwareError(Code.NotHardware.At(expr.At.Span), $"there is no circuit for '{expr.At}'", remedy);
                return;
            // It would have been folded if it had a value.
            case Expr.Operation { First: Expr.Constant, Second: null or Expr.Constant } operation when operation.Operator.IsFunction():
                messages.HardwareError(Code.NotHardware.At(expr.At.Span), $"'{expr.At}' has no value", "Change the constants.");
                return;
            case Expr.Constant constant:
                CheckConstant(constant, mayWrap);
                return;
            case Expr.Call { Function.Name: "clamp", Arguments: [_, Expr.Constant low, Expr.Constant high] }
                when low.Value.Real > high.Value.Real:
                messages.Warning(
                    Code.ClampLimits.At(expr.At.Span),
                    $"the limits of '{expr.At}' are the wrong way round, so it is always {high.At}",
                    "Write clamp(x, low, high)."
                );
                break;
            case Expr.Operation
            {
                Operator: Operator.Floor or Operator.Ceiling,
                First: Expr.Operation { Operator: Operator.Divide } quotient
            } whole:
                WarnOfDoubleRounding(whole, quotient);
                break;
            case Expr.Alias alias when !_checked.Add(alias.Value):
                return;
            case Expr.Lookup lookup when _checked.Add(lookup.List):
                foreach (var entry in lookup.List.Entries)
                    CheckConstant(entry, mayWrap: false);
                break;
            // A power and a number of bits are counts, which need not fit the encoding.
            case Expr.Call { Factors: not null } or Expr.Call { Field: not null }:
            case Expr.Operation counting when counting.Operator.TakesCount():
                Check(expr.Operands.First());
                return;
            case Expr.Operation { Operator: Operator.Divide or Operator.Mod, Second: Expr.Constant divisor } quotient
                when divisor.Value.Scaled(arithmetic.Fraction).IsZero:
                RefuseZero(divisor, mayMultiply: quotient.Operator == Operator.Divide);
                Check(quotient.First);
                return;
        }
        var isAddition = expr is Expr.Operation { Operator: Operator.Add or Operator.Subtract } or Expr.Call { Function.Name: "sum" };
        foreach (var operand in expr.Operands)
        {
            // A constant index is a count too.
            if (expr is not Expr.Lookup || operand is not Expr.Constant)
                Check(operand, mayWrap: isAddition);
        }
    }

    private string Holder => arithmetic.IsExact ? Printable.Count(arithmetic.Fraction, "fraction bit") : $"{arithmetic.Encoding}";

    private string MoreBits => arithmetic.IsExact ? "more frac_bits under module.arithmetic" : "more frac_bits";

    // Only where a quotient of whole numbers can be rounded on to the next whole one, as 3 / 4 is with no fraction bits.
    private void WarnOfDoubleRounding(Expr.Operation whole, Expr.Operation quotient)
    {
        var isNearest = arithmetic.OfQuotients is Rounding.Nearest or Rounding.NearestEven;
        var steps = Math.ScaleB(1, arithmetic.Fraction);
        var isCoarse = quotient.Second is Expr.Constant divisor
            ? Math.Abs(divisor.Value.Real) is var size && (isNearest ? size >= 2 * steps : size > steps)
            : arithmetic.Fraction == 0;
        if (isCoarse && (isNearest || whole.Operator == Operator.Ceiling))
            messages.HardwareWarning(
                Code.CoarseQuotient.At(whole.At.Span),
                $"'{whole.At}' may be off by 1, since the quotient is first rounded to {Holder}",
                RemedyForDoubleRounding(whole, quotient)
            );
    }

    private string RemedyForDoubleRounding(Expr.Operation whole, Expr.Operation quotient) =>
        whole.Operator == Operator.Ceiling ? $"Use {MoreBits}."
        : quotient.Second is Expr.Constant { Value.Real: >= 1 and var divisor } && double.IsPow2(divisor)
            ? $"Write shr({quotient.First.At}, {Math.ILogB(divisor)}), which rounds nothing before the floor."
        : $"Use {MoreBits}, or 'rounding: down' there.";

    private void RefuseInfinity(Expr.Constant constant) =>
        messages.HardwareError(
            Code.NotHardware.At(constant.At.Span),
            $"'{constant.At}' is infinite, and no type holds that",
            "Use the largest value that can occur."
        );

    private void RefuseZero(Expr.Constant divisor, bool mayMultiply) =>
        messages.HardwareError(
            Code.NotHardware.At(divisor.At.Span),
            $"the divisor {Describe(divisor)} encodes to 0 in {Holder}",
            divisor.Value.Real == 0 ? "Divide by another constant."
                : mayMultiply ? $"Multiply by {RealText.Shortest(1 / divisor.Value.Real)} instead, or use {MoreBits}."
                : $"Use {MoreBits}."
        );

    private void CheckConstant(Expr.Constant constant, bool mayWrap)
    {
        if (constant.Value.IsInfinite)
            RefuseInfinity(constant);
        else if (arithmetic.IsExact)
            WarnOfRounding(constant, arithmetic.Fraction, "the constant", Holder, MoreBits);
        else
            Fit(constant, arithmetic.Encoding, "the constant", mayWrap, " Under 'arithmetic: exact' a constant may have any size.");
    }

    private void WarnOfRounding(Expr.Constant constant, int fraction, string role, object holder, string remedy)
    {
        var real = constant.Value.Real;
        if (double.IsInteger(real) || Math.Abs(real) <= NearlyZero)
            return;
        var scaled = Math.ScaleB(real, fraction);
        if (Math.Abs(Math.Round(scaled) - scaled) > WorstRounding * Math.Abs(scaled))
            messages.HardwareWarning(
                Code.RoundedConstant.At(constant.At.Span),
                $"{role} {Describe(constant)} becomes {ExactDecimal.Format(constant.Value.Scaled(fraction), fraction)} in {holder}",
                $"That is more than 1% off. Use {remedy}."
            );
    }

    private void Fit(Expr.Constant constant, NumberType type, string role, bool mayWrap = false, string otherRemedy = "")
    {
        var raw = constant.Value.Raw(type.Fraction);

        if (constant.Value.IsInfinite)
        {
            RefuseInfinity(constant);
        }
        else if (!type.Holds(raw) && !(mayWrap && !type.Signed && type.Holds(-raw)))
        {
            messages.HardwareError(
                Code.NotHardware.At(constant.At.Span),
                $"{role} {Describe(constant)} does not fit {type}, which holds {type.Range}",
                (
                    Narrowest(constant, type) is { } fitting
                        ? $"It would fit {(fitting with { Width = Math.Max(fitting.Width, type.Width), IsLogic = type.IsLogic }).Yaml}."
                        : "No encoding of up to 64 bits holds it; scale the model down."
                ) + otherRemedy
            );
        }
        else
        {
            WarnOfRounding(constant, type.Fraction, role, type, "more frac_bits");
        }
    }

    private static NumberType? Narrowest(Expr.Constant constant, NumberType type) =>
        Enumerable
            .Range(0, type.Fraction + 1)
            .Reverse()
            .Select(fraction => FixedPoint.Narrowest(constant.Value, fraction, type.Signed))
            .FirstOrDefault(found => found is not null);

    private static string Describe(Expr.Constant constant) =>
        double.TryParse(constant.At.Text, out _) ? $"{constant.At}" : $"{constant.At} = {constant.Value}";
}
