using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Inspection;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Harness;

/// <summary>The RTL under test, and where the design's signals are in it.</summary>
internal sealed record RtlHarness(
    Design Design,
    string Top,
    IReadOnlyList<EmittedFile> Generated,
    HdlSources Others,
    ImmutableArray<Probe> Probes
)
{
    /// <summary>Registers that could not be found, each with the reason.</summary>
    public IReadOnlyList<string> NotCompared { get; init; } = [];

    /// <summary>Why registers cannot be loaded, if they cannot.</summary>
    public string? JumpObstacle { get; init; }

    /// <summary>The registers that were matched by their names and then differed, each with the cycle in which it did.</summary>
    public ImmutableDictionary<string, long> WrongGuesses { get; private init; } = ImmutableDictionary<string, long>.Empty;

    public IReadOnlyList<Tie> Ties { get; init; } = [];

    /// <summary>What may explain any mismatch of this RTL.</summary>
    public IReadOnlyList<string> Hints { get; init; } = [];

    /// <summary>Outputs of externals that the testbench forces, by slot.</summary>
    public IReadOnlyDictionary<int, long> ForcedPins { get; init; } = ImmutableDictionary<int, long>.Empty;

    public ClockPeriod ClockPeriod { get; init; } = ClockPeriod.Default;
    public bool HasDelays { get; init; }

    /// <summary>It is our own RTL, or was made from that, so the handshake of each stream is known to the cycle.</summary>
    public bool KeepsExactTime { get; init; }

    public ImmutableArray<Peek> Peeks { get; init; } = [];

    /// <summary>The number of signals that a live testbench shows: the probes, and then the peeks.</summary>
    public int ShownLive => Probes.Length + Peeks.Length;

    public required CheckedRtl Checked
    {
        get;
        init => field = value with { CyclesPerStep = Design.StepDone is not null ? Design.CyclesPerStep : null };
    }

    /// <summary>The top module as it was elaborated, for RTL that was given.</summary>
    public RtlInstance? Given { get; init; }

    /// <summary>Set if the model does not use the sources that were given: the part of them that it does need.</summary>
    public HdlSources? NeededSources { get; init; }

    public bool IsOurs => Checked is { Kind: RtlKind.Emitted, Netlist: null };

    /// <summary>Some of it is RTL that we did not write, which may print, assert, or wait for an input to change.</summary>
    public bool HasOthersRtl => !IsOurs || Design.HasExternals;

    /// <summary>The parameters that the top module is given, as they stand between its name and its instance's.</summary>
    public string Overrides => Sv.Overrides(Parameters);

    private List<(string Name, string Value)> Parameters =>
        Checked is { Netlist: null, Parameters: { } given } ? [.. given.Select(pair => (pair.Key, pair.Value))] : [];

    public List<Probe> Inputs => [.. Probes.Where(probe => probe.Role == ProbeRole.Input)];

    /// <summary>All that a testbench drives, but for the clock and the reset: the inputs, and then those of a stream's handshake.</summary>
    public List<Probe> Stimulated => [.. Probes.Where(probe => probe.Role is ProbeRole.Input or ProbeRole.HandshakeInput)];

    public int[] PlacesOf(ProbeRole role) => [.. Enumerable.Range(0, Probes.Length).Where(place => Probes[place].Role == role)];

    /// <summary>That of a port of the stream, which are the last of the probes.</summary>
    public int PlaceOf(Signal port)
    {
        var place = Probes.Length - 1;
        while (Probes[place].Signal != port)
            place--;
        return place;
    }

    public Probe? ProbeOf(Signal? signal) => Probes.FirstOrDefault(probe => probe.Signal == signal);

    public List<Probe> Registers => [.. Probes.Where(probe => probe.Role == ProbeRole.Register)];

    public ComparedSignals Signals =>
        new(
            Names(ProbeRole.Output),
            Names(ProbeRole.Register),
            [.. Names(ProbeRole.ExternalInput), .. Names(ProbeRole.TiedInput)],
            NotCompared
        )
        {
            WrongGuesses = WrongGuesses,
        };

    public static string FileOf(Module module) => $"rtl/{module.Name}.sv";

    /// <summary>Our own RTL, without the sources of externals. Of the <paramref name="files"/>, it takes those of the design's modules.</summary>
    public static RtlHarness OfEmitted(Design design, IEnumerable<EmittedFile> files)
    {
        var inRam = design.DelayLines.SelectMany(line => line.Hidden).Select(register => register.Index).ToHashSet();
        // Our own RTL ties those inputs where it connects them, and must match at all times.
        var isHidden = Probe
            .AllOf(design)
            .Where(probe => probe.Role != ProbeRole.TiedInput)
            .Select(probe => probe with { Condition = null })
            .ToLookup(probe => probe.Role == ProbeRole.Register && inRam.Contains(probe.Index));
        var own = files.IntersectBy(design.ModulesWithRtl.Select(FileOf), file => file.Name);
        return new RtlHarness(design, design.Root.Name, [.. own], HdlSources.None, [.. isHidden[false]])
        {
            NotCompared = [.. isHidden[true].Select(probe => $"{probe.Name} (in RAM)")],
            JumpObstacle = inRam.Count > 0 ? "registers in RAM cannot be loaded" : null,
            Checked = new CheckedRtl(RtlKind.Emitted, design.Root.Name),
            KeepsExactTime = true,
        };
    }

    public static async Task<RtlHarness> PrepareAsync(
        Design design,
        RtlChoice choice,
        Toolbox tools,
        Action<Diagnostic> warn,
        CancellationToken cancel
    )
    {
        var harness = await new RtlFinder(
            design,
            choice,
            new RtlInspector(tools, warn) { Families = choice.Target is null ? [] : [choice.Target] },
            warn,
            cancel
        ).FindAsync();
        harness = harness with { ClockPeriod = choice.ClockPeriod ?? ClockPeriod.Default };
        if (harness.HasDelays || choice.ClockPeriod is not null)
            harness = harness with { Checked = harness.Checked with { PeriodNs = harness.ClockPeriod.Nanoseconds } };
        return harness;
    }

    /// <exception cref="InputException">One of the <paramref name="names"/> is no net of the RTL.</exception>
    public async Task<RtlHarness> WithPeeksAsync(IReadOnlyCollection<string> names, Toolbox tools, CancellationToken cancel)
    {
        if (names.Count == 0)
            return this;
        var top = Given ?? await new RtlInspector(tools).TryInspectAsync(ForYosys, cancel);
        return this with { Peeks = [.. names.Distinct().Select(name => Peek.Of(name, top!))] };
    }

    /// <summary>The stimulus with resets as long as the RTL needs them, and each jump's registers in the types that it holds them in.</summary>
    public InputSequence ForRtl(InputSequence stimulus)
    {
        stimulus = stimulus with { ResetLead = (Design.ResetCycles ?? 1) - 1 };
        if (!stimulus.HasJumps || Probes.All(probe => probe.PortType is null))
            return stimulus;
        var registers = Registers;
        Jump Converted(Jump jump)
        {
            long[] loaded = [.. registers.Zip(jump.Registers, (register, value) => register.ToRtl(value))];
            var isSameState = registers.Zip(loaded, (register, value) => register.FromRtl(value)).SequenceEqual(jump.Registers);
            return isSameState ? jump with { Registers = loaded } : new Jump(loaded, Origin.Forced);
        }

        return stimulus with
        {
            Rows = stimulus.Rows.Select(row => row.Jump is null ? row : row with { Jump = Converted(row.Jump) }),
        };
    }

    /// <summary>
    /// What was checked, with a note if a property or one of the <paramref name="further"/> conditions reads a register that given RTL does not show.
    /// </summary>
    public CheckedRtl CheckedWith(params IEnumerable<Expr> further)
    {
        if (Checked.Kind == RtlKind.Emitted || NotCompared.Count == 0)
            return Checked;
        var compared = Design.Driven.Select(wire => wire.Value).ToHashSet();
        var shown = Registers
            .Select(probe => probe.Index)
            .Concat(compared.Select(value => value.Bare).OfType<Term.Read>().Select(read => read.Slot));
        var conditions = Design.PropertyConditions.Select(Design.Timeless).Concat(further.Select(Design.Lower));
        var unseen = Graphs
            .Reached(conditions, term => compared.Contains(term) ? [] : term.Operands)
            .OfType<Term.Read>()
            .Select(read => read.Slot)
            .Except(shown)
            .Select(slot => Design.Slots[slot])
            .Where(slot => slot is { Kind: SlotKind.Register, IsImplied: false });
        var notes = unseen
            .Select(slot => $"'{slot.Name}' was not compared with the RTL, so a condition on it speaks of the model alone")
            .ToList();
        if (Design.Stream?.When is { } when && further.Any())
            notes.Add(
                $"the RTL's outputs were compared only after steps with '{when.At}', so after the others a condition speaks of the model alone"
            );
        return notes.Count == 0 ? Checked : Checked with { Notes = [.. Checked.Notes ?? [], .. notes] };
    }

    /// <summary>With no register to compare or to load, for a <paramref name="reason"/> such as "with --latency".</summary>
    public RtlHarness AtPorts(string reason) =>
        this with
        {
            Probes = Probes.RemoveAll(probe => probe.Role == ProbeRole.Register),
            NotCompared = [.. Design.Variables.Select(register => $"{register.Name} ({reason})")],
            JumpObstacle = $"no register is loaded {reason}",
        };

    /// <summary>Without the registers of these names that were guessed, which differed in the given cycles. It is itself if it has none of them.</summary>
    public RtlHarness Without(IReadOnlyDictionary<string, long> wrongGuesses)
    {
        var wrong = Registers.FindAll(register => register.IsGuess && wrongGuesses.ContainsKey(register.Name));
        return wrong.Count == 0
            ? this
            : this with
            {
                Probes = Probes.RemoveAll(wrong.ToHashSet().Contains),
                WrongGuesses = WrongGuesses.SetItems(wrongGuesses),
                NotCompared =
                [
                    .. NotCompared,
                    .. wrong.Select(guess =>
                        $"{guess.Name} (the RTL's {guess.RtlPath} differs in cycle {wrongGuesses[guess.Name]}, so it is taken for another register)"
                    ),
                ],
                JumpObstacle = "not every register was found in the RTL",
            };
    }

    /// <summary>For a command that has no report to hold them.</summary>
    public void SayNotes(Action<Diagnostic> warn)
    {
        foreach (var note in Checked.Notes ?? [])
            warn(Diagnostic.Warning(Code.RtlNote, note));
    }

    public void RequireSomethingToCompare()
    {
        if (Probes.All(probe => probe.Role < ProbeRole.Output))
            throw new InputException(
                Code.NothingToCheck.At(Design.Root.Span),
                "there is no output or register to compare",
                "List a variable under its cell's 'output'."
            );
    }

    /// <summary>The delay lines that have a register which is not compared, whether or not the model asks for RAM.</summary>
    public List<DelayLine> HiddenLines()
    {
        var compared = Registers.Select(probe => probe.Index).ToHashSet();
        return compared.Count == Design.Registers.Length
            ? []
            : [.. DelayLine.AllOf(Design).Where(line => !line.Hidden.All(register => compared.Contains(register.Index)))];
    }

    public YosysDesign ForYosys => new(Top, Generated, Others) { Parameters = Parameters };

    private List<string> Names(ProbeRole role) =>
        [.. Probes.Where(probe => probe.Role == role && !probe.IsInTestbench).Select(probe => probe.Name)];
}
