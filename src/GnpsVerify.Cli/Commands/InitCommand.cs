using System.CommandLine;
using GnpsVerify.Cli.Options;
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
        var folder = Environment.CurrentDirectory;
        var starter = context.Get(_dotnet) ? Starter.WithTestProject : Starter.Plain;
        foreach (var (path, written) in starter.Create(folder))
            output.WriteLine(written ? $"created {path}" : $"kept    {path}, which was already there");
        if (starter.NotIgnoredIn(folder) is [_, ..] lines)
        {
            output.WriteLine($"Add to {Starter.IgnoreFile}, so that what a run writes is not committed:");
            lines.ForEach(line => output.WriteLine($"  {line}"));
        }
        output.WriteLine("Next: 'gnps-verify' checks the models, and 'gnps-verify test' runs the scenarios.");
        if (context.Get(_dotnet))
            output.WriteLine($"'dotnet test {Starter.TestProject}' does both.");
        output.WriteLine("The workflow and a test project take the packages from ./feed, or from the feed that GNPS_VERIFY_FEED names.");
        return Task.FromResult(ExitCode.Pass);
    }
}
