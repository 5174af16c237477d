using System.Numerics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics.Reading;

/// <summary>
/// Lists the corners of one instance's arithmetic: each arm of a choice, saturation, ties, zero divisors and the ends of
/// lists. One that the ranges rule out is left out.
/// </summary>
internal sealed class CornerFinder(Scope scope, Func<Signal, Term> read)
{
    // Each arm of a min is compared with every other.
    private const int MostArms = 16;

    // The first value past a bound is hard to hit with a product.
    private const int TriesAtABound = 4;

    private readonly TermBuilder _terms = new(scope, new Typing(scope.Module.Arithmetic), read);
    private readonly CornerConditions _conditions = new();
    private readonly List<Corner> _corners = [];

    // For each expression that has corners, the conditions under which it is computed. An alias may have many.
    private readonly Dictionary<Expr, HashSet<Term>> _contexts = new(ReferenceEqualityComparer.Instance);

    // The use of each that stands for all.
    private readonly Dictionary<Signal, Expr.Alias> _typedAliases = [];

    public static ImmutableArray<Corner> Find(IEnumerable<Scope> scopes, StepBuilder step, Func<Scope, Signal, Term> read)
    {
        var rules = step.Rules.Where(rule => !rule.IsImplied).ToLookup(rule => rule.Scope);
        var updates = step.Updates.Where(update => !update.Slot.IsImplied).ToLookup(update => update.Slot.Scope);
        var corners = ImmutableArray.CreateBuilder<Corner>();
        foreach (var scope in scopes)
        {
            var finder = new CornerFinder(scope, signal => read(scope, signal));
            var fires = new Lazy<Dictionary<int, Term>>(() =>
                rules[scope].ToDictionary(rule => rule.Index, rule => CornerConditions.Fires(rule, step.Rules))
            );
            finder.InRules(rules[scope], rule => fires.Value[rule.Index]);
            if (scope.Module.Arithmetic.IsExact)
            {
                Term Fires(FlatRule rule) => fires.Value[rule.Index];
                var stores = updates[scope]
                    .Where(update => update.Slot.Kind == SlotKind.Register && !update.Producers.IsEmpty)
                    .ToLookup(update => update.IsOnlyIndexed);
                foreach (var update in stores[false])
                    finder.InStore(update, rule => rule.Place < 0 ? Fires(rule) : CornerConditions.Both(Fires(rule), rule.Conditions[^1]));
                foreach (var element in stores[true].DistinctBy(update => update.Producers[0].Index))
                    finder.InStoresByIndex(element, Fires);
                foreach (var signal in scope.Module.Drivers.Keys)
                {
                    if (scope.Module.Drivers[signal] is not Expr.Alias { Stored: not null })
                        finder.InConnection(signal, ((Term.Wire)read(scope, signal)).Value);
                }
            }
            corners.AddRange(finder._corners);
        }
        return corners.ToImmutable();
    }

    private static bool HasCorners(Expr expr, Arithmetic arithmetic) =>
        expr
            is Expr.Select
                or Expr.Lookup
                or Expr.Element
                or Expr.Alias { Stored: not null }
                or Expr.Call { Function.Picks: true }
                or Expr.Operation { Operator: Operator.Min or Operator.Max or Operator.Round }
        || (
            expr is Expr.Operation { Operator: Operator.Divide, Second: var divisor }
            && (arithmetic.IsExact || divisor is not Expr.Constant)
        );

    private bool HoldsCorners(Expr expr) => expr.Walk().Any(part => HasCorners(part, scope.Module.Arithmetic));

    private void InRules(IEnumerable<FlatRule> rules, Func<FlatRule, Term> fires)
    {
        if (scope.Module.Enable is { } enable)
            Visit(enable, Term.True);
        foreach (var (_, alias) in scope.Module.Shown)
            Visit(alias, Term.True);
        var visited = new HashSet<Expr>(ReferenceEqualityComparer.Instance);
        foreach (var rule in rules)
        {
            for (var position = 0; position < rule.Conditions.Length; position++)
            {
                if (visited.Add(rule.Source.Conditions[position]) && HoldsCorners(rule.Source.Conditions[position]))
                    Visit(
                        rule.Source.Conditions[position],
                        CornerConditions.Both(rule.Gate?.Condition ?? Term.True, Term.All(rule.Conditions[..position]))
                    );
            }
            foreach (var value in rule.Source.Values.Where(HoldsCorners))
                Visit(value, fires(rule));
            if (rule.Source.Element is { } target)
            {
                foreach (
                    var (condition, missing) in Ends(
                        $"'{target.At}' never wrote",
                        rule.Destination!.Index,
                        target.Array.Elements.Length,
                        "element",
                        "array"
                    )
                )
                    Add(fires(rule), condition, target.At.Span, missing);
            }
        }
        foreach (var (expr, contexts) in _contexts)
        {
            var context = contexts.Contains(Term.True) ? Term.True : CornerConditions.Any([.. contexts]);
            if (expr is Expr.Alias { Stored: { } wire } && _terms.Shared(expr) is Term.Fit stored && stored.Alias == wire)
                InConversion($"'{wire.Name}'", wire.Span, context, stored.Source, stored, wire.Modes);
            foreach (var (condition, missing) in CornersOf(expr))
                Add(context, condition, expr.At.Span, missing);
            if (expr is Expr.Lookup lookup)
                AddEveryEntry(lookup, context);
        }
    }

    private void Visit(Expr expr, Term context)
    {
        if (expr is Expr.Alias { Stored: { } wire } use)
            expr = _typedAliases.GetOrAdd(wire, () => use);
        if (HasCorners(expr, scope.Module.Arithmetic) && !_contexts.GetOrAdd(expr, () => []).Add(context))
            return;
        void VisitWhere(Expr part, Expr condition, bool holds)
        {
            if (HoldsCorners(part))
                Visit(part, CornerConditions.Both(context, holds ? _terms.Shared(condition) : new Term.Not(_terms.Shared(condition))));
        }
        switch (expr)
        {
            case Expr.Select select:
                Visit(select.Condition, context);
                VisitWhere(select.Then, select.Condition, true);
                VisitWhere(select.Otherwise, select.Condition, false);
                break;
            case Expr.Junction junction:
                Visit(junction.Left, context);
                VisitWhere(junction.Right, junction.Left, junction.IsAnd);
                break;
            default:
                foreach (var operand in expr.Operands)
                    Visit(operand, context);
                break;
        }
    }

    private IEnumerable<(Term? Condition, string Missing)> CornersOf(Expr expr)
    {
        var (parts, values) = (expr.Operands.ToList(), expr.Operands.Select(_terms.Shared).ToList());
        IEnumerable<(Term?, string)> Arms(IEnumerable<Term?> conditions, int first = 0) =>
            conditions.Zip(parts.Skip(first), (condition, arm) => (condition, $"'{expr.At}' never gave '{arm.At}'"));
        return expr switch
        {
            Expr.Select { Condition: not Expr.Truth } => Arms([values[0], new Term.Not(values[0])], first: 1),
            Expr.Call { Function.Name: "clamp" } => Arms(_conditions.ArmsOfClamp(values[0], values[1], values[2])),
            Expr.Call { Function.Name: "min" } or Expr.Operation { Operator: Operator.Min } when parts.Count <= MostArms => Arms(
                _conditions.Winners(values, Relation.Less)
            ),
            Expr.Call { Function.Name: "max" } or Expr.Operation { Operator: Operator.Max } when parts.Count <= MostArms => Arms(
                _conditions.Winners(values, Relation.Greater)
            ),
            Expr.Operation { Operator: Operator.Round } => [(_conditions.IsTie(values[0], 0), $"'{expr.At}' never rounded a tie")],
            Expr.Operation { Operator: Operator.Divide } =>
            [
                (_conditions.Compare(Relation.Equal, values[1], 0), $"'{expr.At}' never divided by zero"),
                (
                    RoundsToNearest(scope.Module.Arithmetic)
                        ? _conditions.IsTieOfQuotient(values[0], values[1], _terms.Shared(expr))
                        : null,
                    $"'{expr.At}' never rounded a tie"
                ),
            ],
            Expr.Lookup { List: var list } => values
                .Zip(list.Lengths, list.Columns is null ? ["entry"] : (string[])["row", "column"])
                .Where((_, position) => parts[position] is not Expr.Constant)
                .SelectMany(index =>
                    Ends(
                        $"'{expr.At}' never read",
                        index.First,
                        index.Second,
                        index.Third,
                        list.Columns is null ? "list" : $"{index.Third}s"
                    )
                ),
            Expr.Element element => Ends($"'{expr.At}' never read", values[0], element.Array.Elements.Length, "element", "array"),
            _ => [],
        };
    }

    private (Term?, string)[] Ends(string lead, Term index, int length, string part, string whole) =>
        [
            (_conditions.FloorIs(Relation.Equal, index, 0), $"{lead} the first {part}"),
            (length == 1 ? null : _conditions.FloorIs(Relation.Equal, index, length - 1), $"{lead} the last {part}"),
            (_conditions.FloorIs(Relation.Less, index, 0), $"{lead} before the {whole}"),
            (_conditions.FloorIs(Relation.GreaterOrEqual, index, length), $"{lead} past the {whole}"),
        ];

    private void AddEveryEntry(Expr.Lookup lookup, Term context)
    {
        var axes = new List<Axis>();
        foreach (var (written, length) in lookup.Indexes.Zip(lookup.List.Lengths).Where(index => index.First is not Expr.Constant))
        {
            var index = _conditions.Floor(_terms.Shared(written));
            if (index.Range.Intersection(new ValueRange(0, length - 1)) is not { } inside)
                return;
            axes.Add(new Axis(index, (int)inside.Least, (int)(inside.Most - inside.Least + 1)));
        }
        var sweep = new Sweep([.. axes]);
        if (sweep.Count < 3)
            return;
        Term Aim(int place) =>
            Term.All([
                .. axes.Zip(sweep.ValuesAt(place), (axis, value) => new CornerConditions().Compare(Relation.Equal, axis.Index, value)!),
            ]);
        _corners.Add(
            new Corner(context, scope, lookup.At.Span, $"'{lookup.At}' never read some of its {sweep.Count:N0} entries")
            {
                Sweep = sweep,
                Aims = Enumerable.Range(0, sweep.Count).Select(place => CornerConditions.Both(context, Aim(place))),
            }
        );
    }

    private static bool RoundsToNearest(Arithmetic arithmetic) => arithmetic.Rounding is Rounding.Nearest or Rounding.NearestEven;

    private void InStore(Update update, Func<FlatRule, Term> fires)
    {
        if (update.Stored is not Term.Fit stored || !(stored.CanOverflow || stored.Operand is Term.Round))
            return;
        var consumed = update.AlwaysCleared ? Term.True : CornerConditions.Any([.. update.Consumers.Select(fires)]);
        var total = _conditions.Sum([
            (new Term.Not(consumed), update.Current),
            .. update.Producers.Select(rule => (fires(rule), rule.Production)),
        ]);
        InConversion(
            $"'{update.Slot.Signal.Name}'",
            update.Producers[0].Source.Span,
            update.Gate?.Condition ?? Term.True,
            total,
            stored,
            update.Slot.Signal.Modes
        );
    }

    // The elements are stored alike, so each rule has the corners once, at whichever element it aims.
    private void InStoresByIndex(Update element, Func<FlatRule, Term> fires)
    {
        if (element.Stored is not Term.Fit stored || element.Producers.Length > MostArms)
            return;
        foreach (var rule in element.Producers)
        {
            var word = rule.Destination!;
            Term Meets(FlatRule other) =>
                other == rule
                    ? Term.True
                    : CornerConditions.Both(fires(other), new Term.Compare(Relation.Equal, other.Destination!.Index, word.Index));

            var consumed =
                element.AlwaysCleared || rule.Source.Assigns
                    ? Term.True
                    : CornerConditions.Any([.. element.Producers.Where(other => other.Source.Assigns).Select(Meets)]);
            var total = _conditions.Sum([
                (new Term.Not(consumed), word),
                .. element.Producers.Select(other => (Meets(other), other.Production)),
            ]);
            var isInside = Term.All([
                new Term.Compare(Relation.GreaterOrEqual, word.Index, Typing.Whole(0)),
                new Term.Compare(Relation.Less, word.Index, Typing.Whole(word.Source.Operands.Length)),
            ]);
            InConversion(
                $"'{rule.Source.Element!.At}'",
                rule.Source.Span,
                CornerConditions.Both(fires(rule), isInside),
                total,
                stored,
                element.Slot.Signal.Modes
            );
        }
    }

    private void InConnection(Signal signal, Term value)
    {
        if (value is Term.Fit stored)
            InConversion($"the value on its way to '{signal.Name}'", signal.Span, Term.True, stored.Source, stored);
    }

    private void InConversion(string subject, SourceSpan span, Term context, Term exact, Term.Fit stored, TypeModes modes = default)
    {
        var held = ValueRange.Of(stored.Type);
        var arithmetic = scope.Module.Arithmetic.With(modes);
        var overflowed = arithmetic.Saturates ? "saturated" : "wrapped";
        Term? Past(Relation relation, BigInteger end) =>
            _conditions.RoundedIs(relation, exact, stored.Type.Fraction, arithmetic.Rounding, end);
        void AddEnd(string side, Relation beyond, BigInteger end, BigInteger firstBeyond) =>
            Add(context, Past(beyond, end), span, $"{subject} never {overflowed} at its {side}", aim: Past(Relation.Equal, firstBeyond));

        if (stored.Operand.Range.Most > held.Most)
            AddEnd("top", Relation.Greater, held.Most, held.Most + 1);
        if (stored.Operand.Range.Least < held.Least)
            AddEnd("bottom", Relation.Less, held.Least, held.Least - 1);
        if (RoundsToNearest(arithmetic))
            Add(context, _conditions.IsTie(exact, stored.Type.Fraction), span, $"{subject} never rounded a tie");
    }

    private void Add(Term context, Term? condition, SourceSpan span, string missing, Term? aim = null)
    {
        if (condition is not null)
            _corners.Add(
                new Corner(CornerConditions.Both(context, condition), scope, span, missing)
                {
                    Aims = aim is null ? [] : Enumerable.Repeat(CornerConditions.Both(context, aim), TriesAtABound),
                }
            );
    }
}
