using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tools.Simulators;

internal sealed class VerilatorSimulator : ISimulator
{
    /// <summary>Versions before 5.052 can take a signed comparison of equal constants for false, as where an input is tied to a number.</summary>
    public const string NoFolding = "-fno-dfg-peephole-fold-binary";

    private const string Objects = "objects";

    private static readonly string[] Options =
        $"--cc --exe --assert --x-assign unique --x-initial unique -Wno-MULTIDRIVEN --prefix Vtb --Mdir {Objects}".Split(' ');

    public string Name => "verilator";
    public Tool MainTool => Tool.Verilator;

    public bool TakesMain => true;

    // An assertion may rightly object to such a state at the first clock edge, before reset has acted.
    public IReadOnlyList<(string Name, string[] Arguments)> OtherPowerUps =>
        [("zeros", ["+verilator+rand+reset+0", "+verilator+noassert"]), ("ones", ["+verilator+rand+reset+1", "+verilator+noassert"])];

    /// <summary>The arguments for reading sources. Lint warnings in them stop nothing.</summary>
    public static IEnumerable<string> SourceArguments(IEnumerable<string> generated, StagedSources others) =>
        [
            .. "--timing --timescale 1ns/1ns --no-MMD -Wno-fatal -Wno-lint -Wno-style -Wno-BLKANDNBLK -Wno-ENUMVALUE".Split(' '),
            // The RTL's own checks of its parameters.
            "-Werror-USERERROR",
            "-Werror-USERFATAL",
            .. others.HasLibraryFolder ? ["-y", StagedSources.LibraryFolder] : Array.Empty<string>(),
            .. others.IncludeFolders.Select(folder => $"-I{folder}"),
            .. others.DefineFlags,
            .. others.Waivers,
            .. generated.Take(1),
            .. others.Files,
            .. others.LibraryFiles.SelectMany(file => new[] { "-v", file }),
            .. generated.Skip(1),
        ];

    public async Task<Invocation> BuildAsync(BuildRequest request, Toolbox tools, CancellationToken cancel)
    {
        tools.Require(Tool.Make);
        // Reordering takes quadratic time in a block with many registers.
        string[] quickly = request.Cycles < CompilerEffort.CyclesToOptimise ? ["-fno-reorder"] : [];
        var call = tools.Call(
            Tool.Verilator,
            request.Folder,
            [
                .. Options,
                .. quickly,
                .. Workarounds(await tools.BannerAsync(Tool.Verilator, cancel)),
                .. request.Main is null ? ["--main"] : Array.Empty<string>(),
                .. Tracing(request),
                "--top-module",
                request.Top,
                .. SourceArguments(request.Generated, request.Others),
            ]
        );
        var verilated = await Toolbox.RunAsync(call with { Rename = request.Others.Restore }, cancel);
        verilated.OrThrow();
        var objects = Path.Combine(request.Folder, Objects);
        if (!File.Exists(Path.Combine(objects, "Vtb_classes.mk")))
            throw verilated.Log.Fault("verilator wrote no C++.");
        var program = await new VerilatorBuild(request, objects, tools, cancel).CompileAsync();
        // Verilator has no x, so a register that is never reset starts as noise instead.
        return new Invocation(program, ["+verilator+rand+reset+2", "+verilator+seed+1"], request.Folder);
    }

    private static string[] Tracing(BuildRequest request) =>
        request switch
        {
            { TracesAll: true } => ["--trace", "--trace-underscore", "--trace-max-array", "256"],
            { Main: null } => ["--trace", "--trace-depth", "1", "--no-trace-params"],
            _ => [],
        };

    private static string[] Workarounds(string banner) =>
        Version.TryParse(Toolbox.VersionNumber(banner), out var version) && version < new Version(5, 52) ? [NoFolding] : [];
}
