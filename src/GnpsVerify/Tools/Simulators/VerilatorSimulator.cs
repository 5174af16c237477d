using System.Collections.Concurrent;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Tools.Simulators;

/// <summary>
/// Verilator itself is quick, and runs every time. What is cached is the C++ compiler's work, under a hash of the C++
/// that Verilator has just written, so no change to a source, include, library or define can meet a stale build.
/// </summary>
internal sealed class VerilatorSimulator : ISimulator
{
    private const string Program = "simulation";
    private static readonly ConcurrentDictionary<string, SemaphoreSlim> RuntimeBuilds = [];

    public string Name => "verilator";

    public Tool MainTool => Tool.Verilator;

    /// <summary>The arguments for reading sources. Lint warnings in them stop nothing.</summary>
    public static IEnumerable<string> SourceArguments(IEnumerable<string> generated, HdlSources others) =>
        [
            "--timing",
            "--timescale",
            "1ns/1ns",
            "--relative-includes",
            "--no-MMD",
            "-Wno-fatal",
            "-Wno-lint",
            "-Wno-style",
            "-Werror-USERFATAL",
            .. others.Extensions.Select(extension => $"+libext+{extension}"),
            .. others.LibraryFolders.SelectMany(folder => new[] { "-y", folder }),
            .. others.IncludeSearch.Select(folder => $"-I{folder}"),
            .. others.DefineFlags,
            .. generated,
            .. others.Files,
            .. others.LibraryFiles.SelectMany(file => new[] { "-v", file }),
        ];

    public async Task<Invocation> BuildAsync(BuildRequest request, Toolbox tools, CancellationToken cancel)
    {
        var objects = Path.Combine(request.Folder, "objects");
        var verilate = Toolbox.RunAsync(
            tools.Call(
                Tool.Verilator,
                request.Folder,
                [
                    "--cc",
                    "--exe",
                    "--main",
                    "--assert",
                    "--trace",
                    "--trace-depth",
                    "1",
                    "--no-trace-params",
                    "--x-assign",
                    "unique",
                    "--x-initial",
                    "unique",
                    "-Wno-MULTIDRIVEN",
                    "-Wno-BLKANDNBLK",
                    "--prefix",
                    "Vtb",
                    "--Mdir",
                    "objects",
                    "--top-module",
                    request.Top,
                    .. SourceArguments(request.Generated, request.Others),
                ]
            ),
            cancel
        );
        var versions = VersionsAsync(tools, cancel);
        await Task.WhenAll(verilate, versions);
        (await verilate).OrThrow();
        if (!File.Exists(Path.Combine(objects, "Vtb_classes.mk")))
            throw new ToolException($"verilator wrote no C++.{(await verilate).Log.Tail()}");

        var makefile = TextFiles.Resource("verilator.mk");
        string[] toolchain = [.. await versions, makefile, .. Switches(objects), request.IsLong ? "OPTIMISE=-O2" : "OPTIMISE=-O0"];
        var key = BuildCache.Key(
            toolchain.Concat(
                Directory
                    .GetFiles(objects)
                    .Where(file => Path.GetExtension(file) is ".cpp" or ".h")
                    .Order(StringComparer.Ordinal)
                    .SelectMany(file => new[] { Path.GetFileName(file), File.ReadAllText(file) })
            )
        );
        var program = Path.Combine(objects, Program);
        if (request.Cache?.Find(key) is { } built)
        {
            program = Path.Combine(built, Program);
        }
        else
        {
            File.WriteAllText(Path.Combine(objects, "gnps.mk"), makefile);
            async Task Make(string target) =>
                (
                    await Toolbox.RunAsync(
                        tools.Call(Tool.Make, objects, "-s", "-j", $"{Environment.ProcessorCount}", "-f", "gnps.mk", toolchain[^1], target),
                        cancel
                    )
                ).OrThrow();
            await ProvideRuntimeAsync(
                Path.Combine(objects, "runtime"),
                BuildCache.Key(toolchain),
                request.Cache,
                () => Make("gnps_runtime"),
                cancel
            );
            await Make(Program);
            request.Cache?.Store(key, [program]);
        }
        // Verilator has no x, so a register that is never reset starts as noise instead.
        return new Invocation(program, ["+verilator+rand+reset+2", "+verilator+seed+1"], request.Folder);
    }

    private static async Task<string[]> VersionsAsync(Toolbox tools, CancellationToken cancel)
    {
        string[] variables = ["VERILATOR_ROOT", "CXX", "CXXFLAGS", "CPPFLAGS", "LDFLAGS", "LDLIBS"];
        tools.Require(Tool.Make);
        var banners = await Task.WhenAll(tools.BannerAsync(Tool.Verilator, cancel), tools.BannerAsync(Tool.Gxx, cancel));
        return
        [
            .. banners,
            System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier,
            .. variables.Select(name => Environment.GetEnvironmentVariable(name) ?? ""),
        ];
    }

    // These lines of Verilator's makefiles say where its runtime library is, which parts are needed, and with which switches.
    private static IEnumerable<string> Switches(string objects) =>
        File.ReadLines(Path.Combine(objects, "Vtb_classes.mk"))
            .Concat(File.ReadLines(Path.Combine(objects, "Vtb.mk")))
            .Where(line =>
                (line.Contains(" = ") && !line.StartsWith("VM_PARALLEL", StringComparison.Ordinal))
                || line.StartsWith("\tverilated", StringComparison.Ordinal)
            );

    private static async Task ProvideRuntimeAsync(string runtime, string key, BuildCache? cache, Func<Task> build, CancellationToken cancel)
    {
        // Runs side by side in one process wait for the first to build it.
        var turn = cache is null ? null : RuntimeBuilds.GetOrAdd(key, _ => new SemaphoreSlim(1));
        await (turn?.WaitAsync(cancel) ?? Task.CompletedTask);
        try
        {
            if (cache?.Find(key) is { } kept)
            {
                Directory.CreateSymbolicLink(runtime, kept);
                return;
            }
            Directory.CreateDirectory(runtime);
            await build();
            cache?.Store(key, Directory.GetFiles(runtime));
        }
        finally
        {
            turn?.Release();
        }
    }
}
