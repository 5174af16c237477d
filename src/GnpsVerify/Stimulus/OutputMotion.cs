using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>An output that has left its initial value after so many steps from reset.</summary>
internal sealed record OutputMotion(string Output, long Steps)
{
    /// <summary>Runs the model ahead with its inputs held. Null if no output is known to move.</summary>
    public static OutputMotion? Find(Design design, CancellationToken cancel)
    {
        // What externals answer is not known, so an output must move whether they rest low or high.
        Func<Slot, Int128>[] levels = design.HasExternals ? [pin => pin.Range.Clamp(0), pin => pin.Range.Most] : [_ => 0];
        foreach (var inputs in RunAhead.Holds(design, new RandomStimulus(design), new SplitMix(1)))
        {
            var found = levels.Select(level => WithHeld(design, inputs, level, cancel)).TakeWhile(motion => motion is not null).ToList();
            if (found.Count == levels.Length)
                return found[0];
        }
        return null;
    }

    private static OutputMotion? WithHeld(Design design, long[] inputs, Func<Slot, Int128> level, CancellationToken cancel)
    {
        var run = HeldRun.Compiling(design, design.InitialState());
        new StimulusRow(inputs).ApplyTo(run.Machine);
        foreach (var pin in design.ExternalOutputs)
            run.Machine.State[pin.Index] = (long)level(pin);
        run.Machine.Drive();
        // The output ports come first among the driven nets.
        var initial = run.Machine.Driven[..design.Root.Ports.Count(port => !port.IsInput)];
        while (run.Depth < HeldRun.DeepestState && !run.IsSpent)
        {
            cancel.ThrowIfCancellationRequested();
            run.Step();
            run.Machine.Drive();
            if (run.Machine.Driven.AsSpan().CommonPrefixLength(initial) is var moved && moved < initial.Length)
                return new OutputMotion(design.Driven[moved].Name, run.Depth);
            if (run.IsInCircle)
                break;
            run.Skip(HeldRun.DeepestState - run.Depth);
        }
        return null;
    }
}
