using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tuning;

/// <summary>
/// A name of the root that may get another type: a stored variable or an array of them, with its <paramref name="Slots"/>, or an alias.
/// An alias that has no type counts with that of its exact value.
/// </summary>
internal sealed record Tunable(string Name, NumberType Type, TypeModes Modes, ImmutableArray<int> Slots)
{
    public bool IsAlias => Slots.IsEmpty;

    public int Words => Math.Max(1, Slots.Length);

    /// <summary>Its type is meant to wrap or saturate, so its range is a part of the model.</summary>
    public bool KeepsRange => Modes.Saturates is not null;

    public static ImmutableArray<Tunable> AllOf(Design design)
    {
        var slots = design.Variables.Where(slot => slot.Scope.Parent is null).ToDictionary(slot => slot.Signal, slot => slot.Index);
        var variables =
            from variable in design.Root.Registers
            group variable.Signal by variable.DeclaredName into words
            select new Tunable(words.Key, words.First().Type, words.First().Modes, [.. words.Select(word => slots[word])]);
        return [.. variables.Concat(Aliases(design)).Where(tunable => !tunable.Type.IsBit)];
    }

    /// <summary>In this design, or one with other types. An alias has none if it has become the very value of another.</summary>
    public IEnumerable<Term> ValuesIn(Design design) =>
        IsAlias
            ? design.Aliases[design.Scopes[0]].Where(alias => alias.Value == Name).Select(alias => alias.Key)
            : Slots.Select(slot => design.Slots[slot].Read());

    // Under per_operator an alias has no type within its module. Another name for a variable or a constant needs none.
    private static IEnumerable<Tunable> Aliases(Design design)
    {
        var shown = design.Root.Shown.ToDictionary(output => output.Wire.Name, output => output.Wire);
        foreach (var (term, name) in design.Root.Arithmetic.IsExact ? design.Aliases[design.Scopes[0]] : [])
        {
            var wire = shown.GetValueOrDefault(name) ?? (term as Term.Fit)?.Alias;
            var isCondition = term is Term.Compare or Term.Junction or Term.Not;
            if (!isCondition && term.Slots().Any() && (wire is not null || term.Bare is not Term.Read))
                yield return new Tunable(name, wire?.Type ?? term.Type, wire?.Modes ?? default, []);
        }
    }
}
