using System.CommandLine;
using GnpsVerify.Backends;
using GnpsVerify.Backends.Python;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Runs;

namespace GnpsVerify.Cli.Commands;

internal sealed class TransformCommand : Verb
{
    private readonly Argument<string[]> _models;
    private readonly Option<string> _target,
        _folder,
        _suffix;
    private readonly Option<bool> _verbose;
    private readonly RealFlags _real;
    private readonly RequestOptions _request;

    public TransformCommand()
        : base(
            "transform",
            "Write a model as SystemVerilog, Python, a testbench for any simulator, BTOR2, or a checker of its properties.",
            "transform fpga/blink.yaml -t verilog -o rtl"
        )
    {
        _models = this.Models();
        _target = this.Choice("--type", "What to write.", ["verilog", "python", "testbench", "btor2", "sva"], "-t", "--target");
        _target.Required = true;
        _folder = this.Flag<string>("--output-dir", "DIR", "Default: the working folder.", "-o");
        _suffix = this.Flag<string>("--output-suffix", "TEXT", "Added to the stem of each file's name.");
        _verbose = this.Switch("--verbose", "Name each file that is written.", "-v");
        _real = new RealFlags(this);
        _request = new RequestOptions(this, [.. RunFlags.OfStimulus, .. RunFlags.OfTestbench]);
    }

    public override int? ErrorCode => ExitCode.Fail;

    public override bool TakesVerilogOptions => true;

    public override async Task<int> RunAsync(Context context)
    {
        var (models, outputs, code) = (context.Models(context.Get(_models) ?? []), new OutputSet(context.Workspace), ExitCode.Pass);
        var target = context.Get(_target);
        if (target != "python")
            _real.RefuseInHardware(context, "-t python");
        var request = Sharing.OfConstants(models, _request.Read(context));
        if (target == "testbench")
            request = await Sharing.OfSourcesAsync(models, request, context.Cancel);
        foreach (var model in models)
        {
            // A testbench has files with fixed names, so it needs a folder to itself.
            var folder =
                target == "testbench" && (models.Count > 1 || context.Get(_folder) is null)
                    ? Path.Combine(context.Get(_folder) ?? ".", $"{Path.GetFileNameWithoutExtension(model)}{context.Get(_suffix)}_tb")
                    : context.Get(_folder) ?? ".";
            List<EmittedFile> files = [];
            try
            {
                files = await EmitAsync(context, model, request, Path.GetFullPath(folder.Length == 0 ? "." : folder));
            }
            catch (Exception fault) when (fault is InputException or ToolException)
            {
                context.Terminal.Say(fault);
                code = ExitCode.Fail;
            }
            files.ForEach(file => outputs.Add(folder, file));
        }
        foreach (var path in outputs.Write(context.Terminal.Say).Where(_ => context.Get(_verbose)))
            context.Terminal.Out.WriteLine($"wrote {path}");
        return code;
    }

    private async Task<List<EmittedFile>> EmitAsync(Context context, string model, RunRequest request, string folder)
    {
        var target = context.Get(_target);
        var suffix = context.Get(_suffix) ?? "";
        if (target == "python")
        {
            var real = _real.Load(context, model, request.Load with { Seed = request.Stimulus.Seed });
            long? seed = _request.IsGiven(context, RunFlags.Seed) ? request.Stimulus.Seed : null;
            return [PythonEmitter.Emit(real, _real.Timing(context), seed, suffix)];
        }
        var design = context.Load(model, Purpose.Hardware, request.Load);
        List<EmittedFile> WithFileList(List<EmittedFile> files) => [.. files, VerilogEmitter.FileList(design, files, folder, suffix)];
        return target switch
        {
            "btor2" => [Btor2Emitter.Emit(design, request.Services.Warn, suffix)],
            "sva" => SvaEmitter.Emit(design, request.Services.Warn, suffix),
            "testbench" => await TestbenchExport.EmitAsync(design, request, context.Cancel),
            _ => WithFileList(VerilogEmitter.Emit(design, suffix)),
        };
    }
}
