using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Conversion;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Projects;
using GnpsVerify.Runs;

namespace GnpsVerify.Cli.Commands;

internal sealed class ConvertCommand : Verb
{
    private readonly Argument<string> _file;
    private readonly Option<string> _output;
    private readonly Option<string[]> _inputs,
        _outputs;
    private readonly RequestOptions _request;

    public ConvertCommand()
        : base(
            "convert",
            "Write a file of the PeP simulator as a model.",
            "convert robot.pep -o robot.yaml --inputs s1,s2 --outputs left,right"
        )
    {
        _file = this.Positional<string>("FILE.pep", "A numerical P system in PeP's syntax.", ArgumentArity.ExactlyOne);
        _output = this.Flag<string>("--output", "FILE.yaml", "Default: standard output.", "-o");
        _inputs = this.Flag<string[]>("--inputs", "A,B", "The variables that are set from outside before each step.");
        _outputs = this.Flag<string[]>("--outputs", "C,D", "Default: every other variable and enzyme.");
        _request = new RequestOptions(this, RunFlags.OfWarnings);
    }

    public override Task<int> RunAsync(Context context)
    {
        var warn = _request.Read(context).Services.Warn;
        var output = context.OutputOf(_output);
        var source = context.Locate(context.Get(_file)!);
        if (FileKinds.IsYaml(source))
            throw new InputException(
                Code.WrongFile.At(new SourceSpan(source, 1)),
                "this is YAML, and convert reads the files of PeP",
                "Models for gnps and TENNCell load as they are."
            );
        var usualName = Path.ChangeExtension(Path.GetFileName(source), ".yaml");
        if (Directory.Exists(output) || Path.EndsInDirectorySeparator(output))
            output = Path.Combine(output, usualName);
        context.Workspace.Guard.Claim(_output.Name, output, OverwriteGuard.Model);
        var ports = new PepPorts(Names(context, _inputs), Names(context, _outputs) is [_, ..] outputs ? outputs : null);
        var model = PepConverter.Convert(context.Workspace.Read(source), ports, Context.IsFile(output) ? output : usualName, warn);
        context.WriteModel(output, model, source);
        return Task.FromResult(ExitCode.Pass);
    }

    private static List<string> Names(Context context, Option<string[]> option) =>
        [.. string.Join(',', context.Get(option) ?? []).Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)];
}
