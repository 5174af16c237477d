using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;

namespace GnpsVerify.Runs;

/// <summary>The stimulus that the options ask for. Its jumps are planned on demand, so that a build can go on meanwhile.</summary>
internal sealed class StimulusPlan
{
    private readonly Design _design;
    private readonly StimulusChoice _choice;
    private readonly Toolbox _tools;
    private readonly RandomStimulus? _generator;
    private readonly InputSequence _start;
    private readonly RtlHarness _harness;
    private readonly string? _jumpNote;
    private readonly long _allowance;
    private Explorer? _explorer;
    private long _randomStart;

    public StimulusPlan(RtlHarness harness, RunRequest request, ScratchFolder scratch, CancellationToken cancel)
    {
        _design = harness.Design;
        _harness = harness;
        _choice = request.Stimulus;
        _tools = request.Services.Tools;
        if (_choice.Given is not null || _choice.Table is not null)
        {
            _start = _choice.Given ?? TableStimulus.Read(_choice.Table!, _design, scratch["table.bin"], request.Services.Warn, cancel);
            WithJumps = _start.HasJumps;
            _jumpNote = "the inputs were given";
            if (WithJumps && harness.JumpObstacle is { } obstacle)
                throw new InputException(
                    Code.BadTable,
                    $"the table has a starting state, but {obstacle}",
                    $"Remove its @start columns, or {(_design.DelayLines.IsEmpty ? "match the registers with --map" : "add --no-ram")}."
                );
            return;
        }
        _generator = new RandomStimulus(_design);
        _allowance = (harness.KeepsExactTime ? StepAllowance.Of(_design, _choice.Cycles) : null) ?? long.MaxValue;
        _start = _generator.Generate(
            _choice.Seed,
            _choice.Cycles ?? Math.Min(Math.Max(_choice.Length, StepAllowance.ForImports(_design)), _allowance),
            resets: !_choice.IsUnbroken && _design.HasReset
        );
        if (_design.Stream is not null)
            _start = Paces.WithSuddenResets(_start, _choice.Seed, BusyCycles);
        _jumpNote =
            _choice.IsUnbroken ? "--no-jump"
            : _design.Registers.IsEmpty ? "the model has no registers"
            : _choice.JumpsTo == JumpTargets.None ? "the RTL may have state of its own"
            : harness.JumpObstacle;
        WithJumps = _jumpNote is null;
        _jumpNote ??= _design.HasExternals ? "the model cannot run ahead without its externals" : null;
    }

    public bool WithJumps { get; }

    public bool IsRandom => _generator is not null;

    public IReadOnlyDictionary<int, long> ForcedPins => _start.ForcedPins;

    public long CyclesBeforeJumps => _start.Cycles;

    /// <summary>Only a live testbench plays rows of clock cycles whatever the timing.</summary>
    public BuildPlan ToBuild => new(CyclesBeforeJumps) { WithJumps = WithJumps, IsLive = _start.CountsClocks };

    private int BusyCycles => _harness.KeepsExactTime ? _design.CyclesPerStep - 1 : 0;

    public async Task<InputSequence> CompleteAsync(CancellationToken cancel) =>
        _design.Stream is null || _start.CountsClocks
            ? await StepsAsync(cancel)
            : Paces.Filled(await StepsAsync(cancel), _choice.Seed, BusyCycles);

    /// <summary>Adds what only the plan knows to the result of playing it.</summary>
    public RunResult AddTo(RunResult run)
    {
        if (run.Numbers is { Overflow: { } overflow } numbers)
            run = run with
            {
                Numbers = numbers with { Overflow = overflow with { RangeEndsOnly = OnlyRangeEndsOverflow(overflow.Cycle) } },
            };
        if (!run.WasCutShort && _explorer is not null)
            run = run with { Coverage = run.Coverage!.AlsoFromReset(_explorer.ReachedWithoutExternals) };
        return run with { Jumps = run.Jumps! with { Note = _jumpNote }, SearchNote = _explorer?.Note };
    }

    private async Task<InputSequence> StepsAsync(CancellationToken cancel)
    {
        if (_generator is null)
            return _start;
        if (!_choice.IsUnbroken)
        {
            var targets = WithJumps ? _choice.JumpsTo : JumpTargets.None;
            // RTL that was written without the model in mind may do anything in a state that it never reaches.
            if (targets == JumpTargets.Any && _harness.Probes.Any(probe => probe.IsGuess))
                targets = JumpTargets.Reachable;
            var means = new SearchMeans(targets, _tools, _choice.SearchTime, _choice.WithoutStrategy);
            _explorer = new Explorer(FixedMachine.Uncompiled(_design), _generator, _start, _choice.Seed, means, cancel);
            var directed = Affordable(await _explorer.ExploreAsync());
            if (_harness.KeepsExactTime && _design is { Stream: not null, HasReset: true })
                directed = directed.Then(Interruptions.Of(_design, _generator, Math.Min(_allowance, _start.Cycles), _explorer.ForRuns));
            if (WithJumps)
                return _start
                    .Then(IdleJumps.Of(_design, directed.Then(Affordable(_explorer.Jumps))))
                    .For(_design, mayJump: !_design.HasExternals);
            // With no jumps to follow, the random inputs come last, so that it is they that decide what is open at the end.
            var filling = FillingRun.Of(
                _design,
                _harness.HiddenLines(),
                _generator,
                _choice.Seed,
                _start.Cycles / (_design.HasReset ? 2 : 1),
                cancel
            );
            var aimed = directed.Then(filling);
            _randomStart = aimed.Cycles;
            // The reset that they begin with is the testbench's own, and the random run needs one instead.
            return aimed.Cycles == 0
                ? _start
                : (aimed with { Rows = aimed.Rows.Skip(1).Append(StimulusRow.ResetOf(_design)) }).Then(_start).For(_design, mayJump: false);
        }
        if (!_design.HasReset)
            return _start;

        return ClosingReset
            .Endings(_design, _generator, _start, _choice.Seed)
            .First(ending => ending.Rows == _start.Rows || !LeavesObligationOpen(ending, cancel));
    }

    private InputSequence Affordable(List<StimulusRow> rows) => new(StepAllowance.Thinned(rows, _allowance, new SplitMix(_choice.Seed)));

    /// <summary>True if the same length of run with only small inputs has no overflow.</summary>
    private bool OnlyRangeEndsOverflow(long overflowCycle) =>
        IsRandom
        && !_design.HasExternals
        && overflowCycle <= _randomStart + _start.Cycles
        && _design.Inputs.Any(input => input.Type.Width > 1)
        && !OverflowWatch.Occurs(
            new FixedInterpreter(_design),
            _generator!
                .Generate(
                    _choice.Seed,
                    Math.Min(_start.Cycles, Math.Min(20_000, Effort.Steps(_design))),
                    resets: _design.HasReset,
                    gentle: true
                )
                .Rows
        );

    // Inputs that were changed for the reset's sake must not be what fails a property.
    private bool LeavesObligationOpen(InputSequence stimulus, CancellationToken cancel)
    {
        var model = new FixedInterpreter(_design);
        var watch = new PropertyWatch(model, cancel);
        if (watch.HasProperties)
            ModelAlone.Run(model, stimulus.Rows, watch, cancel);
        return watch.Results(isComplete: true).Any(property => property.OpenAtEnd == true);
    }
}
