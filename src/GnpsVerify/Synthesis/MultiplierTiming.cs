using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace GnpsVerify.Synthesis;

/// <summary>
/// Times a design that has multiplier blocks. nextpnr takes each pin of such a block for a flip-flop, and so cuts every path through
/// one in two. This joins its delays for wires and cells, from the SDF file, with those of the blocks.
/// </summary>
internal sealed partial class MultiplierTiming
{
    // The slowest in Project IceStorm's tables for the UP5K, in ns: from a factor, from an addend, and from the clock.
    private const double ThroughProduct = 10.9,
        ThroughSum = 5.2,
        FromClock = 4.6;
    private const string Clock = "clock";

    private readonly Dictionary<Pin, List<(Pin From, double Delay)>> _arcs = [];
    private readonly List<(Pin Pin, double Setup)> _ends = [];
    private readonly Dictionary<Pin, (double Time, Pin? From)> _arrivals = [];

    private MultiplierTiming(IEnumerable<string> sdf, Func<string, MappedCell?> cellNamed)
    {
        var cell = "";
        foreach (var words in sdf.Select(line => Word().Matches(line).Select(word => word.Value).ToArray()))
        {
            var block = cellNamed(cell) is { IsMultiplier: true } multiplier ? multiplier : null;
            switch (words)
            {
                case ["INSTANCE", var name]:
                    cell = name;
                    break;
                case ["INTERCONNECT", var from, var to, var delay, ..]:
                    Connect(Pin.Of(from), Pin.Of(to), Nanoseconds(delay));
                    break;
                case ["IOPATH", "CLK", var to, ..] when block is not null:
                    Connect(
                        new Pin(cell, IsOutputRegistered(block) ? Clock : "result"),
                        new Pin(cell, to),
                        IsOutputRegistered(block) ? FromClock : 0
                    );
                    break;
                case ["IOPATH", var from, var to, var delay, ..]:
                    Connect(new Pin(cell, from is "CLK" or "RCLK" ? Clock : from), new Pin(cell, to), Nanoseconds(delay));
                    break;
                case ["SETUPHOLD", "posedge", var input, ..] when block is not null:
                    Enter(block, new Pin(cell, input));
                    break;
                case ["SETUPHOLD", "posedge", var input, _, _, var setup, ..]:
                    _ends.Add((new Pin(cell, input), Nanoseconds(setup)));
                    break;
            }
        }
    }

    public static PlacedPath? LongestPath(IEnumerable<string> sdf, Func<string, MappedCell?> cellNamed) =>
        new MultiplierTiming(sdf, cellNamed).Longest(cellNamed);

    [GeneratedRegex(@"[^\s()]+")]
    private static partial Regex Word();

    private static double Nanoseconds(string picoseconds) => double.Parse(picoseconds.Split(':')[^1]) / 1000;

    private static bool IsOutputRegistered(MappedCell block) =>
        block.Number("TOPOUTPUT_SELECT") == 1 && block.Number("BOTOUTPUT_SELECT") == 1;

    private void Connect(Pin from, Pin to, double delay) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(_arcs, to, out _) ??= []).Add((from, delay));

    private void Enter(MappedCell block, Pin input)
    {
        var bus = input.Name.Split('_')[0];
        var (delay, result) = (bus is "A" or "B" ? ThroughProduct : ThroughSum, input with { Name = "result" });
        var isRegistered = block.Number($"{bus}_REG") == 1;
        if (isRegistered)
            _ends.Add((input, FromClock / 2));
        Connect(isRegistered ? input with { Name = Clock } : input, result, delay + (isRegistered ? FromClock / 2 : 0));
        if (IsOutputRegistered(block))
            _ends.Add((result, 0));
    }

    private PlacedPath? Longest(Func<string, MappedCell?> cellNamed)
    {
        var (end, time) = _ends.Select(end => (end.Pin, Time: Arrival(end.Pin) + end.Setup)).DefaultIfEmpty().MaxBy(end => end.Time);
        if (!(time > 0))
            return null;
        var pins = new List<Pin>();
        for (Pin? pin = end; pin is { } on; pin = _arrivals[on].From)
            pins.Add(on);
        var nets = pins.Where(pin => pin.Name == "O").SelectMany(pin => cellNamed(pin.Cell)?.Driven ?? []);
        return new PlacedPath(time, pins[^1].Cell, end.Cell, [.. nets.Select(net => $"n{net}")]);
    }

    // Without recursion, since a divider is thousands of carries deep. What no clock leads to never arrives.
    private double Arrival(Pin end)
    {
        var (pending, opened) = (new Stack<Pin>([end]), new HashSet<Pin>());
        while (pending.TryPeek(out var pin))
        {
            var arcs = _arrivals.ContainsKey(pin) ? [] : _arcs.GetValueOrDefault(pin, []);
            if (opened.Add(pin))
            {
                arcs.Where(arc => !opened.Contains(arc.From)).ToList().ForEach(arc => pending.Push(arc.From));
                continue;
            }
            var latest = (Time: pin.Name == Clock ? 0 : double.NegativeInfinity, From: (Pin?)null);
            foreach (var (from, delay) in arcs)
            {
                if (_arrivals.TryGetValue(from, out var before) && before.Time + delay > latest.Time)
                    latest = (before.Time + delay, from);
            }
            _arrivals.TryAdd(pending.Pop(), latest);
        }
        return _arrivals[end].Time;
    }

    private readonly record struct Pin(string Cell, string Name)
    {
        public static Pin Of(string path) => new(path[..path.LastIndexOf('/')], path[(path.LastIndexOf('/') + 1)..]);
    }
}
