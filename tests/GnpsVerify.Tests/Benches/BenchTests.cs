namespace GnpsVerify.Tests.Benches;

public abstract class BenchTests : WorkspaceTests
{
    public static TheoryData<Simulator> Simulators => [Simulator.Icarus, Simulator.Verilator];

    protected Model Load(string yaml, ModelOptions? options = null) => Model.Load(Work.Write("model.yaml", yaml), options);

    /// <summary>With a folder for the files of a run.</summary>
    protected CheckOptions WithRtl(string rtl, int? latency = null, bool stalls = false) =>
        new()
        {
            RtlFiles = { Work.Write("model.sv", rtl) },
            Latency = latency,
            Stalls = stalls,
            OutputFolder = Work["out"],
        };

    /// <summary>The bench's table must end in the same way.</summary>
    protected static async Task AssertReplaysAsync(Model model, CheckResult result, CheckOptions options, Simulator simulator)
    {
        var replaying = new CheckOptions
        {
            InputTable = result.ReplayPath,
            Latency = options.Latency,
            Stalls = options.Stalls,
        };
        options.RtlFiles.ToList().ForEach(replaying.RtlFiles.Add);
        var again = await model.CheckAsync(simulator, replaying);
        Assert.True(result.Outcome == again.Outcome, again.Report);
        Assert.Equal((result.MismatchCycle, result.MismatchSignal), (again.MismatchCycle, again.MismatchSignal));
    }
}
