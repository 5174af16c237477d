using System.Numerics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Language;
using GnpsVerify.Logic;
using GnpsVerify.Numbers;
using GnpsVerify.Verification.Harnesses;
using GnpsVerify.Verification.Results;
using GnpsVerify.Verification.Stimuli;

namespace GnpsVerify.Proof;

/// <summary>An answer of the solvers. A <paramref name="Counterexample"/> has yet to be replayed.</summary>
internal sealed record Conclusion(Answer Answer, string Method, string Detail, int? Depth = null, Stimulus? Counterexample = null);

/// <summary>Proves RTL equal to the model: register by register where the registers correspond, and at the ports where they do not.</summary>
internal sealed class Equivalence(Harness harness, RtlCircuit rtl, Solver solver)
{
    private const string ByRegister = "register by register";

    private readonly Design _design = harness.Design;
    private readonly Circuit _circuit = rtl.Circuit;
    private readonly Word[] _free = [.. harness.Design.Slots.Select(slot => rtl.Circuit.Variable(slot.Name, slot.Type.Width))];
    private readonly HashSet<(Int128, NumberType)> _divisions = [];

    private IEnumerable<Probe> Driven => harness.Probes.Where(probe => probe.Role is ProbeRole.Output or ProbeRole.ExternalInput);

    public async Task<Conclusion> ProveAsync(Budget budget)
    {
        if (rtl.Obstacle is { } obstacle)
            return new(Answer.Undecided, "none", obstacle, 0);
        var finding = await ByRegisterAsync(budget) ?? await AtPortsAsync(budget);
        foreach (var (divisor, encoding) in _divisions.Where(_ => finding.Answer == Answer.Proved))
        {
            if (!await DivisionLemma.HoldsAsync(divisor, encoding, Reciprocal.Of(divisor, encoding), solver, budget))
                return new(
                    Answer.Undecided,
                    finding.Method,
                    $"the reciprocal of {ExactDecimal.Format(divisor, encoding.Fraction)} was not confirmed in time",
                    0
                );
        }
        return finding;
    }

    private Word[] Slots(Word reset, Func<Slot, Word> register) =>
        [
            .. _design.Slots.Select(slot =>
                slot.Index == Design.ResetSlot ? reset
                : slot.Kind == SlotKind.Register ? register(slot)
                : _free[slot.Index]
            ),
        ];

    // What the RTL's registers show in a cycle, and so what its logic works on: an asynchronous reset acts at once.
    private ModelCircuit Model(Word reset, Func<Slot, Word> register) =>
        new(
            _circuit,
            _design,
            Slots(
                reset,
                slot =>
                    slot.Scope.Module.Clocking.Synchronous
                        ? register(slot)
                        : _circuit.Choose(reset, ModelCircuit.Initial(slot), register(slot))
            ),
            !rtl.HasDivider
        );

    public static long[] Stored(IEnumerable<Slot> slots, IEnumerable<BigInteger> values) =>
        [.. slots.Zip(values, (slot, value) => slot.Type.Wrap((long)(ulong)value))];

    private async Task<Conclusion?> ByRegisterAsync(Budget budget)
    {
        var (running, resetting) = (
            rtl.View(Slots(Word.False, slot => _free[slot.Index])),
            rtl.View(Slots(Word.True, slot => _free[slot.Index]))
        );
        var probes = harness.Probes.Where(probe => probe.Role == ProbeRole.Register).ToDictionary(probe => probe.Index);
        var registers = probes.ToDictionary(pair => pair.Key, pair => RtlCircuit.Signal(running, pair.Value));
        var flipFlops = rtl
            .States.Where(state => running.Next.ContainsKey(state.Key))
            .ToDictionary(state => state.Value.Bits[0].Node, state => state.Key);
        var bits = registers.Values.SelectMany(word => word.Bits).ToList();
        if (
            probes.Count < _design.Registers.Length
            || !bits.All(bit => flipFlops.ContainsKey(bit.Node))
            || bits.Distinct().Count() < bits.Count
        )
            return null;

        var claims = new List<(string Name, bool InReset, Word Differs)>();
        var environment = Word.True;
        foreach (var (view, reset) in new[] { (running, Word.False), (resetting, Word.True) })
        {
            var (model, inReset) = (Model(reset, slot => registers[slot.Index]), reset == Word.True);
            foreach (var update in _design.Updates.Where(update => update.Slot.Kind == SlotKind.Register))
            {
                var (slot, probe) = (update.Slot, probes[update.Slot.Index]);
                var next = new Word([.. registers[slot.Index].Bits.Select(bit => view.Next[flipFlops[bit.Node]].Bits[bit.Index])]);
                claims.Add(
                    (
                        slot.Name,
                        inReset,
                        _circuit.Or(
                            _circuit.Differ(next, inReset ? ModelCircuit.Initial(slot) : model.Next(update)),
                            _circuit.Differ(RtlCircuit.Signal(view, probe), model.Value(new Term.Read(slot.Type, slot.Index)))
                        )
                    )
                );
            }
            claims.AddRange(
                Driven.Select(probe =>
                    (probe.Name, inReset, _circuit.Differ(RtlCircuit.Signal(view, probe), model.Value(_design.Driven[probe.Index].Value)))
                )
            );
            _divisions.UnionWith(model.Divisions);
            environment = model.InEnvironment;
        }

        Word[] watched =
        [
            .. _design.Inputs.Select(input => _free[input.Index]),
            .. _design.Registers.Select(register => registers[register.Index]),
            .. _design.ExternalOutputs.Select(pin => _free[pin.Index]),
        ];
        string? undecided = null;
        // Claims that came out as the same node, such as all those that are plainly false, are one question.
        var questions = claims.DistinctBy(claim => claim.Differs).ToList();
        foreach (var (position, (name, inReset, differs)) in questions.Index())
        {
            var goal = _circuit.And(differs, inReset ? Word.True : environment);
            var (answer, values) = await SolveAsync(goal, watched, budget.Share(position == questions.Count - 1 ? 1 : 0.6));
            undecided ??= answer == Satisfiability.Unknown ? name : null;
            if (answer != Satisfiability.Satisfiable)
                continue;
            // State that the model does not have was free here, so the ports must settle it.
            if (rtl.States.Values.Sum(state => state.Width) > bits.Count)
                return null;
            var atStart = _circuit.All(
                _design.Registers.Select(register => _circuit.Equal(registers[register.Index], ModelCircuit.Initial(register)))
            );
            var fromReset = await SolveAsync(_circuit.And(goal, atStart), watched, budget.Share(0.3, 5));
            var isReachable = fromReset.Answer == Satisfiability.Satisfiable;
            values = isReachable ? fromReset.Values : values;
            var row = new StimulusRow(
                Stored(_design.Inputs, values),
                Jump: isReachable ? null : new Jump(Stored(_design.Registers, values.Skip(_design.Inputs.Length)), Origin.Forced)
            );
            var held = _design
                .ExternalOutputs.Select(pin => pin.Index)
                .Zip(Stored(_design.ExternalOutputs, values[^_design.ExternalOutputs.Length..]))
                .ToDictionary();
            // A fault of reset needs some state other than the initial one to show in; the row before provides one.
            List<StimulusRow> rows = inReset ? [row, row with { Jump = null, Reset = true }] : [row];
            return new(
                Answer.Fails,
                ByRegister,
                $"'{name}' differs {(inReset ? "under reset" : "in one step")}",
                Counterexample: new Stimulus(rows) { Held = held }
            );
        }
        return undecided is not null
            ? new(Answer.Undecided, ByRegister, $"the solver ran out of time on '{undecided}'", 0)
            : new(
                Answer.Proved,
                ByRegister,
                $"{Printable.Count(registers.Count, "register")} and {Printable.Count(Driven.Count(), "output")} agree under reset, and in one step from every state and input"
                    + (environment.Equals(Word.True) ? "" : " within the environment")
            );
    }

    // A claim that holds whatever the products and sums compute holds for the real ones, and is far quicker to show.
    private async Task<(Satisfiability Answer, BigInteger[] Values)> SolveAsync(Word goal, Word[] watched, Budget budget)
    {
        static bool IsHard(Node node) => node.Op is Op.Mul or Op.Udiv or Op.Sdiv;
        var cone = _circuit.Cone([goal], IsHard);
        foreach (
            var opaqueSums in new[] { true, false }.Where(sums => cone.Any(id => sums ? _circuit[id].Op == Op.Add : IsHard(_circuit[id])))
        )
        {
            var loose = new SmtWriter(_circuit);
            loose.Define(
                cone,
                0,
                id =>
                    IsHard(_circuit[id]) ? ""
                    : opaqueSums && _circuit[id].Op == Op.Add ? loose.OpaqueSum(_circuit[id], 0)
                    : null
            );
            loose.Assert(loose.IsSet(goal, 0));
            if (
                await solver.AskAsync($"{loose}", [], budget.Share(0.4), opaqueSums ? "QF_UFBV" : "QF_BV") is
                { Answer: Satisfiability.Unsatisfiable } proved
            )
                return proved;
        }
        var exact = new SmtWriter(_circuit);
        exact.Define(_circuit.Cone([goal, .. watched]), 0, _ => null);
        exact.Assert(exact.IsSet(goal, 0));
        return await solver.AskAsync($"{exact}", [.. watched.Select(word => exact.Term(word, 0))], budget);
    }

    private async Task<Conclusion> AtPortsAsync(Budget budget)
    {
        if (!Driven.Any())
            return new(Answer.Undecided, "none", "the registers do not correspond, and there is no output", 0);
        var (system, reset) = (new TransitionSystem(_circuit), _free[Design.ResetSlot]);
        var (view, afterReset) = (rtl.View(_free), rtl.View(Slots(Word.True, slot => _free[slot.Index])));
        foreach (var (line, state) in rtl.States.Where(state => view.Next.ContainsKey(state.Key)))
            system.Add(state, afterReset.Next[line]).Next = view.Next[line];
        var model = Model(reset, slot => _free[slot.Index]);
        foreach (var update in _design.Updates.Where(update => update.Slot.Kind == SlotKind.Register))
            system.Add(_free[update.Slot.Index], ModelCircuit.Initial(update.Slot)).Next = _circuit.Choose(
                reset,
                ModelCircuit.Initial(update.Slot),
                model.Next(update)
            );
        system.Assumption = model.InEnvironment;
        var differs = _circuit.Any(
            Driven.Select(probe => _circuit.Differ(RtlCircuit.Signal(view, probe), model.Value(_design.Driven[probe.Index].Value)))
        );
        _divisions.UnionWith(model.Divisions);

        var reach = await new Reachability(
            system,
            differs,
            [reset, .. _design.Inputs.Select(input => _free[input.Index])],
            solver
        ).DecideAsync(budget);
        var method = $"at the ports{(reach.Method == "" ? "" : $", by {reach.Method}")}";
        return reach.Answer switch
        {
            Satisfiability.Unsatisfiable => new(Answer.Proved, method, "the outputs agree for every run from reset"),
            Satisfiability.Satisfiable => new(
                Answer.Fails,
                method,
                "an output differs in a run from reset",
                Counterexample: new Stimulus([
                    .. reach.Trace.Select(step => new StimulusRow(Stored(_design.Inputs, step[1..]), Reset: step[0].IsOne)),
                ])
            ),
            _ => new(
                Answer.Undecided,
                "at the ports",
                $"the registers do not correspond, and the outputs agree for the first {Printable.Count(reach.Depth, "cycle")}",
                reach.Depth
            ),
        };
    }
}
