using System.CommandLine;
using GnpsVerify.Checking;
using GnpsVerify.Cli.Options;
using GnpsVerify.Cli.Running;

namespace GnpsVerify.Cli.Commands;

internal sealed class CompareCommand : JudgingVerb
{
    private readonly Argument<string> _model;
    private readonly Argument<string> _dump;
    private readonly Option<string> _scope;
    private readonly Option<string[]> _map;
    private readonly Option<int?> _latency;
    private readonly JudgeFlags _judge;

    public CompareCommand()
        : base(
            "compare",
            "Check a VCD from any simulator against the model.",
            "compare fpga/blink.yaml dump.vcd --scope tb.dut",
            "Give up after this long."
        )
    {
        _model = this.Positional<string>("MODEL", "The model.", ArgumentArity.ExactlyOne);
        _dump = this.Positional<string>("DUMP.vcd", "A dump of the exported testbench, or of your own.", ArgumentArity.ExactlyOne);
        _scope = this.Flag<string>("--scope", "PATH", "The design's instance in the dump. Default: the one that has its ports.");
        (_map, _latency, _judge) = (RtlFlags.MapOption(this), RtlFlags.LatencyOption(this), new JudgeFlags(this));
    }

    protected override RunPlan Plan(Context context, VerifyOptions options)
    {
        options = _judge.Apply(context, options) with
        {
            Load = ModelFlags.Read(context),
            Rtl = new() { Map = context.Pairs(_map), Latency = context.Get(_latency) },
        };

        var model = context.Locate(context.Get(_model)!);
        var job = ModelJobs
            .ForEach([model], options.Load, context)[0]
            .On("dump", options.Seed, async (design, own) =>
                await ReachGate.ApplyAsync(
                    await DumpComparer.CompareAsync(design, context.Get(_dump)!, context.Get(_scope), own, context.Cancel),
                    own,
                    context.Cancel
                )
            );
        return new RunPlan([job], [model], options);
    }
}
