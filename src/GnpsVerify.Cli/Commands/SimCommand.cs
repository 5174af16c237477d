using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Reference;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Tables.Sound;

namespace GnpsVerify.Cli.Commands;

internal sealed class SimCommand : Verb
{
    private readonly Argument<string> _model,
        _input,
        _output;
    private readonly Option<bool> _compute,
        _fixed;
    private readonly SimFlags _form;
    private readonly Option<long?> _steps;
    private readonly SeedFlag _seed;
    private readonly RealFlags _real;
    private readonly RequestOptions _request;

    public SimCommand()
        : base(
            "sim",
            "Run the model alone, in real arithmetic or as the hardware would.",
            "sim fpga/blink.yaml --set BLINK_DELAY=3 -c -s 10 --csv"
        )
    {
        _model = this.Model();
        _input = this.Positional<string>(
            "IN.csv",
            "One step for each row, or for each sample of a WAV file. Default: standard input.",
            ArgumentArity.ZeroOrOne
        );
        _output = this.Positional<string>("OUT.csv", "Sound if its name ends in .wav. Default: standard output.", ArgumentArity.ZeroOrOne);
        _compute = this.Switch("--compute_mode", "Run a model that has no inputs.", "-c", "--compute-mode");
        _steps = this.Number("--steps", "N", "With -c, the number of steps. Default: 1.", 0, long.MaxValue, "-s");

        _fixed = this.Switch("--fixed", "Use hardware arithmetic, and print exact decimals.");
        _form = new SimFlags(this);
        _seed = new SeedFlag(this, "Fix random().");
        _real = new RealFlags(this);
        _request = new RequestOptions(this, RunFlags.OfModel);
    }

    public override int? ErrorCode => ExitCode.Fail;

    public override IEnumerable<string> NamedInputs(Context context) =>
        [context.Get(_model) ?? "", FileOf(context, _input) ?? "/dev/stdin"];

    public override Task<int> RunAsync(Context context)
    {
        var (model, isFixed, computes) = (context.Locate(context.Get(_model)!), context.Get(_fixed), context.Get(_compute));
        var input = FileOf(context, _input);
        var output = FileOf(context, _output);
        if (isFixed)
            _real.RefuseInHardware(context, "real arithmetic");
        if (computes && input is not null && output is null)
            throw new InputException(
                Code.Usage,
                $"-c reads no table, so '{input}' would not be used",
                "To write to a file, give: sim MODEL - OUT.csv -c"
            );
        var isSound = IsSound(output);
        if (_form.JsonFile(context) is not (null or "-") and var json)
            output = output is null
                ? json
                : throw new InputException(Code.Usage, "--json and OUT.csv both name the output", "Give one of them.");
        var kind = isSound ? OverwriteGuard.Sound : OverwriteGuard.Table;
        context.Workspace.Guard.Claim("the output", output, _form.JsonFile(context) is null ? kind : null);
        if (!computes && context.Get(_steps) is not null)
            context.Terminal.Say(Diagnostic.Warning(Code.UnusedOption, "-s counts only with -c; a table gives one step for each row"));

        var seed = _seed.Get(context) ?? (isFixed ? 1 : Random.Shared.NextInt64());
        var load = _request.Read(context).Load with { Seed = seed };
        var design = isFixed ? context.Load(model, Purpose.Hardware, load) : _real.Load(context, model, load);
        var form = isSound ? _form.ReadForSound(context) : _form.Read(context, computes);
        var options = form with { Fixed = isFixed, Timing = _real.Timing(context), Seed = seed };
        if (output is null)
            Print(context, design, options, input, context.Terminal.Out);
        else if (isSound)
            Record(output, context, design, options, input);
        else
            PrintInto(output, context, design, options, input);
        return Task.FromResult(ExitCode.Pass);
    }

    private static string? FileOf(Context context, Argument<string> argument) =>
        context.Get(argument) is not "-" and var path ? path : null;

    private static bool IsSound(string? output) =>
        output is not null && SoundFiles.IsNamedOtherSound(output)
            ? throw new InputException(Code.Usage, $"'{output}' cannot be written: sound is written only as WAV", "Name it .wav.")
            : output is not null && SoundFiles.IsNamedWav(output);

    // In `sim m.yaml *.csv` the second file is taken for the output.
    private static void Keep(Context context, string output, string what) =>
        context.Terminal.Say(
            Diagnostic.Warning(
                Code.Backup,
                $"'{output}' was {what}, so it is kept as '{WrittenFiles.BackUp(output)}'",
                "The second file that sim is given is its output."
            )
        );

    private void PrintInto(string output, Context context, Design design, SimOptions options, string? input)
    {
        using var file = new OutputFile(output, context.Workspace);
        using (var writer = file.Writer())
            Print(context, design, options, input, writer);
        // An earlier result has the header that this one has.
        if (!context.Get(_compute) && file.ChangesFirstLine())
            Keep(context, output, "another table than this one");
        file.Commit();
    }

    private void Print(Context context, Design design, SimOptions options, string? input, TextWriter output)
    {
        var printer = new SimPrinter(design, options, output);
        using var stream = OpenInput(context, design, input);
        using var rows = RowsOf(context, design, input, stream is { CanSeek: false } ? new FlushingStream(stream, output) : stream);
        Run(context, design, printer, rows);
        output.Flush();
        foreach (var warning in printer.Warnings)
            context.Terminal.Say(warning);
    }

    private void Record(string output, Context context, Design design, SimOptions options, string? input)
    {
        if (FileId.IsStream(output))
            throw new InputException(
                Code.CannotWrite,
                $"'{output}' is a pipe or a device, and the header of a sound file is written last",
                "Name a file."
            );
        using var stream = OpenInput(context, design, input);
        using var rows = RowsOf(context, design, input, stream);
        using var file = new OutputFile(output, context.Workspace);
        using (var recorder = new SimRecorder(design, options, file.Stream, _form.Sound(context, rows?.Sound)))
        {
            Run(context, design, recorder, rows);
            foreach (var warning in recorder.Warnings)
                context.Terminal.Say(warning);
        }
        if (SoundWriter.IsForeign(output))
            Keep(context, output, "not written by sim");
        file.Commit();
    }

    private Stream? OpenInput(Context context, Design design, string? input)
    {
        if (context.Get(_compute))
            return null;
        if (input is null && !Console.IsInputRedirected)
            context.Terminal.Say(
                design.Inputs.IsEmpty
                    ? "note: reading a table from the terminal; for a model without inputs, use -c -s N"
                    : "note: reading a table from the terminal; Ctrl-D ends it"
            );
        return input is null ? Console.OpenStandardInput() : context.Workspace.Open(input);
    }

    private InputRows? RowsOf(Context context, Design design, string? input, Stream? stream) =>
        stream is null ? null : InputRows.Open(stream, input ?? "<stdin>", design, context.Terminal.Say, _form.InputLayout(context));

    private void Run(Context context, Design design, SimRun run, InputRows? rows)
    {
        if (rows is not null)
            run.RunTable(rows, context.Cancel);
        else if (design.Inputs is [var first, ..])
            throw new InputException(
                Code.Usage.At(first.Signal.Span),
                $"-c is for a model without inputs, and this one has '{first.Name}'",
                "Give a table of inputs instead: sim MODEL IN.csv"
            );
        else
            run.RunSteps(context.Get(_steps) ?? 1, context.Cancel);
    }

    // Whoever sends a row and waits for its answer must get it before we wait for the next row.
    private sealed class FlushingStream(Stream source, TextWriter output) : ReadOnlyStream
    {
        public override int Read(Span<byte> buffer)
        {
            output.Flush();
            return source.Read(buffer);
        }
    }
}
