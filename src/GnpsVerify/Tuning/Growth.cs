using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tuning;

/// <summary>Finds a variable that grows for as long as the inputs are held. A range that was measured for it would only tell the run's length.</summary>
internal static class Growth
{
    private const int Looks = 400;

    // What grows at least as the root of the time doubles in four times as long.
    private const double Factor = 1.5;

    /// <summary>Of those that grow, one that no other of them feeds.</summary>
    public static Slot? Among(Design design, List<Slot> suspects)
    {
        if (suspects.Count == 0)
            return null;
        var stimulus = new RandomStimulus(design);
        long[][] held =
        [
            [.. design.Inputs.Select(input => (long)input.Range.Most)],
            [.. design.Inputs.Select(input => (long)input.Range.Least)],
            .. Enumerable.Range(1, 4).Select(seed => stimulus.Draw(new SplitMix(seed))),
        ];
        var machine = new RealMachine(design);
        if (StepCompiler.PaysOff(design, held.Length * Looks * Stride(design)))
            machine.Compile();
        var growing = held.Select(inputs => Growing(design, machine, suspects, inputs)).FirstOrDefault(found => found.Count > 0) ?? [];
        var updates = design.RegisterUpdates.ToDictionary(update => update.Slot);
        bool IsFed(Slot slot) => design.SlotsReadBy(updates[slot]).Any(read => read != slot.Index && growing.Contains(design.Slots[read]));
        return growing.Find(slot => !IsFed(slot)) ?? growing.FirstOrDefault();
    }

    // The steps between two looks. They are odd, so that the looks do not keep in step with a counter.
    private static long Stride(Design design) =>
        Math.Clamp(Effort.Steps(design, design.IsOnlyInterpreted ? 0.5 : 10) / Looks, 10, 1000) | 1;

    private static List<Slot> Growing(Design design, RealMachine machine, List<Slot> suspects, long[] inputs)
    {
        foreach (var register in design.Registers)
            machine.State[register.Index] = register.Initial.Real;
        foreach (var (input, value) in design.Inputs.Zip(inputs))
            machine.State[input.Index] = input.Type.Real(value);
        var stride = Stride(design);
        var (early, late) = (new double[suspects.Count], new double[suspects.Count]);
        try
        {
            for (var look = 0; look < Looks; look++)
            {
                machine.Run(stride);
                var peaks = look < Looks / 4 ? early : late;
                foreach (var (place, slot) in suspects.Index())
                    peaks[place] = Math.Max(peaks[place], Math.Abs(machine.State[slot.Index]));
            }
        }
        catch (InputException)
        {
            // The model has no value for these inputs, and the looks so far count.
        }
        return [.. suspects.Where((_, place) => !double.IsFinite(late[place]) || late[place] > Factor * early[place])];
    }
}
