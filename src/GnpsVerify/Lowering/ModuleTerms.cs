using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>
/// The nets of one module's terms, as its RTL has them: by name, through functions, with shifts for powers of two, and with
/// one wire for what is used twice.
/// </summary>
internal sealed class ModuleTerms
{
    private readonly bool _isExact;
    private readonly RtlNames _names;
    private readonly Recipes _recipes;
    private readonly SharedTerms _shared;
    private readonly Dictionary<Signal, Net.Named> _signals = [];
    private List<NetItem>? _parts;
    private string _partName = "";

    public ModuleTerms(Module module, RtlNames names, SharedTerms shared)
    {
        (_isExact, _names, _shared) = (module.Arithmetic.IsExact, names, shared);
        (Constants, Library) = (new ModuleConstants(module, names), new FunctionLibrary(names.Pool));
        Functions = new ModuleFunctions(module.Arithmetic, Library);
        _recipes = new Recipes(Given, new Division(byReciprocal: true), Library);
    }

    public ModuleConstants Constants { get; }

    public FunctionLibrary Library { get; }

    public ModuleFunctions Functions { get; }

    /// <summary>The values of the aliases that are outputs, by their wires. These have no nets but their ports.</summary>
    public required Dictionary<Signal, Term> Shown { get; init; }

    /// <summary>The wires of aliases and of what is used twice, each after those that it reads.</summary>
    public List<NetItem> SharedWires { get; } = [];

    /// <summary>An input variable of its port's own type needs no wire.</summary>
    public static bool IsOnlyItsPort(Term.Wire wire) => wire is { Signal.Kind: SignalKind.InputVariable, Value: Term.Read or Term.Wire };

    public Net Lower(Term term) => _recipes.Whole(term);

    /// <summary>The wires that drive <paramref name="net"/> with the term, and those of its parts that nothing else uses.</summary>
    public List<NetItem> Drive(Net.Named net, Term term)
    {
        var wires = _parts = [];
        _partName = net.Name.Replace("value", "part");
        wires.Add(new NetItem.Wire(net, Lower(term, Recipes.TypeOf(term)), _isExact ? $"{Recipes.TypeOf(term)}" : null));
        _parts = null;
        return wires;
    }

    public Net Lower(Term term, NumberType type) => _recipes.As(term, type);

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
            _ when _isExact => term.Range.Magnitude.IsZero,
            Term.Constant { Source: Expr.Constant { Name: null } } constant => constant.Raw.IsZero,
            Term.Fit { Source: Term.Operation { Operator: Operator.Multiply } product } => DropIfZero(product.Second!),
            _ => false,
        };
        if (isZero)
            Constants.Pin(term);
        return isZero;
    }

    // Synthesis finds the shift for a named power of two by itself, but not for a negative one.
    private static bool IsShift(Term.Constant factor) =>
        (-factor.Raw).IsPowerOfTwo || (factor.Raw.IsPowerOfTwo && !ModuleConstants.IsParameter(factor));

    private Net? Given(Term term, int width)
    {
        if (_shared.Of(term) is not { } kind)
            return Special(term, width);
        return kind.Wire ??= WireOf(term, kind);
    }

    private Net.Named WireOf(Term term, SharedTerms.Kind kind)
    {
        var (type, outer, isCondition) = (Recipes.TypeOf(term), _parts, term is Term.Compare or Term.Junction or Term.Not);
        _parts = kind.IsShared ? null : _parts;
        var value = (Special(term, type.Width) ?? _recipes.Build(term, type.Width)).Resized(type.Width, type.Signed);
        if (term.IsCostly && !isCondition)
            value = Settled(value);
        var name = kind.Name
            ?? TermNames.For(term, part => _shared.Of(part)?.Name)
            ?? (
                _parts is not null ? _partName
                : isCondition ? "shared_condition"
                : "shared_value"
            );
        // Verilator 5.006 takes these for its built-in classes.
        var wire = new Net.Named(_names.Pool.Take(name is "process" or "mailbox" or "semaphore" ? $"{name}_value" : name), type);
        (_parts ?? SharedWires).Add(new NetItem.Wire(wire, value, isCondition ? null : $"{type}"));
        _parts = outer;
        return wire;
    }

    // Icarus computes a + a twice for each change of a, and so doubles its work with each level. It calls a function only once.
    private Net Settled(Net value) =>
        Library.Call(nameof(Settled), () => ("settled", "The value itself"), body => body.Argument("_value", value), value);

    private Net? Special(Term term, int width)
    {
        PinWhatShapes(term);
        return term switch
        {
            Term.Read read => NetOf(read.Signal),
            Term.Wire wire when Shown.TryGetValue(wire.Signal, out var alias) => Lower(alias),
            Term.Wire wire => IsOnlyItsPort(wire) ? Lower(wire.Value) : NetOf(wire.Signal),
            Term.Constant { Source: Expr.Constant source } constant => _isExact && term.Range.Least == term.Range.Most
                ? Constants.Folded(source, constant.Type)
                : Constants.NetOf(source, term.Type),
            Term.Operation operation when _isExact => ExactShortcut(operation, width),
            Term.Fit { Source: Term.Operation operation } fit when fit.Alias is null => Shortcut(operation, fit),

            Term.Fit { Source: var source } => Functions.Conversion(term, source, Lower(source)),
            Term.NotZero { Operand: var source } => Functions.Conversion(term, source, Lower(source)),
            _ => null,
        };
    }

    // The hardware of a function, a divider, a list or an array has only the bits that the ranges of its operands need.
    private void PinWhatShapes(Term term)
    {
        if (term is Term.Constant { Source: Expr.Truth } or Term.Lookup or Term.Element)
            Constants.Pin(term);
        else if (term is Term.Call { Function.Name: "pow" or "bits" } call)
            call.Arguments.Skip(1).ToList().ForEach(Constants.Pin);
        else if (
            term is Term.Fit { Source: Term.Operation operation }
            && (operation.Operator.IsFunction() || operation is { Operator: Operator.Divide, Second: not Term.Constant })
        )
            Constants.Pin(term);
        else if (term is Term.Round { Operand: Term.Operation { NeedsRounding: true } inexact })
            Constants.Pin(inexact is { Operator: Operator.Divide, Second: Term.Constant divisor } ? divisor : inexact);
        else if (term is Term.Operation { Second: { } builtIn } sized && (sized.Operator == Operator.Mod || sized.Operator.TakesCount()))
            Constants.Pin(builtIn);
    }

    private Net? ExactShortcut(Term.Operation operation, int width)
    {
        var type = operation.Type with { Width = width };
        if (DropIfZero(operation))
            return new Net.Literal(width, false, 0);
        if (operation.Operator == Operator.Add && DropIfZero(operation.First))
            return Lower(operation.Second!, type);
        if (operation is not { Operator: Operator.Multiply, Second: Term.Constant factor } || !IsShift(factor))
            return null;
        Constants.Pin(factor);
        var value = Lower(operation.First, type);
        return (factor.Raw.Sign < 0 ? new Net.Negate(value) : value).Shifted((int)BigInteger.Log2(BigInteger.Abs(factor.Raw)));
    }

    // These give the stored result, and not the exact one.
    private Net? Shortcut(Term.Operation operation, Term.Fit stored) =>
        operation switch
        {
            { Operator: Operator.Add } when DropIfZero(operation.First) => Lower(operation.Second!),
            { Operator: Operator.Multiply, Second: Term.Constant factor } when (-factor.Raw).IsPowerOfTwo && stored.Type.Signed =>
                ProductByNegation(stored, Lower(operation.First), factor),
            { Operator: Operator.Multiply, Second: { } factor } => ProductByShift(operation.First, factor)
                ?? (stored.Operand is Term.Round ? Functions.Product(stored, Lower(operation.First), Lower(factor)) : null),
            { Operator: Operator.Divide, Second: Term.Constant divisor } => QuotientByShift(operation.First, divisor),
            _ => null,
        };

    private Net? ProductByShift(Term value, Term factor)
    {
        if (
            factor is not Term.Constant constant
            || ModuleConstants.IsParameter(constant)
            || !(constant.Raw.IsZero || constant.Raw.IsPowerOfTwo)
        )
            return null;
        Constants.Pin(factor);
        return constant.Raw.IsZero ? Constants.Zero : Lower(value).Shifted((int)BigInteger.Log2(constant.Raw) - factor.Type.Fraction);
    }

    // A parameter stays free to be overridden, and synthesis drops the way that it does not take.
    private Net ProductByNegation(Term.Fit stored, Net value, Term.Constant factor)
    {
        var left = (int)BigInteger.Log2(-factor.Raw) - factor.Type.Fraction;
        var (type, text) = (stored.Type, ExactDecimal.Format(factor.Raw, factor.Type.Fraction));
        var name = $"times_{text.Replace("-", "neg_")}";
        Net Product(Net operand) =>
            Library.Call(
                (Operator.Negate, left),
                () => (name, $"Multiply by {text} in {type}: rounds down, wraps"),
                body =>
                    new Net.Negate(body.Argument("_value", operand).Resized(type.Width + type.Fraction)).Shifted(left).Resized(type.Width),
                operand
            );
        if (!ModuleConstants.IsParameter(factor))
        {
            Constants.Pin(factor);
            return Product(value);
        }
        var parameter = Lower(factor);
        return Library.Call(
            (Operator.Multiply, left),
            () => ($"{name}_or_other", $"Multiply by a parameter, which needs no product while it is {text}"),
            body =>
            {
                var (operand, given) = (body.Argument("_value", value), body.Argument("_factor", parameter));
                return new Net.Choose(given.Is(Relation.Equal, factor.Raw), Product(operand), Functions.Product(stored, operand, given));
            },
            value,
            parameter
        );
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
