using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tuning;

/// <summary>The inputs of a step, and the demanded values after it in real arithmetic. A reset has none.</summary>
internal readonly record struct WantedStep(long[] Inputs, double[]? Wanted);

/// <summary>Runs a model in real arithmetic. It keeps the range of each tunable value, and the cases that came, over all of its runs.</summary>
internal sealed class RealRuns
{
    private readonly Design _design;
    private readonly RealMachine _machine;
    private readonly RealEvaluator _terms;
    private readonly Term[] _demanded;
    private readonly (int Tunable, Term Value)[] _before;
    private readonly (int Tunable, Term Value)[] _after;
    private readonly (double Least, double Most)[] _ranges;
    private readonly bool[] _hasFired;

    // With the arm that each has taken, once it has taken one.
    private readonly Dictionary<Term.Select, bool?> _oneSided;
    private bool _isCompiled;

    public RealRuns(Design design, ImmutableArray<Tunable> tunables, IEnumerable<Demand> demands)
    {
        _design = design;
        _machine = new RealMachine(design);
        _terms = new RealEvaluator(_machine.State, new SplitMix(1));
        _demanded = [.. demands.Select(demand => demand.ValueIn(design))];
        _before = [.. tunables.SelectMany((tunable, place) => tunable.ValuesIn(design).Select(value => (place, value)))];
        var shown = design.Root.Shown.Select(output => output.Wire.Name).ToHashSet();
        _after = Array.FindAll(_before, watched => !tunables[watched.Tunable].IsAlias || shown.Contains(tunables[watched.Tunable].Name));
        _ranges = new (double, double)[tunables.Length];
        _hasFired = new bool[design.Rules.Length];
        var computed = RootRules.SelectMany(rule => rule.Values).Concat(_before.Select(watched => watched.Value));
        _oneSided = Graphs.Reached(computed, term => term.Operands).OfType<Term.Select>().ToDictionary(select => select, _ => (bool?)null);
    }

    public Untried Untried => new([.. RootRules.Where(rule => !_hasFired[rule.Index])], _oneSided.Keys.ToHashSet<Term>());

    private IEnumerable<FlatRule> RootRules => _design.WrittenRules.Where(rule => rule.Scope.Parent is null);

    /// <summary>Each includes 0.</summary>
    public (double Least, double Most) RangeOf(int tunable) => _ranges[tunable];

    /// <summary>From reset. A step that has no real value, as with a zero divisor, becomes a reset.</summary>
    public IEnumerable<WantedStep> Of(IEnumerable<StimulusRow> rows, CancellationToken cancel)
    {
        Reset();
        foreach (var row in rows)
        {
            long[] inputs = [.. row.Inputs];
            foreach (var (input, value) in _design.Inputs.Zip(inputs))
                _machine.State[input.Index] = input.Type.Real(value);
            for (long step = 0; step < (row.Reset ? 1 : row.Cycles); step++)
            {
                cancel.ThrowIfCancellationRequested();
                var wanted = row.Reset ? null : Step();
                if (wanted is null)
                    Reset();
                yield return new WantedStep(inputs, wanted);
            }
        }
    }

    private void Reset()
    {
        foreach (var register in _design.Registers)
            _machine.State[register.Index] = register.Initial.Real;
    }

    private double[]? Step()
    {
        CompileOnceItPays();
        Note(_before);
        NoteArms();
        try
        {
            _machine.Run(1);
            var wanted = Array.ConvertAll(_demanded, _terms.Value);
            for (var rule = 0; rule < _hasFired.Length; rule++)
                _hasFired[rule] |= _machine.Fired[rule];
            Note(_after);
            return wanted;
        }
        catch (Exception fault) when (fault is InputException or ArithmeticException)
        {
            return null;
        }
    }

    // The rows do not say how many there are, so the steps so far stand for those to come.
    private void CompileOnceItPays()
    {
        if (_isCompiled || !StepCompiler.PaysOff(_design, _machine.Steps))
            return;
        _isCompiled = true;
        _machine.Compile();
    }

    private void NoteArms()
    {
        foreach (var (select, before) in _oneSided.ToList())
        {
            var condition = _terms.ValueOrNaN(select.Condition);
            if (double.IsNaN(condition))
                continue;
            if (before == (condition == 0))
                _oneSided.Remove(select);
            else
                _oneSided[select] = condition != 0;
        }
    }

    private void Note((int Tunable, Term Value)[] watched)
    {
        foreach (var (tunable, term) in watched)
        {
            if (_terms.ValueOrNaN(term) is var value && !double.IsNaN(value))
                _ranges[tunable] = (Math.Min(_ranges[tunable].Least, value), Math.Max(_ranges[tunable].Most, value));
        }
    }
}
