using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Files;
using GnpsVerify.Projects;
using GnpsVerify.Tools.Inspection;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Cli.Commands;

internal sealed class HeaderCommand : InspectingVerb
{
    private readonly Option<string> _output;

    public HeaderCommand()
        : base("header", "Write the header of an external from its RTL.", "header uart_tx.sv -o uart_tx.header.yaml") =>
        _output = this.Flag<string>("--output", "FILE", "Default: standard output, with sources named as from beside the RTL.", "-o");

    // A core's parts usually stand beside it, each in a file of its name. The header then names those that were needed.
    protected override HdlSources Widened(HdlSources named) =>
        named with
        {
            LibraryFolders = [.. named.LibraryFolders.Union(named.Files.Select(Paths.FolderOf))],
        };

    protected override void Describe(Context context, RtlInstance top, HdlSources sources, RtlInspector inspector)
    {
        var output = context.OutputOf(_output);
        // Of the YAML files, only an earlier header may be replaced.
        context.Workspace.Guard.Claim(_output.Name, output, FileKinds.IsHeader(output) ? OverwriteGuard.Model : null);
        var folder = Paths.FolderOf(Context.IsFile(output) ? output : sources.Files[0]);
        context.Write(output, new HeaderWriter(top, sources, inspector, folder, context.Terminal.Say).Write());
    }
}
