using GnpsVerify.Lowering;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Backends.Verilog;

/// <summary>
/// A module's parameters and literals. A parameter that the RTL uses only as it stands can be overridden. One that was
/// folded into another value is pinned: overriding it stops elaboration, since it would change only half of the design.
/// </summary>
internal sealed class SvConstants(Module module, RtlNames names)
{
    private readonly Dictionary<(NumberType, Int128), string> _literals = [];
    private readonly HashSet<NamedConstant> _used = [];
    private readonly HashSet<NamedConstant> _pinned = [];

    public CodeWriter Literals { get; } = new(2);

    public bool IsParameter(Expr.Constant constant, NumberType type) => constant.Name is { IsState: false } && type == module.Encoding;

    public string Name(Expr.Constant constant, NumberType type)
    {
        var raw = constant.Value.Raw(type.Fraction);
        if (constant.Name is { } named && type == module.Encoding)
        {
            var name = Sv.Name(names.Local(named, named.Name));
            if (_used.Add(named) && named.IsState)
                Literals.Line($"localparam {Sv.Logic(type, name)} = {Sv.Literal(type, raw)};  // state {constant.Value} in {type}");
            return name;
        }
        Pin(constant);
        if (!_literals.TryGetValue((type, raw), out var literal))
        {
            var digits = (constant.Value.IsWide ? $"{constant.Value}" : Sv.Real(constant.Value.Real))
                .Replace("-", "NEG_")
                .Replace("+", "")
                .Replace('.', '_');
            _literals[(type, raw)] = literal = names.Pool.Take(
                $"_VAL_{digits}{(type == module.Encoding ? "" : $"_{type}".Replace('.', '_'))}"
            );
            Literals.Line($"localparam {Sv.Logic(type, literal)} = {Sv.Literal(type, raw)};  // {Describe(constant, type)}");
        }
        return literal;
    }

    public string Zero() => Name(new Expr.Constant(default, 0), module.Encoding);

    /// <summary>Notes that the RTL depends on this expression's constants in a way that an override would not reach.</summary>
    public void Pin(Expr folded) =>
        _pinned.UnionWith(folded.Walk(intoFolded: true).OfType<Expr.Constant>().Select(part => part.Name).OfType<NamedConstant>());

    /// <summary>The module header's parameters. Call this after everything else has been written.</summary>
    public List<(string Code, string? Comment)> Parameters()
    {
        foreach (
            var definition in module
                .Constants.Select(constant => constant.Definition)
                .Concat(module.Variables.Where(v => v.FeedsOthers).Select(v => v.Initial))
        )
            Pin(definition);
        _pinned.UnionWith(module.Constants.Where(constant => !_used.Contains(constant)));
        return
        [
            .. module.Constants.Select(constant =>
                (
                    $"parameter {(_used.Contains(constant) ? Sv.Logic(module.Encoding, Sv.Name(names[constant])) : $"real {Sv.Name(names[constant])}")} = {Default(constant)}",
                    (string?)(
                        (_used.Contains(constant) ? Describe(constant.Definition, module.Encoding) : "for reference")
                        + (_pinned.Contains(constant) ? "; pinned" : "")
                    )
                )
            ),
        ];
    }

    public CodeWriter PinGuard()
    {
        var code = new CodeWriter(2);
        var changed = module
            .Constants.Where(_pinned.Contains)
            .Select(constant => $"{Sv.Name(names[constant])} != {Default(constant)}")
            .ToList();
        if (changed.Count == 0)
            return code;
        code.Line("// Pinned parameters are folded into other values. To change one, generate this file again with --set.");
        foreach (var some in changed.Chunk(4))
        {
            // Verilator resolves modules even in a branch not taken, and Icarus 11 has no $fatal at elaboration.
            code.Open($"if ({string.Join(" || ", some)}) begin : {names.Pool.Take("pinned")}")
                .Lines(["`ifdef VERILATOR", "$fatal(1, \"A pinned parameter was overridden.\");", "initial $fatal(1);"])
                .Lines(["`else", $"a_pinned_parameter_was_overridden {names.Pool.Take("stop")} ();", "`endif"])
                .Close("end");
        }
        return code;
    }

    private static string Describe(Expr.Constant constant, NumberType type)
    {
        var source = $"{constant.Value}";
        var held = ExactDecimal.Format(constant.Value.Raw(type.Fraction), type.Fraction);
        var formula = constant.Unfolded is null or Expr.Negate { Operand: Expr.Constant { Name: null, Unfolded: null } }
            ? ""
            : $" ({Sv.Comment(constant.At.Text)})";
        return $"{source}{formula} in {type}{(held == source ? "" : $", held as {held}")}";
    }

    private string Default(NamedConstant constant) =>
        _used.Contains(constant)
            ? Sv.Literal(module.Encoding, constant.Definition.Value.Raw(module.Encoding.Fraction))
            : Sv.Real(constant.Definition.Value.Real);
}
