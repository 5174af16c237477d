using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Projects;

namespace GnpsVerify.Cli.Commands;

internal sealed class InitCommand : Verb
{
    private readonly Option<bool> _dotnet;

    public InitCommand()
        : base("init", "Start a project in the working folder. No file is overwritten.", "init --dotnet")
    {
        _dotnet = this.Switch("--dotnet", "Also write an xunit project that checks the models and runs the scenarios.");
    }

    public override Task<int> RunAsync(Context context)
    {
        var output = context.Terminal.Out;
        var folder = Workspace.Folder;
        var starter = new Starter(folder, context.Workspace);
        if (!File.Exists(Project.FileName) && context.Project.File is { } outer)
            context.Terminal.Say(
                Diagnostic.Warning(
                    Code.NestedProject,
                    $"this folder is within the project of {outer}",
                    "To add to that project, run init there."
                )
            );
        foreach (var (path, written) in starter.Create().Concat(context.Get(_dotnet) ? starter.CreateTestProject() : []))
            output.WriteLine(written ? $"created {path}" : $"kept    {path}, which was already there");
        foreach (var line in starter.LinesToIgnore())
            output.WriteLine($"Add to {Starter.IgnoreFile}: {line}");
        output.WriteLine("Next: 'gnps-verify' checks the models, and 'gnps-verify test' runs the scenarios.");
        if (context.Get(_dotnet))
            output.WriteLine($"'dotnet test {Starter.TestProject}' does both.");
        if (!Directory.Exists(Starter.Feed))
            output.WriteLine(
                $"The workflow and a test project need the packages. In the source of gnps-verify, run: dotnet pack -c Release -o {Platform.Current.Quote(Path.Combine(folder, Starter.Feed))}"
            );
        return Task.FromResult(ExitCode.Pass);
    }
}
