using System.CommandLine;
using System.Text.Json;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Projects;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Tuning;

namespace GnpsVerify.Cli.Commands;

internal sealed class TuneCommand : Verb
{
    private readonly Argument<string> _model;
    private readonly Option<string[]> _errors,
        _ratios,
        _inputs;
    private readonly Option<string> _output,
        _json;
    private readonly Option<bool> _measure,
        _oneType;
    private readonly SeedFlag _seed;
    private readonly RequestOptions _request;

    public TuneCommand()
        : base(
            "tune",
            "Choose types with as few bits as keep the error within a bound.",
            "tune filters/biquad.yaml --error filtered=0.001 -o tuned.yaml"
        )
    {
        _model = this.Model();
        _errors = this.Flag<string[]>(
            "--error",
            "NAME=BOUND",
            "The furthest that an output or variable may be from real arithmetic. Repeatable."
        );
        _ratios = this.Flag<string[]>("--snr", "NAME=DB", "Its least signal-to-noise ratio. Repeatable.");
        _inputs = this.Flag<string[]>("--input", "FILE", "Measure on this table, sound or scenario. Repeatable. Default: seeded runs.");
        _measure = this.Switch("--measure", "Measure also a model that could be proved, which takes fewer bits.");
        _oneType = this.Switch("--one-type", "Give all values the same type.");
        _output = this.Flag<string>("--output", "FILE.yaml", "Write the model with its new types.", "-o");
        _seed = new SeedFlag(this, "That of the seeded runs. Default: 1.");
        _json = this.Flag<string>("--json", "FILE|-", "Write the result as JSON; - is standard output.");
        var timeout = RunFlags.Timeout with { Help = "Stop seeking fewer bits after this long. Default: 20." };
        // The tuned file must mean the same without an option.
        _request = new RequestOptions(this, [timeout, .. RunFlags.OfModel.Where(flag => flag.Name != "--arithmetic")]);
    }

    public override Task<int> RunAsync(Context context)
    {
        var (output, json) = (context.Get(_output), context.Get(_json));
        List<Demand> demands = [.. Demands(context, _errors, 0, 1e15), .. Demands(context, _ratios, -100, 300)];
        if (demands.Count == 0)
            throw new InputException(Code.Usage, "tune needs a demand to meet", "Add --error NAME=BOUND or --snr NAME=DB.");
        var request = _request.Read(context);
        var design = context.Load(context.Locate(context.Get(_model)!), Purpose.Hardware, request.Load);
        context.Workspace.Guard.Claim(_json.Name, json);
        context.Workspace.Guard.Claim(_output.Name, output, OverwriteGuard.Model);

        using var scratch = new ScratchFolder();
        var progress = context.Terminal.StartProgress();
        var recordings = new Recordings(design, path => context.Project.ReadScenario(path), context.Cancel);
        List<GivenInputs> Read(string path, int place) =>
            FileKinds.IsScenario(path)
                ? recordings.OfScenario(path)
                : [recordings.OfTable(path, spool: scratch[$"{place}.bin"], context.Terminal.Say)];
        var options = new TuningOptions(demands)
        {
            Given = [.. (context.Get(_inputs) ?? []).SelectMany(Read)],
            Scenarios = () =>
                recordings.OwnAmong(context.Project.ScenarioFolders.Where(Directory.Exists).SelectMany(context.Workspace.ScenariosIn)),
            Seed = _seed.Get(context) ?? 1,
            Measures = context.Get(_measure),
            WantsOneType = context.Get(_oneType),
            Time = request.Services.Timeout ?? TuningOptions.DefaultTime,
            Progress = progress,
        };
        var result = Tuner.Tune(design, options, context.Cancel);
        if (result.Verdict == Verdict.Pass)
            result = result with { Notes = [.. result.Notes, .. recordings.Notes] };
        if (result.IsProved == true && options.Given.Count > 0)
            context.Terminal.Say(
                Diagnostic.Warning(Code.UnusedOption, "--input is not needed, since the result is proved", "To rest on it, add --measure.")
            );

        var text = context.TextBeside(json, output);
        text.WriteLine($"{Terminal.Label(result.Verdict)} {result.Model}");
        text.Write(TuningText.Body(result));
        if (json is not null)
            context.Write(json, JsonSerializer.Serialize(result, ReportJson.Default.TuningResult) + "\n");
        if (result.Verdict == Verdict.Pass && output is not null)
            Write(context, design, output, result.Text!);
        return Task.FromResult(ExitCode.Of(result.Verdict));
    }

    private IEnumerable<Demand> Demands(Context context, Option<string[]> option, double least, double most) =>
        from given in context.Get(option) ?? []
        from pair in new FlagValue(option.Name, given, context.Terminal.Say).AddedTo(new Dictionary<string, string>(), option.HelpName!)
        select new Demand(
            pair.Key,
            new FlagValue(option.Name, pair.Value, context.Terminal.Say).Number(least, most),
            IsSnr: option == _ratios
        );

    private static void Write(Context context, Design design, string output, string text)
    {
        context.WriteModel(output, text.Replace("\n", SavedForm.LineEndOf(File.ReadAllText(design.Root.Path))), design.Root.Path);
        var isElsewhere = Context.IsFile(output) && Paths.FolderOf(output) != Paths.FolderOf(design.Root.Path);
        if (isElsewhere && design.Sources.Count() > 1)
            context.Terminal.Say($"{output} names other files from the folder of {design.Path}, so move it there.");
    }
}
