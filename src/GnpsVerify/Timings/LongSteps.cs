using GnpsVerify.Checking;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Harness;
using GnpsVerify.Lowering;
using GnpsVerify.Miters;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Timings;

/// <summary>A step takes several clock cycles. Its first edge samples the inputs, and its last changes the registers and the outputs.</summary>
internal sealed record LongSteps(int Cycles) : Timing
{
    public override int CyclesPerStep => Cycles;

    public override bool StepsInEachCycle => false;

    public override InputSequence ForStimulus(Design design, InputSequence steps) => steps with { Rows = InCycles(design, steps.Rows) };

    public override CheckerTiming ForChecker(FixedMachine model, RtlHarness harness) => new InChecker(model, Cycles);

    public override MiterTiming ForMiter(Miter miter) => new InMiter(miter);

    // Other values within the environment. The mirror image differs in the most bits, but a magnitude would not tell it apart.
    private static long[] Moved(Design design, long[] inputs, SplitMix random)
    {
        long Other(Slot input, long value) =>
            (long)(
                random.OneIn(2)
                    ? input.Range.Clamp(input.Range.Least + input.Range.Most - input.Type.Raw(value))
                    : random.Between(input.Range.Least, input.Range.Most)
            );
        return [.. design.Inputs.Zip(inputs, Other)];
    }

    // The inputs move within each step, and a reset may cut one short.
    private IEnumerable<StimulusRow> InCycles(Design design, IEnumerable<StimulusRow> steps)
    {
        var random = new SplitMix(0x57A6E);
        var wasReset = true;
        foreach (var row in steps)
        {
            if (row is { Reset: true, Jump: null } && !wasReset && random.Below(Cycles) is > 0 and var begun)
                yield return new StimulusRow(Moved(design, row.Inputs, random), begun);
            wasReset = row.Reset;
            if (row.Reset)
                yield return row;
            for (long step = 0; step < row.Cycles && !row.Reset; step++)
            {
                yield return new StimulusRow(row.Inputs, Jump: step == 0 ? row.Jump : null);
                yield return new StimulusRow(Moved(design, row.Inputs, random), Cycles - 1);
            }
        }
    }

    // The model's state keeps the inputs of the last step that ended.
    private sealed class InChecker(FixedMachine model, int cycles) : CheckerTiming(model, stepInputs: model.Design.InitialState())
    {
        private readonly int _stepDone = model.Design.StepDone!.Index;

        public override bool TakeEdge(RowInfo row)
        {
            Edges = (Edges + 1) % cycles;
            Model.State[_stepDone] = Edges == 0 ? 1 : 0;
            if (Edges > 0)
                return false;
            foreach (var input in Model.Design.Inputs)
                Model.State[input.Index] = StepInputs[input.Index];
            return true;
        }

        // An alias that is an output follows the inputs as they are now, and so does a condition for comparing.
        public override void Expect(Phase phase)
        {
            if (Model.Design.Shown.IsEmpty && IsDue.Length == 0)
                return;
            SwapInputs();
            Drive();
            SwapInputs();
        }

        public override void Reset()
        {
            Edges = 0;
            Model.State[_stepDone] = 0;
            foreach (var input in Model.Design.Inputs)
                Model.State[input.Index] = (long)input.Initial.Raw;
        }

        public override IEnumerable<string> Notes(RowInfo row, Difference difference)
        {
            if (Edges > 0 && !row.IsReset)
                yield return $"This is after clock edge {Edges} of the step's {cycles}. Until the last, outputs and registers must hold still.";
            if (difference.Probe.Role == ProbeRole.StepDone)
                yield return $"It must be high for just the one clock cycle after each {cycles} edges, counted from reset.";
        }

        private void SwapInputs()
        {
            foreach (var input in Model.Design.Inputs)
                (Model.State[input.Index], InputTarget[input.Index]) = (InputTarget[input.Index], Model.State[input.Index]);
        }
    }

    private sealed class InMiter(Miter miter) : MiterTiming(miter)
    {
        private readonly RtlStep _step = new(miter.Rtl, miter.Free);
        private readonly Probe _stepDone = miter.Probes.Single(probe => probe.Role == ProbeRole.StepDone);

        public override string WhyNotReplayed => "It may need certain inputs or a reset in mid-step, which a replay does not repeat";

        public override MiterCycle Cycle(Word reset)
        {
            var slots = Miter.SlotsShowing(Word.False);
            var model = Miter.ModelOver(slots);
            return new MiterCycle(model, _step.AsOne(reset), [.. HoldingStill(model, slots)], [DoneAfter(reset)]);
        }

        private IEnumerable<Claim> HoldingStill(ModelCircuit model, Word[] slots)
        {
            var inReset = Miter.SlotsShowing(Word.True);
            var resetting = Miter.ModelOver(inReset);
            var claims = new List<Claim>();
            foreach (var (cycle, views) in _step.Cycles.Index())
            {
                claims.AddRange(Showing(views.Running, model, slots, Word.False));

                // What step_done is in the first cycle is claimed by the step or the reset before.
                var done = cycle > 0 ? Word.False : views.Running.Shown[_stepDone];
                claims.Add(Miter.Shows(views.Running, _stepDone, done));
                if (Miter.Design.ResetCycles is not null)
                    continue;
                claims.AddRange(Showing(views.Resetting, resetting, inReset, Word.True));
                claims.Add(Miter.Shows(views.Resetting, _stepDone, Miter.Design.IsSynchronous(Miter.Design.Root) ? done : Word.False));
            }
            return claims.DistinctBy(claim => claim.Differs);
        }

        // Only an alias that is an output, or a condition for comparing, depends on the inputs, which differ from one cycle to the next.
        private IEnumerable<Claim> Showing(RtlView view, ModelCircuit model, Word[] slots, Word reset)
        {
            if (Miter.Design.Shown.IsEmpty && Miter.Design.CompareConditions.Count == 0)
                return Miter.Showing(view, model, slots, reset);
            Word[] present =
            [
                .. Miter.Design.Slots.Select(slot => slot.Kind == SlotKind.Input ? view.Slots[slot.Index] : slots[slot.Index]),
            ];
            return Miter.Showing(view, Miter.ModelOver(present), present, reset);
        }

        private Claim DoneAfter(Word reset)
        {
            var stepped = Miter.Shows(_step.AfterStep, _stepDone, Word.True);
            var wasReset = Miter.Shows(_step.AfterReset, _stepDone, Word.False);
            return stepped with { Differs = Miter.Circuit.Choose(reset, wasReset.Differs, stepped.Differs) };
        }
    }
}
