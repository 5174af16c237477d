using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Solving;

/// <summary>The states that 64 random runs of a system pass through after their first step, with all that the <see cref="Nodes"/> compute from them.</summary>
internal sealed class RandomRuns
{
    private const int MostSteps = 400;
    private const int MostBits = 20_000_000;

    // For each step and node, the 64 values of each of its bits.
    private readonly List<Dictionary<int, ulong[]>> _steps = [];

    /// <summary><paramref name="draw"/> gives values for some of the inputs, by their nodes. Others of one bit are set seldom in some runs, and often in others.</summary>
    public RandomRuns(TransitionSystem system, List<int> cone, Func<Dictionary<int, long>> draw)
    {
        var circuit = system.Circuit;
        var ofState = new HashSet<int>();
        foreach (
            var id in cone.Where(id =>
                circuit[id].Op == Op.Variable ? system.LatchOf(id) is not null : circuit[id].Sources.All(ofState.Contains)
            )
        )
            ofState.Add(id);
        Nodes = [.. cone.Where(ofState.Contains)];

        var lanes = new Lanes(circuit);
        var random = new SplitMix(1);
        var latches = cone.Where(id => system.LatchOf(id) is not null).ToList();
        var state = latches.ToDictionary(
            id => id,
            id => system.LatchOf(id)!.Initial.Bits.Select(bit => bit.IsConstant ? lanes[0][bit.Index] : random.Next()).ToArray()
        );
        var steps = Math.Min(
            MostSteps,
            MostBits / cone.Sum(id => circuit[id].Op == Op.Mul ? circuit[id].Width * circuit[id].Width : circuit[id].Width)
        );
        for (var step = 0; step <= steps; step++)
        {
            var drawn = Enumerable.Range(0, Lanes.Count).Select(_ => draw()).ToList();
            foreach (var id in cone)
            {
                if (state.TryGetValue(id, out var held))
                    lanes[id] = held;
                else if (drawn[0].ContainsKey(id))
                    lanes[id] =
                    [
                        .. Enumerable
                            .Range(0, circuit[id].Width)
                            .Select(bit =>
                                drawn.Index().Aggregate(0UL, (all, lane) => all | (ulong)(lane.Item[id] >> bit & 1) << lane.Index)
                            ),
                    ];
                else if (circuit[id] is { Op: Op.Variable, Width: 1 })
                    lanes[id] = [Biased(new SplitMix(id + 1000L * (step / 25)), random)];
                else
                    lanes.Compute(id);
            }
            if (step > 0)
                _steps.Add(Nodes.ToDictionary(id => id, id => lanes[id]));
            state = latches.ToDictionary(id => id, id => lanes.Of(system.LatchOf(id)!.Next));
        }
    }

    /// <summary>The latches, and the nodes that depend on nothing else.</summary>
    public List<int> Nodes { get; }

    public int Steps => _steps.Count;

    public ulong LanesOf(Bit bit, int step) => bit.IsConstant ? 0 - (ulong)bit.Index : _steps[step][bit.Node][bit.Index];

    /// <summary>The value of a word in each run, step by step.</summary>
    public IEnumerable<BigInteger> ValuesOf(Word word) =>
        from step in Enumerable.Range(0, Steps)
        let bits = word.Bits.Reverse().Select(bit => LanesOf(bit, step)).ToList()
        from lane in Enumerable.Range(0, Lanes.Count)
        select bits.Aggregate(BigInteger.Zero, (value, bit) => value << 1 | (bit >> lane & 1));

    private static ulong Biased(SplitMix spell, SplitMix random)
    {
        var (isFair, isOften) = (spell.Next(), spell.Next());
        return (isFair & random.Next()) | (~isFair & (isOften ^ (random.Next() & random.Next() & random.Next())));
    }
}
