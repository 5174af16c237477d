using GnpsVerify.Numbers;

namespace GnpsVerify.Synthesis;

internal enum Edge
{
    Rising,
    Falling,
}

internal readonly record struct Pin(string Cell, string Name);

/// <summary>The pins of a path from its end back to its start. One between a rising and a falling edge needs a period of twice its delay.</summary>
internal sealed record TimedPath(double Period, List<Pin> Pins);

/// <summary>The delays of a placed design in nanoseconds, and the paths among them that need the longest periods of the clock.</summary>
internal sealed class TimingGraph
{
    private readonly Dictionary<Pin, List<(Pin From, double Delay)>> _arcs = [];
    private readonly Dictionary<Pin, Edge> _starts = [];
    private readonly List<(Pin Pin, double Setup, Edge Edge)> _ends = [];

    /// <summary>Known after <see cref="LongestFirst"/>. A path round a loop has no longest delay.</summary>
    public bool HasLoop { get; private set; }

    public void Connect(Pin from, Pin to, double delay) => _arcs.GetOrAdd(to, () => []).Add((from, delay));

    public void Start(Pin clock, Edge edge) => _starts[clock] = edge;

    public void End(Pin input, double setup, Edge edge) => _ends.Add((input, setup, edge));

    /// <summary>The longest path to each end. Its pins are traced only when it is taken.</summary>
    public IEnumerable<TimedPath> LongestFirst()
    {
        var timed = new List<(Pin End, double Period, Dictionary<Pin, Arrival> Arrivals)>();
        foreach (var launch in Enum.GetValues<Edge>())
        {
            var arrivals = new Dictionary<Pin, Arrival>();
            foreach (var (pin, setup, edge) in _ends)
                timed.Add((pin, (Arrive(pin, launch, arrivals) + setup) * (edge == launch ? 1 : 2), arrivals));
        }
        return timed
            .Where(path => path.Period > 0)
            .OrderByDescending(path => path.Period)
            .Select(path => new TimedPath(path.Period, Traced(path.End, path.Arrivals)));
    }

    private static List<Pin> Traced(Pin end, Dictionary<Pin, Arrival> arrivals)
    {
        var pins = new List<Pin>();
        for (Pin? pin = end; pin is { } on; pin = arrivals[on].From)
            pins.Add(on);
        return pins;
    }

    // Without recursion, since a divider is thousands of carries deep. What the launching edge does not lead to never arrives.
    private double Arrive(Pin end, Edge launch, Dictionary<Pin, Arrival> arrivals)
    {
        var pending = new Stack<Pin>([end]);
        var opened = new HashSet<Pin>();
        while (pending.TryPeek(out var pin))
        {
            var arcs = arrivals.ContainsKey(pin) ? [] : _arcs.GetValueOrDefault(pin, []);
            if (opened.Add(pin))
            {
                arcs.Where(arc => !opened.Contains(arc.From)).ToList().ForEach(arc => pending.Push(arc.From));
                continue;
            }
            var latest = new Arrival(_starts.TryGetValue(pin, out var edge) && edge == launch ? 0 : double.NegativeInfinity, null);
            foreach (var (from, delay) in arcs)
            {
                if (!arrivals.TryGetValue(from, out var before))
                    HasLoop = true;
                else if (before.Time + delay > latest.Time)
                    latest = new Arrival(before.Time + delay, from);
            }
            arrivals.TryAdd(pending.Pop(), latest);
        }
        return arrivals[end].Time;
    }

    private readonly record struct Arrival(double Time, Pin? From);
}
