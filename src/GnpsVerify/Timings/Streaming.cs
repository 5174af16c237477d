using GnpsVerify.Checking;
using GnpsVerify.Checking.Streams;
using GnpsVerify.Harness;
using GnpsVerify.Miters;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Timings;

/// <summary>
/// A handshake starts each step and hands over its outputs, after any number of cycles. Where the input has no ready, its transfers are
/// at least so many <paramref name="Cycles"/> apart.
/// </summary>
internal sealed record Streaming(int Cycles) : Timing
{
    private const int MostStepsInProof = 16;
    private const int FewSteps = 3;

    private StreamBounds Bounds { get; init; } = new(Steps: 1, Wait: 1);

    public override int CyclesPerStep => Cycles;

    public override bool StepsInEachCycle => false;

    public override RtlHarness Fit(RtlHarness harness) => harness.KeepsExactTime ? harness : harness.AtPorts("in a stream");

    // The last row only waits, for the last outputs and for any that should not come.
    public override InputSequence ForStimulus(Design design, InputSequence steps)
    {
        var last = StimulusRow.ResetOf(design) with
        {
            Reset = false,
            Cycles = 0,
            Pace = new Pace(HandshakeWriter.CyclesAfterLastStep(design), 0, 0),
        };
        var paced = Paces.Filled(steps with { Rows = steps.Rows.Concat(steps.Closing) }, seed: 1);
        return steps with { Rows = WithWaits(design, paced.Rows.Append(last)), Closing = [] };
    }

    public override CheckerTiming ForChecker(FixedMachine model, RtlHarness harness) => new StreamTiming(model, harness);

    public override MiterTiming ForMiter(Miter miter) => new StreamClaims(miter, Bounds);

    // One step more than the RTL was seen to hold lets the proof offer it one while it is full.
    public override IReadOnlyList<Timing> ToProve(IEnumerable<RunResult> runs)
    {
        var seen = runs.Select(run => run.Stream).OfType<StreamFigures>().ToList();
        var steps = Math.Min(MostStepsInProof, 1 + seen.Select(figures => figures.MostUnderWay).DefaultIfEmpty().Max());
        var wait = 8 + 2 * seen.Select(figures => figures.LongestWait).DefaultIfEmpty().Max();
        return
        [
            .. new[] { 1, steps > 2 * FewSteps ? FewSteps : steps, steps }
                .Distinct()
                .Select(bound => this with { Bounds = new StreamBounds(bound, wait) }),
        ];
    }

    private IEnumerable<StimulusRow> WithWaits(Design design, IEnumerable<StimulusRow> rows)
    {
        var stream = design.Stream!;
        var model = new StreamModel(design);
        var owed = 0L;
        var previous = StimulusRow.ResetOf(design);
        foreach (var row in rows)
        {
            var pace = row.Pace ?? Pace.None;
            if (stream.InReady is null && !row.Reset && !previous.Reset)
                pace = pace with { Idle = Math.Max(pace.Idle, Cycles - 1) };
            var mustDrain = row.Reset
                ? row.Pace is null
                : row.Cycles == 0 || (stream.StallsUnseen && (pace.HasStalls || previous.Pace is { HasStalls: true }));
            mustDrain |= row.Jump is not null;
            // Nothing tells when a step that gives no transfer is over.
            if (mustDrain && stream.When is not null && !previous.Reset)
                pace = pace with { Idle = Math.Max(pace.Idle, Cycles - 1) };
            // Within a reset the sink goes on as it began.
            yield return row is { Reset: true, Pace: null } && previous.Reset
                ? row
                : row with
                {
                    Pace = pace with { Awaited = mustDrain ? owed : 0 },
                };
            previous = row;
            if (row.Reset)
                model.Reset();
            else if (row.Jump is { } jump)
                model.Load(jump.Registers);
            owed = row.Reset ? 0 : owed + (model.Step(row.Inputs) ? 1 : 0);
        }
    }
}
