using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Tools.Simulators;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tools.Inspection;

/// <summary>
/// Asks Verilator, or Yosys where Verilator is missing, what some RTL contains. On the way it learns what other tools
/// must know to read that RTL; <see cref="Completed"/> adds it to the sources.
/// </summary>
internal sealed partial class RtlInspector(Toolbox tools, Action<Diagnostic>? warn = null)
{
    private static readonly ConcurrentDictionary<string, VerilatorOutput> Offered = [];

    private readonly Action<Diagnostic> _warn = warn ?? (_ => { });
    private readonly HashSet<string> _plainVerilog = [];
    private readonly List<string> _neighbours = [];
    private readonly SecondDefinitions _seconds = new();
    private readonly Dictionary<string, string> _memoryFiles = [];
    private readonly Dictionary<Primitive, EmittedFile> _primitives = [];

    /// <summary>The copies that the last inspection was of.</summary>
    public StagedSources Staged { get; private set; } = new();

    /// <summary>The user's files that the last inspection read.</summary>
    public IReadOnlyList<string> FilesRead { get; private set; } = [];

    /// <summary>For a module that is elaborated only to be described, whose memory files need not exist.</summary>
    public bool IgnoresMemoryFiles { get; init; }

    /// <summary>The families of FPGAs whose primitives may stand in the RTL as empty boxes. A simulation can have none, since they would do nothing.</summary>
    public IReadOnlyCollection<string> Families { get; init; } = [];

    /// <summary>Has Verilator show the RTL's assertions, which it otherwise drops.</summary>
    public bool KeepsAssertions { get; init; }

    public HdlSources Completed(HdlSources sources) =>
        sources with
        {
            PlainVerilog = sources.PlainVerilog.Union(_plainVerilog),
            LibraryFiles = [.. sources.LibraryFiles.Union(_neighbours)],
            SecondDefinitions = sources.SecondDefinitions.Union(_seconds.Found),
            MemoryFiles = sources.MemoryFiles.SetItems(_memoryFiles),
            PrimitiveLibraries = sources.PrimitiveLibraries.Union(_primitives.Keys.Select(primitive => primitive.Library)),
        };

    /// <summary>An inspector that starts from what this one has learnt, and whose own findings do not reach this one.</summary>
    public RtlInspector Separate()
    {
        var other = new RtlInspector(tools) { IgnoresMemoryFiles = true, Families = Families };
        other._plainVerilog.UnionWith(_plainVerilog);
        other._seconds.Found.UnionWith(_seconds.Found);
        return other;
    }

    /// <summary>The given top module, or the only one.</summary>
    public async Task<RtlInstance> InspectAsync(HdlSources sources, string? top, CancellationToken cancel) =>
        await TryInspectAsync(sources, top, cancel)
        ?? throw new InputException(
            Code.UnknownName,
            $"there is no module '{top}' in {Printable.List(sources.Files.Select(Paths.Display))}",
            "Check --top."
        );

    /// <summary>One instance for each of these texts, such as <c>uart #(.BAUD(9600))</c>, in the same order.</summary>
    public async Task<List<RtlInstance?>> ElaborateAsync(HdlSources sources, IReadOnlyList<string> modules, CancellationToken cancel)
    {
        const string Wrapper = "gnps_wrapper";
        var instances = string.Concat(modules.Select((module, number) => $"  {module} instance{number} ();\n"));
        var wrapper = new EmittedFile($"{Wrapper}.sv", $"module {Wrapper};\n{instances}endmodule\n", "");
        var top = await TryInspectAsync(new YosysDesign(Wrapper, [wrapper], sources), cancel);
        return [.. modules.Select((_, number) => top?.FindInstance($"instance{number}"))];
    }

    public async Task<RtlInstance?> ElaborateAsync(HdlSources sources, string module, CancellationToken cancel) =>
        (await ElaborateAsync(sources, [module], cancel))[0];

    /// <summary>Null if there is no module of that name.</summary>
    public Task<RtlInstance?> TryInspectAsync(HdlSources sources, string? top, CancellationToken cancel) =>
        // Verilator needs a source file before it looks at a library.
        TryInspectAsync(
            new YosysDesign(top, [], sources.Files.IsEmpty ? sources with { Files = sources.LibraryFiles, LibraryFiles = [] } : sources),
            cancel
        );

    [GeneratedRegex(@"^(?:%Error[-A-Z]*: )?(?<file>.+?):(?<line>\d+):")]
    private static partial Regex ErrorPlace();

    [GeneratedRegex(@"(containing module: '|Module `\\)(?<module>\w+)'")]
    private static partial Regex MissingModule();

    [GeneratedRegex(@"include file:? [`']?(?<name>[^'\s]+)")]
    private static partial Regex IncludeName();

    private static SourceSpan? PlaceOf(string error) =>
        ErrorPlace().Match(error) is { Success: true, Groups: var place }
            ? new SourceSpan(place["file"].Value, long.Parse(place["line"].Value))
            : null;

    private static RtlInstance OnlyOf(List<RtlInstance> tops) =>
        tops switch
        {
            [var only] => only,
            [] => throw new InputException(Code.BadRtl, "the RTL holds no module", "Name the file that holds it."),
            _ => throw new InputException(
                Code.Usage,
                $"the RTL has several top modules: {Printable.List(tops.Select(top => top.Module))}",
                "Name one with --top."
            ),
        };

    public async Task<RtlInstance?> TryInspectAsync(YosysDesign design, CancellationToken cancel)
    {
        design.Others.RequireFiles();
        var firstFaults = new Dictionary<string, ToolResult>();
        while (true)
        {
            var whole = design with { Others = Completed(design.Others) };
            var byVerilator = tools.Find(Tool.Verilator) is not null || tools.Find(Tool.Yosys) is null;
            var (result, top) = byVerilator ? await AskVerilatorAsync(whole, cancel) : await AskYosysAsync(whole, cancel);
            if (top is not null)
                return Learn(top with { HasDelays = top.HasDelays || Staged.HasAssignmentDelays }, whole.Others);
            if (_seconds.Learn(result.Log.Errors))
                continue;
            var error = result.Log.FirstError ?? result.Log.LastWith("ERROR:") ?? result.Log.FirstLine;
            var file = ErrorPlace().Match(error) is { Success: true } place ? Path.GetFullPath(place.Groups["file"].Value) : "";
            if (Path.GetExtension(file).ToLowerInvariant() is ".vhd" or ".vhdl")
                throw new InputException(
                    Code.BadRtl.At(PlaceOf(error)),
                    "this is VHDL, which neither simulator reads",
                    "Give Verilog or SystemVerilog, such as the netlist that a synthesis tool writes for it."
                );
            // A .v file is SystemVerilog until it does not parse as that. If it is no plain Verilog either, the first message stands.
            var isOfSyntax = error.Contains("syntax error") || error.Contains("SystemVerilog keyword");
            if (isOfSyntax && firstFaults.TryGetValue(file, out var first))
                throw Unreadable(first);
            if (isOfSyntax && Path.GetExtension(file) is not ("" or ".sv" or ".svh") && _plainVerilog.Add(file))
                firstFaults[file] = result;
            else if (design.Top is not null && (error.Contains("was not found in design") || error.Contains($"{design.Top}' not found")))
                return null;
            else if (!AddsNeighbour(error, file, design.Others) && !await AddsPrimitiveAsync(error, cancel))
                throw MissingInclude(error) ?? Unreadable(result);
        }
    }

    // The tool has only our copies, so its own list of folders would mislead.
    private InputException? MissingInclude(string error)
    {
        var include = IncludeName().Match(error).Groups["name"];
        if (!include.Success || !Staged.MissingIncludes.TryGetValue(include.Value, out var folders))
            return null;
        return new InputException(
            Code.MissingFile.At(PlaceOf(error)),
            $"cannot find the include '{include}'",
            $"It was sought in: {Printable.List(folders.Select(Paths.Display))}. Add its folder with -I."
        );
    }

    private static Exception Unreadable(ToolResult result)
    {
        var error = result.Log.FirstError ?? result.Log.LastWith("ERROR:") ?? "";
        // Verilator 5.006 calls an unknown package an internal error.
        if (error.Contains("Bad package link"))
            return new InputException(
                Code.BadRtl,
                $"the RTL uses a package that has not been read.{result.Log.Tail()}",
                "Name the package's file before this one."
            );
        return error.Length > 0 && !error.Contains("Internal Error") && !error.Contains("threw signal")
            ? new UnreadableRtlException(result)
            : result.Log.Fault($"{result.Name} failed with exit code {result.ExitCode}, and did not describe the RTL.");
    }

    // A stored header may leave out a file that Verilator used to find by itself, beside the others.
    private bool AddsNeighbour(string error, string file, HdlSources sources)
    {
        var missing = MissingModule().Match(error).Groups["module"];
        if (!missing.Success || !sources.Cores.SelectMany(core => core.Files).Concat(_neighbours).Contains(file))
            return false;
        var neighbour = sources.Workspace.Seek([$"{missing}.sv", $"{missing}.v"], [Paths.FolderOf(file)]);
        if (neighbour is null || _neighbours.Contains(neighbour))
            return false;
        _neighbours.Add(neighbour);
        var message = $"{Paths.Display(file)} needs {Paths.Display(neighbour)}, which its header does not name";
        _warn(Diagnostic.Warning(Code.UnlistedSource, message, "Add it to the header's 'sources'."));
        return true;
    }

    private async Task<bool> AddsPrimitiveAsync(string error, CancellationToken cancel)
    {
        var primitives = new Primitives(tools);
        var missing = MissingModule().Match(error).Groups["module"];
        if (!missing.Success || primitives.Named(missing.Value) is not [var first, ..] found)
            return false;
        var primitive = found.Find(one => Families.Contains(one.Family))
            ?? throw new InputException(
                Code.BadRtl.At(PlaceOf(error)),
                $"there is no source of the module '{missing}', which is the name of a primitive of {first.Family}",
                Families.Count == 0
                    ? $"Give its file with -v. A primitive's model comes from the vendor, or is in Yosys's {first.Library}."
                    : $"Give its file with -v, or add --target {first.Family}."
            );
        return !_primitives.ContainsKey(primitive) && _primitives.TryAdd(primitive, await primitives.StubAsync(primitive, cancel));
    }

    private RtlInstance Learn(RtlInstance top, HdlSources sources)
    {
        Staged.Warnings.ForEach(_warn);
        _seconds.RequireHarmless(top, sources);
        if (IgnoresMemoryFiles)
            return top;
        foreach (var (name, span, isCertain) in top.Walk().SelectMany(instance => instance.MemoryLoads).Distinct())
        {
            if (Staged.MemoryFiles.ContainsKey(name))
                continue;
            var found = MemoryFile.Seek(name, span.Path, sources, _warn);
            if (found is null && isCertain)
                throw new InputException(
                    Code.MissingFile.At(span),
                    $"cannot find the memory file '{name}'",
                    "Put it beside the RTL, or in the working folder."
                );
            if (found is not null && !_memoryFiles.TryAdd(name, found) && _memoryFiles[name] != found)
                throw new InputException(
                    Code.BadRtl.At(span),
                    $"'{name}' is {Paths.Display(found)} here, and {Paths.Display(_memoryFiles[name])} elsewhere in the RTL",
                    "Rename one of the two."
                );
        }
        return top;
    }

    private async Task<(ToolResult Result, RtlInstance? Top)> AskVerilatorAsync(YosysDesign design, CancellationToken cancel)
    {
        using var scratch = new ScratchFolder();
        Staged = SourceStager.StageIn(scratch, design.Others, [.. design.Generated, .. _primitives.Values]);
        var program = tools.Require(Tool.Verilator);
        var output = Offered.GetValueOrDefault(program, VerilatorOutput.Xml);
        string[] top = design.Top is null ? [] : ["--top-module", design.Top];
        // Our own file comes last, since it may name what a package among the others declares.
        string[] arguments =
        [
            .. output.Flags,
            "-O0",
            "--bbox-sys",
            "--bbox-unsup",
            "-Werror-MODDUP",
            .. KeepsAssertions ? ["--assert"] : Array.Empty<string>(),
            .. top,
            .. VerilatorSimulator.SourceArguments([], Staged),
            .. _primitives.Values.SelectMany(stub => new[] { "-v", stub.Name }),
            .. design.Generated.Select(file => file.Name),
        ];
        var result = await Toolbox.RunAsync(tools.Call(Tool.Verilator, scratch.Path, arguments) with { Rename = Staged.Restore }, cancel);
        if (result.ExitCode != 0 && output == VerilatorOutput.Xml && result.Log.FirstError?.Contains("--xml-o") == true)
        {
            Offered[program] = VerilatorOutput.Json;
            return await AskVerilatorAsync(design, cancel);
        }
        if (result.ExitCode != 0)
            return (result, null);
        var tree = new VerilatorTree(output.Read(scratch.Path), Staged);
        FilesRead = [.. tree.FilesRead];
        return (result, OnlyOf(tree.Tops()));
    }

    private async Task<(ToolResult Result, RtlInstance? Top)> AskYosysAsync(YosysDesign design, CancellationToken cancel)
    {
        using var scratch = new ScratchFolder();
        // As a cell, an assignment keeps a wire apart from the register that it shows.
        (var result, Staged) = await Yosys.RunAsync(tools, scratch, design, ["insbuf", "proc", "write_json design.json"], cancel);
        if (result.ExitCode != 0)
            return (result, null);
        var tops = new YosysJson(scratch["design.json"], Staged.Restore).Tops();
        if (design.Top is null)
        {
            var libraries = design.Others.LibraryFiles.Concat(design.Others.Cores.SelectMany(core => core.Files)).Select(Paths.Display);
            var only = OnlyOf([.. tops.Where(top => !libraries.Contains(top.Span.Path))]);
            return await AskYosysAsync(design with { Top = only.Module }, cancel);
        }
        var top = tops.First(top => top.Module == design.Top);
        FilesRead = [.. top.Walk().Select(instance => Path.GetFullPath(instance.Span.Path))];
        return (result, top);
    }
}
