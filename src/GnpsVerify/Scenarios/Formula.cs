using GnpsVerify.Semantics;

namespace GnpsVerify.Scenarios;

/// <summary>A condition or a number that a step reads.</summary>
/// <param name="Source">The expression.</param>
/// <param name="Names">Null if it is in the design's own arithmetic. Else it is computed in doubles, and reads only these.</param>
internal sealed record Formula(Expr Source, IReadOnlyList<FormulaName>? Names)
{
    /// <summary>What it asks of the design.</summary>
    public IEnumerable<Expr> OfDesign => Names?.Where(name => !name.IsOfPlant).Select(name => name.Meaning) ?? [Source];

    public override string ToString() => $"{Source.At}";
}

/// <summary>The <paramref name="Signal"/> stands in a formula for what a name means in the design or in the plant.</summary>
internal sealed record FormulaName(Signal Signal, Expr Meaning, bool IsOfPlant);
