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

    public WrittenPlant? Plant { get; init; }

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

/// <summary>A test as it is played. <paramref name="Unread"/> says why it cannot pass, if some of its checks were not read.</summary>
internal sealed record ScenarioScript(List<ScenarioStep> Steps, Plant? Plant, string? Unread)
{
    /// <summary>The most steps that it can take.</summary>
    public long Longest => Steps.Sum(step => step.Patience ?? Math.Max(1, step.Length));
}

internal abstract record ScenarioStep(SourceSpan Span)
{
    /// <summary>The most cycles that it waits for something, or null if it does not wait.</summary>
    public long? Patience => (this as Wait)?.Within ?? (this as Receive)?.Within;

    /// <summary>The cycles that it takes, unless it waits.</summary>
    public virtual long Length => 0;

    /// <summary>The condition or the number that it checks, if it has one.</summary>
    public virtual Formula? Checked => null;

    internal sealed record Set(SourceSpan Span, int Input, long Value) : ScenarioStep(Span)
    {
        /// <summary>Says so, if the input's type cannot hold the number as it is written.</summary>
        public string? Rounding { get; init; }
    }

    /// <summary>Sets the one at this place in <see cref="Plant.Inputs"/>.</summary>
    internal sealed record SetPlant(SourceSpan Span, int Input, double Value) : ScenarioStep(Span);

    internal sealed record Tick(SourceSpan Span, long Cycles) : ScenarioStep(Span)
    {
        public override long Length => Cycles;
    }

    internal sealed record Reset(SourceSpan Span) : ScenarioStep(Span)
    {
        public override long Length => 1;
    }

    /// <summary>Ticks until the condition holds, at most <paramref name="Within"/> times. To expect is to wait for no cycles.</summary>
    internal sealed record Wait(SourceSpan Span, Formula Condition, long Within) : ScenarioStep(Span)
    {
        public override Formula Checked => Condition;
    }

    /// <summary>The condition must hold now, and after each of so many ticks.</summary>
    internal sealed record Hold(SourceSpan Span, Formula Condition, long Cycles) : ScenarioStep(Span)
    {
        public override long Length => Cycles;

        public override Formula Checked => Condition;
    }

    /// <summary>Measures how a number goes from its present value to a target.</summary>
    internal sealed record Response(SourceSpan Span, Formula Of, double To, long SettlesWithin, Margin Band, Margin? Overshoot)
        : ScenarioStep(Span)
    {
        /// <summary>It is watched for as long again, or a value that only swings through the band would count as settled.</summary>
        public override long Length => 2 * SettlesWithin;

        public override Formula Checked => Of;
    }

    /// <summary>Ticks until these bytes have come on the output that is at <paramref name="Net"/> in <see cref="Design.Driven"/>.</summary>
    internal sealed record Receive(SourceSpan Span, int Net, int CyclesPerBit, byte[] Bytes, long Within) : ScenarioStep(Span);
}
