using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>Finds the parts that a module's rules compute more than once, so that each can be one wire.</summary>
internal sealed class SharedTerms
{
    private readonly Dictionary<Term, Kind> _kinds = [];
    private readonly Dictionary<Shape, Kind> _byShape = [];
    private readonly Dictionary<Signal, Kind> _ofSignals = [];
    private int _count;

    /// <summary>Counts one use of the term, and of its parts unless they were counted with an equal term.</summary>
    public void Use(Term term)
    {
        if (term is Term.Read or Term.Wire or Term.Constant or Term.Words || (IsWorthAWire(term) && ++KindOf(term).Uses > 1))
            return;
        if (term is Term.Element element)
        {
            // An array is read outside any process, and an index that must be tested is used twice.
            KindOf(element).IsPart = true;
            if (!new ValueRange(0, element.Source.Operands.Length - 1).Contains(element.Index.Range))
                Use(element.Index);
        }
        // A long sum would otherwise be one line, which is more than tools can read.
        if (term is Term.Call { Function.Name: "sum", InHardware: { } additions } && IsWorthAWire(additions))
            KindOf(additions).IsPart = true;
        foreach (var operand in term.Operands)
        {
            Use(operand);
            // In exact arithmetic each step has its own width, and casts round whole expressions would bury the formula.
            if (
                term is Term.Operation { NeedsRounding: false } outer
                && !outer.Operator.IsFunction()
                && operand.Unaligned is Term.Operation inner
                && !inner.Operator.IsFunction()
                && !OnlyConsumes(inner)
                && (inner.Second is Term.Constant ? inner.Type : Recipes.TypeOf(inner)) != outer.Type
            )
                KindOf(inner).IsPart = true;
        }
    }

    public void Name(Term term, string name)
    {
        if (term is Term.Call { InHardware: { } operators })
            Name(operators, name);
        else if (IsWorthAWire(term) || term is Term.Not)
            KindOf(term).Name ??= name;
    }

    public bool AreEqual(Term one, Term other) => one == other || KindOf(one) == KindOf(other);

    /// <summary>What all equal terms have in common, if they are to be a wire.</summary>
    public Kind? Of(Term term) => _kinds.GetValueOrDefault(term) is { } kind && (kind.IsShared || kind.IsPart) ? kind : null;

    // What only converts, lines up or consumes is mere wiring. An operation under a rounding or a wrap is shared as that.
    private static bool IsWorthAWire(Term term) =>
        term switch
        {
            Term.Fit { Alias: not null } => true,
            Term.Fit { Source: var source } => source is Term.Round || (source is Term.Operation && IsWorthAWire(source)),
            Term.Round round => round.Operand is Term.Operation { NeedsRounding: true },
            Term.Operation operation => !OnlyConsumes(operation),
            _ => term is Term.Select or Term.Lookup or Term.Element or Term.Compare or Term.Junction,
        };

    // x * 0, and x * 0 + y, of which y is counted by itself.
    private static bool OnlyConsumes(Term.Operation operation) =>
        operation.Range.Magnitude.IsZero || (operation.Operator == Operator.Add && operation.First.Range.Magnitude.IsZero);

    /// <summary>Terms of one kind always have the same value and the same type.</summary>
    public Kind KindOf(Term term) =>
        term switch
        {
            Term.Read read => KindIn(_ofSignals, read.Signal),
            Term.Wire wire => KindIn(_ofSignals, wire.Signal),
            Term.Words => KindIn(_kinds, term),
            _ => _kinds.GetValueOrDefault(term) ?? (_kinds[term] = KindIn(_byShape, ShapeOf(term))),
        };

    private Kind KindIn<TKey>(Dictionary<TKey, Kind> known, TKey key)
        where TKey : notnull => known.GetValueOrDefault(key) ?? (known[key] = new Kind(_count++));

    private Shape ShapeOf(Term term)
    {
        // Equal constants are one term already, but for a parameter that is compared with.
        if (term is Term.Constant constant)
            return new Shape(
                (constant.Source as Expr.Constant)?.Name ?? (object)constant,
                term.Range.Least == term.Range.Most ? 0 : 1,
                term.Type
            );
        var operands = term.Operands;
        var (first, second) = (KindOf(operands[0]), operands.Length > 1 ? KindOf(operands[1]) : null);
        if (
            term is Term.Operation { Operator: Operator.Add or Operator.Multiply or Operator.BitAnd or Operator.BitOr or Operator.BitXor }
            && first.Number > second!.Number
        )
            (first, second) = (second, first);
        var variant = term switch
        {
            Term.Operation operation => (int)operation.Operator,
            Term.Round round => (int)round.Mode,
            Term.Fit fit => fit.Saturates ? 1 : 0,
            Term.Compare compare => (int)compare.Relation,
            Term.Junction junction => junction.IsAnd ? 1 : 0,
            _ => 0,
        };
        return new Shape(
            (term as Term.Lookup)?.Rom ?? (object)term.GetType(),
            variant,
            term.Type,
            first,
            second,
            operands.Length > 2 ? KindOf(operands[2]) : null
        );
    }

    internal sealed class Kind(int number)
    {
        public int Number => number;

        public int Uses { get; set; }

        public string? Name { get; set; }

        public bool IsPart { get; set; }

        public bool IsShared => Uses > 1 || Name is not null;

        public Net.Named? Wire { get; set; }
    }

    private sealed record Shape(object What, int Variant, NumberType Type, Kind? First = null, Kind? Second = null, Kind? Third = null)
    {
        // The operands tell nearly all shapes apart.
        public override int GetHashCode() =>
            First is null ? What.GetHashCode() : HashCode.Combine(First.Number, Second?.Number ?? -1, Variant);
    }
}
