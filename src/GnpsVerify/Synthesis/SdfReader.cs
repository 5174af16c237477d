using System.Text.RegularExpressions;

namespace GnpsVerify.Synthesis;

/// <summary>Reads nextpnr's delays for wires and cells, and puts the inner paths of each multiplier block in place of what nextpnr has for it.</summary>
internal static partial class SdfReader
{
    /// <summary><paramref name="multipliers"/> are the blocks, by their names in the placed design.</summary>
    public static TimingGraph Read(IEnumerable<string> sdf, IReadOnlyDictionary<string, MappedCell> multipliers)
    {
        var graph = new TimingGraph();
        var blocks = multipliers.ToDictionary(block => block.Key, block => new MultiplierBlock(block.Key, block.Value, graph));
        foreach (var block in blocks.Values)
            block.AddStages();
        var cell = "";
        foreach (var words in sdf.Select(line => Word().Matches(line).Select(word => word.Value.Replace("\\", "")).ToArray()))
        {
            switch (words)
            {
                case ["INSTANCE", var name]:
                    cell = name;
                    break;
                case ["INTERCONNECT", var from, var to, var delay, ..]:
                    graph.Connect(PinOf(from), PinOf(to), Nanoseconds(delay));
                    blocks.GetValueOrDefault(PinOf(from).Cell)?.AddOutput(PinOf(from));
                    blocks.GetValueOrDefault(PinOf(to).Cell)?.AddInput(PinOf(to));
                    break;
                case ["IOPATH", var from, var to, var delay, ..] when !blocks.ContainsKey(cell):
                    var isClocked = IsClock().IsMatch(from);
                    graph.Connect(isClocked ? EdgeAt(cell, from) : new Pin(cell, from), new Pin(cell, to), Nanoseconds(delay));
                    if (isClocked)
                        graph.Start(EdgeAt(cell, from), Edge.Rising);
                    break;
                // Only these lines, which follow a cell's paths, tell on which edge it works.
                case ["SETUPHOLD", "posedge", var input, var active, var clock, var setup, ..] when !blocks.ContainsKey(cell):
                    var edge = active == "negedge" ? Edge.Falling : Edge.Rising;
                    graph.End(new Pin(cell, input), Nanoseconds(setup), edge);
                    graph.Start(EdgeAt(cell, clock), edge);
                    break;
            }
        }
        return graph;
    }

    // Apart from the clock's pin, so that the clock's own way there is no part of a path.
    private static Pin EdgeAt(string cell, string clock) => new(cell, $"edge of {clock}");

    private static Pin PinOf(string path) => new(path[..path.LastIndexOf('/')], path[(path.LastIndexOf('/') + 1)..]);

    private static double Nanoseconds(string picoseconds) => double.Parse(picoseconds.Split(':')[^1]) / 1000;

    [GeneratedRegex(@"(?:\\.|[^\s()])+")]
    private static partial Regex Word();

    [GeneratedRegex("^(CLK|RCLK|WCLK|CLOCK|INPUT_CLK|OUTPUT_CLK)$")]
    private static partial Regex IsClock();
}
