using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Tools.Inspection;

/// <summary>A port as the RTL declares it. Its <paramref name="Width"/> is 0 if it is not a plain vector of bits.</summary>
internal sealed record RtlPort(string Name, string Direction, int Width, bool Signed, SourceSpan Span)
{
    /// <summary>For an unpacked array: its dimensions, such as [0:2], and the width of an element.</summary>
    public (string Dimensions, int ElementWidth)? Unpacked { get; init; }

    /// <summary>For a port whose direction is "interface": its interface and modport, such as link.source.</summary>
    public string? Interface { get; init; }
}

/// <summary>A $readmemh or $readmemb. Unless it <paramref name="IsCertain"/>, it stands under a condition.</summary>
internal sealed record MemoryLoad(string File, SourceSpan Span, bool IsCertain);

/// <summary><paramref name="IsRegister"/> says that a testbench can load it.</summary>
internal sealed record RtlSignal(int Width, bool IsRegister)
{
    /// <summary>The signals of its module that are assigned its bits unchanged.</summary>
    public IReadOnlyList<string> Copies { get; init; } = [];

    /// <summary>The statements that assign it.</summary>
    public IReadOnlyList<SourceSpan> AssignedAt { get; init; } = [];

    /// <summary>The signals that a plain wire or an instance's port joins it to, by their paths from its module.</summary>
    public IReadOnlyList<string> Sources { get; init; } = [];

    /// <summary>As they are declared and indexed: those of an array first, and that of the bits last.</summary>
    public ImmutableArray<IndexRange> Dimensions { get; init; } = [new(Width - 1, 0)];

    /// <summary>How many of them are an unpacked array's.</summary>
    public int UnpackedDimensions { get; init; }

    /// <summary>A clocked block assigns it, if only as a temporary.</summary>
    public bool MayHoldState { get; init; } = IsRegister;

    /// <summary>Where it is declared, if Verilator has said.</summary>
    public SourceSpan? Span { get; init; }

    /// <summary>Those of all its words.</summary>
    public long Bits => Dimensions.Aggregate(1L, (bits, range) => bits * range.Length);

    /// <summary>Of one word, if it is an array.</summary>
    public int WordWidth => Dimensions.Skip(UnpackedDimensions).Aggregate(1, (width, range) => width * range.Length);
}

/// <summary>An elaborated instance. The name of what stands in a generate block starts with that block's, as in <c>lane[0].fifo</c>.</summary>
internal sealed record RtlInstance(
    string Name,
    string Module,
    SourceSpan Span,
    ImmutableArray<RtlPort> Ports,
    ImmutableArray<RtlParameter> Parameters,
    IReadOnlyDictionary<string, RtlSignal> Signals,
    ImmutableArray<RtlInstance> Children
)
{
    public IReadOnlyList<MemoryLoad> MemoryLoads { get; init; } = [];

    public bool HasDelays { get; init; }

    /// <summary>For each type parameter, all the types that any instance of the module gives it.</summary>
    public IReadOnlyDictionary<string, string> Types { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>Null unless it was Verilator that described the RTL.</summary>
    public Lazy<ModuleChecks>? Checks { get; init; }

    /// <summary>This instance and all below it.</summary>
    public IEnumerable<RtlInstance> Walk() => Children.SelectMany(child => child.Walk()).Prepend(this);

    public RtlInstance? FindInstance(string path) =>
        Children.FirstOrDefault(child => child.Name == path) ?? Below(path, (child, rest) => child.FindInstance(rest));

    public RtlSignal? FindSignal(string path) => Signals.GetValueOrDefault(path) ?? Below(path, (child, rest) => child.FindSignal(rest));

    /// <summary>The statements that assign a signal, and those that assign what it merely shows.</summary>
    public List<SourceSpan> AssignmentsOf(string path)
    {
        if (!Signals.ContainsKey(path))
            return Below(path, (child, rest) => child.AssignmentsOf(rest)) ?? [];
        var joined = Graphs.Reached([path], name => Signals.GetValueOrDefault(name)?.Sources ?? []);
        return [.. joined.SelectMany(name => Signals.GetValueOrDefault(name)?.AssignedAt ?? AssignmentsOf(name))];
    }

    private T? Below<T>(string path, Func<RtlInstance, string, T?> find)
        where T : class =>
        Children
            .Where(child => path.StartsWith($"{child.Name}.", StringComparison.Ordinal))
            .Select(child => find(child, path[(child.Name.Length + 1)..]))
            .FirstOrDefault();
}
