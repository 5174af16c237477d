using GnpsVerify.Diagnostics;
using GnpsVerify.Tools;

namespace GnpsVerify.Cli.Commands;

internal sealed class DoctorCommand()
    : Verb("doctor", "Report each outside tool, its version, and how to install it. Exits with 3 if no simulator can run.", "doctor")
{
    public override async Task<int> RunAsync(Context context)
    {
        var working = new HashSet<Tool>();
        foreach (var tool in Tool.All)
        {
            string state;
            try
            {
                Toolbox.Default.Require(tool);
                state = tool.VersionFlag is null ? "found" : Toolbox.VersionNumber(await Toolbox.Default.BannerAsync(tool, context.Cancel));
                working.Add(tool);
            }
            catch (ToolException)
            {
                state = Toolbox.Default.Find(tool) is null ? "MISSING" : "BROKEN";
            }
            var isOld =
                (tool == Tool.Verilator && state.StartsWith("4.", StringComparison.Ordinal))
                || (tool == Tool.Iverilog && state.StartsWith("10.", StringComparison.Ordinal));
            if (isOld)
                working.Remove(tool);
            context.Terminal.Out.WriteLine(
                $"{tool.Command,-14} {state,-8} for {tool.Purpose}"
                    + (
                        isOld ? "; too old: Verilator 5 or Icarus 11 is needed"
                        : working.Contains(tool) ? ""
                        : $"; install it with: {tool.HowToInstall}"
                    )
            );
        }
        return working.IsSupersetOf([Tool.Iverilog, Tool.Vvp]) || working.IsSupersetOf([Tool.Verilator, Tool.Gxx, Tool.Make])
            ? ExitCode.Pass
            : ExitCode.ToolFault;
    }
}
