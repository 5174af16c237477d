using GnpsVerify.Analysis;
using GnpsVerify.Numbers;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Proof;

/// <summary>What <c>prove --numbers</c> reports.</summary>
internal static class ProvedRanges
{
    public static ProvedNumbers Of(Design design)
    {
        var (actual, ideal, distance) = (Invariants.Of(design), Invariants.Ideal(design), new RealDistance(design));
        var fitted = ideal.Fitted();

        var variables = design
            .Registers.Select(register =>
            {
                var (range, type) = (actual.Box[register.Index], register.Type);
                return new ProvedVariable(
                    register.Name,
                    $"{type}",
                    ExactDecimal.Format(range.Least, type.Fraction),
                    ExactDecimal.Format(range.Most, type.Fraction),
                    WholeBits(ideal.Box[register.Index], type),
                    distance.Of(register)
                )
                {
                    NeedsSign = LacksSign(ideal.Box[register.Index], type) ? true : null,
                };
            })
            .ToList();
        var bits = fitted
            .Select(fit => WholeBits(fit.Value, fit.Key.Type))
            .Concat(variables.Select(variable => variable.WholeBits))
            // One of another type is fitted to the encoding where it is read.
            .Concat(
                design
                    .Inputs.Concat(design.ExternalOutputs)
                    .Where(slot => slot.Type == design.Root.Encoding)
                    .Select(slot => WholeBits(slot.Range.AsValues, slot.Type))
            )
            .ToList();
        return new ProvedNumbers(variables, bits.Contains(null) ? null : bits.DefaultIfEmpty(0).Max())
        {
            NeedsSign = fitted.Any(fit => LacksSign(fit.Value, fit.Key.Type)) ? true : null,
        };
    }

    private static bool LacksSign(ValueRange range, NumberType type) => !type.Signed && range.Least < 0;

    private static int? WholeBits(ValueRange range, NumberType type) =>
        range.SignedWidth <= NumberType.MaxWidth + 1
            ? Math.Max(type.Signed || range.Least < 0 ? 1 : 0, range.SignedWidth - (type.Signed || range.Least < 0 ? 0 : 1) - type.Fraction)
            : null;
}
