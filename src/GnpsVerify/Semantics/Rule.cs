using GnpsVerify.Diagnostics;

namespace GnpsVerify.Semantics;

/// <summary>
/// A plain guarded rule; it fires when all of its <paramref name="Conditions"/> hold. A <paramref name="Rival"/> is the next rule
/// of the same state aimed at the FSM's variable: of such a chain, only the last whose guard holds fires.
/// </summary>
internal sealed record Rule(
    SourceSpan Span,
    string Text,
    ImmutableArray<Expr> Conditions,
    Expr Production,
    Signal Target,
    int? Rival = null,
    Transition? Transition = null
)
{
    public ImmutableArray<Signal> Read { get; } = [.. Production.Reads().Distinct()];

    /// <summary>How many of its conditions come from the 'if's and the state that it stands under.</summary>
    public int Enclosing { get; init; }

    /// <summary>Its text, and then those conditions.</summary>
    public string InContext => Enclosing == 0 ? Text : $"{Text} (under {string.Join(", ", Conditions.Take(Enclosing).Select(Spell))})";

    /// <summary>It is written with =>, and so consumes its target and nothing else.</summary>
    public bool Assigns { get; init; }

    /// <summary>Its target, if that has a variable index. <see cref="Target"/> is then the array's first element.</summary>
    public Expr.Element? Element { get; init; }

    /// <summary>The variables that it may add to.</summary>
    public ImmutableArray<Signal> Targets => Element?.Array.Elements ?? [Target];

    /// <summary>What it computes if it fires: its production, and the index of its target.</summary>
    public ImmutableArray<Expr> Values => Element is null ? [Production] : [Production, Element.Index];

    /// <summary>The variables that it may consume.</summary>
    public IEnumerable<Signal> Consumed =>
        Assigns ? Targets : Read.Where(signal => signal.Kind is SignalKind.Register or SignalKind.InputVariable);

    /// <summary>Some conditions as one, in which each keeps its meaning.</summary>
    public static string SpellAll(IReadOnlyList<Expr> conditions)
    {
        static bool BindsTighter(Expr condition) =>
            condition is Expr.Compare or Expr.Not or Expr.Read or Expr.Alias or Expr.Junction { IsAnd: true };
        return string.Join(
            " && ",
            conditions.Select(each => conditions.Count == 1 || BindsTighter(each) ? Spell(each) : $"({Spell(each)})")
        );
    }

    // An 'else' has the text of its 'if'.
    private static string Spell(Expr condition) =>
        condition is Expr.Not not && not.At == not.Operand.At ? $"!({condition.At})" : $"{condition.At}";
}

internal sealed record Transition(string Fsm, string? From, string To);

internal sealed record Fsm(string Name, Signal Variable, string Initial, ImmutableArray<FsmState> States);

internal sealed record FsmState(string Name, NamedConstant Number, Expr.Compare IsActive);
