using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>When an instance takes a step: its <c>enable</c>, and the handshake of an import with a stream that it is or lies in.</summary>
internal sealed record Gate(int Index, Scope Scope, Term Condition)
{
    public SourceSpan Span => Scope.Module.Enable?.At.Span ?? Scope.Streaming!.Module.Stream!.Span;
}

/// <summary><paramref name="Rival"/> is the index of the rule that outranks this one, or -1; see <see cref="Rule"/>.</summary>
internal sealed record FlatRule(
    int Index,
    Scope Scope,
    Rule Source,
    Gate? Gate,
    ImmutableArray<Term> Conditions,
    Term Production,
    int Rival
)
{
    /// <summary>The gate and all of the conditions. Rules under one 'if' or in one state have the very same term for it.</summary>
    public Term Guard { get; } = Term.All(Gate is null ? Conditions : Conditions.Insert(0, Gate.Condition));

    /// <summary>No file has it: it is a part of the handshake of an import. Coverage and messages leave it out.</summary>
    public bool IsImplied { get; init; }

    /// <summary>For a variable target, the word that it aims at.</summary>
    public Term.Element? Destination { get; init; }

    /// <summary>In an <see cref="Update"/>, the element that this copy of such a rule stands for. It is -1 in any other rule.</summary>
    public int Place { get; private init; } = -1;

    /// <summary>What it computes if it fires: its production, and the index of its target.</summary>
    public ImmutableArray<Term> Values => Destination is null ? [Production] : [Production, Destination.Index];

    /// <summary>The rule as one element sees it. It has the same <see cref="Index"/>, and a last condition that the target is that element.</summary>
    public FlatRule AimedAt(int place) =>
        new(
            Index,
            Scope,
            Source,
            Gate,
            Conditions.Add(new Term.Compare(Relation.Equal, Destination!.Index, Typing.Whole(place))),
            Production,
            Rival
        )
        {
            Destination = Destination,
            Place = place,
        };

    /// <summary>In every step that its module takes.</summary>
    public bool AlwaysFires => Conditions.IsEmpty && Rival < 0;

    public IEnumerable<FlatRule> RivalsAmong(IReadOnlyList<FlatRule> all)
    {
        for (var rival = Rival; rival >= 0; rival = all[rival].Rival)
            yield return all[rival];
    }
}

/// <summary>
/// How a step changes a slot. <paramref name="Current"/> is the variable's value as a rule reads it. It and the productions have
/// the fraction bits of the <paramref name="Sum"/>, and <paramref name="Stored"/> is what the slot then holds, if the step
/// consumed it or added to it. Behind a closed <paramref name="Gate"/>, nothing is cleared.
/// </summary>
internal sealed record Update(
    Slot Slot,
    Term Current,
    bool AlwaysCleared,
    Gate? Gate,
    ImmutableArray<FlatRule> Consumers,
    ImmutableArray<FlatRule> Producers,
    Term Sum,
    Term Stored
)
{
    /// <summary>The sum before any wrap.</summary>
    public Term Total => Sum is Term.Fit wrapped ? wrapped.Operand : Sum;

    /// <summary>No step keeps the old value: it is <see cref="AlwaysCleared"/>, or a rule that always fires consumes it.</summary>
    public bool NeverKeeps => AlwaysCleared || Consumers.Any(rule => rule.AlwaysFires);

    /// <summary>It is of an element of an array, and only rules with a variable target aim at it or consume it.</summary>
    public bool IsOnlyIndexed =>
        Producers is [_, ..] && Slot.Kind == SlotKind.Register && Producers.Concat(Consumers).All(rule => rule.Place >= 0);
}

/// <summary>A comparison in a rule. With a <paramref name="State"/> it is an FSM's test for that state.</summary>
internal sealed record Comparison(Term.Compare Term, Scope Scope, Excerpt At, string? State);
