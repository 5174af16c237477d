using GnpsVerify.Diagnostics;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Cli.Commands;

internal sealed class DoctorCommand()
    : Verb("doctor", "Report each outside tool, its version, and how to install it. Exits with 3 if no simulator can run.", "doctor")
{
    private readonly Toolbox _tools = Toolbox.Default;

    public override async Task<int> RunAsync(Context context)
    {
        var compiler = await CompilerAsync(context.Cancel);
        var working = new HashSet<Tool>();
        foreach (var tool in Tool.All.Replace(Tool.Gxx, compiler))
        {
            var (state, fault) = await ExamineAsync(tool, context.Cancel);
            if (fault is null)
                working.Add(tool);
            var remark = fault is null
                ? $"for {tool.Purpose}"
                : $"{fault}so you cannot use {tool.Purpose}; install it with: {tool.HowToInstall}";
            context.Terminal.Out.WriteLine($"{tool.Command, -14} {state, -8} {remark}");
        }
        return working.IsSupersetOf([Tool.Iverilog, Tool.Vvp]) || working.IsSupersetOf([Tool.Verilator, compiler, Tool.Make])
            ? ExitCode.Pass
            : ExitCode.ToolFault;
    }

    private async Task<Tool> CompilerAsync(CancellationToken cancel)
    {
        try
        {
            return await Deadline.WithinAsync(TimeSpan.FromSeconds(30), timed => VerilatorCompiler.AskAsync(_tools, timed), cancel);
        }
        catch (ToolException)
        {
            // Verilator's own line tells what is wrong with it.
            return Tool.Gxx;
        }
    }

    private async Task<(string State, string? Fault)> ExamineAsync(Tool tool, CancellationToken cancel)
    {
        if (_tools.Find(tool) is null)
            return ("MISSING", "");
        try
        {
            var version = tool.VersionFlag is null ? "found" : Toolbox.VersionNumber(await _tools.BannerAsync(tool, cancel));
            return (version, tool.IsTooOld(version) ? $"too old: {tool.OldestText} or later is needed, " : null);
        }
        catch (ToolException)
        {
            return ("BROKEN", "");
        }
    }
}
