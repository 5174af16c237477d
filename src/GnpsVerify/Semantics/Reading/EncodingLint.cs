using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Warns of a type with values that a per_operator encoding cannot hold. Rules would wrap or cut those unseen.</summary>
internal static class EncodingLint
{
    public static void Check(Module module, DiagnosticBag messages)
    {
        if (module.Arithmetic.IsExact)
            return;

        var misfits = module
            .Ports.Select(port => port.Signal)
            .Concat(module.Variables.Select(variable => variable.Signal))
            .Concat(module.PinSignals)
            .Where(signal => !Fits(signal, module))
            .ToList();
        if (misfits.Count == 0)
            return;
        var computedWith = module
            .Expressions.SelectMany(expr => expr.Reads())
            .Concat(module.Rules.SelectMany(rule => rule.Targets))
            .Select(signal => signal.Name)
            .ToHashSet();
        // A port and its variable have one name, and earn one warning.
        foreach (var signal in misfits.Where(signal => computedWith.Contains(signal.Name)).DistinctBy(signal => signal.Name))
        {
            var isPort = signal.Kind is SignalKind.InputPort or SignalKind.OutputPort;
            var needsType =
                isPort && module.Variables.Any(variable => variable.Signal.Name == signal.Name && variable.Signal.Type != signal.Type);
            messages.HardwareWarning(
                Code.NarrowEncoding.At(signal.Span),
                $"'{signal.Name}' is {signal.Type}, which does not fit the encoding {module.Encoding} that its rules compute in",
                $"Pass --arithmetic exact, or set 'arithmetic: exact' under module{(needsType ? $" and add '{signal.Name}: {signal.Type}' to module.types" : "")}. Or widen real_encoding."
            );
        }
    }

    private static bool Fits(Signal signal, Module module)
    {
        var (type, encoding) = (signal.Type, module.Encoding);
        if (type == encoding)
            return true;
        if (type.Fraction > encoding.Fraction)
            return false;
        var range = module
            .Expectations.Environment.Where(bound => bound.Port.Signal == signal)
            .Select(RawRange.Of)
            .FirstOrDefault(RawRange.Of(type));
        return ValueRange.Of(encoding).Contains(range.AsValues.Shifted(encoding.Fraction - type.Fraction));
    }
}
