using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Miters;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Timings;

/// <summary>
/// How the steps of a model meet the clock cycles of its RTL. This record itself is the plain kind, in which every cycle is a step.
/// Each other kind is a file of this folder, which holds its adapters for the stimulus, the checker and the miter.
/// </summary>
internal record Timing
{
    /// <summary>The clock cycles that a step may take, for limits of time and work.</summary>
    public virtual int CyclesPerStep => 1;

    /// <summary>Rows of clock cycles are then rows of steps too.</summary>
    public virtual bool StepsInEachCycle => true;

    public static Timing Of(Design design, RtlChoice rtl) =>
        (design.CyclesPerStep, rtl.Latency) switch
        {
            (var cycles, null) when design.Stream is not null && !rtl.Stalls => new Streaming(cycles),
            _ when design.Stream is not null => throw new InputException(
                Code.Usage,
                "--latency and --stalls do not go with a stream",
                "Leave them out: its transfers are compared at any latency."
            ),
            (_, null) when rtl.Stalls => throw new InputException(Code.Usage, "--stalls is for a pipeline", "Give its --latency too."),
            _ when rtl.Stalls && design.Enable is null => throw new InputException(
                Code.Usage.At(design.Root.Span),
                "--stalls needs to know when the pipeline stands still",
                "Say when it moves, as in 'module: {enable: ce == 1}'."
            ),
            (1, null) => new Timing(),
            (1, { } latency) => new Pipeline(latency, rtl.Stalls),
            (var cycles, null) => new LongSteps(cycles),
            _ => throw new InputException(
                Code.Usage,
                "--latency does not go with a step of several cycles",
                "Leave it out: the outputs change as the step ends."
            ),
        };

    /// <summary>The harness with the probes that can be compared under this timing, and with what a report says of it.</summary>
    public virtual RtlHarness Fit(RtlHarness harness) => ImportProbes.AddTo(harness);

    /// <summary>Turns rows of steps into rows of clock cycles. <see cref="InputSequence.Cycles"/> goes on counting steps.</summary>
    public virtual InputSequence ForStimulus(Design design, InputSequence steps) => steps;

    public virtual CheckerTiming ForChecker(FixedMachine model, RtlHarness harness) => new(model);

    public virtual MiterTiming ForMiter(Miter miter) => new(miter);

    /// <summary>Where a proof needs a bound, the timings to prove under, each wider than the one before. They follow from what the <paramref name="runs"/> saw.</summary>
    public virtual IReadOnlyList<Timing> ToProve(IEnumerable<RunResult> runs) => [this];
}
