using GnpsVerify.Projects;

namespace GnpsVerify.Cli.Commands;

internal sealed class InitCommand() : Verb("init", "Start a project in the working folder. No file is overwritten.", "init")
{
    public override Task<int> RunAsync(Context context)
    {
        foreach (var (path, written) in Starter.Create(Environment.CurrentDirectory))
            context.Terminal.Out.WriteLine(written ? $"created {path}" : $"kept    {path}, which was already there");
        context.Terminal.Out.WriteLine("Next: 'gnps-verify' checks the models, and 'gnps-verify test' runs the scenarios.");
        return Task.FromResult(ExitCode.Pass);
    }
}
