using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tools;

/// <summary>RTL for Yosys to elaborate. Without a <paramref name="Top"/> it is only read.</summary>
internal sealed record YosysDesign(string? Top, IReadOnlyList<EmittedFile> Generated, HdlSources Others)
{
    /// <summary>The top module's parameters, as an instance would give them.</summary>
    public string Overrides { get; init; } = "";

    /// <summary>Modules that replace those of the same names.</summary>
    public string Stubs { get; init; } = "";

    /// <summary>Reads the code under translate_off too.</summary>
    public bool IgnoreTranslatePragmas { get; init; }

    /// <summary>The arrays of which an index that is out of range is to give x.</summary>
    public IReadOnlyList<ArrayShape> GuardedArrays { get; init; } = [];

    public string Rewritten(string text, string path)
    {
        var arrays = GuardedArrays.Where(array => Path.GetFullPath(array.Span.Path) == path).ToList();
        return YosysRewrites.WithoutChecks(arrays.Count == 0 ? text : YosysRewrites.WithIndexGuards(text, arrays));
    }
}

/// <summary>Runs Yosys scripts. They have no way to quote, so no path or macro of the user's stands in one.</summary>
internal static class Yosys
{
    /// <summary>What newer versions keep of $display, assertions and the hierarchy, and neither a netlist nor an older nextpnr has a use for.</summary>
    public const string RemoveRemarks = "delete t:$print t:$check t:$assert t:$assume t:$cover t:$scopeinfo";

    /// <summary>The other families use their multiplier blocks unasked, and not every iCE40 has any.</summary>
    public static string[] Synthesis(string target, string top, bool usesMultiplierBlocks = false)
    {
        var flags =
            target == "xilinx" ? " -flatten -noiopad -noclkbuf"
            : usesMultiplierBlocks ? " -dsp"
            : "";
        return ["proc", RemoveRemarks, $"synth_{target}{flags} -top \\{top}", RemoveRemarks];
    }

    /// <summary>Runs the script in the scratch folder.</summary>
    public static async Task<(ToolResult Result, StagedSources Staged)> RunAsync(
        Toolbox tools,
        ScratchFolder scratch,
        YosysDesign design,
        IEnumerable<string> script,
        CancellationToken cancel
    )
    {
        if (design.Top is { } top && !top.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '$'))
            throw new InputException(null, $"'{top}' is not a module's name", "Use letters, digits and _.");
        var staged = SourceStager
            .Stage(
                design.Others,
                design.Generated.Select(file => file.Text),
                new StagingOptions { IgnoreTranslatePragmas = design.IgnoreTranslatePragmas, Rewrite = design.Rewritten }
            )
            .WriteTo(scratch);
        foreach (var file in design.Generated)
            scratch.Write(file.Name, file.Text);
        var macros = design.Others.Defines.Select(define => $"`define {define.Key} {define.Value ?? "1"}\n");
        scratch.Write("defines.vh", string.Concat(macros));
        scratch.Write("stubs.sv", design.Stubs);
        string[] steps =
        [
            $"verilog_defaults -add -sv{string.Concat(staged.IncludeFolders.Select(folder => $" -I{folder}"))}",
            "read_verilog defines.vh",
            .. design.Generated.Select(file => $"read_verilog -nooverwrite {file.Name}"),
            // Deferred, a module is elaborated only with the parameters that it is given, and not first with its defaults.
            .. staged
                .Files.Concat(staged.LibraryFiles)
                .Select(file => $"read_verilog -nooverwrite{(design.Top is null ? "" : " -defer")} {file}"),
            "read_verilog -overwrite -noblackbox stubs.sv",
            .. Elaboration(design, staged, scratch),
            .. script,
        ];
        scratch.Write("script.ys", string.Join('\n', steps) + "\n");
        return (
            await Toolbox.RunAsync(tools.Call(Tool.Yosys, scratch.Path, "-q", "-s", "script.ys") with { Rename = staged.Restore }, cancel),
            staged
        );
    }

    /// <exception cref="ToolException">Yosys failed.</exception>
    public static async Task RunOrThrowAsync(
        Toolbox tools,
        ScratchFolder scratch,
        YosysDesign design,
        IEnumerable<string> script,
        CancellationToken cancel
    ) => (await RunAsync(tools, scratch, design, script, cancel)).Result.OrThrow();

    private static string[] Elaboration(YosysDesign design, StagedSources staged, ScratchFolder scratch)
    {
        var library = staged.HasLibraryFolder ? $" -libdir {StagedSources.LibraryFolder}" : "";
        if (design.Top is null)
            return [];
        if (design.Overrides.Length == 0)
            return [$"hierarchy -check -top \\{design.Top}{library}"];
        // Yosys's own ways to set a parameter take neither a real nor a sign.
        scratch.Write("gnps_wrapper.sv", $"module gnps_wrapper; \\{design.Top} {design.Overrides}dut (); endmodule\n");
        return
        [
            "read_verilog gnps_wrapper.sv",
            $"hierarchy -check -top gnps_wrapper{library}",
            "delete gnps_wrapper",
            "hierarchy -auto-top",
            $"rename -top \\{design.Top}",
        ];
    }
}
