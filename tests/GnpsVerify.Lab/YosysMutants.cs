using GnpsVerify.Files;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Lab;

/// <summary>Faults that Yosys's <c>mutate</c> puts into a design: one bit of one cell stuck, inverted, or crossed with another.</summary>
internal static class YosysMutants
{
    public static async Task<List<(string Change, string Text)>> OfAsync(string file, string top, int count, int seed)
    {
        if (count == 0)
            return [];
        using var scratch = new ScratchFolder();
        Task RunAsync(IEnumerable<string> script) =>
            Yosys.RunOrThrowAsync(
                Toolbox.Default,
                scratch,
                new YosysDesign(top, [], HdlSources.None.With([file])),
                script.Prepend("prep"),
                CancellationToken.None
            );

        await RunAsync([$"mutate -list {count} -seed {seed} -o changes.ys"]);
        // The sources that follow a change are only remarks, and may hold what a script cannot.
        var changes = File.ReadLines(scratch["changes.ys"]).Select(line => line.Split(" -src ")[0]).ToList();
        await RunAsync(
            changes.SelectMany(
                (change, number) => new[] { "design -push-copy", change, $"write_verilog -noattr mutant{number}.v", "design -pop" }
            )
        );
        return [.. changes.Select((change, number) => (change, File.ReadAllText(scratch[$"mutant{number}.v"])))];
    }
}
