using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Tools.Inspection;

/// <summary>Asks Verilator, or Yosys where Verilator is missing or no longer writes XML, what some RTL contains.</summary>
internal sealed class RtlInspector(Toolbox tools)
{
    /// <summary>The given top module, or the only one.</summary>
    public async Task<RtlInstance> InspectAsync(HdlSources sources, string? top, CancellationToken cancel) =>
        await TryInspectAsync(sources, top, cancel)
        ?? throw new InputException(
            null,
            $"there is no module '{top}' in {Printable.List(sources.Files.Select(Paths.Display))}",
            "Check --top."
        );

    /// <summary>One instance for each of these texts, such as <c>uart #(.BAUD(9600))</c>, in the same order.</summary>
    public async Task<List<RtlInstance?>> ElaborateAsync(HdlSources sources, IReadOnlyList<string> modules, CancellationToken cancel)
    {
        const string Wrapper = "gnps_wrapper";
        using var scratch = new ScratchFolder();
        var instances = string.Concat(modules.Select((module, number) => $"  {module} instance{number} ();\n"));
        var file = scratch.Write($"{Wrapper}.sv", $"module {Wrapper};\n{instances}endmodule\n");
        var top = await InspectAsync(sources.With([file]), Wrapper, cancel);
        return [.. modules.Select((_, number) => top.FindInstance($"instance{number}"))];
    }

    /// <summary>Null if there is no module of that name.</summary>
    public async Task<RtlInstance?> TryInspectAsync(HdlSources sources, string? top, CancellationToken cancel)
    {
        sources.RequireFiles();
        // Verilator needs a source file before it looks at a library.
        if (sources.Files.IsEmpty)
            sources = sources with { Files = sources.LibraryFiles, LibraryFiles = [] };
        using var scratch = new ScratchFolder();
        ToolResult? result = null;
        var links = new Dictionary<string, string>();
        // Verilator 5.006 cuts a file's name at its first space, so such a path reaches it through a link.
        ImmutableArray<string> Linked(ImmutableArray<string> paths) =>
            [
                .. paths.Select(path =>
                {
                    if (!path.Contains(' ') || OperatingSystem.IsWindows())
                        return path;
                    var link = File.CreateSymbolicLink(
                        scratch[$"link{links.Count}_{Path.GetFileName(path).Replace(' ', '_')}"],
                        path
                    ).FullName;
                    links[link] = path;
                    return link;
                }),
            ];
        string Unlinked(string text) => links.Aggregate(text, (changed, link) => changed.Replace(link.Key, link.Value));
        if (tools.Find(Tool.Verilator) is not null || tools.Find(Tool.Yosys) is null)
        {
            result = await Toolbox.RunAsync(
                tools.Call(
                    Tool.Verilator,
                    scratch.Path,
                    [
                        "--xml-only",
                        "--xml-output",
                        "design.xml",
                        "-O0",
                        "--bbox-sys",
                        "--bbox-unsup",
                        "-Wno-BLKANDNBLK",
                        .. top is null ? [] : new[] { "--top-module", top },
                        .. VerilatorSimulator.SourceArguments(
                            [],
                            sources with
                            {
                                Files = Linked(sources.Files),
                                LibraryFiles = Linked(sources.LibraryFiles),
                                LibraryFolders = Linked(sources.LibraryFolders),
                                IncludeFolders = [.. sources.IncludeSearch],
                            }
                        ),
                    ]
                ),
                cancel
            );
            if (result.ExitCode == 0 && File.Exists(scratch["design.xml"]))
                return VerilatorXml.Read(scratch["design.xml"], Unlinked);
        }
        if (result is null || result.Log.FirstError?.Contains("--xml-o") == true)
        {
            result = await Yosys.RunAsync(tools, scratch, [], sources, top, ["proc", "write_json design.json"], cancel);
            if (result.ExitCode == 0 && File.Exists(scratch["design.json"]))
                return YosysJson.Read(scratch["design.json"]);
        }
        var error = result.Log.FirstError ?? result.Log.FirstLine;
        if (top is not null && (error.Contains("was not found in design") || error.Contains($"{top}' not found")))
            return null;
        throw (error.Contains("%Error") || error.Contains("ERROR:")) && !error.Contains("Internal Error") && !error.Contains("threw signal")
            ? new InputException(
                null,
                $"{result.Name} cannot read the RTL.{Unlinked(result.Log.Tail())}",
                "Mend it, or add what it needs with --rtl, -f, -y or -I."
            )
            : new ToolException($"{result.Name} failed with exit code {result.ExitCode}, and did not describe the RTL.{result.Log.Tail()}");
    }
}
