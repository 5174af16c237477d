using System.Diagnostics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>
/// Gives <c>prev(e)</c> its meaning in one module: it is <c>e</c> with each signal replaced by one that lags it by a row. So only stored
/// values are remembered, and <c>e</c> is computed, rounded and guarded as it would be anywhere else.
/// </summary>
internal sealed class PreviousRow
{
    public const string Function = "prev";

    private readonly Dictionary<Signal, Signal> _signals = [];
    private readonly Dictionary<SignalArray, SignalArray> _arrays = [];
    private readonly Dictionary<Expr, Expr> _aliasValues = new(ReferenceEqualityComparer.Instance);

    public static void CheckCount(int remembered, SourceSpan span) =>
        Limits.Check(remembered, Limits.Variables, span, "the number of values that prev remembers", "Look back at fewer, or less far.");

    public Expr Of(Excerpt call, Expr operand)
    {
        var earlier = Earlier(operand);
        CheckCount(_signals.Count, call.Span);
        return earlier with { At = call };
    }

    private Expr Earlier(Expr expr) =>
        expr switch
        {
            Expr.Constant or Expr.Truth => expr,
            Expr.Read read => read with
            {
                At = new Excerpt(read.At.Scalar.WithText($"{Function}({read.At.Text})")),
                Signal = Earlier(read.Signal),
            },
            Expr.Element element => element with { Array = Earlier(element.Array), Index = Earlier(element.Index) },
            Expr.Alias alias => alias with
            {
                Value = _aliasValues.GetOrAdd(alias.Value, () => Earlier(alias.Value)),
                Stored = alias.Stored is { } wire ? Earlier(wire) : null,
            },
            Expr.Operation operation => operation with
            {
                First = Earlier(operation.First),
                Second = operation.Second is { } second ? Earlier(second) : null,
            },
            Expr.Call call when call.Function == MathFunction.Random => throw new InputException(
                Code.BadProperty.At(call.At.Span),
                $"{Function} cannot look back at '{call.At}', which is drawn anew at each use",
                "Keep the value in a variable, and look back at that."
            ),
            Expr.Call call => call with { Arguments = ImmutableArray.CreateRange(call.Arguments, Earlier) },
            Expr.Select select => new Expr.Select(select.At, Earlier(select.Condition), Earlier(select.Then), Earlier(select.Otherwise)),
            Expr.Lookup lookup => lookup with { Indexes = ImmutableArray.CreateRange(lookup.Indexes, Earlier) },
            Expr.Compare compare => compare with { Left = Earlier(compare.Left), Right = Earlier(compare.Right) },
            Expr.Junction junction => junction with { Left = Earlier(junction.Left), Right = Earlier(junction.Right) },
            Expr.Not not => not with { Operand = Earlier(not.Operand) },
            _ => throw new UnreachableException(),
        };

    private Signal Earlier(Signal signal) => _signals.GetOrAdd(signal, signal.Lagging);

    private SignalArray Earlier(SignalArray array) =>
        _arrays.GetOrAdd(array, () => new SignalArray(array.Name, ImmutableArray.CreateRange(array.Elements, Earlier)));
}
