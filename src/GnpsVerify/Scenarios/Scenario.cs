using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Semantics;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Scenarios;

/// <summary>A named test of a scenario file, not yet read in detail: that needs its model, and so its constants.</summary>
internal sealed record ScenarioTest(
    string File,
    string Name,
    SourceSpan Span,
    string ModelPath,
    IReadOnlyDictionary<string, string> Constants,
    YamlDeferred? Steps
)
{
    public IReadOnlyDictionary<string, YamlEntry> WrittenConstants { get; init; } = ImmutableDictionary<string, YamlEntry>.Empty;

    /// <summary>What the reading of its file warned of.</summary>
    public ImmutableArray<Diagnostic> Warnings { get; init; } = [];

    /// <summary>Set if a part of its file was not read, so that it cannot pass.</summary>
    public string? Unread { get; init; }

    /// <summary>Why it is not to be run, if it or its file says so.</summary>
    public string? Skip { get; init; }

    /// <summary>Its own, and those of its file.</summary>
    public ImmutableArray<string> Tags { get; init; } = [];

    public string FullName => $"{Path.GetFileName(File).Replace(ScenarioReader.Extension, "")}: {Name}";

    /// <summary>Its model with its own constants, each of which must exist.</summary>
    public Design LoadModel(LoadOptions options)
    {
        var own = options with { Constants = Constants, WrittenConstants = WrittenConstants, AllowUnknownConstants = false };
        return DesignLoader.Load(ModelPath, Purpose.Hardware, own);
    }
}

internal abstract record ScenarioStep(SourceSpan Span)
{
    /// <summary>The most cycles that it waits for something, or null if it does not wait.</summary>
    public long? Patience => (this as Wait)?.Within ?? (this as Receive)?.Within;

    internal sealed record Set(SourceSpan Span, int Input, long Value) : ScenarioStep(Span)
    {
        /// <summary>Says so, if the input's type cannot hold the number as it is written.</summary>
        public string? Rounding { get; init; }
    }

    internal sealed record Tick(SourceSpan Span, long Cycles) : ScenarioStep(Span);

    internal sealed record Reset(SourceSpan Span) : ScenarioStep(Span);

    /// <summary>Ticks until the condition holds, at most <paramref name="Within"/> times. To expect is to wait for no cycles.</summary>
    internal sealed record Wait(SourceSpan Span, Expr Condition, long Within) : ScenarioStep(Span);

    /// <summary>Ticks until these bytes have come on the output that is at <paramref name="Net"/> in <see cref="Design.Driven"/>.</summary>
    internal sealed record Receive(SourceSpan Span, int Net, int CyclesPerBit, byte[] Bytes, long Within) : ScenarioStep(Span);
}
