using GnpsVerify.Analysis;
using GnpsVerify.Numbers;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Proof;

/// <summary>What <c>prove --numbers</c> reports.</summary>
internal static class ProvedRanges
{
    private const int MostOutputsWithOwnWork = 8;

    public static ProvedNumbers Of(Design design)
    {
        var (actual, ideal, distance) = (Invariants.Of(design), Invariants.Ideal(design), new RealDistance(design));
        var fitted = ideal.Fitted();
        var outputs = design.Driven.Select(output => output.Value.Unwired).OfType<Term.Read>().Take(MostOutputsWithOwnWork).ToList();
        double? Error(Slot register) =>
            outputs.Find(output => output.Slot == register.Index) is { } read ? distance.Of(read) : distance.Of(register);

        ProvedVariable Variable(Slot register)
        {
            var (range, unbounded, type) = (actual.Box[register.Index], ideal.Box[register.Index], register.Type);
            var least = ExactDecimal.Format(range.Least, type.Fraction);
            var most = ExactDecimal.Format(range.Most, type.Fraction);
            return new ProvedVariable(register.Name, $"{type}", least, most, WholeBits(unbounded, type), Error(register))
            {
                NeedsSign = LacksSign(unbounded, type) ? true : null,
            };
        }

        var variables = design.Variables.Select(Variable).ToList();
        // One of another type is fitted to the encoding where it is read.
        var given = design.Inputs.Concat(design.ExternalOutputs).Where(slot => slot.Type == design.Root.Encoding);
        var bits = fitted
            .Select(fit => WholeBits(fit.Value, fit.Key.Type))
            .Concat(variables.Select(variable => variable.WholeBits))
            .Concat(given.Select(slot => WholeBits(slot.Range.AsValues, slot.Type)))
            .ToList();
        return new ProvedNumbers(variables, bits.Contains(null) ? null : bits.DefaultIfEmpty(0).Max())
        {
            NeedsSign = fitted.Any(fit => LacksSign(fit.Value, fit.Key.Type)) ? true : null,
        };
    }

    private static bool LacksSign(ValueRange range, NumberType type) => !type.Signed && range.Least < 0;

    private static int? WholeBits(ValueRange range, NumberType type)
    {
        if (range.SignedWidth > NumberType.MaxWidth + 1)
            return null;
        var signBits = type.Signed || range.Least < 0 ? 1 : 0;
        return Math.Max(signBits, signBits + range.SignedWidth - 1 - type.Fraction);
    }
}
