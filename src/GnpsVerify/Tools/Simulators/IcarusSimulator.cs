using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tools.Simulators;

internal sealed class IcarusSimulator : ISimulator
{
    public string Name => "icarus";

    public Tool MainTool => Tool.Iverilog;

    public async Task<Invocation> BuildAsync(BuildRequest request, Toolbox tools, CancellationToken cancel)
    {
        const string Program = "simulation.vvp";
        var others = request.Others;
        var compile = tools.Call(
            Tool.Iverilog,
            request.Folder,
            [
                "-g2012",
                "-s",
                request.Top,
                "-o",
                Program,
                .. others.IncludeFolders.SelectMany(folder => new[] { "-I", folder }),
                .. others.DefineFlags,
                .. others.HasLibraryFolder ? ["-y", StagedSources.LibraryFolder, "-Y", ".sv"] : Array.Empty<string>(),
                request.Generated[0],
                .. others.Files,
                .. request.Generated.Skip(1),
                .. others.LibraryFiles.SelectMany(file => new[] { "-l", file }),
            ]
        );
        (await Toolbox.RunAsync(compile with { Rename = others.Restore }, cancel)).OrThrow();
        // -n makes $stop and Ctrl-C end the run instead of opening a prompt.
        // With -i, what the RTL has printed is not lost if the run is stopped.
        return tools.Call(Tool.Vvp, request.Folder, "-ni", Path.Combine(request.Folder, Program));
    }
}
