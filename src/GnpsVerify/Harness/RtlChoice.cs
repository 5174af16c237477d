using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Semantics;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Harness;

/// <summary>Which RTL to check, and how its names differ from ours.</summary>
internal sealed record RtlChoice
{
    /// <summary>RTL that stands in place of ours.</summary>
    public ImmutableArray<string> Files { get; init; } = [];

    public string? Top { get; init; }

    /// <summary>From Verilog options and file lists.</summary>
    public HdlSources Options { get; init; } = HdlSources.None;

    /// <summary>Those options as they were typed.</summary>
    public IReadOnlyList<string> OptionWords { get; init; } = [];

    public IReadOnlyDictionary<string, string> Map { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>Values for input ports that the model lacks, or for parts of them.</summary>
    public IReadOnlyDictionary<string, string> Ties { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>False where a register that was matched by its name could not be dropped again, as in a testbench that runs elsewhere.</summary>
    public bool Guesses { get; init; } = true;

    /// <summary>Check the netlist that Yosys makes for this family of FPGAs, and for this iCE40 <see cref="Device"/>.</summary>
    public string? Netlist { get; init; }
    public string? Device { get; init; }

    /// <summary>The family that it is to be synthesized for, whose primitives it may then use without a source.</summary>
    public string? Target { get; init; }

    public int? Latency { get; init; }

    /// <summary>The pipeline of that <see cref="Latency"/> advances only in the steps that the model's <c>enable</c> lets through.</summary>
    public bool Stalls { get; init; }
    public ClockPeriod? ClockPeriod { get; init; }

    /// <summary>The sources may be meant for other models, so it is no error if this one does not use them.</summary>
    public bool IsShared { get; init; }

    /// <summary>What a project says of its models, by the <see cref="Paths.Identity"/> of their files. It counts only after <see cref="For"/>.</summary>
    public IReadOnlyDictionary<string, RtlBinding> Bindings { get; init; } = ImmutableDictionary<string, RtlBinding>.Empty;

    /// <summary>The emitted RTL is asked for, whatever the project says.</summary>
    public bool WantsEmitted { get; init; }

    /// <summary>Changes each file of the emitted RTL, which is still checked as our own. It is for testing that the checks find faults.</summary>
    public Func<EmittedFile, EmittedFile> Rewrite { get; init; } = file => file;

    /// <summary>The sources are a project's for this model, so the emitted RTL cannot stand in for them.</summary>
    public bool IsBound { get; private init; }

    /// <summary>With what the project says of this design, unless other RTL was named. Options that were given win over the project's.</summary>
    public RtlChoice For(Design design)
    {
        if (WantsEmitted && (!Files.IsEmpty || Top is not null))
            throw new InputException(Code.Usage, "--emitted does not go with --rtl or --top", "Give one or the other.");
        if (WantsEmitted || IsBound || !Files.IsEmpty || !Bindings.TryGetValue(Paths.Identity(design.Root.Path), out var bound))
            return this;
        string[] words =
        [
            .. bound.Lists.SelectMany(list => new[] { "-F", Paths.Display(bound.Find(list, design.Workspace)) }),
            .. OptionWords,
        ];
        return this with
        {
            IsBound = true,
            Files = [.. bound.Files.Select(file => bound.Find(file, design.Workspace))],
            Options = new FileListReader(design.Workspace).Read(words),
            OptionWords = words,
            Top = Top ?? bound.Top,
            Map = bound.Map.SetItems(Map),
            Ties = bound.Ties.SetItems(Ties),
            Latency = Latency ?? bound.Latency,
            Stalls = Stalls || bound.Stalls,
        };
    }
}
