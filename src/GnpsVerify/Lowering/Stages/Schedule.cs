using GnpsVerify.Netlist;

namespace GnpsVerify.Lowering.Stages;

/// <summary>For how long a net has its value in a step, from the longest.</summary>
internal enum Lifetime
{
    Constant,

    /// <summary>A register of the model, or wiring from one. Any stage may read it as it is.</summary>
    Steady,

    /// <summary>From its stage to the end of the step.</summary>
    Computed,

    /// <summary>It depends on an input, which counts only up to the first clock edge.</summary>
    Fleeting,
}

/// <summary>A net's stage, counted from 0, and the delay within that stage after which it is ready.</summary>
internal readonly record struct Arrival(int Stage, double Ready, Lifetime Lifetime);

/// <summary>Puts each net into the first stage that has time for it. An operation that is slower than the budget has a stage to itself.</summary>
internal sealed class Schedule(LogicGraph graph, IReadOnlyDictionary<Net, Arrival> given, double budget)
{
    private readonly Dictionary<Net, Arrival> _timings = new(given);

    public int Stages { get; private set; } = 1;

    public double SlowestStage { get; private set; }

    public double SlowestOperation { get; private set; }

    public Arrival this[Net net]
    {
        get
        {
            net.Visit(_timings.ContainsKey, Needs, Place);
            return _timings[net];
        }
    }

    /// <summary>The schedule of these nets in at most so many stages whose slowest stage is the quickest.</summary>
    public static Schedule Balanced(LogicGraph graph, IReadOnlyDictionary<Net, Arrival> given, IReadOnlyList<Net> nets, int stages)
    {
        const double Precision = 0.1;
        Schedule Within(double budget)
        {
            var schedule = new Schedule(graph, given, budget);
            foreach (var net in nets)
                _ = schedule[net];
            return schedule;
        }
        // Stages that are much quicker than the slowest operation would only add registers.
        var best = Within(double.PositiveInfinity);
        for (var (least, most) = (best.SlowestOperation / 2, best.SlowestStage); most - least > Precision; )
        {
            var middle = (least + most) / 2;
            if (Within(middle) is var tried && tried.Stages <= stages)
                (best, most) = (tried, middle);
            else
                least = middle;
        }
        return best;
    }

    private IEnumerable<Net> Needs(Net net) => graph.DefinitionOf(net) is { } definition ? net.Operands.Add(definition) : net.Operands;

    private void Place(Net net)
    {
        var timing = _timings[net] =
            graph.DefinitionOf(net) is { } definition ? _timings[definition]
            : net is Net.Named ? new Arrival(0, 0, Lifetime.Fleeting)
            : AfterOperands(net);
        (Stages, SlowestStage) = (Math.Max(Stages, timing.Stage + 1), Math.Max(SlowestStage, timing.Ready));
    }

    private Arrival AfterOperands(Net net)
    {
        var operands = net.Operands.Select(operand => _timings[operand]).ToList();
        if (operands.All(operand => operand.Lifetime == Lifetime.Constant))
            return new Arrival(0, 0, Lifetime.Constant);
        var stage = operands.Max(operand => operand.Stage);
        var latest = operands.Where(operand => operand.Stage == stage).ToList();
        var (start, lifetime) = (latest.Max(operand => operand.Ready), latest.Max(operand => operand.Lifetime));
        var delay = Delays.Of(net, operand => _timings[operand].Lifetime == Lifetime.Constant);
        SlowestOperation = Math.Max(SlowestOperation, delay);
        if (delay == 0)
            return new Arrival(stage, start, lifetime);
        return start > 0 && start + delay > budget
            ? new Arrival(stage + 1, delay, Lifetime.Computed)
            : new Arrival(stage, start + delay, lifetime == Lifetime.Fleeting ? lifetime : Lifetime.Computed);
    }
}
