using System.Collections.Concurrent;
using GnpsVerify.Files;

namespace GnpsVerify.Tools.Simulators;

/// <summary>
/// Compiles the C++ that Verilator has just written. The compiler's work is cached under a hash of that C++, so no change
/// to a source, include, library or define can meet a stale build.
/// </summary>
internal sealed class VerilatorBuild(BuildRequest request, string objects, Toolbox tools, CancellationToken cancel)
{
    private const string Target = "simulation";
    private const string OwnRuntime = "runtime";

    private static readonly ConcurrentDictionary<string, SemaphoreSlim> RuntimeBuilds = [];
    private static readonly string[] Variables = ["VERILATOR_ROOT", "CXXFLAGS", "CPPFLAGS", "LDFLAGS", "LDLIBS"];

    private readonly Tool _compiler = VerilatorCompiler.Of(Path.Combine(objects, "Vtb.mk"));
    private readonly string _makefile = TextFiles.Resource("verilator.mk");
    private readonly string _optimise = request.IsLong ? "OPTIMISE=-O2" : "OPTIMISE=-O0";

    /// <summary>Returns the path of the program.</summary>
    public async Task<string> CompileAsync()
    {
        var toolchain = await ToolchainAsync();
        var code = Directory.GetFiles(objects).Where(file => Path.GetExtension(file) is ".cpp" or ".h").Order(StringComparer.Ordinal);
        var key = BuildCache.Key(toolchain.Concat(code.SelectMany(file => new[] { Path.GetFileName(file), File.ReadAllText(file) })));
        // The user's C++ may include anything, so a program that holds it is not kept.
        var cache = request.Others.ForeignCode.Count == 0 ? request.Cache : null;
        var name = tools.Platform.ProgramFile(Target);
        if (cache?.Find(key) is { } built)
            return Path.Combine(built, name);
        File.WriteAllText(Path.Combine(objects, "gnps.mk"), _makefile);
        var runtime = await ProvideRuntimeAsync(BuildCache.Key(toolchain));
        await CompileForeignCodeAsync();
        await MakeAsync(Target, runtime);
        cache?.Store(key, [Path.Combine(objects, name)]);
        return Path.Combine(objects, name);
    }

    private async Task<string[]> ToolchainAsync()
    {
        // These lines of Verilator's makefiles say where its runtime library is, which parts are needed, and with which switches.
        var switches = File.ReadLines(Path.Combine(objects, "Vtb_classes.mk"))
            .Concat(File.ReadLines(Path.Combine(objects, "Vtb.mk")))
            .Where(line =>
                (line.Contains(" = ") && !line.StartsWith("VM_PARALLEL", StringComparison.Ordinal))
                || line.TrimStart().StartsWith("verilated", StringComparison.Ordinal)
            );
        return
        [
            await tools.BannerAsync(Tool.Verilator, cancel),
            await tools.BannerAsync(_compiler, cancel),
            System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier,
            .. Variables.Select(variable => Environment.GetEnvironmentVariable(variable) ?? ""),
            _makefile,
            _optimise,
            .. switches,
        ];
    }

    private async Task MakeAsync(string target, string runtime)
    {
        // The linker of macOS no longer takes -s.
        var strip = $"STRIP_FLAG={(tools.Platform.Kind == SystemKind.MacOS ? "" : "-s")}";
        var call = tools.Call(
            Tool.Make,
            objects,
            "-s",
            "-j",
            $"{Environment.ProcessorCount}",
            "-f",
            "gnps.mk",
            _optimise,
            $"RUNTIME={runtime}",
            strip,
            target
        );
        var path = $"{call.Variables["PATH"]}{Path.PathSeparator}{Paths.FolderOf(tools.Require(_compiler))}";
        (await Toolbox.RunAsync(call with { Variables = new Dictionary<string, string> { ["PATH"] = path } }, cancel)).OrThrow();
    }

    private async Task CompileForeignCodeAsync()
    {
        foreach (var (number, file) in request.Others.ForeignCode.Index())
        {
            var headers = Path.Combine(VerilatorCompiler.RootOf(Path.Combine(objects, "Vtb.mk")), "include");
            string[] arguments =
            [
                "-I.",
                $"-I{headers}",
                $"-I{Path.Combine(headers, "vltstd")}",
                .. request.Others.CompilerFlags,
                "-c",
                "-o",
                $"foreign{number}.o",
                file,
            ];
            (await Toolbox.RunAsync(tools.Call(_compiler, objects, arguments), cancel)).OrThrow();
        }
    }

    /// <summary>Returns the folder of the runtime library and the precompiled header, as make is to be given it.</summary>
    private async Task<string> ProvideRuntimeAsync(string key)
    {
        // Runs side by side in one process wait for the first to build it.
        var turn = request.Cache is null ? null : RuntimeBuilds.GetOrAdd(key, _ => new SemaphoreSlim(1));
        await (turn?.WaitAsync(cancel) ?? Task.CompletedTask);
        try
        {
            var kept = request.Cache?.Find(key);
            if (kept is not null && tools.Platform.IsPlain(kept))
                return tools.Platform.ForTools(kept);
            var own = Directory.CreateDirectory(Path.Combine(objects, OwnRuntime)).FullName;
            if (kept is null)
            {
                await MakeAsync("gnps_runtime", OwnRuntime);
                request.Cache?.Store(key, Directory.GetFiles(own));
            }
            // make cannot name a folder with a space in its path.
            foreach (var file in kept is null ? [] : Directory.GetFiles(kept))
                File.Copy(file, Path.Combine(own, Path.GetFileName(file)));
            return OwnRuntime;
        }
        finally
        {
            turn?.Release();
        }
    }
}
