using GnpsVerify.Checking;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Lowering;
using GnpsVerify.Miters;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Timings;

/// <summary>
/// The outputs follow the model's through so many registers, which reset fills with the outputs' initial values. A pipeline that
/// <paramref name="Stalls"/> advances only in the steps that the model's enable lets through.
/// </summary>
internal sealed record Pipeline(int Latency, bool Stalls) : Timing
{
    private const int TriesToEnable = 1000;
    private const int CyclesToAwaitEnable = 1024;
    private const int MostDrainingCycles = 1 << 16;

    public override RtlHarness Fit(RtlHarness harness) =>
        harness.AtPorts("with --latency") with
        {
            Checked = harness.Checked with { Latency = Latency, Stalls = Stalls ? true : null },
        };

    // Further cycles take the last step through the pipeline.
    public override InputSequence ForStimulus(Design design, InputSequence steps) =>
        Latency == 0
            ? steps
            : steps with
            {
                Closing = [new StimulusRow(DrainingInputs(design), DrainingCycles(design, Latency, Stalls)), .. steps.Closing],
            };

    public override CheckerTiming ForChecker(FixedMachine model, RtlHarness harness) => new InChecker(model, harness, [Latency], Stalls);

    public override MiterTiming ForMiter(Miter miter) => new InMiter(miter, Latency, Stalls);

    // An enable that more than the inputs decide, such as an import's tick, has to be waited for.
    private static int DrainingCycles(Design design, int latency, bool stalls) =>
        stalls && design.Enable!.Slots().Any(slot => design.Slots[slot].Kind != SlotKind.Input)
            ? Math.Min(latency * CyclesToAwaitEnable, MostDrainingCycles)
            : latency;

    private long[] DrainingInputs(Design design)
    {
        var resting = StimulusRow.ResetOf(design).Inputs;
        if (!Stalls)
            return resting;
        var generator = new RandomStimulus(design);
        var random = new SplitMix(1);
        var model = new FixedInterpreter(design);
        bool Enables(long[] inputs)
        {
            new StimulusRow(inputs, Reset: true).ApplyTo(model);
            for (var cycle = 0; cycle < DrainingCycles(design, 1, Stalls); cycle++)
            {
                if (new WordEvaluator(model.State).Holds(design.Enable!))
                    return true;
                model.Run(1);
            }
            return false;
        }
        var tries = TriesToEnable / (DrainingCycles(design, 1, Stalls) > 1 ? 20 : 1);
        return Enumerable.Range(0, tries).Select(_ => generator.Draw(random)).Prepend(resting).FirstOrDefault(Enables, resting);
    }

    /// <summary>Given several <paramref name="latencies"/>, it keeps those that the RTL has matched so far.</summary>
    internal sealed class InChecker(FixedMachine model, RtlHarness harness, List<int> latencies, bool stalls) : CheckerTiming(model)
    {
        private readonly (int Place, Probe Probe)[] _outputs =
        [
            .. harness.Probes.Index().Where(probe => probe.Item.Role == ProbeRole.Output),
        ];
        private readonly WordEvaluator _terms = new(model.State);
        private readonly Term? _enable = stalls ? model.Design.Enable : null;
        private readonly Stage[] _stages =
        [
            .. Enumerable
                .Range(0, Math.Max(1, latencies.Max()))
                .Select(_ => new Stage([.. model.Driven], new bool[model.Design.CompareConditions.Count], new(model.Fired.Length))),
        ];

        // The last step that the enable let through.
        private readonly EarlierStep _lastStep = new(model.Fired.Length);
        private int _newest;
        private long _advances;
        private long _mostAdvances;
        private long _advancesInClosing;

        public override int DrainingCycles => Pipeline.DrainingCycles(Model.Design, latencies[0], stalls);

        public override int UnderWay => (int)Math.Min(_advances, latencies[0]);

        public override EarlierStep? ShownStep => latencies[0] == 0 ? null : LateBy(latencies[0]).Step;

        public override IEnumerable<string> Doubts
        {
            get
            {
                var latency = Printable.Count(latencies[0], stalls ? "enabled cycle" : "cycle");
                if (harness.Checked.Kind == RtlKind.Dump && latencies[0] > 0 && _mostAdvances <= latencies[0])
                    yield return $"the design never ran for more than the latency of {latency}, so no step reached an output. Run it for longer.";
                if (harness.Checked.Kind != RtlKind.Dump && _advancesInClosing < latencies[0])
                    yield return $"the last steps never reached the outputs, since no inputs were found that give {latency}. End the run with such cycles, and check it with compare.";
            }
        }

        public override bool TakeEdge(RowInfo row)
        {
            if (_lastStep.Cycle == row.Cycle - 1)
                Model.Fired.CopyTo(_lastStep.Fired, 0);
            if (_enable is not null && !_terms.Holds(_enable))
                return true;
            Drive();
            _newest = (_newest + 1) % _stages.Length;
            Fill(_stages[_newest]);
            _lastStep.Cycle = row.Cycle;
            _mostAdvances = Math.Max(_mostAdvances, ++_advances);
            _advancesInClosing += row.IsClosing ? 1 : 0;
            return true;
        }

        public override void Reset()
        {
            // Under an asynchronous reset, the registers of a synchronous import still hold their values.
            long[] state = [.. Model.State];
            StimulusRow.ResetOf(Model.Design).ApplyTo(Model);
            Drive();
            _lastStep.Cycle = null;
            Array.ForEach(_stages, Fill);
            state.CopyTo(Model.State, 0);
            _advances = 0;
        }

        public override void Expect(Phase phase)
        {
            if (latencies.Count > 1)
                Narrow(phase);
            var (outputs, isDue, _) = LateBy(latencies[0]);
            // The output ports come first among the driven nets.
            outputs.AsSpan(0, _outputs.Length).CopyTo(Model.Driven);
            isDue.CopyTo(IsDue, 0);
        }

        public override IEnumerable<string> Notes(RowInfo row, Difference difference)
        {
            if (ShownStep is not { } step || row.IsReset || difference.Probe.Role != ProbeRole.Output)
                yield break;
            yield return step.Cycle is { } cycle
                ? $"With the latency, this is the output of the step in cycle {cycle}."
                : "The pipeline is still filling, and until it has, an output must keep its initial value.";
        }

        private void Fill(Stage stage)
        {
            Model.Driven.CopyTo(stage.Outputs, 0);
            IsDue.CopyTo(stage.IsDue, 0);
            _lastStep.CopyTo(stage.Step);
        }

        private Stage LateBy(int latency) =>
            latency == 0 ? new Stage(Model.Driven, IsDue, _lastStep) : _stages[(_newest - latency + 1 + _stages.Length) % _stages.Length];

        // Where no latency matches, they all stay, and the checker finds the difference.
        private void Narrow(Phase phase)
        {
            bool Shows(Stage stage, int place, Probe output) =>
                (output.Condition is { } condition && !stage.IsDue[condition])
                || (phase.Unknown[place] is null && ((ulong)stage.Outputs[output.Index] & output.Type.Mask) == phase.Values[place]);
            bool Matches(int latency) => _outputs.All(output => Shows(LateBy(latency), output.Place, output.Probe));
            if (latencies.Exists(Matches))
                latencies.RemoveAll(latency => !Matches(latency));
        }

        private readonly record struct Stage(long[] Outputs, bool[] IsDue, EarlierStep Step);
    }

    private sealed class InMiter(Miter miter, int latency, bool stalls) : MiterTiming(miter)
    {
        public override int LateBy => latency;

        private ModelCircuit AtReset =>
            field ??= new ModelCircuit(
                Miter.Circuit,
                Miter.Design,
                [
                    .. Miter
                        .Slots(Word.True, ModelCircuit.Initial)
                        .Zip(Miter.Design.Slots, (word, slot) => slot.Kind == SlotKind.Input ? ModelCircuit.Initial(slot) : word),
                ]
            );

        public override Word Expected(Probe probe, Term term, ModelCircuit model, Word reset)
        {
            var value = model.Value(term);
            if (probe.Role != ProbeRole.Output || latency == 0)
                return value;
            var circuit = Miter.Circuit;
            var initial = AtReset.Value(term);
            var advances = stalls ? model.Value(Miter.Design.Enable!) : Word.True;
            for (var number = 0; number < latency; number++)
            {
                var stage = circuit.Variable($"{probe.Name}.delay{number}", value.Width);
                States.Add((stage, circuit.Choose(reset, initial, circuit.Choose(advances, value, stage))));
                value = stage;
            }
            return Miter.Design.IsSynchronous(Miter.Design.Root) ? value : circuit.Choose(reset, initial, value);
        }
    }
}
