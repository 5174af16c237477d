namespace GnpsVerify.Tools.Simulators;

/// <summary>How hard the C++ compiler works on a design, and in how many parts at a time. A run must be long enough to repay the effort.</summary>
internal sealed record CompilerEffort(string Design, string Runtime, int Parts)
{
    // Optimising costs about as much as running the same code unoptimised for this many cycles.
    public const long CyclesToOptimise = 1_000_000;

    // So little code is optimised on one core while another compiles our main.
    private const long CodeBesideMain = 100_000;

    // A part reads the headers again, which a small one does not repay. A large one takes much memory.
    private const long SmallestPart = 200_000,
        LargestPart = 4_000_000;

    /// <summary>The precompiled header is of no use to a compiler that optimises.</summary>
    public bool TakesHeaders => Design == "-O0";

    /// <summary>With a C++ main of ours the runtime is hardly used, and so the plain one will do.</summary>
    public static CompilerEffort For(BuildRequest request, long bytesOfCode)
    {
        var isFree = request is { Main: not null, TracesAll: false } && bytesOfCode < CodeBesideMain;
        var level = request.Cycles >= CyclesToOptimise || isFree ? "-O2" : "-O0";
        var parts = Math.Max(Math.Clamp(bytesOfCode / SmallestPart, 1, Environment.ProcessorCount), bytesOfCode / LargestPart);
        return new(level, request.Main is null ? level : "-O0", (int)parts);
    }
}
