using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Reads the <c>verification</c> section.</summary>
internal sealed class ExpectationsReader(NameScope scope, List<Port> ports, DiagnosticBag messages)
{
    public static readonly string[] Kinds = ["always", "never", "eventually", "then", "then_always", "cover"];

    private readonly BackendsReader _backends = new(messages);
    private readonly PreviousRow _previous = new();
    private readonly List<Expr> _timing = [];
    private readonly Dictionary<string, Port> _inputs = ports
        .Where(port => port.IsInput)
        .DistinctBy(port => port.Name)
        .ToDictionary(port => port.Name);

    public Expectations Read(YamlMap section)
    {
        section.Expect(messages, Keys.Verification);
        var (ranges, lines) = (ImmutableArray.CreateBuilder<InputRange>(), ImmutableArray.CreateBuilder<SerialLine>());
        messages.AttemptEach(section.Section("environment").Entries, entry =>
        {
            var body = entry.Value.Map("{range: [least, most]}").Expect(messages, ["range", "uart"]);
            foreach (var name in scope.PlainNames(new Phrase(entry.Key.StoodForBy(scope.Dealias(entry.Key.Text)))))
            {
                var input = InputOf(entry.Key, name);
                if (body["uart"] is { } uart)
                    lines.Add(Line(input, uart));
                if (body.Has("range") || body["uart"] is null)
                    ranges.Add(Range(input, body));
            }
        });
        var waivers = ImmutableArray.CreateBuilder<Waiver>();
        messages.AttemptEach(section.List("waivers"), node =>
            waivers.Add(Waiver(node.Map("a waiver").Expect(messages, Keys.Waiver, Severity.Error)))
        );
        var properties = new Dictionary<string, DeclaredProperty>();
        messages.AttemptEach(section.List("properties"), node =>
        {
            var property = Property(node.Map("a property").Expect(messages, Keys.Property, remedyFor: RemedyForKey));
            if (!properties.TryAdd(property.Id, property))
                messages.Error(
                    Code.DuplicateName.At(property.Span),
                    $"the id '{property.Id}' is also used at {properties[property.Id].Span}",
                    "Give each property its own id."
                );
        });
        var isStrict = section.Value("trace_semantics")?.OneOf("strict", "weak") != "weak";
        return _backends.Complete(
            new Expectations(ranges.ToImmutable(), isStrict, [.. properties.Values])
            {
                SerialLines = lines.ToImmutable(),
                Waivers = waivers.ToImmutable(),
                CompareConditions = CompareConditions(section.Section("compare")),
            },
            section["backends"]
        );
    }

    private static string? RemedyForKey(string key) =>
        Lexer.IsName(key)
            ? null
            : "Inside {...}, a comma ends a value. Join conditions with &&, and put quotes round text that holds a comma.";

    private static Waiver Waiver(YamlMap map)
    {
        if (Enum.GetValues<WaiverKind>().Where(kind => map.Has($"{kind}".ToLowerInvariant())).ToList() is not [var kind])
            throw new InputException(
                Code.BadValue.At(map.Span),
                "a waiver must name exactly one thing",
                "Give one of: rule, state, comparison."
            );
        var subject = map.Required($"{kind}".ToLowerInvariant());
        return map.Value("reason")?.Text.Trim() is { Length: > 0 } reason
            ? new Waiver(subject.Span, kind, subject.Text, map.Value("instance")?.Text, reason)
            : throw new InputException(
                Code.MissingKey.At(map.Span),
                "this waiver gives no reason",
                "Add 'reason:', and say why it is meant to be unreachable."
            );
    }

    private ImmutableArray<CompareCondition> CompareConditions(YamlMap section)
    {
        var conditions = new Dictionary<string, CompareCondition>();
        messages.AttemptEach(section.Entries, entry =>
        {
            var when = Condition(entry.Value.Map("{when: condition}").Expect(messages, ["when"], Severity.Error).Required("when"));
            var isPort = ports.Exists(port => port.Name == entry.Key.Text);
            foreach (var name in scope.PlainNames(new Phrase(isPort ? entry.Key : entry.Key.StoodForBy(scope.Dealias(entry.Key.Text)))))
            {
                if (!conditions.TryAdd(name, new CompareCondition(name, when, entry.Key.Span)))
                    messages.Error(
                        Code.DuplicateName.At(entry.Key.Span),
                        $"'{name}' has a condition at {conditions[name].Span}",
                        "Join the two with && or ||."
                    );
            }
        });
        return [.. conditions.Values];
    }

    private Port InputOf(YamlScalar written, string name) =>
        _inputs.GetValueOrDefault(name)
        ?? throw new InputException(
            Code.UnknownName.At(written.Span),
            $"'{written.Text}' is not an input",
            Spelling.SuggestOrList(written.Text, _inputs.Keys)
        );

    private SerialLine Line(Port port, YamlNode node)
    {
        var length = node.Map("{cycles_per_bit: n}").Expect(messages, ["cycles_per_bit"], Severity.Error).Required("cycles_per_bit");
        var cycles = scope.Constant(new Phrase(length)).Value.Real;
        if (!port.Type.IsBit)
            throw new InputException(
                Code.WrongType.At(node.Span),
                $"a UART line is one bit, and '{port.Name}' is {port.Type}",
                "Give it the type u1."
            );
        return cycles is >= 1 and <= Limits.CyclesPerBit
            ? new SerialLine(port, (int)cycles)
            : throw new InputException(
                Code.BadValue.At(length.Span),
                $"a bit cannot last {RealText.Shortest(cycles)} cycles",
                $"Give the clock's frequency over the baud rate, from 1 to {Limits.CyclesPerBit:N0}."
            );
    }

    private InputRange Range(Port port, YamlMap body)
    {
        if (!body.Has("range"))
            throw new InputException(Code.MissingKey.At(body.Span), "'range' is missing", "Write {range: [least, most]}.");
        var ends = body.List("range").Select(end => scope.Constant(new Phrase(end.Scalar("a number"))).Value).ToList();
        return ends is [var least, var most] && Relation.LessOrEqual.Holds(least, most)
            ? new InputRange(port, least, most, body.Span)
            : throw new InputException(
                Code.BadValue.At(body.Span),
                $"no value of '{port.Name}' is in this range",
                "Write {range: [least, most]}, the smaller first."
            );
    }

    private DeclaredProperty Property(YamlMap map)
    {
        _timing.Clear();
        var id = map.Required("id");
        // Other unknown keys are warnings, but to pass over a misspelt 'within' would weaken the check unseen.
        foreach (var (misspelt, _) in map.Entries.Where(entry => !Keys.Property.Contains(entry.Key.Text)))
        {
            if (Spelling.Suggest(misspelt.Text, ["within", "after", "from_step"], "") is { Length: > 0 } suggestion)
                throw new InputException(
                    Code.BadProperty.At(misspelt.Span),
                    $"'{misspelt.Text}' would leave '{id.Text}' without its timing",
                    suggestion
                );
        }
        if (Kinds.Where(map.Has).ToList() is not [var key])
            throw new InputException(
                Code.BadProperty.At(map.Span),
                $"the property '{id.Text}' must have exactly one condition",
                $"Give one of: {string.Join(", ", Kinds)}."
            );
        string[] allowed = key switch
        {
            "eventually" => ["within"],
            "then" => ["when", map.Has("after") ? "after" : "within"],
            "then_always" => ["when", "after"],
            _ => [],
        };
        if (
            map.Entries.FirstOrDefault(entry => entry.Key.Text is "when" or "after" or "within" && !allowed.Contains(entry.Key.Text)).Key is
            { } stray
        )
            throw new InputException(
                Code.BadProperty.At(stray.Span),
                $"'{stray.Text}' does not go with the other keys of '{id.Text}'",
                "Remove it; docs/verifying.md lists the forms."
            );
        var (earliest, latest) = Window(map);
        if (key == "then" && latest is null)
            throw new InputException(
                Code.BadProperty.At(map.Span),
                $"the property '{id.Text}' does not say when",
                "Add 'after: n' or 'within: [a, b]'."
            );
        var condition = ConditionOnRow(map.Required(key));
        var kind = key switch
        {
            "eventually" => PropertyKind.Eventually,
            "then" => PropertyKind.Response,
            "then_always" => PropertyKind.Persistence,
            "cover" => PropertyKind.Cover,
            _ => PropertyKind.Always,
        };
        return new DeclaredProperty(
            id.Text,
            id.Span,
            kind,
            key == "never" ? new Expr.Not(condition.At, condition) : condition,
            allowed.Contains("when") ? ConditionOnRow(map.Required("when")) : null,
            map["from_step"] is { } from ? Steps(from) : 0,
            earliest,
            latest
        )
        {
            IsForMonitor = _backends.IsForMonitor(map, id.Text),
            Timing = [.. _timing],
        };
    }

    private (int Earliest, int? Latest) Window(YamlMap map)
    {
        if (map["after"] is { } after)
            return (Steps(after), Steps(after));
        if (map["within"] is not { } within)
            return (0, null);
        return within.Items.Select(Steps).ToList() is [var first, var last] && first <= last
            ? (first, last)
            : throw new InputException(
                Code.BadProperty.At(within.Span),
                "this is not a window of steps",
                "Write within: [first, last], the smaller first."
            );
    }

    private int Steps(YamlNode node)
    {
        var steps = scope.Constant(new Phrase(node.Scalar("a number of steps")));
        _timing.Add(steps);
        var value = steps.Value.Real;
        return value > Limits.PropertySteps
                ? throw new LimitException(node.Span, "a property's number of steps", Limits.PropertySteps, "Use --set to shorten delays.")
            : value >= 0 && double.IsInteger(value) ? (int)value
            : throw new InputException(Code.BadProperty.At(node.Span), $"{value} is not a number of steps", "Give a whole number from 0.");
    }

    private Expr Condition(YamlScalar text) => scope.BinderOver(scope.ResolveShown).Condition(new Phrase(text));

    private Expr ConditionOnRow(YamlScalar text) =>
        new Binder(scope.ResolveShown, sums: scope.Sums) { Previous = _previous }.Condition(new Phrase(text));
}
