namespace GnpsVerify.Syntax.Pep;

/// <summary>PeP's functions in our own. Each gives the very same double.</summary>
internal static class PepFunctions
{
    private static readonly Formula One = new("1");
    private static readonly Formula Degree = Formula.Call("radians", One);
    private static readonly string[] OfAngles = ["sin", "cos", "tan", "cot"];

    /// <summary>In PeP's order of precedence, from the loosest.</summary>
    public static readonly string[] Names =
    [
        .. new[] { "sin", "asin", "cos", "acos", "tan", "atan", "atan2", "cot", "acot" }.SelectMany(name => new[] { name, $"{name}d" }),
        "sqrt",
        "abs",
        "log",
        "log10",
        "log2",
        "min",
        "max",
    ];

    /// <summary>0 for what is no function.</summary>
    public static int ArgumentsOf(string name) =>
        name is "atan2" or "atan2d" or "min" or "max" ? 2
        : Names.Contains(name) ? 1
        : 0;

    // Degrees are a product with a constant, which hardware can compute.
    public static Formula Apply(string name, Formula[] arguments) =>
        name switch
        {
            [.. var plain, 'd'] when OfAngles.Contains(plain) => Apply(plain, [Formula.Infix(arguments[0], "*", Degree)]),
            [.. var plain, 'd'] => Formula.Infix(Apply(plain, arguments), "*", Formula.Call("degrees", One)),
            "cot" => Formula.Infix(One, "/", Formula.Call("tan", arguments)),
            "acot" => Formula.Call("atan", Formula.Infix(One, "/", arguments[0])),
            _ => Formula.Call(name, arguments),
        };
}
