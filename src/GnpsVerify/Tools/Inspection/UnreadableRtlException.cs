using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools.Inspection;

/// <summary>A tool has refused the RTL. This is the one place that knows the tools' words for why.</summary>
internal sealed class UnreadableRtlException(ToolResult result)
    : InputException(
        CodeOf(result),
        $"{result.Name} cannot read the RTL.{result.Log.Tail()}",
        "Mend it, or add what it needs with --rtl, -f, -y or -I."
    )
{
    public bool LacksModule(string name) =>
        Logged($"containing module: '{name}'") || Logged($"module reference: '{name}'") || Logged($"Module `\\{name}'");

    public bool LacksParameter(string name) => Logged($"not found: '{name}'");

    // The guard in our own RTL prints that word.
    private static Code CodeOf(ToolResult result) => result.Log.LastWith("pinned") is null ? Code.BadRtl : Code.PinnedParameter;

    private bool Logged(string text) => result.Log.Lines().Any(line => line.Contains(text));
}
