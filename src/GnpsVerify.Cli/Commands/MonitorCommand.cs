using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Loading;
using GnpsVerify.Monitoring;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Tables;

namespace GnpsVerify.Cli.Commands;

internal sealed class MonitorCommand : JudgingVerb
{
    private readonly Argument<string> _model;
    private readonly Option<long?> _steps;
    private readonly SeedFlag _seed;
    private readonly Option<string> _input,
        _trace;
    private readonly Option<bool> _fixed,
        _noStepColumn;
    private readonly Option<char?> _delimiter;
    private readonly Option<int?> _skipLines;
    private readonly RealFlags _real;

    public MonitorCommand()
        : base(
            Monitored.Tool,
            "Check a model's properties with no hardware: on its own steps, or on a recorded log.",
            "monitor basics/pid.yaml --trace log.csv",
            RunFlags.OfMonitor
        )
    {
        _model = this.Model();
        _steps = this.Number("--steps", "N", "Run a model without inputs for this many steps.", 0, long.MaxValue - 1, "-s");
        _input = this.Flag<string>("--input", "FILE|-", "Run the model for one step on each row of this table or WAV file.", "--inputs");
        _trace = this.Flag<string>("--trace", "FILE|-", "Judge this log as it is. No rule runs.");
        _fixed = this.Switch("--fixed", "Use hardware arithmetic, and not doubles.");
        _delimiter = this.Separator("--delimiter", "What separates the file's cells; a space is any white space. Default: detected.");
        _skipLines = this.Number("--skip-lines", "N", "The lines above the file's header. Default: detected.", 0, int.MaxValue);
        _noStepColumn = this.Switch("--no-step-column", "Count a log's rows, even if its first column is named step or time.");
        _seed = new SeedFlag(this, "Fix random(). Default: 1.");
        _real = new RealFlags(this);
        // It has no files to keep.
        Options.First(option => option.Name == "--out").Hidden = true;
    }

    protected override Batch Plan(Context context, RunRequest request)
    {
        var settings = new MonitorSettings
        {
            Steps = context.Get(_steps),
            Input = context.Get(_input),
            Trace = context.Get(_trace),
            Fixed = context.Get(_fixed),
            Layout = new TableLayout(context.Get(_delimiter), context.Get(_skipLines)),
            HasStepColumn = !context.Get(_noStepColumn),
            Timing = _real.Timing(context),
            Seed = _seed.Get(context) ?? 1,
        };
        settings.Check();
        var (model, load) = (context.Locate(context.Get(_model)!), request.Load with { Seed = settings.Seed });

        // The timing matters only where rules run.
        Design Load() =>
            settings.Fixed ? context.Load(model, Purpose.Hardware, load)
            : settings.Trace is null ? _real.Load(context, model, load)
            : context.Load(model, Purpose.Real, load);
        Task<RunResult> MonitorAsync(RunId id, RunRequest own, CancellationToken cancel) =>
            Run.GuardAsync(model, Name, settings.Seed, () => MonitorRun.RunAsync(Load(), settings, own, cancel));
        return new Batch([new Job(new RunId(model, Test: null, Name, settings.Seed), MonitorAsync)], [model], request);
    }
}
