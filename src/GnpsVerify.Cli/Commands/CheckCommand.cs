using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Editor;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Projects;
using GnpsVerify.Runs;

namespace GnpsVerify.Cli.Commands;

internal sealed class CheckCommand : Verb
{
    private readonly Argument<string[]> _models;
    private readonly RequestOptions _request;

    public CheckCommand()
        : base("check", "Report every error and warning of a model, without running it.", "check basics/fir.yaml")
    {
        _models = this.Positional<string[]>(
            "MODEL",
            "Models, scenarios or headers, or folders of models or of scenarios. Default: all of the project's models.",
            ArgumentArity.ZeroOrMore
        );
        _request = new RequestOptions(this, RunFlags.OfHardware);
        OfferWatch();
    }

    public override Task<int> RunAsync(Context context)
    {
        var models = context.Models([.. (context.Get(_models) ?? []).SelectMany(path => WithScenarios(context, path))]);
        var code = ExitCode.Pass;
        var options = Sharing.OfConstants(models, _request.Read(context)).Load;
        var plants = new PlantFiles();
        foreach (var model in models)
        {
            ImmutableArray<Diagnostic> said;
            try
            {
                said =
                    FileKinds.IsScenario(model) || FileKinds.IsHeader(model)
                        ? CheckOther(context, model)
                        : context.Load(model, plants.Contains(model) ? Purpose.Real : Purpose.Check, options).Warnings;
            }
            catch (InputException fault)
            {
                context.Terminal.Say(fault);
                (said, code) = (fault.Diagnostics, ExitCode.BadInput);
            }
            var counts = said.CountBy(message => message.Severity)
                .OrderByDescending(count => count.Key)
                .Select(count => Printable.Count(count.Value, count.Key.ToString().ToLowerInvariant()));
            context.Terminal.Out.WriteLine($"{model}: {(said.IsEmpty ? "ok" : string.Join(", ", counts))}");
            context.Terminal.Out.Flush();
        }
        return Task.FromResult(code);
    }

    // A folder that holds no model stands for its scenarios.
    private static List<string> WithScenarios(Context context, string path) =>
        context.Workspace.ScenariosIn(path) is [_, ..] scenarios && context.Workspace.ModelsIn(path).Count == 0
            ? scenarios.ConvertAll(Paths.Display)
            : [path];

    // Scenarios and headers are checked as the editor checks them.
    private static ImmutableArray<Diagnostic> CheckOther(Context context, string path)
    {
        // The editor passes over a file that it cannot read, and this says why.
        context.Workspace.Read(path);
        var check = new Snapshot(new FileStore(context.Workspace, Workspace.Folder)).CheckOf(Path.GetFullPath(path));
        ImmutableArray<Diagnostic> said = [.. check.Messages.Select(context.Terminal.Policy.Apply).OfType<Diagnostic>()];
        if (said.Any(message => message.Severity == Severity.Error))
            throw new InputException(said);
        foreach (var warning in said)
            context.Terminal.Say(warning);
        return said;
    }
}
