using System.Text;
using CliWrap;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Tools.Simulators;

/// <summary>The C++ compiler that Verilator was configured for. Its makefiles hold flags that only this one may take.</summary>
internal static class VerilatorCompiler
{
    /// <summary>From the makefile that Verilator wrote for a design.</summary>
    public static Tool Of(string makefile) => Under(RootOf(makefile));

    public static string RootOf(string makefile) => Setting(makefile, "VERILATOR_ROOT");

    public static async Task<Tool> AskAsync(Toolbox tools, CancellationToken cancel)
    {
        var root = new StringBuilder();
        var call = tools.Call(Tool.Verilator, Workspace.Folder, "--getenv", "VERILATOR_ROOT") with
        {
            Output = PipeTarget.ToStringBuilder(root),
            TemporaryFolder = null,
        };
        (await Toolbox.RunAsync(call, cancel)).OrThrow();
        return Under(root.ToString().Trim());
    }

    private static Tool Under(string root) =>
        Tool.Gxx with
        {
            Command = Setting(Path.Combine(root, "include", "verilated.mk"), "CXX").Split(' ')[0],
        };

    private static string Setting(string makefile, string name) =>
        (File.Exists(makefile) ? File.ReadLines(makefile) : [])
            .Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries))
            .FirstOrDefault(parts => parts is [var key, { Length: > 0 }] && key.TrimEnd('?', ':', ' ') == name)
            ?[1]
        ?? throw new ToolException($"Verilator's makefile '{makefile}' does not set {name}; check its installation, and VERILATOR_ROOT.");
}
