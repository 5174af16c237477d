using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Tools;

/// <summary>Runs Yosys scripts. Its scripts have no way to quote, so users' paths and defines reach it by links, files and arguments.</summary>
internal static class Yosys
{
    /// <summary>
    /// Reads the sources, elaborates <paramref name="top"/> (or the one top module), and runs the script in the scratch folder.
    /// The <paramref name="overriding"/> files replace modules of the same name, and <paramref name="overrides"/> are the top's
    /// parameters as an instance would give them. Unless <paramref name="forSynthesis"/>, the macros are those that a simulator has.
    /// </summary>
    public static async Task<ToolResult> RunAsync(
        Toolbox tools,
        ScratchFolder scratch,
        IEnumerable<string> generated,
        HdlSources others,
        string? top,
        IEnumerable<string> script,
        CancellationToken cancel,
        IEnumerable<string>? overriding = null,
        string overrides = "",
        bool forSynthesis = true
    )
    {
        if (top is not null && !top.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '$'))
            throw new InputException(null, $"'{top}' is not a module's name", "Use letters, digits and _.");
        string Link(string folder)
        {
            var name = $"folder_{BuildCache.Key([folder])[..12]}";
            if (!Path.Exists(scratch[name]) && Directory.Exists(folder))
                Directory.CreateSymbolicLink(scratch[name], folder);
            return name;
        }
        var includes = (forSynthesis ? "" : " -nosynthesis") + string.Concat(others.IncludeSearch.Select(folder => $" -I{Link(folder)}"));
        var defines = scratch.Write(
            "defines.vh",
            (forSynthesis ? "" : "`undef YOSYS\n")
                + string.Concat(others.Defines.Select(define => $"`define {define.Key} {define.Value ?? "1"}\n"))
        );
        var libraries = string.Concat(others.LibraryFolders.Select(folder => $" -libdir {Link(folder)}"));
        string[] elaboration = [$"hierarchy -check {(top is null ? "-auto-top" : $"-top \\{top}")}{libraries}"];
        if (overrides.Length > 0)
        {
            // Yosys's own ways to set a parameter take neither a real nor a sign.
            scratch.Write("gnps_wrapper.sv", $"module gnps_wrapper; \\{top} {overrides}dut (); endmodule\n");
            elaboration =
            [
                "read_verilog gnps_wrapper.sv",
                $"hierarchy -check -top gnps_wrapper{libraries}",
                "delete gnps_wrapper",
                "hierarchy -auto-top",
                $"rename -top \\{top}",
            ];
        }
        string[] steps =
        [
            $"verilog_defaults -add -sv{includes}",
            .. (overriding ?? []).Select(file => $"read_verilog -overwrite -noblackbox {file}"),
            .. elaboration,
            .. script,
        ];
        var files = generated.Concat(others.Files).Concat(others.LibraryFiles).Prepend(defines);
        // Yosys takes a file's name as a pattern.
        var arguments = files.Select(file =>
            OperatingSystem.IsWindows() ? file : string.Concat(file.Select(c => c is '*' or '?' or '[' or '\\' ? $"\\{c}" : $"{c}"))
        );
        var call = tools.Call(
            Tool.Yosys,
            scratch.Path,
            [
                "-q",
                "-f",
                $"verilog -sv -nooverwrite{includes}",
                "-s",
                scratch.Write("script.ys", string.Join('\n', steps) + "\n"),
                .. arguments,
            ]
        );
        return await Toolbox.RunAsync(call, cancel);
    }
}
