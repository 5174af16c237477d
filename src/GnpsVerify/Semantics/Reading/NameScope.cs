using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>The names of one module. A name is an alias, else a constant, else a variable.</summary>
internal sealed class NameScope(SplitMix? random)
{
    private readonly Dictionary<string, Expr.Alias> _bound = [];
    private readonly List<string> _binding = [];
    private readonly HashSet<string> _usedAliases = [];
    private readonly Dictionary<string, Signal> _typedAliases = [];
    private readonly Dictionary<string, SignalArray> _arrays = [];

    public Dictionary<string, YamlScalar> Aliases { get; } = [];

    public Dictionary<string, NamedConstant> Constants { get; } = [];

    public Dictionary<string, NamedList> Lists { get; } = [];

    public Dictionary<string, Variable> Variables { get; } = [];

    /// <summary>The arrays by their names, also as <c>top.x</c> and <c>instance.x</c> where all of the elements are ports.</summary>
    public Dictionary<string, int> ArrayLengths { get; } = [];

    /// <summary>Ports as <c>top.x</c>, and pins as <c>instance.x</c>.</summary>
    public Dictionary<string, Signal> Qualified { get; } = [];

    /// <summary>States as <c>fsm.STATE</c> and as <c>fsm__STATE</c>.</summary>
    public Dictionary<string, NamedConstant> States { get; } = [];

    /// <summary>The aliases that are outputs, each with the place that lists it.</summary>
    public Dictionary<string, SourceSpan> ShownAliases { get; } = [];

    /// <summary>Names whose declaration was faulty. A use of one is not reported again.</summary>
    public HashSet<string> Broken { get; } = [];

    /// <summary>Where such a use has ended the reading of a part, with no message.</summary>
    public List<SourceSpan> UsesOfBroken { get; } = [];

    /// <summary>For a header that is read without its model: an unknown name ends the reading of its part, with no message.</summary>
    public bool PassesOverUnknownNames { get; init; }

    /// <summary>Variables that give their initial value to a later one.</summary>
    public HashSet<string> UsedInInitialValues { get; } = [];

    /// <summary>The size of all uses of aliases so far, written out.</summary>
    public long ExpandedParts { get; private set; }

    public SumTally Sums { get; } = new();

    /// <summary>For an expression that a step computes.</summary>
    public Binder BinderOver(Func<Excerpt, Expr> resolve) => new(resolve, null, Sums);

    public Expr Resolve(Excerpt at) => Find(at.Text, at) ?? throw Unknown(at.Text, at);

    /// <summary>Resolves a name that a rule or a condition reads.</summary>
    public Expr ResolveData(Excerpt at) =>
        Resolve(at) is var expr && expr is Expr.Read { Signal.Kind: SignalKind.Clock or SignalKind.Reset }
            ? throw new InputException(
                Code.BadName.At(at.Span),
                $"'{at}' is the clock or the reset, which a model cannot read",
                "Connect it to an external only."
            )
            : expr;

    /// <summary>Resolves a name from outside the rules. There an alias that is an output is what its port shows.</summary>
    public Expr ResolveShown(Excerpt at) => PortOfAlias(at.Text, at) ?? ResolveData(at);

    public Expr.Read? PortOfAlias(string name, Excerpt at) =>
        ShownAliases.ContainsKey(name) && Qualified.TryGetValue($"top.{name}", out var port)
            ? new Expr.Read(at, port) { ShowsCondition = IsCondition(name) }
            : null;

    /// <summary>For an alias, also if it is of nothing but a name.</summary>
    public Expr.Alias Bind(string alias) => Counted(Expand(alias, new Excerpt(Aliases[alias]), ResolveData, _bound, isConstant: false));

    public bool IsCondition(string alias, int depth = 0) =>
        depth < Limits.ExpressionDepth
        && Aliases.TryGetValue(alias, out var text)
        && Binder.IsCondition(new Phrase(text), name => IsCondition(name, depth + 1));

    /// <summary>From now on, the alias of this name is fitted to the wire's type wherever it is used.</summary>
    public void GiveType(Signal wire)
    {
        if (_usedAliases.Contains(wire.Name))
            throw new InputException(
                Code.NotConstant.At(wire.Span),
                $"the alias '{wire.Name}' is used in a declaration, and so cannot have a type",
                "Use a constant there, or take the type away."
            );
        _typedAliases[wire.Name] = wire;
    }

    public Expr? Find(string name, Excerpt at)
    {
        name = Dealias(name);
        if (Aliases.ContainsKey(name))
            return Counted(Expand(name, at, ResolveData, _bound, isConstant: false));
        return Constants.TryGetValue(name, out var constant) ? constant.UsedAt(at)
            : Lists.TryGetValue(name, out var list) ? new Expr.ListName(at, list)
            : Variables.TryGetValue(name, out var variable) ? new Expr.Read(at, variable.Signal)
            : ArrayOf(name) is { } array ? new Expr.ArrayName(at, array)
            : Qualified.TryGetValue(name, out var signal) ? new Expr.Read(at, signal)
            : States.GetValueOrDefault(name)?.UsedAt(at);
    }

    /// <summary>The plain names that a text stands for: those of all elements for an array, and d_3 for d[3].</summary>
    public IEnumerable<string> PlainNames(Phrase phrase)
    {
        if (phrase.BareName is { } name && ArrayLengths.TryGetValue(name, out var length))
            return SignalArray.NamesOf(name, length);
        if (
            phrase.Tokens is not [var first, { Text: "[" }, .. var index, { Text: "]" }]
            || !ArrayLengths.TryGetValue(Dealias(first.Text), out length)
        )
            return [phrase.At.Text];
        var place = Constant(phrase with { Tokens = index });
        place.MarkAsShaping();
        return [SignalArray.NameOf(Dealias(first.Text), Indexing.Place(phrase.At, place, length, first.Text, "element"))];
    }

    /// <summary>Gives the arrays whose elements are all among the ports of this <paramref name="owner"/> their qualified names.</summary>
    public void Qualify(string owner, IEnumerable<KeyValuePair<string, int>> arrays)
    {
        foreach (var (name, length) in arrays.ToList())
        {
            if (SignalArray.NamesOf($"{owner}.{name}", length).All(Qualified.ContainsKey))
                ArrayLengths[$"{owner}.{name}"] = length;
        }
    }

    /// <summary>Follows aliases of names. It stops at an alias of an expression, and at one with a type.</summary>
    public string Dealias(string name)
    {
        for (var hops = 0; Aliases.TryGetValue(name, out var target); hops++)
        {
            _usedAliases.Add(name);
            if (!IsOnlyAName(target) || _typedAliases.ContainsKey(name))
                break;
            if (hops == Limits.FileDepth)
                throw Cycle(name);
            name = target.Text.Trim();
        }
        return name;
    }

    /// <summary>An alias of an expression, which is bound only once for all that share the <paramref name="known"/> ones.</summary>
    public Expr.Alias Expand(string name, Excerpt at, Func<Excerpt, Expr> resolve, Dictionary<string, Expr.Alias> known, bool isConstant)
    {
        if (known.TryGetValue(name, out var alias))
            return alias with { At = at };

        if (_binding.Contains(name))
            throw Cycle(name);
        Limits.Check(_binding.Count + 1, Limits.ExpressionDepth, at.Span, "the depth of aliases", "Keep a value in a variable.");
        _binding.Add(name);
        try
        {
            // Those that it uses come first, so that the stack never holds the trees of several.
            var phrase = new Phrase(Aliases[name]);
            foreach (var used in phrase.Names.Select(Dealias).Where(Aliases.ContainsKey))
                Expand(used, at, resolve, known, isConstant);
            var (value, size) = new Binder(resolve, isConstant ? random : null, Sums).Either(phrase);
            return known[name] = new Expr.Alias(at, name, value, size) { Stored = _typedAliases.GetValueOrDefault(name) };
        }
        finally
        {
            _binding.Remove(name);
        }
    }

    /// <summary>Computes a value that must be known when the file is read.</summary>
    public Expr.Constant Constant(Phrase phrase, Func<Excerpt, Expr>? resolve = null) =>
        new Binder(resolve ?? Resolve, random).Number(phrase) as Expr.Constant
        ?? throw new InputException(
            Code.NotConstant.At(phrase.At.Span),
            $"'{phrase.At}' is not constant",
            "Use numbers, constants and functions only."
        );

    public InputException Unknown(string name, Excerpt at)
    {
        var meant = Dealias(name);
        if (PassesOverUnknownNames || Broken.Contains(meant) || Broken.Contains(meant.Split('.')[0]))
        {
            UsesOfBroken.Add(at.Span);
            return new InputException([]);
        }
        var state = States.Keys.Take(1000).FirstOrDefault(key => key.EndsWith($".{meant}", StringComparison.Ordinal));
        var known = Aliases
            .Keys.Concat(Constants.Keys)
            .Concat(Lists.Keys)
            .Concat(ArrayLengths.Keys)
            .Concat(Variables.Keys)
            .Concat(Qualified.Keys)
            .Concat(States.Keys);
        return new InputException(
            Code.UnknownName.At(meant == name ? at.Span : Aliases[name].Span),
            $"unknown name '{Printable.Shortened(meant)}'",
            state is not null ? $"Did you mean '{state}'?"
                : meant == "pi" ? "Write pi()."
                : Spelling.Suggest(
                    meant,
                    known,
                    meant.Contains('.')
                        ? "A qualified name is top.port, instance.port or fsm.STATE."
                        : "Declare it in a cell's contents or under constants. A value may use only names declared before it. The variable of a repeat is written ${i}."
                )
        );
    }

    private static bool IsOnlyAName(YamlScalar text) =>
        text.Text.Trim().Split('.', 3).All(Lexer.IsName) && !bool.TryParse(text.Text, out _);

    // Null also while its elements are yet to be declared.
    private SignalArray? ArrayOf(string name)
    {
        Signal? Element(string plain) => Variables.GetValueOrDefault(plain)?.Signal ?? Qualified.GetValueOrDefault(plain);

        return ArrayLengths.TryGetValue(name, out var length) && Element(SignalArray.NameOf(name, 0)) is not null
            ? _arrays.GetOrAdd(name, () => new SignalArray(name, [.. SignalArray.NamesOf(name, length).Select(plain => Element(plain)!)]))
            : null;
    }

    private InputException Cycle(string alias) =>
        new(
            Code.Cycle.At(Aliases[alias].Span),
            $"the alias '{alias}' leads round in a cycle",
            "An alias cannot use itself. Keep the value in a variable."
        );

    private Expr.Alias Counted(Expr.Alias alias)
    {
        ExpandedParts += alias.Size.Parts;
        return alias;
    }
}
