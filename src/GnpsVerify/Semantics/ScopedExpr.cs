using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>
/// An expression outside the rules, in the names and the arithmetic of one instance; see <see cref="ConditionArithmetic"/>.
/// <paramref name="read"/> says where the value of each signal is: on the wires, on a property's row, or in a log.
/// </summary>
internal sealed class ScopedExpr(Expr source, Scope scope, Func<Signal, Term> read)
{
    public Expr Source => source;

    public Scope Scope => scope;

    public Excerpt At => source.At;

    /// <summary>A bare name keeps its own type.</summary>
    public Term Term => Typed.Term;

    /// <summary>Its parts that need more bits than hardware may have.</summary>
    public IReadOnlyList<Diagnostic> TooWide => Typed.TooWide;

    /// <summary>False if its term has no value in hardware, as with log().</summary>
    public bool CanCompute => Typed.HasArithmetic && TooWide.Count == 0;

    private TypedExpr Typed => field ??= Build();

    /// <summary>Another expression over the same values.</summary>
    public ScopedExpr With(Expr other) => new(other, scope, read);

    /// <summary>The same expression over other values.</summary>
    public ScopedExpr Over(Func<Signal, Term> others) => new(source, scope, others);

    private TypedExpr Build()
    {
        if (source is Expr.Read name)
            return new TypedExpr(read(name.Signal), [], HasArithmetic: true);
        var arithmetic = ConditionArithmetic.Of(source, scope.Module.Arithmetic);
        var terms = new TermBuilder(scope, new Typing(arithmetic ?? scope.Module.Arithmetic), read);
        return new TypedExpr(terms.Build(source), terms.TooWide, arithmetic is not null);
    }

    private sealed record TypedExpr(Term Term, List<Diagnostic> TooWide, bool HasArithmetic);
}
