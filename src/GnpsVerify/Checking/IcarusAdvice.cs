using GnpsVerify.Semantics;
using GnpsVerify.Tools;

namespace GnpsVerify.Checking;

/// <summary>Tells a user who would wait long for Icarus that Verilator is at hand.</summary>
internal static class IcarusAdvice
{
    // What Icarus takes for a clock cycle of a busy design, roughly. Verilator takes about ten seconds for its first build.
    private const double SecondsPerCycle = 2e-6,
        SecondsPerRule = 1e-6,
        SecondsWorthSaying = 12;

    public static string? For(Design design, VerifyOptions options)
    {
        var seconds =
            options.Cycles * (design.CyclesPerStep * SecondsPerCycle + design.Rules.Length * SecondsPerRule) * (options.Jumps ? 1.4 : 1);
        return seconds < SecondsWorthSaying || options is not { Input: null, Netlist: null } || options.Tools.Find(Tool.Verilator) is null
            ? null
            : $"{design.Path}: this run will take long on Icarus; --sim verilator is several times as fast";
    }
}
