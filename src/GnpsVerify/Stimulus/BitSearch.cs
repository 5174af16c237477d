using System.Numerics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>Brings a comparison to where it is wanted by trial, where its operations cannot be undone.</summary>
internal sealed class BitSearch(Design design, long[] state, SplitMix random)
{
    private const int MostSlots = 4;

    // A trial computes the whole comparison.
    private const int MostTerms = 2000;

    /// <summary>Changes a few of the slots that the comparison reads, for as long as that brings <paramref name="miss"/> nearer to zero.</summary>
    public void Approach(Term.Compare compare, Func<BigInteger> miss)
    {
        if (compare.Walk().Skip(MostTerms).Any())
            return;
        // A remainder, as in a tie, is settled from its lowest bit up. Anything else is settled from the highest down.
        var isRemainder = compare.Left.Unaligned is Term.Operation { Operator: Operator.Mod };
        BigInteger? Distance() =>
            miss() is { IsZero: false } by ? (isRemainder ? -BigInteger.TrailingZeroCount(by) : BigInteger.Abs(by)) : null;

        var best = Distance();
        foreach (var slot in compare.Slots().Distinct().OrderBy(_ => random.Next()).Take(MostSlots).Select(index => design.Slots[index]))
        {
            var steps = Enumerable.Range(0, slot.Type.Width).SelectMany(bit => new[] { Int128.One << bit, -(Int128.One << bit) });
            foreach (var step in (isRemainder ? steps : steps.Reverse()).TakeWhile(_ => best is not null))
            {
                var before = state[slot.Index];
                state[slot.Index] = (long)slot.Range.Clamp(slot.Type.Raw(before) + step);
                if (Distance() is var distance && (distance is null || distance < best))
                    best = distance;
                else
                    state[slot.Index] = before;
            }
        }
    }
}
