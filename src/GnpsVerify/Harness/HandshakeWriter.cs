using GnpsVerify.Files;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Harness;

/// <summary>Writes the source and the sink of a stream's testbench. They play each row at its <see cref="Pace"/>, and judge nothing.</summary>
internal sealed class HandshakeWriter(RtlHarness harness)
{
    private readonly Handshake _stream = harness.Design.Stream!;
    private readonly RecordFields _record = new(harness);

    private string Valid => WireOf(_stream.InValid);

    // The checker has given up before the testbench does.
    private string IsPatient => $"waited <= {Patience(harness.Design) + 2}";

    /// <summary>The cycles for which RTL may make no transfer while it has work and the sink is ready.</summary>
    public static int Patience(Design design) => 20_000 + 16 * design.CyclesPerStep;

    /// <summary>A run goes on for so long after its last transfer, to see any that should not come.</summary>
    public static int CyclesAfterLastStep(Design design) => 100 + design.CyclesPerStep;

    public void WriteCycleTask(CodeWriter code)
    {
        var clock = harness.Probes[0].Wire;
        var half = TestbenchWriter.HalfPeriod(harness);
        var ready = WireOf(_stream.OutReady);
        code.Lines([
                "reg [63:0] idle, next_pause, next_stalls, awaited, pause = 0, given = 0, waited = 0;",
                "reg [31:0] stalls = 0;",
                "reg taken, gave;",
                "",
            ])
            .Open("task cycle; begin")
            .Lines(_stream.OutReady is null ? [] : [$"{ready} = pause == 0 && !stalls[0];"])
            .Line($"{half};")
            .Line($"taken = {Valid} && {WireOf(_stream.InReady)} === 1'b1;")
            .Line($"gave = {WireOf(_stream.OutValid)} === 1'b1 && {ready};")
            .Line($"{clock} = 1'b1; {half} {clock} = 1'b0;")
            .Line("given = given + gave;")
            .Line($"waited = taken || gave ? 0 : waited + {ready};")
            .Line("if (pause != 0) pause = pause - 1; else stalls = {stalls[0], stalls[31:1]};")
            .Close("end endtask")
            .Line();
    }

    public void WriteRecords(CodeWriter code, bool withJumps)
    {
        var isReset = _record.Flag(StimulusFile.ResetBit);
        code.Line("// A record is a reset, or inputs that are offered until they are taken. All signals change as the clock falls.")
            .Line(_record.ReadNext)
            .Open($"while ({_record.Flag(StimulusFile.RecordBit)} && {IsPatient}) begin")
            .Line("cycles = 1;")
            .Line($"if ({_record.Flag(StimulusFile.SeveralCyclesBit)}) {RecordFields.Read("cycles")}");
        WriteWaiting(code);
        if (withJumps)
            TestbenchWriter.WriteJump(code, harness, _record.JumpKind);
        code.Line(_record.SetReset(isReset))
            .Lines(_record.SetInputs())
            .Line($"{Valid} = cycles != 0 && !{isReset};")
            .Open($"while (cycles != 0 && {IsPatient}) begin")
            .Line("cycle;")
            .Lines(withJumps ? [$"{TestbenchWriter.JumpKind} = 0;"] : [])
            .Line($"if ({isReset}) {{given, waited}} = 0;")
            .Line($"if ({isReset} || taken) cycles = cycles - 1;")
            .Close("end")
            .Lines(harness.HasOthersRtl ? [MadeUpMarks.End] : [])
            .Line(_record.ReadNext)
            .Close("end");
    }

    private void WriteWaiting(CodeWriter code) =>
        code.Open($"if ({_record.Flag(StimulusFile.PaceBit)}) begin")
            .Lines([
                RecordFields.Read("idle"),
                RecordFields.Read("next_pause"),
                RecordFields.Read("next_stalls"),
                RecordFields.Read("awaited"),
            ])
            .Line("// While nothing is offered, every bit of the inputs is wrong.")
            .Lines([_record.SetReset("1'b0"), $"{Valid} = 1'b0;", .. _record.SetInputs("~")])
            .Line($"while (given < awaited && {IsPatient}) cycle;")
            .Line("pause = next_pause; stalls = next_stalls[31:0];")
            .Line($"if ({IsPatient}) while (idle != 0) begin cycle; waited = 0; idle = idle - 1; end")
            .Close("end");

    // A side without a ready is always ready.
    private string WireOf(Signal? signal) => harness.ProbeOf(signal)?.Wire ?? "1'b1";
}
