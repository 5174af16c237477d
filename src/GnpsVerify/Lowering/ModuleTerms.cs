using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>The nets of one module's terms, as its RTL has them: by name, through functions, and with shifts for powers of two.</summary>
internal sealed class ModuleTerms
{
    private readonly RtlNames _names;
    private readonly Recipes _recipes;
    private readonly Dictionary<Signal, Net.Named> _signals = [];

    public ModuleTerms(Module module, RtlNames names)
    {
        (_names, Constants, Functions) = (names, new ModuleConstants(module, names), new ModuleFunctions(names.Pool));
        _recipes = new Recipes((term, _) => Given(term), new Division(byReciprocal: true));
    }

    public ModuleConstants Constants { get; }
    public ModuleFunctions Functions { get; }

    /// <summary>An input variable of its port's own type needs no wire.</summary>
    public static bool IsOnlyItsPort(Term.Wire wire) => wire is { Signal.Kind: SignalKind.InputVariable, Value: Term.Read or Term.Wire };

    public Net Lower(Term term) => _recipes.Whole(term);

    public Net.Named NetOf(Signal signal)
    {
        if (_signals.TryGetValue(signal, out var known))
            return known;
        var wanted = signal.Kind is SignalKind.InputVariable or SignalKind.Wire ? $"{signal.Name}_value" : signal.Name.Replace('.', '_');
        return _signals[signal] = new Net.Named(_names.Local(signal, wanted), signal.Type);
    }

    /// <summary>True for a number that is zero in every state, as a production that only consumes is. Its constants are then pinned.</summary>
    public bool DropIfZero(Term term)
    {
        var isZero = term switch
        {
            Term.Constant { Source: Expr.Constant { Name: null } } constant => constant.Raw.IsZero,
            Term.Wrap { Source: Term.Operation { Operator: Operator.Multiply } product } => DropIfZero(product.Second!),
            _ => false,
        };
        if (isZero)
            Constants.Pin(term);
        return isZero;
    }

    private Net? Given(Term term)
    {
        if (term is Term.Constant { Source: Expr.Truth })
            Constants.Pin(term);
        return term switch
        {
            Term.Read read => NetOf(read.Signal),
            Term.Wire wire => IsOnlyItsPort(wire) ? Lower(wire.Value) : NetOf(wire.Signal),
            Term.Constant { Source: Expr.Constant constant } => Constants.NetOf(constant, term.Type),
            Term.Wrap { Source: Term.Operation operation } wrap => Shortcut(operation)
                ?? (wrap.Operand is Term.Round || operation.Operator.IsFunction() ? Functions.Operation(wrap, operation, Lower) : null),
            Term.Wrap { Source: var source } => Functions.Conversion(source.Type, term.Type, Lower(source)),
            Term.NotZero { Operand: var source } => Functions.Conversion(source.Type, term.Type, Lower(source)),
            _ => null,
        };
    }

    // These give the stored result, and not the exact one.
    private Net? Shortcut(Term.Operation operation) =>
        operation switch
        {
            { Operator: Operator.Add } when DropIfZero(operation.First) => Lower(operation.Second!),
            { Operator: Operator.Multiply, Second: Term.Constant factor } => ProductByShift(operation.First, factor),
            { Operator: Operator.Divide, Second: Term.Constant divisor } => QuotientByShift(operation.First, divisor),
            _ => null,
        };

    private Net? ProductByShift(Term value, Term.Constant factor)
    {
        if (ModuleConstants.IsParameter(factor) || !(factor.Raw.IsZero || factor.Raw.IsPowerOfTwo))
            return null;
        Constants.Pin(factor);
        return factor.Raw.IsZero ? Constants.Zero : Lower(value).Shifted((int)BigInteger.Log2(factor.Raw) - factor.Type.Fraction);
    }

    private Net? QuotientByShift(Term value, Term.Constant divisor)
    {
        Constants.Pin(divisor);
        if (!divisor.Raw.IsPowerOfTwo)
            return null;
        var left = divisor.Type.Fraction - (int)BigInteger.Log2(divisor.Raw);
        // A shift to the right rounds down, which is toward zero only without a sign.
        return left >= 0 || !value.Type.Signed ? Lower(value).Shifted(left) : null;
    }
}
