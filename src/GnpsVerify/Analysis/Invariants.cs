using System.Numerics;
using System.Runtime.CompilerServices;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Analysis;

/// <summary>
/// What holds in every state that is reachable within the environment, by exact arithmetic alone: ranges, tightened by the
/// worst-case gain of the linear parts.
/// </summary>
internal sealed class Invariants
{
    /// <summary>Stands for "no bound" where types are taken to be as wide as needed.</summary>
    public static readonly ValueRange IdealLimit = ValueRange.OfBits(signed: true, 96);

    private const int MostAttempts = 4;
    private static readonly ConditionalWeakTable<Design, Invariants> Found = [];

    private readonly Design _design;
    private readonly RangeEvaluator _terms;
    private readonly RangeAnalysis _ranges;
    private readonly Lock _gate = new();
    private Dictionary<int, (Affine Initial, Affine Next)> _linear = [];

    private Invariants(Design design, ValueRange? idealLimit)
    {
        (_design, _terms) = (design, new RangeEvaluator(idealLimit));
        _ranges = new RangeAnalysis(design, _terms);
        TightenLinearParts();
        // An input's initial value may lie outside the environment.
        foreach (var slot in design.Remembered)
            _ranges.Restrict(slot.Index, Box[slot.Source!.Index].Union(ValueRange.Only(slot.Initial.Raw)));
    }

    public IReadOnlyList<ValueRange> Box => _ranges.Box;

    public IReadOnlyDictionary<int, (Affine Initial, Affine Next)> LinearStates => _linear;

    private Situation States => new(Box);

    public static Invariants Of(Design design) => Found.GetValue(design, _ => new Invariants(design, null));

    /// <summary>Those that the design would have if no type ever overflowed.</summary>
    public static Invariants Ideal(Design design) => new(design, IdealLimit);

    /// <summary>True if ranges show that the condition never holds.</summary>
    public bool RulesOut(Term condition) => Given(condition, wanted: true) is null;

    /// <summary>The ranges of the slots in the states where the condition is as <paramref name="wanted"/>. Null if there are none.</summary>
    public Situation? Given(Term condition, bool wanted)
    {
        lock (_gate)
            return _terms.Assume(condition, wanted, States);
    }

    /// <summary>As <see cref="RulesOut"/>, and with the gain from the inputs to each comparison, which takes longer.</summary>
    public bool RulesOutByGain(Term condition, bool wanted)
    {
        lock (_gate)
        {
            var system = SystemOf(_linear);
            var gaps = condition
                .Walk()
                .OfType<Term.Compare>()
                .Distinct()
                .ToDictionary(compare => compare, compare => AffineTerms.Whole(system.Bound(FormsFor(compare).GapOf(compare))));
            _terms.Gap = compare => gaps[compare];
            try
            {
                return _terms.Assume(condition, wanted, States) is null;
            }
            finally
            {
                _terms.Gap = null;
            }
        }
    }

    /// <summary>The term as affine in the slots, in every reachable state.</summary>
    public Affine FormOf(Term term)
    {
        lock (_gate)
            return FormsFor(term).Of(term);
    }

    /// <summary>The range of a term, tightened by the gain from the inputs to it.</summary>
    public ValueRange BoundOf(Term term)
    {
        if (term is Term.Read read)
            return Box[read.Slot];
        lock (_gate)
        {
            var range = _terms.Range(term, States);
            return range.Intersection(AffineTerms.Whole(SystemOf(_linear).Bound(FormOf(term)))) ?? range;
        }
    }

    /// <summary>The range of what is given to each fit that a step or an output computes.</summary>
    public Dictionary<Term.Fit, ValueRange> Fitted()
    {
        lock (_gate)
        {
            var (fitted, step) = (new Dictionary<Term.Fit, ValueRange>(), new RangeStep(_design, _terms));
            _terms.OnFit = (fit, range) => fitted[fit] = range.Union(fitted.GetValueOrDefault(fit, range));
            foreach (var term in _design.Tests.Concat(_design.Driven.Select(wire => wire.Value)))
                _terms.Range(term, States);
            foreach (var rule in _design.Rules)
            {
                step.Added(rule, step.Fires(rule, States), States);
                if (rule.Destination is { } word && _terms.Assume(rule.Guard, true, States) is { } firing)
                    _terms.Range(word.Index, firing);
            }
            foreach (var update in _design.RegisterUpdates)
                step.Next(update, States);
            _terms.OnFit = null;
            return fitted;
        }
    }

    public bool RulesOutOverflow()
    {
        // An alias that only a product reads is no part of the linear states, so its gain has not been looked at yet.
        bool Holds(Term.Fit fit, ValueRange given) =>
            _terms.Storable(fit).Contains(given) || (fit.Alias is not null && _terms.Storable(fit).Contains(BoundOf(fit.Operand)));
        return Fitted().All(fit => Holds(fit.Key, fit.Value));
    }

    /// <summary>False if no value that a property's condition computes or reads through a connection can overflow. One that is computed in doubles has none that does.</summary>
    public bool MayOverflow(ScopedExpr condition)
    {
        var risks = condition.CanCompute ? condition.Term.Risks() : [];
        lock (_gate)
            return risks.Any(fit => !_terms.Storable(fit).Contains(_terms.Range(fit.Operand, States)));
    }

    /// <summary>The weight of each slot in a term, by how many steps earlier it had its value; see <see cref="LinearSystem.Weights"/>.</summary>
    public List<Dictionary<int, BigInteger>> WeightsIn(Term term, int mostSteps)
    {
        lock (_gate)
        {
            // A filter that overflows at its worst is no less worth driving there.
            var forms = new AffineTerms(_design, _terms, Box, []);
            var system = SystemOf(StatesOf(forms));
            return [.. system.Weights(term is Term.Compare compare ? forms.GapOf(compare) : forms.Of(term)).Take(mostSteps)];
        }
    }

    private LinearSystem SystemOf(Dictionary<int, (Affine Initial, Affine Next)> states) => new(states, slot => Box[slot]);

    // Here no fit may be taken on trust.
    private AffineTerms FormsFor(Term term)
    {
        var doubtful = term.Walk().OfType<Term.Fit>().Where(fit => !_terms.Storable(fit).Contains(_terms.Operand(fit, States)));
        return new AffineTerms(_design, _terms, Box, [.. doubtful]);
    }

    private Dictionary<int, (Affine Initial, Affine Next)> StatesOf(AffineTerms forms)
    {
        var states = new Dictionary<int, (Affine, Affine)>();
        foreach (var update in _design.RegisterUpdates.TakeWhile(_ => !_ranges.IsSpent))
        {
            if (forms.Next(update) is { } next)
                states[update.Slot.Index] = (Affine.Within(ValueRange.Only(update.Slot.Initial.Raw)), next);
        }

        return states;
    }

    // By induction over the steps: while no fit has overflowed the parts are linear, and then their gain shows that none overflows next.
    private void TightenLinearParts()
    {
        var overflowing = new HashSet<Term>();
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            var forms = new AffineTerms(_design, _terms, Box, overflowing);
            var states = StatesOf(forms);
            foreach (var output in _design.Driven.Concat(_design.Shown).TakeWhile(_ => !_ranges.IsSpent))
                forms.Of(output.Value);
            var system = SystemOf(states);
            var operands = forms.Assumed.ToDictionary(fit => fit.Key, fit => AffineTerms.Whole(system.Bound(fit.Value)));
            var failing = operands.Where(fit => !_terms.Storable(fit.Key).Contains(fit.Value)).Select(fit => fit.Key).ToList();
            overflowing.UnionWith(failing);
            if (failing.Count > 0)
                continue;

            _linear = states;
            foreach (var (fit, range) in operands)
                _terms.Known[fit] = range;
            foreach (var slot in states.Keys)
                _ranges.Restrict(slot, AffineTerms.Whole(system.Bound(Affine.Variable(slot))));
            _ranges.Narrow();
            return;
        }
    }
}
