using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Runs;

namespace GnpsVerify.Cli.Commands;

internal sealed class CompareCommand : JudgingVerb
{
    private readonly Argument<string> _model;
    private readonly Argument<string> _dump;
    private readonly Option<string> _scope;

    public CompareCommand()
        : base(
            "compare",
            "Check a dump from any simulator, in VCD or FST, against the model.",
            "compare fpga/blink.yaml dump.vcd --scope tb.dut",
            RunFlags.OfCompare
        )
    {
        _model = this.Model();
        _dump = this.Positional<string>("DUMP.vcd", "A dump of the exported testbench, or of your own.", ArgumentArity.ExactlyOne);
        _scope = this.Flag<string>("--scope", "PATH", "The design's instance in the dump. Default: the one that has its ports.");
    }

    protected override Batch Plan(Context context, RunRequest request)
    {
        var model = context.Locate(context.Get(_model)!);
        var job = new ModelJobs(model, label: null, request.Load).On(DumpComparer.Simulator, seed: 1, (design, _, own, cancel) =>
            DumpComparer.CompareAsync(design, context.Get(_dump)!, context.Get(_scope), own, cancel)
        );
        return new Batch([job], [model], request);
    }
}
