using System.CommandLine;
using System.Text.Json;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Reports;
using GnpsVerify.Semantics;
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
    private readonly Option<bool> _fit;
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
        _target = this.Choice("--target", "The family. Default: ice40.", SynthesisOptions.Targets);
        _device = this.Device();
        _package = this.Flag<string>("--package", "NAME", "Its package. Default: ct256 for hx8k, and sg48 for up5k.");
        _frequency = this.Number("--freq", "MHZ", "Fail if the highest clock is below this.", 0.001, 100_000.0);
        _fit = this.Switch("--fit", "Find the fewest cycles a step that meet --freq.");
        _pins = this.Flag<string>("--pins", "FILE.pcf", "Place the ports on these pins, and write a bitstream.");
        _out = this.Flag<string>("--out", "DIR", "Where the bitstream goes. Default: gnps-out.", "-o");
        _seed = this.Number("--seed", "N", "The placer's seed. Default: 1.", 0L, int.MaxValue);
        _timeout = this.Number("--timeout", "SECONDS", "Give up on a synthesis after this long. Default: 1800.", 0.001, 2e6);
        _json = this.Flag<string>("--json", "FILE|-", "Write the figures as JSON; - is standard output.");
        (_rtl, _flags) = (new RtlFlags(this), new ModelFlags(this));
    }

    public override bool TakesVerilogOptions => true;

    public override async Task<int> RunAsync(Context context)
    {
        OverwriteGuard.Claim(_json.Name, context.Get(_json));
        var (model, load) = (context.Locate(context.Get(_model)!), _flags.Read(context));
        var options = OptionsOf(context);
        var result = context.Get(_fit)
            ? await FitAsync(context, model, load, options)
            : await SynthesizeAsync(context, context.Load(model, Purpose.Hardware, load), options);
        var text = context.Get(_json) == "-" ? context.Terminal.Error : context.Terminal.Out;
        text.WriteLine($"{Terminal.Label(result.Verdict)} {result.Model} for {result.Target}");
        text.Write(SynthesisText.Body(result, options.Megahertz));
        if (context.Get(_json) is { } path)
            context.Terminal.Write(path, JsonSerializer.Serialize(result, ReportJson.Default.SynthesisResult) + "\n");
        return ExitCode.Of(result.Verdict);
    }

    private Task<SynthesisResult> FitAsync(Context context, string model, LoadOptions load, SynthesisOptions options)
    {
        var megahertz = options.Megahertz ?? throw new InputException(null, "--fit needs a clock to meet", "Add --freq MHZ.");
        if (load.CyclesPerStep is not null)
            throw new InputException(
                null,
                "--fit and --cycles-per-step do not go together",
                "Leave --cycles-per-step out, and --fit finds it."
            );
        Design With(int cycles) => context.Load(model, Purpose.Hardware, load with { CyclesPerStep = cycles });
        if (DesignLoader.Load(model, Purpose.Hardware, load with { CyclesPerStep = 1 }).Externals.FirstOrDefault() is (_, { } external))
            throw new InputException(
                external.Span,
                $"--fit cannot spread a step over several cycles, since the external '{external.Name}' works on every one",
                BuildCheck.HowToWrap
            );
        return Fitter.FitAsync(
            megahertz,
            () => Fitter.MostUseful(DesignLoader.Load(model, Purpose.Hardware, load with { CyclesPerStep = Limits.CyclesPerStep })),
            cycles =>
            {
                context.Terminal.Say($"trying {Printable.Count(cycles, "cycle")} a step");
                return SynthesizeAsync(context, With(cycles), options);
            },
            trial => context.Terminal.Say($"  {trial.MaxMegahertz} MHz at {trial.CyclesPerStep}, in {trial.LogicCells} logic cells")
        );
    }

    private SynthesisOptions OptionsOf(Context context)
    {
        var pins = context.Get(_pins) is { } path ? new PinFile(path) : null;
        var options = new SynthesisOptions(context.Get(_target) ?? "ice40")
        {
            Device = Ice40Device.Named(context.Get(_device)),
            Package = context.Get(_package),
            Megahertz = new[] { context.Get(_frequency), pins?.Megahertz }.Max(),
            Pins = pins,
            Seed = context.Get(_seed) ?? 1,
        };
        if (!options.IsIce40 && (context.Get(_device) ?? options.Package) is not null)
            context.Terminal.Say(Diagnostic.Warning(null, $"--device and --package are for iCE40, and do nothing for {options.Target}"));
        return options;
    }

    private Task<SynthesisResult> SynthesizeAsync(Context context, Design design, SynthesisOptions options)
    {
        options = options with { Bitstream = Path.Combine(context.Get(_out) ?? "gnps-out", $"{design.Root.Stem}.bin") };
        return Deadline.WithinAsync(
            TimeSpan.FromSeconds(context.Get(_timeout) ?? 1800),
            async timed =>
            {
                var harness = await RtlHarness.PrepareAsync(design, _rtl.Read(context), Toolbox.Default, context.Terminal.Say, timed);
                if (context.Get(_fit) && !harness.IsOurs)
                    throw new InputException(null, "--fit can cut only the emitted RTL into stages", "Leave --rtl out.");
                harness.SayNotes(context.Terminal.Say);
                return await new Synthesizer(harness, options, Toolbox.Default, timed).RunAsync();
            },
            context.Cancel
        );
    }
}
