using GnpsVerify.Checking.Results;
using GnpsVerify.Harness;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Checking;

/// <summary>Simulators have faults too. After a mismatch of given RTL, this plays the same inputs on another one, if there is one.</summary>
internal static class SecondOpinion
{
    public static async Task<RunResult> AddToAsync(
        RunResult result,
        InputSequence stimulus,
        VerifyOptions options,
        CancellationToken cancel
    )
    {
        if (!options.AsksOtherSimulator || result is not { Mismatch: { } mismatch, Rtl: { Kind: RtlKind.Given, Netlist: null } })
            return result;
        var other = SimulatorCatalog.All.FirstOrDefault(simulator =>
            simulator.Name != result.Simulator && options.Tools.Find(simulator.MainTool) is not null
        );
        if (other is null)
            return result;
        var plain = new VerifyOptions
        {
            Load = options.Load,
            Rtl = options.Rtl,
            Tools = options.Tools,
            Cache = options.Cache,
            Timeout = options.Timeout,
            LeaveObligationsPending = true,
            SuggestLatency = false,
            AsksOtherSimulator = false,
        };
        RunResult again;
        try
        {
            again = await Verifier.VerifyAsync(result.Design!, other, plain, cancel, stimulus);
        }
        catch (OperationCanceledException)
        {
            // The failure is already known, and running out of time here does not change that.
            return result;
        }
        if (again.Error is not null)
            return result;
        var fails = again.Mismatch is not null;
        var note =
            fails ? $"It fails on {other.Name} too."
            : mismatch.IsUnknown ? $"These inputs pass on {other.Name}, but that has no x or z."
            : $"The simulators disagree: these inputs pass on {other.Name}. Either the RTL depends on the simulator, as with a race, or one of them has a fault.";
        return result with
        {
            Mismatch = mismatch with { OtherSimulator = new OtherSimulator(other.Name, fails), Notes = [.. mismatch.Notes, note] },
        };
    }
}
