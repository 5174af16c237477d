using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

internal static class Rivalry
{
    /// <summary>Turns "its guard holds" into "it fires": of one state's rules aimed at the FSM's variable, only the last does.</summary>
    public static void Settle(ReadOnlySpan<FlatRule> rules, bool[] fired, bool[] claimed)
    {
        for (var position = rules.Length - 1; position >= 0; position--)
        {
            var rule = rules[position];
            var outranked = rule.Rival >= 0 && claimed[rule.Rival];
            claimed[rule.Index] = outranked || fired[rule.Index];
            fired[rule.Index] &= !outranked;
        }
    }
}
