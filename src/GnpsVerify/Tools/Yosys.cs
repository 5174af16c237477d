using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tools;

/// <summary>Runs Yosys scripts. They have no way to quote, so no path or macro of the user's stands in one.</summary>
internal static class Yosys
{
    /// <summary>What newer versions keep of $display, assertions and the hierarchy, and neither a netlist nor an older nextpnr has a use for.</summary>
    public const string RemoveRemarks = "delete t:$print t:$check t:$assert t:$assume t:$cover t:$scopeinfo";

    /// <summary>Runs the script in the scratch folder. Assertions and messages are taken out of the RTL only if Yosys fails with them.</summary>
    public static async Task<(ToolResult Result, StagedSources Staged)> RunAsync(
        Toolbox tools,
        ScratchFolder scratch,
        YosysDesign design,
        IEnumerable<string> script,
        CancellationToken cancel
    )
    {
        if (design.Top is { } top && !top.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '$'))
            throw new InputException(Code.Usage, $"'{top}' is not a module's name", "Use letters, digits and _.");
        var staged = SourceStager.StageIn(scratch, design.Others, design.Generated, design.Staging);
        scratch.Write("script.ys", string.Join('\n', new YosysReading(design, staged, scratch).Steps().Concat(script)) + "\n");
        var call = tools.Call(Tool.Yosys, scratch.Path, "-q", "-s", "script.ys") with { Rename = staged.Restore };
        var result = await Toolbox.RunAsync(call, cancel);
        if (result.ExitCode == 0)
            return (result, staged);

        var withoutChecks = staged.Texts.ToDictionary(file => file.Key, file => CheckRemoval.From(file.Value));
        if (withoutChecks.SequenceEqual(staged.Texts))
            return (result, staged);
        foreach (var (name, text) in withoutChecks)
            scratch.Write(name, text);
        return (await Toolbox.RunAsync(call, cancel), staged);
    }

    /// <exception cref="ToolException">Yosys failed.</exception>
    public static async Task RunOrThrowAsync(
        Toolbox tools,
        ScratchFolder scratch,
        YosysDesign design,
        IEnumerable<string> script,
        CancellationToken cancel
    ) => (await RunAsync(tools, scratch, design, script, cancel)).Result.OrThrow();
}
