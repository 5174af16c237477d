using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Reference;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;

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
        _model = this.Positional<string>("MODEL", "The model.", ArgumentArity.ExactlyOne);
        _input = this.Positional<string>("IN.csv", "One step for each row. Default: standard input.", ArgumentArity.ZeroOrOne);
        _output = this.Positional<string>("OUT.csv", "Default: standard output.", ArgumentArity.ZeroOrOne);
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
        if (_form.JsonFile(context) is not (null or "-") and var json)
            output = output is null
                ? json
                : throw new InputException(Code.Usage, "--json and OUT.csv both name the output", "Give one of them.");
        context.Workspace.Guard.Claim("the output", output, _form.JsonFile(context) is null ? OverwriteGuard.Table : null);
        if (!computes && context.Get(_steps) is not null)
            context.Terminal.Say(Diagnostic.Warning(Code.UnusedOption, "-s counts only with -c; a table gives one step for each row"));

        var seed = _seed.Get(context) ?? (isFixed ? 1 : Random.Shared.NextInt64());
        var load = _request.Read(context).Load with { Seed = seed };
        var design = isFixed ? context.Load(model, Purpose.Hardware, load) : _real.Load(context, model, load);
        var options = _form.Read(context, computes) with { Fixed = isFixed, Timing = _real.Timing(context), Seed = seed };
        if (output is null)
            Run(context, design, options, input, context.Terminal.Out);
        else
            RunInto(output, context, design, options, input);
        return Task.FromResult(ExitCode.Pass);
    }

    private static string? FileOf(Context context, Argument<string> argument) =>
        context.Get(argument) is not "-" and var path ? path : null;

    // In `sim m.yaml *.csv` the second table is taken for OUT.csv. An earlier result has the header that this one has.
    private void RunInto(string output, Context context, Design design, SimOptions options, string? input)
    {
        using var file = new OutputFile(output, context.Workspace);
        using (var writer = file.Writer())
            Run(context, design, options, input, writer);
        if (!context.Get(_compute) && file.ChangesFirstLine())
            context.Terminal.Say(
                Diagnostic.Warning(
                    Code.Backup,
                    $"'{output}' was another table than this one, so it is kept as '{WrittenFiles.BackUp(output)}'",
                    "The second file that sim is given is its output."
                )
            );
        file.Commit();
    }

    private void Run(Context context, Design design, SimOptions options, string? input, TextWriter output)
    {
        var printer = new SimPrinter(design, options, output);
        if (context.Get(_compute))
            RunSteps(context, design, printer);
        else
            RunTable(context, design, printer, input, output);
        output.Flush();
        foreach (var warning in printer.Warnings)
            context.Terminal.Say(warning);
    }

    private void RunSteps(Context context, Design design, SimPrinter printer)
    {
        if (design.Inputs is [var first, ..])
            throw new InputException(
                Code.Usage.At(first.Signal.Span),
                $"-c is for a model without inputs, and this one has '{first.Name}'",
                "Give a table of inputs instead: sim MODEL IN.csv"
            );
        printer.RunSteps(context.Get(_steps) ?? 1, context.Cancel);
    }

    private void RunTable(Context context, Design design, SimPrinter printer, string? input, TextWriter output)
    {
        if (input is null && !Console.IsInputRedirected)
            context.Terminal.Say(
                design.Inputs.IsEmpty
                    ? "note: reading a table from the terminal; for a model without inputs, use -c -s N"
                    : "note: reading a table from the terminal; Ctrl-D ends it"
            );
        using var stream = new FlushingStream(input is null ? Console.OpenStandardInput() : context.Workspace.Open(input), output);
        printer.RunTable(
            new InputTable(TextFiles.Decode(stream), input ?? "<stdin>", design, context.Terminal.Say, _form.InputLayout(context)),
            context.Cancel
        );
    }

    // Whoever sends a row and waits for its answer must get it before we wait for the next row.
    private sealed class FlushingStream(Stream source, TextWriter output) : ReadOnlyStream
    {
        public override int Read(Span<byte> buffer)
        {
            output.Flush();
            return source.Read(buffer);
        }

        protected override void Dispose(bool disposing)
        {
            source.Dispose();
            base.Dispose(disposing);
        }
    }
}
