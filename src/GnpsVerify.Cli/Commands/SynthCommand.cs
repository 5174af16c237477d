using System.CommandLine;
using System.Text.Json;
using GnpsVerify.Checking.Results;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Reports;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Synthesis;
using GnpsVerify.Tools;

namespace GnpsVerify.Cli.Commands;

internal sealed class SynthCommand : Verb
{
    private readonly Argument<string> _model;
    private readonly Option<string> _target,
        _device,
        _package,
        _pins,
        _out,
        _json;
    private readonly Option<double?> _frequency,
        _timeout;
    private readonly Option<long?> _seed;
    private readonly RtlFlags _rtl;
    private readonly ModelFlags _flags;

    public SynthCommand()
        : base(
            "synth",
            "Report what the RTL costs on an FPGA; for iCE40 also its highest clock, and a bitstream.",
            "synth fpga/blink.yaml --target ice40 --freq 27"
        )
    {
        _model = this.Positional<string>("MODEL", "The model.", ArgumentArity.ExactlyOne);
        _target = this.Choice("--target", "The family. Default: ice40.", ["ice40", "gowin"]);
        _device = this.Flag<string>("--device", "NAME", "The iCE40 device, such as up5k. Default: hx8k.")
            .AcceptOnlyFromAmong(Synthesizer.Devices);
        _package = this.Flag<string>("--package", "NAME", "Its package. Default: ct256.");
        _frequency = this.Number("--freq", "MHZ", "Fail if the highest clock is below this.", 0.001, 100_000.0);
        _pins = this.Flag<string>("--pins", "FILE.pcf", "Place the ports on these pins, and write a bitstream.");
        _out = this.Flag<string>("--out", "DIR", "Where the bitstream goes. Default: gnps-out.", "-o");
        _seed = this.Number("--seed", "N", "The placer's seed. Default: 1.", 0L, int.MaxValue);
        _timeout = this.Number("--timeout", "SECONDS", "Give up after this long. Default: 1800.", 0.001, 2e6);
        _json = this.Flag<string>("--json", "FILE|-", "Write the figures as JSON; - is standard output.");
        (_rtl, _flags) = (new RtlFlags(this), new ModelFlags(this));
    }

    public override bool TakesVerilogOptions => true;

    public override async Task<int> RunAsync(Context context)
    {
        OverwriteGuard.Claim(_json.Name, context.Get(_json));
        var design = context.Load(context.Locate(context.Get(_model)!), Purpose.Hardware, _flags.Read(context));
        var options = new SynthesisOptions(context.Get(_target) ?? "ice40")
        {
            Megahertz = context.Get(_frequency),
            Pins = context.Get(_pins),
            Bitstream = Path.Combine(context.Get(_out) ?? "gnps-out", $"{design.Root.Stem}.bin"),
            Seed = context.Get(_seed) ?? 1,
        };
        options = options with { Device = context.Get(_device) ?? options.Device, Package = context.Get(_package) ?? options.Package };
        var result = await Deadline.WithinAsync(
            TimeSpan.FromSeconds(context.Get(_timeout) ?? 1800),
            async timed =>
            {
                var harness = await RtlHarness.PrepareAsync(design, _rtl.Read(context), Toolbox.Default, context.Terminal.Say, timed);
                harness.SayNotes(context.Terminal.Say);
                return await Synthesizer.RunAsync(harness, options, Toolbox.Default, timed);
            },
            context.Cancel
        );

        var text = context.Get(_json) == "-" ? context.Terminal.Error : context.Terminal.Out;
        text.WriteLine(
            $"{Terminal.Label(result.MeetsFrequency == false ? Verdict.Fail : Verdict.Pass)} {result.Model} for {result.Target}"
        );
        text.WriteLine(Printable.Line($"  built     {result.Rtl}"));
        text.WriteLine($"  cells     {result.Cells}: {string.Join(", ", result.CellTypes.Select(cell => $"{cell.Value} {cell.Key}"))}");
        text.WriteLine(
            $"  of which  {result.Luts} LUTs and {result.FlipFlops} flip-flops; {result.Multipliers} multipliers before mapping"
        );
        if (result.LogicCells is { } placed)
        {
            text.WriteLine($"  placed    {placed} logic cells on {options.Device}-{options.Package}");
            text.WriteLine(
                $"  clock     {(result.MaxMegahertz is { } clock ? $"at most {clock} MHz" : "no path from a register to a register limits it")}"
                    + (
                        options.Megahertz is { } wanted
                            ? $", {(result.MeetsFrequency == true ? "which meets" : "below")} the {wanted} MHz asked for"
                            : ""
                    )
            );
        }
        if (result.Bitstream is { } bitstream)
            text.WriteLine($"  bitstream {bitstream}");
        if (context.Get(_json) is { } path)
            context.Terminal.Write(path, JsonSerializer.Serialize(result, ReportJson.Default.SynthesisResult) + "\n");
        return result.MeetsFrequency == false ? ExitCode.Fail : ExitCode.Pass;
    }
}
