namespace GnpsVerify.Harness;

/// <summary>Which testbench to build. The number of <paramref name="Cycles"/> is a guess, which tells how much compiling is worth while.</summary>
internal sealed record BuildPlan(double Cycles)
{
    public bool WithJumps { get; init; }

    /// <summary>It takes its inputs as the run goes, and answers each cycle.</summary>
    public bool IsLive { get; init; }

    /// <summary>Its dump also has every net of the RTL.</summary>
    public bool DumpsInside { get; init; }
}
