using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>How the state that a stretch of a run started from was come by.</summary>
internal enum Origin
{
    Reset,

    /// <summary>A jump to a state that the model reached by running ahead.</summary>
    Reached,

    /// <summary>A jump to a state that was made up, and may be unreachable.</summary>
    Forced,
}

/// <summary>Register values to load, in the design's order. A state that was reached is <paramref name="Depth"/> steps from reset.</summary>
internal sealed record Jump(long[] Registers, Origin Origin, long Depth = 0)
{
    public static Jump To(Design design, long[] state, Origin origin, long depth = 0) =>
        new([.. design.Registers.Select(slot => state[slot.Index])], origin, depth);

    /// <summary>A value for each slot. Those of the inputs are their initial ones.</summary>
    public long[] State(Design design)
    {
        var state = design.InitialState();
        foreach (var (register, value) in design.Registers.Zip(Registers))
            state[register.Index] = value;
        return state;
    }

    /// <summary>A value for each of <see cref="Design.Loaded"/>.</summary>
    public long[] Loaded(Design design)
    {
        if (design.Held.IsEmpty)
            return Registers;
        var terms = new WordEvaluator(State(design));
        return [.. Registers, .. design.Held.Select(held => terms.Stored(held.Value))];
    }
}

/// <summary>Inputs, in the design's order, held for some cycles. A jump is made before the first of them.</summary>
internal sealed record StimulusRow(long[] Inputs, long Cycles = 1, bool Reset = false, Jump? Jump = null)
{
    /// <summary>For a model with a stream. A reset that has one does not wait for the steps under way.</summary>
    public Pace? Pace { get; init; }

    /// <summary>A cycle of reset, with the inputs at their initial values.</summary>
    public static StimulusRow ResetOf(Design design) => new([.. design.Inputs.Select(input => (long)input.Initial.Raw)], Reset: true);

    public static StimulusRow From(Design design, long[] state, long cycles, Jump? jump) =>
        new([.. design.Inputs.Select(input => state[input.Index])], cycles, Jump: jump);

    /// <summary>Puts this row's inputs, reset and jump into a model's state.</summary>
    public void ApplyTo(FixedMachine machine)
    {
        var design = machine.Design;
        for (var index = 0; index < Inputs.Length; index++)
            machine.State[design.Inputs[index].Index] = Inputs[index];
        for (var index = 0; index < Jump?.Registers.Length; index++)
            machine.State[design.Registers[index].Index] = Jump.Registers[index];
        if (Reset)
            machine.Reset();
    }

    /// <summary>Applies it, and takes its steps.</summary>
    public void PlayOn(FixedMachine machine)
    {
        ApplyTo(machine);
        machine.Run(Reset ? 0 : Cycles);
    }
}

/// <summary>In which sense inputs that show a failure are the shortest.</summary>
internal enum Shortest
{
    /// <summary>They were cut down by trial, and there may be shorter ones.</summary>
    Found,

    /// <summary>A solver has ruled out all shorter ones.</summary>
    Proved,
}

/// <summary>What follows the first reset. The rows can be gone through any number of times, and are not held in memory.</summary>
internal sealed record InputSequence(IEnumerable<StimulusRow> Rows, long Cycles, bool HasJumps)
{
    public InputSequence(IReadOnlyList<StimulusRow> rows)
        : this(rows, rows.Sum(row => row.Cycles), rows.Any(row => row.Jump is not null)) { }

    /// <summary>Outputs of externals that are forced to a value for the whole run, by slot.</summary>
    public IReadOnlyDictionary<int, long> ForcedPins { get; init; } = ImmutableDictionary<int, long>.Empty;

    /// <summary>Cycles that end the run: a reset, or those in which a pipeline drains. They are compared, but neither counted nor judged.</summary>
    public IReadOnlyList<StimulusRow> Closing { get; init; } = [];

    /// <summary>No one chose these very rows, so after a failure a shorter run may be sought.</summary>
    public bool MayBeShortened { get; init; }

    public Shortest? Shortest { get; init; }

    /// <summary>Its rows are clock cycles where those are not steps. For a stream, the handshake's inputs then follow the others.</summary>
    public bool CountsClocks { get; init; }

    /// <summary>Each reset is played for so many further cycles first, which are not counted.</summary>
    public int ResetLead { get; init; }

    /// <summary>All that the testbench plays, from the first reset on. Joining the parts would cost time on each row.</summary>
    public IEnumerable<StimulusRow>[] Played(Design design) =>
        ResetLead == 0
            ?
            [
                [StimulusRow.ResetOf(design)],
                Rows,
                Closing,
            ]
            : [WithLongResets([StimulusRow.ResetOf(design)], Rows, Closing)];

    /// <summary>Its first cycles, up to so many.</summary>
    public InputSequence Start(long cycles) => Cycles <= cycles ? this : this with { Rows = Until(cycles), Cycles = cycles, Closing = [] };

    /// <summary>The rows that a failure on this row needs. Rows of clock cycles are not counted as a failure's are, so they all stay.</summary>
    public InputSequence UpTo(long row) => CountsClocks ? this : Start(Math.Max(1, row));

    public InputSequence BeforeFirstJump()
    {
        var rows = Rows.TakeWhile(row => row.Jump is null);
        return HasJumps ? new InputSequence(rows, rows.Sum(row => row.Cycles), HasJumps: false) { ForcedPins = ForcedPins } : this;
    }

    /// <summary>
    /// The run as the design can take it. If that has no reset, the row after each starts from the initial state by a jump where it
    /// <paramref name="mayJump"/>, and else goes on from where the design is.
    /// </summary>
    public InputSequence For(Design design, bool mayJump)
    {
        if (design.HasReset)
            return this;
        IEnumerable<StimulusRow> WithoutResets()
        {
            var (hasStepped, followsReset) = (false, false);
            foreach (var row in Rows)
            {
                if (!row.Reset)
                    yield return followsReset && hasStepped && mayJump && row.Jump is null
                        ? row with
                        {
                            Jump = Jump.To(design, design.InitialState(), Origin.Reached),
                        }
                        : row;
                hasStepped |= !row.Reset;
                followsReset = row.Reset;
            }
        }
        return this with { Rows = WithoutResets(), Cycles = WithoutResets().Sum(row => row.Cycles), HasJumps = HasJumps || mayJump };
    }

    public InputSequence Then(InputSequence next) => new(Rows.Concat(next.Rows), Cycles + next.Cycles, HasJumps || next.HasJumps);

    /// <summary>The rows up to and including the given cycle.</summary>
    public IEnumerable<StimulusRow> Until(long cycle)
    {
        foreach (var row in Rows.Concat(Closing).TakeWhile(_ => cycle > 0))
        {
            yield return row.Cycles <= cycle ? row : row with { Cycles = cycle };
            cycle -= row.Cycles;
        }
    }

    // A jump starts a reset afresh, and so do idle cycles before it.
    private IEnumerable<StimulusRow> WithLongResets(params IEnumerable<StimulusRow>[] parts)
    {
        var wasReset = false;
        foreach (var row in parts.SelectMany(rows => rows))
        {
            var startsReset = row.Reset && (!wasReset || row.Jump is not null || row.Pace is { Idle: > 0 });
            yield return startsReset ? row with { Cycles = row.Cycles + ResetLead } : row;
            wasReset = row.Reset;
        }
    }
}
