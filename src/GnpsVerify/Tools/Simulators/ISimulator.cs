using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tools.Simulators;

/// <summary>What to compile. The <paramref name="Generated"/> files are named relative to the <paramref name="Folder"/> of the build.
/// The first of them is the testbench, whose timescale the others inherit. The rest come after the user's files, whose packages they may name.</summary>
internal sealed record BuildRequest(string Folder, string Top, IReadOnlyList<string> Generated, StagedSources Others, BuildCache? Cache)
{
    /// <summary>How many clock cycles it will run, which tells how much compiling is worth while.</summary>
    public long Cycles { get; init; }

    /// <summary>C++ that drives the top module, for a simulator that <see cref="ISimulator.TakesMain"/>.</summary>
    public string? Main { get; init; }

    /// <summary>The dump is to have every net, and not only the testbench's own.</summary>
    public bool TracesAll { get; init; }
}

/// <summary>A simulator back end. It builds argument lists, and <see cref="Toolbox"/> runs them.</summary>
internal interface ISimulator
{
    string Name { get; }

    /// <summary>The tool whose version is the simulator's.</summary>
    Tool MainTool { get; }

    /// <summary>It compiles to C++, and so can be driven by a program of ours.</summary>
    bool TakesMain => false;

    /// <summary>
    /// For a simulator that has no x: further plusargs, each of which gives what was never set another value, by what that is called.
    /// A run that depends on such a value differs under one of them.
    /// </summary>
    IReadOnlyList<(string Name, string[] Arguments)> OtherPowerUps => [];

    /// <summary>Compiles, and returns the command that runs the result. Plusargs can be appended to it.</summary>
    Task<Invocation> BuildAsync(BuildRequest request, Toolbox tools, CancellationToken cancel);
}
