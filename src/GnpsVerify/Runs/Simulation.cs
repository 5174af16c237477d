using GnpsVerify.Checking;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Timings;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Runs;

/// <summary>One build of a design's RTL, on which any stimulus can be checked.</summary>
internal sealed class Simulation(SimulatorSession session, Timing timing, CancellationToken cancel)
{
    private const int CyclesAfterPowerUp = 1000;

    public SimulatorSession Session => session;

    public RtlHarness Harness => session.Harness;

    /// <summary>Finds the RTL that the request names, with the probes that its timing allows.</summary>
    public static async Task<RtlHarness> PrepareAsync(Design design, RunRequest request, CancellationToken cancel)
    {
        var timing = Timing.Of(design, request.Rtl);
        var harness = timing.Fit(await RtlHarness.PrepareAsync(design, request.Rtl, request.Services.Tools, request.Services.Warn, cancel));
        return request.Rtl.Netlist is null
            ? harness
            : await NetlistHarness.SynthesizeAsync(harness, request.Rtl.Device, request.Services.Tools, cancel);
    }

    /// <summary>A check that keeps what the request wants to know.</summary>
    public static DumpCheck NewCheck(RtlHarness harness, RunRequest request, long steps, CancellationToken cancel)
    {
        var interests = new Interests(request.Outputs.NumbersWithin, request.Outputs.KeepsWaveform, request.Gates.FailOnOverflow);
        return new DumpCheck(harness, Timing.Of(harness.Design, request.Rtl).ForChecker, interests, steps, cancel);
    }

    /// <summary>The cycles of the <paramref name="plan"/> count steps.</summary>
    public static async Task<Simulation> BuildAsync(
        RtlHarness harness,
        ISimulator simulator,
        BuildPlan plan,
        ScratchFolder scratch,
        RunRequest request,
        CancellationToken cancel
    )
    {
        var timing = Timing.Of(harness.Design, request.Rtl);
        var services = request.Services;
        plan = plan with { Cycles = plan.Cycles * timing.CyclesPerStep };
        var session = await SimulatorSession.BuildAsync(harness, simulator, plan, scratch, services.Tools, services.Cache, cancel);
        return new Simulation(session with { Patience = services.Timeout ?? session.Patience }, timing, cancel);
    }

    /// <summary>The same build, whose runs end with another token than its building did.</summary>
    public Simulation Under(CancellationToken other) => new(session, timing, other);

    /// <summary>The same build, which now runs to its end and leaves its dump in a file before that is checked.</summary>
    public Simulation ToTheEnd() => new(session with { UsePipes = false }, timing, cancel);

    /// <summary>The <paramref name="check"/> may have been made ready beforehand.</summary>
    public async Task<RunResult> CheckAsync(InputSequence stimulus, RunRequest request, DumpCheck? check = null) =>
        await WithPowerUpsAsync(await CheckOnceAsync(stimulus, request, check), stimulus, request);

    /// <summary>Has a live build driven cycle by cycle, under the <paramref name="check"/>. It also gives the inputs that were played.</summary>
    public async Task<(RunResult Result, InputSequence Played)> DriveAsync(Func<LiveCheck, Task> drive, RunRequest request, DumpCheck check)
    {
        var closing = timing.ForStimulus(Harness.Design, new InputSequence([])).Closing;
        var played = await LiveCheck.RunAsync(session, check, drive, closing, cancel) with { CountsClocks = !timing.StepsInEachCycle };
        return (await WithPowerUpsAsync(await ResultAsync(check, played, request), played, request), played);
    }

    /// <summary>One pass of the <paramref name="check"/>, and nothing else.</summary>
    public async Task PlayAsync(InputSequence stimulus, DumpCheck check, RunRequest request)
    {
        using var copy = DumpCopy(request) is { } path ? new OutputFile(path, Harness.Design.Workspace) : null;
        await check.RunAsync(session, stimulus.CountsClocks ? stimulus : timing.ForStimulus(Harness.Design, stimulus), copy?.Stream);
        copy?.Commit();
    }

    private async Task<RunResult> WithPowerUpsAsync(RunResult result, InputSequence stimulus, RunRequest request) =>
        !result.WasCutShort && Harness.Checked is { Kind: RtlKind.Given, Netlist: null }
            ? await FindPowerUpFaultAsync(stimulus, request) ?? result
            : result;

    // Noise may give a register that nothing sets just the value that the model has. All zeros and all ones cannot both do that.
    private async Task<RunResult?> FindPowerUpFaultAsync(InputSequence stimulus, RunRequest request)
    {
        foreach (var (name, other) in session.OtherPowerUps)
        {
            var start = stimulus.Start(CyclesAfterPowerUp);
            var simulation = new Simulation(other, timing, cancel);
            var trial = await simulation.CheckOnceAsync(start, request.OnSameRtl());
            // A jump that has loaded a register of a wrong guess shows nothing.
            if (!trial.WasCutShort || (trial.Mismatch is { Origin: not Origin.Reset } && trial.Signals!.WrongGuesses.Count > 0))
                continue;
            var shown = await simulation.CheckOnceAsync(
                start,
                request with
                {
                    Outputs = request.Outputs with { FollowUps = FollowUps.None },
                }
            );
            var note =
                $"This shows when all that the RTL leaves unknown is {name}, and not with other bits. So a register lacks a reset or a power-up value, or an x is assigned.";
            return shown with
            {
                Mismatch = shown.Mismatch is { } mismatch ? mismatch with { Notes = [note, .. mismatch.Notes] } : null,
                Assertion = shown.Assertion is { } assertion ? assertion with { Notes = [note, .. assertion.Notes] } : null,
            };
        }
        return null;
    }

    private async Task<RunResult> CheckOnceAsync(InputSequence stimulus, RunRequest request, DumpCheck? check = null)
    {
        check ??= NewCheck(Harness, request, stimulus.Cycles, cancel);
        if (request.Services.Progress is { } report)
            check.Observers.Add(new Progress(report, stimulus.Cycles));
        await PlayAsync(stimulus, check, request);
        if (check.ObjectionPassed is { } objection && !session.Plan.IsLive)
        {
            check = NewCheck(Harness, request, stimulus.Cycles, cancel);
            check.StopAt(objection);
            await PlayAsync(stimulus, check, request);
        }
        return await ResultAsync(check, stimulus, request);
    }

    private static Diagnostic WarningOf(RtlMessage message)
    {
        var place = new SourceSpan(message.File, message.Line);
        if (!message.IsEarly)
            return Diagnostic.Warning(Code.RtlWarning.At(place), $"the RTL warns: {message.Text}".TrimEnd(':', ' '));
        return Diagnostic.Warning(
            Code.EarlyAssertion.At(place),
            $"an assertion of the RTL fails before the first reset has ended, where that does not count: {message.Text}".TrimEnd(':', ' '),
            "One that is only evaluated when its inputs change may never be tried again. Have it wait for the end of reset."
        );
    }

    private string? DumpCopy(RunRequest request) => request.Outputs.VcdDepth is null && !session.Plan.IsLive ? request.Outputs.Vcd : null;

    private async Task<RunResult> ResultAsync(DumpCheck check, InputSequence stimulus, RunRequest request)
    {
        foreach (var message in check.Log!.Warnings)
            request.Services.Warn(WarningOf(message));
        var result = request.Stimulus.IsExcerpt ? check.ResultOfExcerpt(session.Name) : check.Result(session.Name);
        result = result with { SimulatorVersion = session.Version, Vcd = DumpCopy(request) };
        if (!request.Outputs.FollowUps.HasFlag(FollowUps.OtherLatency))
            return result;
        return await LatencySearch.AddToAsync(result, Harness, again => again.RunAsync(session, stimulus.BeforeFirstJump()), cancel);
    }

    private sealed class Progress(Action<double> report, long planned) : IRowObserver
    {
        public bool Observe(RowInfo row)
        {
            if (row.Cycle % 1024 == 0)
                report((double)row.Cycle / Math.Max(1, planned));
            return true;
        }
    }
}
