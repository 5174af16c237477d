using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Pep;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Lowers every form of rule, nested <c>if</c> and FSM to plain guarded rules.</summary>
internal sealed class RuleReader(NameScope scope, List<FsmSyntax> machines, bool zeroReset, DiagnosticBag messages)
{
    private readonly ILookup<string, FsmSyntax> _byVariable = machines.ToLookup(machine => machine.Variable.Text);
    private FsmSyntax? _machine;
    private string? _state;
    private int? _lastAimedAtMachine;

    public List<Rule> Rules { get; } = [];

    public List<Fsm> Fsms { get; } = [];

    private Binder Binder => scope.BinderOver(Resolver);

    private Func<Excerpt, Expr> Resolver => field ??= Resolve;

    public void Read(YamlMap document)
    {
        var rootItems = document
            .List("rules")
            .Concat(
                document.Has("if") || document.Has("then") || document.Has("else")
                    ? [new YamlMap(document.Span, [.. document.Entries.Where(entry => entry.Key.Text is "if" or "then" or "else")])]
                    : []
            )
            .ToList();
        if (Count(rootItems) + machines.SelectMany(machine => machine.States.Values).Sum(state => Count(state.Rules)) > Limits.Rules)
            throw new LimitException((document["rules"] ?? document).Span, "the number of rules", Limits.Rules, "Make the model smaller.");
        ReadItems(rootItems, []);
        messages.AttemptEach(machines.Where(machine => scope.Variables.ContainsKey(machine.Variable.Text)), ReadMachine);
    }

    private static long Count(IReadOnlyList<YamlNode> items)
    {
        var count = 0L;
        foreach (var item in items)
            count += item switch
            {
                YamlList list => Count(list.Items),
                YamlMap map when map.Has("if") => Count(map.List("then")) + Count(map.List("else")),
                _ => 1,
            };
        return count;
    }

    private void ReadMachine(FsmSyntax machine)
    {
        var variable = scope.Variables[machine.Variable.Text].Signal;
        var states = ImmutableArray.CreateBuilder<FsmState>();
        foreach (var (name, number, rules) in machine.States.Values)
        {
            var at = new Excerpt(name.WithText($"{variable.Name} == {name.Text}"));
            var isActive = new Expr.Compare(at, Relation.Equal, new Expr.Read(at, variable), number.UsedAt(new Excerpt(name)));
            states.Add(new FsmState(name.Text, number, isActive));
            var first = Rules.Count;
            (_machine, _state, _lastAimedAtMachine) = (machine, name.Text, null);
            ReadItems(rules, [isActive]);
            if (
                zeroReset
                && number.Definition.Value.Real != 0
                && !AlwaysFires([.. Rules.Skip(first).Where(rule => rule.Target == variable)], 1)
            )
            {
                messages.Warning(
                    Code.StateFallsBack.At(name.Span),
                    $"under zero_reset_mode, a step in {name.Text} with no transition falls to {states[0].Name}",
                    $"To stay, make '{name.Text} -> {variable.Name}' the state's first rule."
                );
            }
        }
        Fsms.Add(new Fsm(machine.Name, variable, machine.Initial.Text, states.ToImmutable()));
    }

    // True if one of the rules has no further condition, or both branches of an 'if' are covered.
    private static bool AlwaysFires(List<Rule> rules, int depth)
    {
        if (rules.Any(rule => rule.Conditions.Length == depth))
            return true;
        var branches = rules.ToLookup(rule => (object)rule.Conditions[depth], ReferenceEqualityComparer.Instance);
        return branches.Any(branch =>
            branch.Key is Expr.Not not && AlwaysFires([.. branch], depth + 1) && AlwaysFires([.. branches[not.Operand]], depth + 1)
        );
    }

    private void ReadItems(IReadOnlyList<YamlNode> items, ImmutableArray<Expr> conditions) => messages.AttemptEach(items, item =>
        {
            switch (item)
            {
                case YamlList list:
                    ReadItems(list.Items, conditions);
                    break;
                case YamlMap map when map.Has("if") || map.Has("then") || map.Has("else"):
                    ReadIf(map.Expect(messages, ["if", "then", "else", "description"]), conditions);
                    break;
                case YamlMap { Entries: [(var guard, YamlScalar rest)] } when Lexer.HasArrow(rest.Text):
                    RefuseProgram(rest.WithText($"{guard.Text} | {rest.Text}"));
                    Add(RuleSyntax.OfPair(item.Span, guard, rest), conditions);
                    break;
                case YamlMap map:
                    map.Expect(messages, ["guard", "producer", "consumer", "assign", "name", "description"], remedyFor: key =>
                        key == "enzyme" ? "An enzyme is written as a guard, such as 'guard: e > min(x, y)'." : null
                    );
                    var keyed = RuleSyntax.OfKeys(map);
                    RefuseProgram(new YamlScalar(item.Span, keyed.Text));
                    Add(keyed, conditions);
                    break;
                case YamlScalar { IsNull: false } text:
                    RefuseProgram(text);
                    Add(RuleSyntax.OfText(text), conditions);
                    break;
            }
        });

    // A sound rule ends in an arrow and a name, and its guard compares. Only the others are worth a closer look.
    private void RefuseProgram(YamlScalar rule)
    {
        var text = rule.Text.AsSpan();
        var isOdd =
            text[(text.LastIndexOf('>') + 1)..].ContainsAny("|])")
            || (text.IndexOf('|') is > 0 and var bar && !text[..bar].ContainsAny("<>="));
        if (isOdd && PepHabits.Explain(rule, scope.Variables.ContainsKey) is { } fault)
            throw fault;
    }

    private void ReadIf(YamlMap map, ImmutableArray<Expr> conditions)
    {
        var text = map.Required("if");
        if (!map.Has("then") && !map.Has("else"))
            throw new InputException(
                Code.MissingKey.At(map.Span),
                "this 'if' has no 'then'",
                "Put 'then:' directly under 'if:', with the same indentation."
            );
        Expr condition = new Expr.Truth(new Excerpt(text), true);
        messages.Attempt(() => condition = Binder.Condition(new Phrase(text)));
        ReadItems(map.List("then"), conditions.Add(condition));
        ReadItems(map.List("else"), conditions.Add(new Expr.Not(condition.At, condition)));
    }

    private void Add(RuleSyntax rule, ImmutableArray<Expr> conditions)
    {
        var (span, text, guard, producer, consumer, assigns) = rule;
        var enclosing = conditions.Count(IsNeeded);
        Expr? aim = null;
        if (guard is { } given)
            messages.Attempt(() => conditions = conditions.Add(Binder.Condition(given)));
        messages.Attempt(() => aim = Target(consumer));
        var target = (aim as Expr.Element)?.Array.Elements[0] ?? (aim as Expr.Read)?.Signal;
        var aimedAt =
            _machine is not null && _machine.Variable.Text == target?.Name ? _machine : _byVariable[target?.Name ?? ""].FirstOrDefault();
        var entered = producer.BareName is { } name ? aimedAt?.States.GetValueOrDefault(name) : null;
        var production =
            entered is null ? Binder.Number(producer)
            : assigns ? entered.Number.UsedAt(producer.At)
            : Enter(entered, target!, producer.At);
        var mayReadElement = !assigns && scope.ArrayLengths.Count > 0;
        if (mayReadElement && production.Walk().OfType<Expr.Element>().FirstOrDefault() is { } unknown)
            throw new InputException(
                Code.WrongType.At((unknown.At.Scalar == producer.Scalar ? unknown.At : producer.At).Span),
                $"a rule with '->' consumes what it reads, and it is not known which element '{unknown.At}' is",
                $"Write the rule with '=>', which consumes only its target. To add, write '{consumer.At} + ... => {consumer.At}'."
            );
        if (target is null)
            return;
        if (assigns && production is Expr.Constant { Name: { } number })
            entered = aimedAt?.States.Values.FirstOrDefault(known => known.Number == number);
        else if (aimedAt is not null && production is Expr.Constant { Name.IsState: true } state && !zeroReset)
        {
            messages.Warning(
                Code.NotATransition.At(producer.At.Span),
                $"'{producer.At}' is added to '{target.Name}'; it is not a transition",
                $"For a transition write the bare name: '{state.Name.Definition.At} -> {target.Name}'."
            );
        }
        var inOwnMachine = aimedAt is not null && ReferenceEquals(aimedAt, _machine);
        if (inOwnMachine)
        {
            if (_lastAimedAtMachine is { } earlier)
                Rules[earlier] = Rules[earlier] with { Rival = Rules.Count };
            _lastAimedAtMachine = Rules.Count;
        }
        var transition = entered is null ? null : new Transition(aimedAt!.Name, inOwnMachine ? _state : null, entered.Name.Text);
        Rules.Add(
            new Rule(
                span,
                Printable.Shortened(text.Trim(), 400),
                conditions.RemoveAll(condition => !IsNeeded(condition)),
                production,
                target,
                null,
                transition
            )
            {
                Enclosing = enclosing,
                Assigns = assigns,
                Element = aim as Expr.Element,
            }
        );
    }

    private static bool IsNeeded(Expr condition) => condition is not Expr.Truth { Value: true, Unfolded: null };

    private static Expr.Operation Enter(FsmSyntax.State state, Signal variable, Excerpt at)
    {
        var cleared = new Expr.Operation(at, Operator.Multiply, new Expr.Read(at, variable), new Expr.Constant(at, 0));
        return new Expr.Operation(at, Operator.Add, cleared, state.Number.UsedAt(at));
    }

    private Expr Resolve(Excerpt at) =>
        _machine?.States.GetValueOrDefault(at.Text) is { } state && scope.Find(at.Text, at) is null
            ? state.Number.UsedAt(at)
            : scope.ResolveData(at);

    /// <summary>A variable, or an element by a variable index.</summary>
    private Expr Target(Phrase consumer)
    {
        var at = consumer.At;
        if (
            consumer.Tokens is not [{ Kind: TokenKind.Name, Text: var name }, ..]
            || consumer.Tokens is not ([_] or [_, { Text: "[" }, .., { Text: "]" }])
        )
            throw new InputException(Code.Syntax.At(at.Span), "expected one variable after the arrow", "Write one rule for each target.");
        var plain = scope.Dealias(name);
        var aim =
            scope.ArrayLengths.ContainsKey(plain) || consumer.BareName is null ? Binder.Number(consumer)
            : !scope.Aliases.ContainsKey(plain) && scope.Variables.TryGetValue(plain, out var variable) ? new Expr.Read(at, variable.Signal)
            : scope.Find(name, at) is null ? throw scope.Unknown(name, at)
            : null;

        ImmutableArray<Signal> targets = aim is Expr.Read read ? [read.Signal] : (aim as Expr.Element)?.Array.Elements ?? [];
        if (targets is not [{ Kind: SignalKind.Register or SignalKind.InputVariable or SignalKind.Wire }, ..])
            throw new InputException(
                Code.UnknownName.At(at.Span),
                $"'{at}' is not a variable of this module",
                "Put a variable of this module after the arrow, and connect that variable where the value is needed."
            );
        if (targets.FirstOrDefault(target => target.Kind == SignalKind.Wire) is { } wire)
            throw new InputException(
                Code.BadConnection.At(at.Span),
                $"'{wire.Name}' is a wire that shows an instance's output, so a rule cannot write to it",
                "Put another variable after the arrow."
            );
        return aim!;
    }
}
