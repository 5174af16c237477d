using System.CommandLine;
using System.Text.Json;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Inspection;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Cli.Commands;

/// <summary>A command that describes someone's RTL.</summary>
internal abstract class InspectingVerb : Verb
{
    private readonly Argument<string[]> _files;
    private readonly Option<string> _top;

    protected InspectingVerb(string name, string description, string example)
        : base(name, description, example)
    {
        _files = this.Positional<string[]>("FILE.sv", "Verilog or SystemVerilog files.", ArgumentArity.ZeroOrMore);
        _top = this.Flag<string>("--top", "NAME", "The module. Default: the only top one.");
    }

    public override bool TakesVerilogOptions => true;

    public sealed override async Task<int> RunAsync(Context context)
    {
        var sources = Widened(context.ReadVerilogOptions(context.Get(_files) ?? []));
        if (sources.Files.IsEmpty)
            throw new InputException(null, "no RTL is named", $"For example: gnps-verify {Example}");
        var inspector = new RtlInspector(Toolbox.Default, context.Terminal.Say) { IgnoresMemoryFiles = true };
        var top = await Deadline.WithinAsync(
            TimeSpan.FromMinutes(10),
            timed => inspector.InspectAsync(sources, context.Get(_top) ?? sources.ListedTop, timed),
            context.Cancel
        );
        Describe(context, top, sources, inspector);
        return ExitCode.Pass;
    }

    protected virtual HdlSources Widened(HdlSources named) => named;

    protected abstract void Describe(Context context, RtlInstance top, HdlSources sources, RtlInspector inspector);
}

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
        var output = context.Get(_output) is { Length: > 0 } given ? given : "-";
        // Of the YAML files, only an earlier header may be replaced.
        OverwriteGuard.Claim(_output.Name, output, Projects.ModelFinder.IsHeader(output) ? OverwriteGuard.Model : null);
        context.Terminal.Write(
            output,
            new HeaderWriter(
                top,
                sources,
                inspector,
                Paths.FolderOf(output == "-" ? sources.Files[0] : output),
                context.Terminal.Say
            ).Write()
        );
    }
}

internal sealed class HierarchyCommand : InspectingVerb
{
    private readonly Option<string> _json;

    public HierarchyCommand()
        : base(
            "hierarchy",
            "Print the tree of instances in RTL, with ports, parameters and files.",
            "hierarchy -f design.f --top board --json -"
        ) => _json = this.Flag<string>("--json", "FILE|-", "Write the tree as JSON; - is standard output.");

    protected override void Describe(Context context, RtlInstance top, HdlSources sources, RtlInspector inspector)
    {
        OverwriteGuard.Claim(_json.Name, context.Get(_json));
        if (context.Get(_json) is { } path)
            context.Terminal.Write(
                path,
                RtlDescription
                    .Json(top)
                    .ToJsonString(
                        new JsonSerializerOptions
                        {
                            WriteIndented = true,
                            NewLine = "\n",
                            MaxDepth = 1000,
                        }
                    ) + "\n"
            );
        else
            RtlDescription.WriteTree(top, context.Terminal.Out);
    }
}
