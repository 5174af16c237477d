using System.Numerics;
using System.Text;
using GnpsVerify.Backends;
using GnpsVerify.Diagnostics;
using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Solving;

/// <summary>A condition to bring about: in a step or, <paramref name="IsOnRow"/>, on the row that follows one.</summary>
internal sealed record Goal(Term Condition, bool IsOnRow);

/// <summary>Asks one running solver for a few steps of input that lead from a known state to any of some goals.</summary>
internal sealed class InputFinder
{
    private const int MostSteps = 12;

    // Both are counts, so that no clock decides what is found: the gates of the whole unrolling, and z3's own measure of its work.
    private const int MostGates = 40_000;
    private const int EffortOfAQuestion = 600_000;

    private readonly Design _design;
    private readonly ModelSystem _model;
    private readonly Dictionary<Goal, Word> _goals;
    private readonly SmtWriter _smt;
    private readonly List<(Slot Slot, Word Word)> _relevant;
    private readonly int _steps;
    private bool _isDeclared;

    public InputFinder(Design design, IEnumerable<Goal> goals)
    {
        (_design, _model) = (design, new ModelSystem(design));
        _goals = goals.ToDictionary(goal => goal, goal => goal.IsOnRow ? _model.OnRow(goal.Condition) : _model.Step.Value(goal.Condition));
        var (system, circuit) = (_model.System, _model.System.Circuit);
        var cone = system.Cone([.. _goals.Values, .. _model.Inputs]);
        _steps = (int)Math.Min(MostSteps, MostGates / (1 + cone.Sum(id => GatesOf(circuit[id]))));
        _smt = ModelChecker.Unroll(system, cone, _steps, fromReset: false);
        _relevant = [.. _model.RegistersIn(cone), .. _model.HandedOnIn(cone)];
    }

    /// <summary>False if even two steps are too large to ask about.</summary>
    public bool IsFeasible => _steps >= 2;

    /// <summary>Which of the states to start from, and the inputs of each step. Null if there are none, or if the solver gave up.</summary>
    public async Task<(int Start, List<long[]> Inputs)?> FindAsync(
        SolverSession solver,
        IReadOnlyList<long[]> starts,
        IEnumerable<Goal> goals
    )
    {
        const string Start = "start";
        var question = new StringBuilder(
            _isDeclared ? "" : $"(set-option :rlimit {EffortOfAQuestion})(set-logic QF_BV)(declare-const {Start} (_ BitVec 16))\n{_smt}"
        );
        _isDeclared = true;
        string IsAt(long[] state, int number) =>
            $"(and (= {Start} (_ bv{number} 16)) {string.Join(' ', _relevant.Select(register => $"(= {_smt.Term(register.Word, 0)} #b{Word.Of(state[register.Slot.Index], register.Word.Width).Binary})"))})";
        var hits = goals.SelectMany(
            goal => Enumerable.Range(0, _steps).Skip(goal.IsOnRow ? 1 : 0),
            (goal, step) => _smt.IsSet(_goals[goal], step)
        );
        question.Append(
            $"(push)(assert (or false {string.Join(' ', starts.Select(IsAt))}))(assert (or false {string.Join(' ', hits)}))(check-sat)\n"
        );
        if (await solver.AskAsync($"{question}") is not ["sat"])
        {
            await solver.AskAsync("(pop)");
            return null;
        }

        var wanted = Enumerable
            .Range(0, _steps)
            .SelectMany(step => _model.Inputs.Select(input => _smt.Term(input, step)))
            .Prepend(Start)
            .ToList();
        var values = await solver.ValuesAsync(wanted);
        await solver.AskAsync("(pop)");
        if (values.Length != wanted.Count || values[0] >= starts.Count)
            throw new ToolException("z3 gave no usable answer");
        long Stored(Slot input, BigInteger value) => (long)input.Range.Clamp(input.Type.Raw(input.Type.Wrap(long.CreateTruncating(value))));
        long[] InputsOf(int step) => [.. _design.Inputs.Zip(values.Skip(1 + step * _design.Inputs.Length), Stored)];
        return ((int)values[0], [.. Enumerable.Range(0, _steps).Select(InputsOf)]);
    }

    private static long GatesOf(Node node) =>
        node.Op is Op.Mul or Op.Udiv or Op.Sdiv or Op.Urem or Op.Srem
            ? (long)node.Width * node.Width
            : node.Operands.Select(operand => operand.Width).DefaultIfEmpty().Max();
}
