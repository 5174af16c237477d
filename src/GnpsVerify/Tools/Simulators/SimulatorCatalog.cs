using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools.Simulators;

internal static class SimulatorCatalog
{
    public static readonly ISimulator Icarus = new IcarusSimulator();
    public static readonly ISimulator Verilator = new VerilatorSimulator();
    public static readonly ImmutableArray<ISimulator> All = [Icarus, Verilator];

    public static ISimulator Default(Toolbox tools) => Installed(tools).FirstOrDefault() ?? Icarus;

    public static IEnumerable<ISimulator> Installed(Toolbox tools) => All.Where(simulator => tools.Find(simulator.MainTool) is not null);

    public static ImmutableArray<ISimulator> Named(string? name, Toolbox tools) =>
        name?.ToLowerInvariant() switch
        {
            null => [Default(tools)],
            "all" => All,
            var wanted => All.FirstOrDefault(simulator => simulator.Name == wanted || simulator.MainTool.Command == wanted) is { } found
                ? [found]
                : throw new InputException(
                    Code.Usage,
                    $"unknown simulator '{name}'",
                    Spelling.SuggestOrList(name, [.. All.Select(simulator => simulator.Name), "iverilog", "all"])
                ),
        };
}
