namespace GnpsVerify.Tools.Simulators;

internal sealed class IcarusSimulator : ISimulator
{
    public string Name => "icarus";

    public Tool MainTool => Tool.Iverilog;

    public async Task<Invocation> BuildAsync(BuildRequest request, Toolbox tools, CancellationToken cancel)
    {
        var (others, program) = (request.Others, Path.Combine(request.Folder, "simulation.vvp"));
        var compile = tools.Call(
            Tool.Iverilog,
            request.Folder,
            [
                "-g2012",
                "-grelative-include",
                "-s",
                request.Top,
                "-o",
                program,
                .. others.IncludeSearch.SelectMany(folder => new[] { "-I", folder }),
                .. others.DefineFlags,
                .. others.LibraryFolders.SelectMany(folder => new[] { "-y", folder }),
                .. others.Extensions.SelectMany(extension => new[] { "-Y", extension }),
                .. request.Generated,
                .. others.Files,
                .. others.LibraryFiles.SelectMany(file => new[] { "-l", file }),
            ]
        );
        (await Toolbox.RunAsync(compile, cancel)).OrThrow();
        // -n makes $stop and Ctrl-C end the run instead of opening a prompt.
        return tools.Call(Tool.Vvp, request.Folder, "-n", program);
    }
}
