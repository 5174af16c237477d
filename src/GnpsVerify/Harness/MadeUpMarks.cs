using GnpsVerify.Files;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Harness;

/// <summary>
/// The part of a testbench that tells the <see cref="SimulatorLog"/> when the RTL's state is made up, so that its assertions may object.
/// That is from power-up to the end of the first reset, and from a jump to a made-up state to the end of the next reset. It is also the
/// first cycle of any other jump, since what the RTL remembers of the cycle before does not fit.
/// </summary>
internal static class MadeUpMarks
{
    public const string IsMadeUp = "tb_made_up";
    public const string Begin = "tb_make_up;";
    public const string End = $"if ({IsMadeUp}) tb_make_real;";

    public static void Write(CodeWriter code, RtlHarness harness)
    {
        var halves = $"$realtime / {harness.ClockPeriod.Half:0.0##}";
        code.Lines([
            "// In a made-up state the RTL's assertions count for nothing, and must not stop the simulator.",
            $"reg {IsMadeUp} = 1;",
            "`ifdef VERILATOR",
            $"task tb_mark; begin $display(\"{SimulatorLog.MadeUpMark}\"); $c(\"Verilated::errorLimit(1 << 30);\"); end endtask",
            $"task tb_unmark; begin $display(\"{SimulatorLog.RealMark} %0t %0f\", $time, {halves}); $c(\"Verilated::errorLimit(1);\"); end endtask",
            "// This runs after the RTL's initial blocks, and before its logic.",
            $"always @* if ({IsMadeUp} && $time == 0) tb_mark;",
            "`elsif __ICARUS__",
            $"task tb_mark; $display(\"{SimulatorLog.MadeUpMark}\"); endtask",
            $"task tb_unmark; $display(\"{SimulatorLog.RealMark} %0d %0f\", $simtime, {halves}); endtask",
            "initial #0 tb_mark;",
            "`else",
            "task tb_mark; ; endtask",
            "task tb_unmark; ; endtask",
            "`endif",
            $"task tb_make_up; begin {IsMadeUp} = 1; tb_mark; end endtask",
            $"task tb_make_real; begin {IsMadeUp} = 0; tb_unmark; end endtask",
            "",
        ]);
    }
}
