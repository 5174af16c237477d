using GnpsVerify.Backends.Verilog;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lab;

/// <summary>The least testbench that one could write for a design: a clock, $random for inputs, and a dump of the same signals to /dev/null.</summary>
internal sealed class Baseline(Design design, ScratchFolder folder, Stopwatches timer)
{
    private readonly string[] _rtl = [.. VerilogEmitter.Emit(design).Select(file => folder.Write($"baseline/{file.Name}", file.Text))];

    public string Verilated => folder["baseline/objects/Vtb"];

    public Task<Measure> BuildVerilatorAsync(long cycles, bool traced)
    {
        if (Directory.Exists(folder["baseline/objects"]))
            Directory.Delete(folder["baseline/objects"], recursive: true);
        string[] tracing = traced ? ["--trace", "--trace-depth", "1"] : [];
        return timer.TimeAsync([
            "verilator",
            "--binary",
            "--timing",
            .. tracing,
            "-j",
            "2",
            "-Wno-fatal",
            "--Mdir",
            folder["baseline/objects"],
            "--top-module",
            "tb",
            Testbench(cycles, traced),
            .. _rtl,
        ]);
    }

    /// <summary>Compiling is included, as it is on our side.</summary>
    public async Task<Measure> RunIcarusAsync(long cycles)
    {
        var compile = await timer.TimeAsync([
            "iverilog",
            "-g2012",
            "-o",
            folder["baseline/tb.vvp"],
            Testbench(cycles, traced: true),
            .. _rtl,
        ]);
        return new Measure(compile.Seconds + (await timer.TimeAsync("vvp", "-n", folder["baseline/tb.vvp"])).Seconds, 0);
    }

    private string Testbench(long cycles, bool traced)
    {
        var probes = Probe.AllOf(design);
        // Icarus would add .vcd to the name /dev/null.
        if (!File.Exists(folder["null.vcd"]))
            File.CreateSymbolicLink(folder["null.vcd"], "/dev/null");
        string Each(Func<Probe, bool> which, Func<Probe, string> text, string separator = " ") =>
            string.Join(separator, probes.Where(which).Select(text));
        var (clock, reset) = (probes[0].Wire, probes[1].Wire);
        return folder.Write(
            "baseline/tb.sv",
            $"""
            module tb;
              {Each(
                _ => true,
                probe =>
                    $"{(probe.Role <= ProbeRole.Input ? "reg" : "wire")} [{probe.Type.Width - 1}:0] {probe.Wire}{(probe.IsPort ? "" : $" = dut.{probe.RtlPath}")};",
                "\n  "
            )}
              /*verilator tracing_off*/
              {design.Root.Name} dut ({Each(probe => probe.IsPort, probe => $".{probe.RtlPath}({probe.Wire})", ", ")});
              initial begin
                {(traced ? "$dumpfile(\"null.vcd\"); $dumpvars(1, tb);" : "")}
                {clock} = 0; {reset} = 1; #5 {clock} = 1; #5 {clock} = 0; {reset} = 0;
                repeat ({cycles}) begin
                  {Each(
                probe => probe.Role == ProbeRole.Input,
                probe => $"{probe.Wire} = $random % {design.Slots[probe.Index].Range.Most};"
            )}
                  #5 {clock} = 1; #5 {clock} = 0;
                end
                $display("%b", {probes[^1].Wire}); $finish;
              end
            endmodule

            """
        );
    }
}
