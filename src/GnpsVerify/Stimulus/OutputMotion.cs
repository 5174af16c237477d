using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>An output that has left its initial value after so many steps from reset.</summary>
internal sealed record OutputMotion(string Output, long Steps)
{
    private const long DeepestState = 1L << 61;

    /// <summary>Runs the model ahead with its inputs held. Null if no output is known to move.</summary>
    public static OutputMotion? Find(Design design, CancellationToken cancel)
    {
        // What externals answer is not known, so an output must move whether they rest low or high.
        Func<Slot, Int128>[] levels = design.HasExternals ? [pin => pin.Range.Clamp(0), pin => pin.Range.Most] : [_ => 0];
        foreach (var inputs in JumpPlanner.Holds(design, new RandomStimulus(design), new SplitMix(1)))
        {
            var found = levels.Select(level => WithHeld(design, inputs, level, cancel)).TakeWhile(motion => motion is not null).ToList();
            if (found.Count == levels.Length)
                return found[0];
        }
        return null;
    }

    private static OutputMotion? WithHeld(Design design, long[] inputs, Func<Slot, Int128> level, CancellationToken cancel)
    {
        var run = new HeldRun(design, design.InitialState());
        new StimulusRow(inputs).ApplyTo(run.Machine);
        foreach (var pin in design.ExternalOutputs)
            run.Machine.State[pin.Index] = (long)level(pin);
        run.Machine.Drive();
        // The output ports come first among the driven nets.
        var initial = run.Machine.Driven[..design.Root.Ports.Count(port => !port.IsInput)];
        long[] landmark = [.. run.Machine.State];
        for (long turn = 1, depth = 1; depth < DeepestState && !run.IsSpent; turn++, depth++)
        {
            cancel.ThrowIfCancellationRequested();
            run.Step();
            run.Machine.Drive();
            if (run.Machine.Driven.AsSpan().CommonPrefixLength(initial) is var moved && moved < initial.Length)
                return new OutputMotion(design.Driven[moved].Name, depth);
            // Brent's way of noticing that the states repeat.
            if (run.Machine.State.AsSpan().SequenceEqual(landmark))
                return null;
            if (long.IsPow2(turn))
                landmark = [.. run.Machine.State];
            depth += run.Skip(DeepestState - depth, []);
        }
        return null;
    }
}
