using System.CommandLine;
using System.Text.Json;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Loading;
using GnpsVerify.Reports;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Synthesis;
using GnpsVerify.Tools;

namespace GnpsVerify.Cli.Commands;

internal sealed class SynthCommand : Verb
{
    private readonly Argument<string> _model;
    private readonly Option<string> _target,
        _package,
        _pins,
        _out,
        _json;
    private readonly Option<double?> _frequency;
    private readonly SeedFlag _seed;
    private readonly Option<bool> _fit,
        _estimate;
    private readonly RequestOptions _request;

    public SynthCommand()
        : base(
            "synth",
            "Report what the RTL costs on an FPGA; for iCE40 also its highest clock, and a bitstream.",
            "synth fpga/blink.yaml --target ice40 --freq 27"
        )
    {
        _model = this.Model();
        _target = this.Choice("--target", "The family. Default: ice40.", SynthesisOptions.Targets);
        _package = this.Flag<string>("--package", "NAME", "Its package. Default: ct256 for hx8k, and sg48 for up5k.");
        _frequency = this.Number("--freq", "MHZ", "Fail if the highest clock is below this.", 0.001, 100_000.0);
        _fit = this.Switch("--fit", "Find the fewest cycles a step, and then multipliers, that meet --freq on the device.");
        _estimate = this.Switch("--estimate", "Count the cells without placing them, which is quick and gives no clock.");
        _pins = this.Flag<string>("--pins", "FILE.pcf", "Place the ports on these pins, and write a bitstream.");
        _out = this.Flag<string>("--out", "DIR", "Where the bitstream goes. Default: gnps-out.", "-o");
        _seed = new SeedFlag(this, "The placer's seed. Default: 1.", 0, int.MaxValue);
        _json = this.Flag<string>("--json", "FILE|-", "Write the figures as JSON; - is standard output.");
        var timeout = RunFlags.Timeout with { Help = "Give up on a synthesis after this long. Default: 1800." };
        _request = new RequestOptions(this, [RunFlags.Device, timeout, .. RunFlags.OfRtl, .. RunFlags.OfHardware]);
    }

    public override bool TakesVerilogOptions => true;

    public override async Task<int> RunAsync(Context context)
    {
        context.Workspace.Guard.Claim(_json.Name, context.Get(_json));
        if (context.Get(_estimate) && (context.Get(_fit) || context.Get(_pins) is not null))
            throw new InputException(
                Code.Usage,
                "--fit and --pins need a placed design, and --estimate places none",
                "Leave --estimate out."
            );
        var progress = context.Terminal.StartProgress();
        var model = context.Locate(context.Get(_model)!);
        var request = _request.Read(context);
        var options = OptionsOf(context, request.Rtl.Device) with { Progress = progress };
        var result = context.Get(_fit)
            ? await FitAsync(context, model, request, options)
            : await SynthesizeAsync(context, context.Load(model, Purpose.Hardware, request.Load), request, options);
        var text = context.TextBeside(context.Get(_json));
        text.WriteLine($"{Terminal.Label(result.Verdict)} {result.Model} for {result.Target}");
        text.Write(SynthesisText.Body(result, options.Megahertz));
        if (context.Get(_json) is { } path)
            context.Write(path, JsonSerializer.Serialize(result with { Seed = options.Seed }, ReportJson.Default.SynthesisResult) + "\n");
        return ExitCode.Of(result.Verdict);
    }

    private Task<SynthesisResult> FitAsync(Context context, string model, RunRequest request, SynthesisOptions options)
    {
        var load = request.Load;
        if (options.Megahertz is null)
            throw new InputException(Code.Usage, "--fit needs a clock to meet", "Add --freq MHZ.");
        if (load.CyclesPerStep is not null || load.AutoCycles)
            throw new InputException(
                Code.Usage,
                "--fit and --cycles-per-step do not go together",
                "Leave --cycles-per-step out, and --fit finds it."
            );
        var plain = context.Load(model, Purpose.Hardware, load with { CyclesPerStep = 1 });
        if (plain.Externals.FirstOrDefault() is (_, { } external))
            throw new InputException(
                Code.Usage.At(external.Span),
                $"--fit cannot spread a step over several cycles, since the external '{external.Name}' works on every one",
                BuildCheck.UseStreamedImport
            );
        return new Fitter(plain, options, design => SynthesizeAsync(context, design, request, options))
        {
            Trying = (cycles, multipliers) => options.Progress($"trying {SynthesisText.Setting(cycles, multipliers)}"),
            Tried = trial => options.Progress(trial.TooLarge ?? $"{trial.MaxMegahertz} MHz, in {trial.LogicCells} logic cells"),
        }.FitAsync();
    }

    private SynthesisOptions OptionsOf(Context context, string? device)
    {
        var pins = context.Get(_pins) is { } path ? new PinFile(context.Workspace.Read(path)) : null;
        var options = new SynthesisOptions(context.Get(_target) ?? "ice40")
        {
            Device = Ice40Device.Named(device),
            Package = context.Get(_package),
            Megahertz = new[] { context.Get(_frequency), pins?.Megahertz }.Max(),
            Pins = pins,
            Seed = _seed.Get(context) ?? 1,
            Estimate = context.Get(_estimate),
        };
        if (!options.IsIce40 && (device ?? options.Package) is not null)
            context.Terminal.Say(
                Diagnostic.Warning(Code.UnusedOption, $"--device and --package are for iCE40, and do nothing for {options.Target}")
            );
        return options;
    }

    private Task<SynthesisResult> SynthesizeAsync(Context context, Design design, RunRequest request, SynthesisOptions options)
    {
        options = options with { Bitstream = Path.Combine(context.Get(_out) ?? "gnps-out", $"{design.Root.Stem}.bin") };
        return Deadline.WithinAsync(
            request.Services.Timeout ?? SynthesisOptions.DefaultTime,
            async timed =>
            {
                var harness = await RtlHarness.PrepareAsync(
                    design,
                    request.Rtl with
                    {
                        Target = options.Target,
                    },
                    Toolbox.Default,
                    context.Terminal.Say,
                    timed
                );
                if (context.Get(_fit) && !harness.IsOurs)
                    throw new InputException(Code.Usage, "--fit can cut only the emitted RTL into stages", "Leave --rtl out.");
                harness.SayNotes(context.Terminal.Say);
                return await new Synthesizer(harness, options, Toolbox.Default, timed).RunAsync();
            },
            context.Cancel
        );
    }
}
