using GnpsVerify.Checking;
using GnpsVerify.Harness;
using GnpsVerify.Reference;

namespace GnpsVerify.Tests.Checking;

/// <summary>The checker needs no dump: it can be handed phases one at a time.</summary>
[Trait("Needs", "nothing")]
public class SteppedCheckerTests : WorkspaceTests
{
    private Checker Checker => field ??= NewChecker();

    [Fact]
    public void It_stops_at_the_very_phase_that_differs()
    {
        Cycle(reset: true, d: 0, before: 9, after: 0);
        Cycle(reset: false, d: 3, before: 0, after: 3);
        Assert.Equal(CheckState.Going, Take(ClockLevel.Low, reset: false, d: 4, q: 3));
        Assert.Equal(CheckState.Stopped, Take(ClockLevel.High, reset: false, d: 4, q: 8));
        Assert.Equal((2, false), (Checker.Cycles, Checker.Difference!.BeforeEdge));
    }

    [Fact]
    public void An_output_that_moves_before_the_edge_differs_in_the_coming_cycle()
    {
        Cycle(reset: true, d: 0, before: 0, after: 0);
        Assert.Equal(CheckState.Stopped, Take(ClockLevel.Low, reset: false, d: 3, q: 3));
        Assert.Equal((1, true), (Checker.Cycles, Checker.Difference!.BeforeEdge));
    }

    [Fact]
    public void A_run_of_nothing_but_reset_cannot_be_finished()
    {
        Cycle(reset: true, d: 0, before: 0, after: 0);
        Cycle(reset: true, d: 0, before: 0, after: 0);
        Assert.Throws<BadDumpException>(Checker.Finish);
        Cycle(reset: false, d: 1, before: 0, after: 1);
        Checker.Finish();
        Assert.Equal(1, Checker.Cycles);
    }

    [Fact]
    public void A_cycle_that_matches_allocates_nothing()
    {
        Phase[] cycle = [PhaseOf(ClockLevel.Low, reset: false, d: 0, q: 0), PhaseOf(ClockLevel.High, reset: false, d: 0, q: 0)];
        long BytesFor(int cycles)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var count = 0; count < 2 * cycles; count++)
                Checker.Take(cycle[count % 2]);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Cycle(reset: true, d: 0, before: 0, after: 0);
        BytesFor(10);
        Assert.Equal(0, BytesFor(100));
        Assert.Equal(110, Checker.Cycles);
    }

    private Checker NewChecker()
    {
        var model = new FixedInterpreter(Work.Load(Adder.Replace("module: {", "module: {reset: {synchronous: true}, ")));
        ImmutableArray<Probe> ports = [.. Probe.AllOf(model.Design).Where(probe => probe.IsPort)];
        return new Checker(model, ports, new CheckerTiming(model), new ForeignProtocol(ports, ties: []), []);
    }

    private void Cycle(bool reset, ulong d, ulong before, ulong after)
    {
        Assert.Equal(CheckState.Going, Take(ClockLevel.Low, reset, d, before));
        Assert.Equal(CheckState.Going, Take(ClockLevel.High, reset, d, after));
    }

    private CheckState Take(ClockLevel level, bool reset, ulong d, ulong q) => Checker.Take(PhaseOf(level, reset, d, q));

    private static Phase PhaseOf(ClockLevel level, bool reset, ulong d, ulong q)
    {
        var phase = new Phase(4)
        {
            Level = level,
            InReset = reset,
            SawReset = reset,
        };
        ulong[] values = [(ulong)level, reset ? 1UL : 0, d, q];
        values.CopyTo(phase.Values, 0);
        return phase;
    }
}
