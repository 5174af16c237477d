using System.Numerics;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Responses;

/// <summary>
/// Registers that all depend on each other. One that only copies another is a delay, and the rest are its <see cref="Sums"/>.
/// So an echo of any length is one sum, and costs no more than a lag.
/// </summary>
internal sealed class FeedbackLoop
{
    public FeedbackLoop(List<int> registers, LinearPart part, SourceSpan place)
    {
        bool IsDelay(int register) => part.Next[register].Count == 1 && part.Next[register].Values.Single() == Weight.One;

        Sums = registers.FindAll(register => !IsDelay(register)) is [_, ..] sums ? sums : [registers[0]];
        const string Remedy = "Write the filter as a cascade of sections, or look at it with sim.";
        Limits.Check(Sums.Count, Limits.LoopSums, place, "the number of sums in a feedback loop", Remedy);
        var copies = registers.Except(Sums).ToLookup(register => part.Next[register].Keys.Single());
        Taps = Sums.Index().ToDictionary(sum => sum.Item, sum => (Sum: sum.Index, Delay: 0));
        for (var pending = new Queue<int>(Sums); pending.TryDequeue(out var source); )
        {
            foreach (var copy in copies[source])
            {
                Taps[copy] = (Taps[source].Sum, Taps[source].Delay + 1);
                pending.Enqueue(copy);
            }
        }
        Links =
        [
            .. Sums.Index()
                .SelectMany(
                    sum => part.Next[sum.Item].Where(term => Taps.ContainsKey(term.Key)),
                    (sum, term) => new Link(Taps[term.Key].Sum, sum.Index, Taps[term.Key].Delay + 1, term.Value)
                ),
        ];
        Period = CommonLength();
        Order = registers.Count / Period;
        Limits.Check(Order, Limits.LoopOrder, place, "the order of a feedback loop", Remedy);
    }

    public List<int> Sums { get; }

    /// <summary>For each register, the place in <see cref="Sums"/> of the one that it lags, and by how many steps.</summary>
    public Dictionary<int, (int Sum, int Delay)> Taps { get; }

    public List<Link> Links { get; }

    /// <summary>Every way round takes a multiple of this many steps.</summary>
    public int Period { get; }

    /// <summary>No fewer than the roots that must be found.</summary>
    public int Order { get; }

    /// <summary>Those that are not 0.</summary>
    public List<Pole> Poles(Constants constants, CancellationToken cancel)
    {
        var determinant = LoopDeterminant.Of(Sums.Count, Links, constants, cancel);
        // Its powers count delays, so the lowest is the highest power of z.
        var powers = Enumerable.Range(0, determinant.Keys.Max() / Period + 1);
        var roots = new PolynomialRoots([.. powers.Select(power => determinant.GetValueOrDefault(power * Period))]).Find(cancel);
        return [.. roots.SelectMany(root => Pole.AllOf(root, Period))];
    }

    private int CommonLength()
    {
        var (levels, period) = (new Dictionary<int, int> { [0] = 0 }, BigInteger.Zero);
        var from = Links.ToLookup(link => link.From);
        for (var pending = new Queue<int>([0]); pending.TryDequeue(out var sum); )
        {
            foreach (var link in from[sum])
            {
                if (levels.TryAdd(link.To, levels[sum] + link.Delay))
                    pending.Enqueue(link.To);
                period = BigInteger.GreatestCommonDivisor(period, levels[sum] + link.Delay - levels[link.To]);
            }
        }
        return (int)period;
    }
}

/// <summary>One sum of a loop goes into another, some steps later.</summary>
internal sealed record Link(int From, int To, int Delay, Weight Weight);
