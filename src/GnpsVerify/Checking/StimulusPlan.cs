using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>The stimulus that the options ask for. Its jumps are planned on demand, so that a build can go on meanwhile.</summary>
internal sealed class StimulusPlan
{
    private readonly Design _design;
    private readonly VerifyOptions _options;
    private readonly RandomStimulus? _generator;
    private readonly InputSequence _start;
    private readonly RtlHarness _harness;
    private long _randomStart;

    public StimulusPlan(
        RtlHarness harness,
        VerifyOptions options,
        ScratchFolder scratch,
        CancellationToken cancel,
        InputSequence? given = null
    )
    {
        (_design, _harness, _options) = (harness.Design, harness, options);
        if (given is not null || options.Input is not null)
        {
            _start = given ?? TableStimulus.Read(options.Input!, _design, scratch["table.bin"], options.Warn, cancel);
            (WithJumps, JumpNote) = (_start.HasJumps, "the inputs were given");
            if (WithJumps && harness.JumpObstacle is { } obstacle)
                throw new InputException(
                    null,
                    $"the table has a starting state, but {obstacle}",
                    $"Remove its @start columns, or {(_design.DelayLines.IsEmpty ? "match the registers with --map" : "add --no-ram")}."
                );
            return;
        }
        _generator = new RandomStimulus(_design);
        _start = _generator.Generate(options.Seed, options.Cycles, resets: options.Jumps);
        JumpNote =
            !options.Jumps ? "--no-jump"
            : _design.Registers.IsEmpty ? "the model has no registers"
            : options.JumpsTo == JumpTargets.None ? "the RTL may have state of its own"
            : harness.JumpObstacle;
        WithJumps = JumpNote is null;
        JumpNote ??= _design.HasExternals ? "the model cannot run ahead without its externals" : null;
    }

    public bool WithJumps { get; }

    public string? JumpNote { get; }

    public bool IsRandom => _generator is not null;

    public IReadOnlyDictionary<int, long> Held => _start.Held;

    public long CyclesBeforeJumps => _start.Cycles;

    /// <summary>Why the search for inputs could not do all that it might, once the plan is complete.</summary>
    public string? SearchNote { get; private set; }

    /// <summary>The points of <see cref="AheadOfExternals"/>, once the plan is complete.</summary>
    public IReadOnlySet<int> ReachedWithoutExternals { get; private set; } = new HashSet<int>();

    public async Task<InputSequence> CompleteAsync(CancellationToken cancel)
    {
        if (_generator is null)
            return _start;
        if (_options.Jumps)
        {
            var (directed, jumps, independent) = await JumpPlanner.PlanAsync(
                _design,
                _generator,
                _start,
                _options.Seed,
                WithJumps ? _options.JumpsTo : JumpTargets.None,
                new SearchSolver(_options.Tools, _options.SearchTime),
                cancel
            );
            (SearchNote, ReachedWithoutExternals) = (directed.Note, independent);
            if (WithJumps)
                return _start.Then(new InputSequence(directed.Rows)).Then(jumps);
            // With no jumps to follow, the random inputs come last, so that it is they that decide what is open at the end.
            var filling = FillingRun.Of(_design, _harness.HiddenLines(), _generator, _options.Seed, _start.Cycles / 2, cancel);
            var aimed = new InputSequence(directed.Rows).Then(filling);
            _randomStart = aimed.Cycles;
            // The reset that they begin with is the testbench's own, and the random run needs one instead.
            return aimed.Cycles == 0
                ? _start
                : (aimed with { Rows = aimed.Rows.Skip(1).Append(StimulusRow.ResetOf(_design)) }).Then(_start);
        }

        return ClosingReset
            .Endings(_design, _generator, _start, _options.Seed)
            .First(ending => ending.Rows == _start.Rows || !LeavesObligationOpen(ending, cancel));
    }

    /// <summary>True if the same length of run with only small inputs has no overflow.</summary>
    public bool OnlyRangeEndsOverflow(long overflowCycle) =>
        IsRandom
        && !_design.HasExternals
        && overflowCycle <= _randomStart + _start.Cycles
        && _design.Inputs.Any(input => input.Type.Width > 1)
        && !OverflowWatch.Occurs(
            new FixedInterpreter(_design),
            _generator!
                .Generate(
                    _options.Seed,
                    Math.Min(_start.Cycles, Math.Min(20_000, 2_000_000 / (_design.Rules.Length + 1))),
                    resets: true,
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
            ModelAlone.Run(model, stimulus, watch, cancel);
        return watch.Results(isComplete: true, isStrict: true).Any(property => property.OpenAtEnd == true);
    }
}
