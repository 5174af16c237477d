using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking.Streams;

/// <summary>Has the checker take a stream transfer by transfer, and adds what was seen of the handshake to its result.</summary>
internal sealed class StreamTiming(FixedMachine model, RtlHarness harness) : CheckerTiming(model)
{
    private const int ShownData = 4;
    private const int ShownCycles = 8;

    private StreamPhases? _phases;

    public override bool HasFailed => _phases?.Fault is not null;

    public override int UnderWay => _phases!.UnderWay;

    public override IEnumerable<string> Doubts
    {
        get
        {
            // Every step was compared, whether or not it gave a transfer.
            if (harness.KeepsExactTime)
                yield break;
            var (meter, stream) = (_phases!.Meter, harness.Design.Stream!);
            var figures = meter.Figures;
            if (figures.Transfers == 0)
                yield return $"no step gave a transfer on '{stream.OutValid.Name}', so nothing was compared. Run it for longer{(stream.When is null ? "" : $", and check '{stream.When.At}'")}.";
            // Only someone else's testbench ends while the RTL has work.
            else if (meter.Waited > Math.Max(figures.LongestWait, figures.LeastLatency ?? 0))
                yield return $"the dump ends while the RTL has work, and has made no transfer for longer than ever before: {Printable.Count(meter.Waited, "cycle")}. Run it for longer.";
        }
    }

    public override DumpPhases PhasesOf(DumpPhases dump) =>
        _phases = harness.KeepsExactTime ? new ExactPhases(dump, harness) : new TransferPhases(dump, harness);

    // A reset gives an alias that is held the value that it has on the initial inputs.
    public override void Expect(Phase phase)
    {
        if (!phase.InReset)
            return;
        long[] given = [.. Model.Design.Inputs.Select(input => Model.State[input.Index])];
        foreach (var input in Model.Design.Inputs)
            Model.State[input.Index] = (long)input.Initial.Raw;
        Drive();
        foreach (var (input, value) in Model.Design.Inputs.Zip(given))
            Model.State[input.Index] = value;
    }

    // An offer has to stand until it is taken.
    public override IEnumerable<StimulusRow> Draining(long[] lastInputs)
    {
        var stream = harness.Design.Stream!;
        int PlaceOf(Signal port) => harness.Stimulated.FindIndex(input => input.Signal == port);
        bool IsOffering() => _phases!.Latest is { InValid: true, IsTaken: false, InReset: false };
        if (stream.OutReady is { } ready)
            lastInputs[PlaceOf(ready)] = 1;
        while (IsOffering())
            yield return new StimulusRow(lastInputs);
        lastInputs[PlaceOf(stream.InValid)] = 0;
        while (UnderWay > 0)
            yield return new StimulusRow(lastInputs);
        yield return new StimulusRow(lastInputs, HandshakeWriter.CyclesAfterLastStep(harness.Design));
    }

    public override IEnumerable<string> Notes(RowInfo row, Difference difference) =>
        [
            harness.KeepsExactTime
                ? $"The cycles of a stream count steps. This is clock cycle {_phases!.Latest.Number:N0}."
                : $"The cycles of a stream count steps. The RTL shows this one's outputs in clock cycle {_phases!.Latest.Number:N0}. If they are another step's, it has lost or doubled one.",
        ];

    public override RunResult AddTo(RunResult result)
    {
        var figures = _phases!.Meter.Figures;
        var mismatch = result.Mismatch ?? (_phases.Fault is { } fault ? Describe(fault, result.Cycles) : null);
        var isCutShort = mismatch is not null || result.Assertion is not null;
        var beats = isCutShort ? _phases.Recent : _phases.First;
        return result with
        {
            Stream = figures,
            OtherViews = beats.Count == 0 ? [] : [TransferView.Of(harness, beats, fails: isCutShort)],
            Assertion = result.Assertion is { } assertion ? assertion with { LastRow = _phases.RowsPlayed } : null,
            LostSamples = _phases is ExactPhases { LostSample: { } lost } ? [lost] : [],
            Failures =
                mismatch is null && !harness.KeepsExactTime && StreamFindings.Failure(harness.Design.Stream, figures) is { } failure
                    ? [failure]
                    : [],
            Mismatch = mismatch is null ? null : mismatch with { LastRow = _phases.RowsPlayed, ClockCycles = RecentCycles() },
        };
    }

    private Mismatch Describe(ProtocolFault fault, long steps)
    {
        var probe = harness.Probes[fault.Place];
        var beat = _phases!.Latest;
        var raw = beat.Unknown[fault.Place] is { } bits ? $"0b{bits}" : probe.Type.Hex((long)beat.Values[fault.Place]);
        string[] notes = [fault.Cause, $"The cycles of a stream count steps. This is clock cycle {beat.Number:N0}.", .. harness.Hints];
        return new Mismatch(
            steps,
            probe.Name,
            fault.Expected,
            beat.Text(fault.Place, probe.Type),
            fault.ExpectedRaw,
            raw,
            probe.Kind,
            BeforeEdge: true,
            _phases.Origin,
            notes,
            [],
            []
        );
    }

    private List<IReadOnlyList<string>> RecentCycles()
    {
        List<int> places =
        [
            .. TransferView.PlacesOf(harness, ProbeRole.Input, ShownData),
            .. TransferView.PlacesOf(harness, ProbeRole.Output, ShownData),
        ];
        string[] header = ["clock", .. places.Select(place => harness.Probes[place].Name)];
        string[] Row(Beat beat) =>
            [$"{(beat.InReset ? "reset " : "")}{beat.Number}", .. places.Select(place => beat.Text(place, harness.Probes[place].Type))];
        return [header, .. _phases!.Recent.TakeLast(ShownCycles).Select(Row)];
    }
}
