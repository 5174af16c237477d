using GnpsVerify.Diagnostics;
using GnpsVerify.Emit;
using GnpsVerify.Emit.Verilog;
using GnpsVerify.Files;
using GnpsVerify.Language;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Inspection;
using GnpsVerify.Verification.Results;

namespace GnpsVerify.Verification.Harnesses;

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
}

/// <summary>The RTL under test, and where the design's signals are in it.</summary>
internal sealed record Harness(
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

    /// <summary>Outputs of externals that the testbench forces, by slot.</summary>
    public IReadOnlyDictionary<int, long> Held { get; init; } = ImmutableDictionary<int, long>.Empty;

    public bool IsOurs { get; init; }

    public ComparedSignals Signals => new(Names(ProbeRole.Output), Names(ProbeRole.Register), Names(ProbeRole.ExternalInput), NotCompared);

    public static async Task<Harness> PrepareAsync(
        Design design,
        RtlChoice choice,
        Toolbox tools,
        Action<Diagnostic> warn,
        CancellationToken cancel
    )
    {
        var inspector = new RtlInspector(tools);
        var others = choice.Options.With(choice.Files.Select(Path.GetFullPath));
        var externals = VerilogEmitter
            .ExternalSources(design)
            .Where(source => !others.Files.Select(Paths.Identity).Contains(Paths.Identity(source)))
            .ToList();
        var withLibrary = others with { LibraryFiles = [.. others.LibraryFiles, .. externals] };
        // A file list that holds the model's module is the RTL to check: passing ours instead would be a false pass.
        var theirs =
            choice.Top is not null ? await inspector.InspectAsync(withLibrary, choice.Top, cancel)
            : others.Files.IsEmpty ? null
            : await inspector.TryInspectAsync(withLibrary, design.Root.Name, cancel)
                ?? (choice.Files.IsEmpty && design.HasExternals ? null : await inspector.InspectAsync(withLibrary, null, cancel));
        if (theirs is not null)
            return new RtlBinder(design, theirs, choice.Map, warn).Bind(withLibrary);
        if (choice.Map.Count > 0)
            throw new InputException(null, "--map is for RTL that someone else wrote", "Name that RTL with --rtl.");
        others = others.With(externals);
        if (design.HasExternals)
            await ExternalCheck.RunAsync(design, others, inspector, warn, cancel);
        var files = design.Modules.Select(module => new EmittedFile($"rtl/{module.Name}.sv", SvModuleWriter.Write(module), module.Path));
        return new Harness(design, design.Root.Name, [.. files], others, Probe.AllOf(design)) { IsOurs = true };
    }

    public void RequireSomethingToCompare()
    {
        if (Probes.All(probe => probe.Role < ProbeRole.Output))
            throw new InputException(
                Design.Root.Span,
                "there is no output or register to compare",
                "List a variable under its cell's 'output'."
            );
    }

    /// <summary>Writes the generated RTL, and returns its names relative to the folder.</summary>
    public List<string> WriteTo(ScratchFolder folder) =>
        [.. Generated.Select(file => Path.GetRelativePath(folder.Path, folder.Write(file.Name, file.Text)))];

    private List<string> Names(ProbeRole role) => [.. Probes.Where(probe => probe.Role == role).Select(probe => probe.Name)];
}
