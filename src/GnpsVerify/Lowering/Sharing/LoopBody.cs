using GnpsVerify.Lowering.Stages;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>One turn of the loop of a divider, a root or a rotation. Bodies are equal if they compute alike, whichever function they are from.</summary>
internal sealed class LoopBody : IEquatable<LoopBody>
{
    private readonly NetStatement.Loop _loop;
    private readonly string _shape;

    public LoopBody(NetStatement.Loop loop)
    {
        _loop = loop;
        var state = new List<Net.Named>();
        var ready = new Dictionary<Net.Named, double> { [loop.Counter] = 0 };
        foreach (var (local, value) in Assignments)
        {
            state.AddRange(Leaves(value).Where(leaf => ready.TryAdd(leaf, 0)));
            ready[local] = ReadyTime(value, ready);
        }
        State = [.. state];
        Delay = ready.Values.Max();
        var numbers = ready.Keys.Index().ToDictionary(local => local.Item, local => local.Index);
        _shape = string.Join(';', Assignments.Select(assignment => $"{numbers[assignment.Local]}={Shape(assignment.Value, numbers)}"));
    }

    /// <summary>The locals that a turn reads before it sets them. Their values lie side by side in a result, the first lowest.</summary>
    public ImmutableArray<Net.Named> State { get; }

    public int Width => State.Sum(local => local.Width);

    public int Turns => _loop.Count;

    public double Delay { get; }

    /// <summary>The bits that the counter needs, or one if no turn reads it.</summary>
    public int CounterWidth => ReadsCounter ? ValueRange.Spanning(0, Turns - 1).TypeWith(0).Width : 1;

    public bool ReadsCounter => Assignments.Any(assignment => Leaves(assignment.Value).Contains(_loop.Counter));

    /// <summary>Such as "divider".</summary>
    public string Name => _loop.Name;

    private IEnumerable<NetStatement.Assign> Assignments => _loop.Body.Cast<NetStatement.Assign>();

    /// <summary>The state after a turn. <paramref name="wire"/> gives a value a name that ends as its local's does.</summary>
    public ImmutableArray<Net> Turn(IEnumerable<Net> state, Net counter, Func<string, Net, Net> wire)
    {
        var values = State.Zip(state).ToDictionary(Net (pair) => pair.First, pair => Typed(pair.First, pair.Second));
        values[_loop.Counter] = counter;
        Net Typed(Net.Named local, Net value) => wire(local.Name, value.Resized(local.Width, local.Signed));
        Net Substituted(Net net) =>
            net switch
            {
                Net.Call { Operands: [var index] } table => table.Over([Substituted(index).Resized(index.Width, index.Signed)]),
                { Operands.IsEmpty: true } => values.GetValueOrDefault(net, net),
                _ => net.Over(ImmutableArray.CreateRange(net.Operands, Substituted)),
            };
        foreach (var (local, value) in Assignments)
            values[local] = Typed(local, Substituted(value));
        return ImmutableArray.CreateRange(State, local => values[local]);
    }

    public IEnumerable<Word> StateIn(Word result)
    {
        var lowest = 0;
        foreach (var local in State)
        {
            yield return result.Slice(lowest, local.Width);
            lowest += local.Width;
        }
    }

    public bool Equals(LoopBody? other) => other is not null && other.Turns == Turns && other._shape == _shape;

    public override bool Equals(object? obj) => Equals(obj as LoopBody);

    public override int GetHashCode() => _shape.GetHashCode();

    private static IEnumerable<Net.Named> Leaves(Net net) => net is Net.Named leaf ? [leaf] : net.Operands.SelectMany(Leaves);

    private static double ReadyTime(Net net, Dictionary<Net.Named, double> ready) =>
        net switch
        {
            Net.Named local => ready[local],
            Net.Literal => 0,
            // One bit is added as the carry of the sum before it.
            Net.Arithmetic { Operands: [Net.Arithmetic sum, Net.Resize { Operands: [{ Width: 1 }] }] } => ReadyTime(sum, ready),
            _ => net.Operands.Max(operand => ReadyTime(operand, ready)) + Delays.Of(net, operand => operand is Net.Literal),
        };

    private static string Shape(Net net, Dictionary<Net.Named, int> numbers)
    {
        var detail = net switch
        {
            Net.Named local => $"{numbers[local]}",
            Net.Literal literal => $"{literal.Value}",
            Net.Shift shift => $"{shift.Left}",
            Net.Arithmetic arithmetic => $"{arithmetic.Kind}",
            Net.Compare compare => $"{compare.Relation}",
            Net.Logic logic => $"{logic.IsAnd}",
            Net.Call call => call.Function.Name,
            _ => "",
        };
        return $"{net.GetType().Name} {detail} {net.Type}({string.Join(',', net.Operands.Select(operand => Shape(operand, numbers)))})";
    }
}
