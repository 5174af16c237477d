using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Semantics;

/// <summary>An import, which has a <paramref name="Module"/>, or an external, which has a <paramref name="Header"/>.</summary>
internal sealed record Instance(
    string Name,
    SourceSpan Span,
    Module? Module,
    Header? Header,
    ImmutableArray<Pin> Pins,
    ImmutableArray<Parameter> Parameters
)
{
    public bool ChecksProperties { get; init; }
}

/// <summary>A port of an instance, with the signal that stands for it in the parent.</summary>
internal sealed record Pin(Port Port, Signal Signal);

/// <summary>A parameter of an external: a <paramref name="Number"/> or a <paramref name="Text"/>.</summary>
internal sealed record Parameter(string Name, Expr.Constant? Number, string? Text)
{
    /// <summary>The form in which a number is passed. Without one, a whole number is a plain integer.</summary>
    public ParameterForm? Form { get; init; }
}

/// <summary>A real, or else an integer of this sign and width.</summary>
internal sealed record ParameterForm(bool IsReal, bool Signed = false, int Width = 0);

/// <summary>The description of someone else's RTL module. It needs all of its <paramref name="Sources"/>, or by default one of them.</summary>
internal sealed record Header(
    string Name,
    SourceSpan Span,
    ImmutableArray<string> Sources,
    bool SourcesAreDefault,
    ImmutableArray<Parameter> Parameters,
    ImmutableArray<Port> Ports
)
{
    public ImmutableArray<string> IncludeFolders { get; init; } = [];
    public IReadOnlyDictionary<string, string?> Defines { get; init; } = ImmutableDictionary<string, string?>.Empty;

    /// <summary>The RTL's own defaults, in Verilog. They are never passed, but give a value that is set its form.</summary>
    public IReadOnlyDictionary<string, string> Defaults { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>Inputs of the RTL that a model cannot drive.</summary>
    public ImmutableArray<string> TiedToZero { get; init; } = [];

    /// <summary>If it stands for an import: the pins that take the design's clock and reset, as those of any import do.</summary>
    public Clocking? Clocking { get; init; }

    public List<string> ExistingSources(Workspace workspace) =>
        [.. Sources.Where(workspace.Exists).Take(SourcesAreDefault ? 1 : int.MaxValue)];
}
