using GnpsVerify.Lowering;
using GnpsVerify.Semantics;

namespace GnpsVerify.Backends.Verilog;

/// <summary>Writes a module's rules as wires, and each register's next value as a sum of them.</summary>
internal sealed class SvRules(Module module, RtlNames names, SvExpressions expressions, SvConstants constants, SvFunctions functions)
{
    private const int MostRulesToSelectAmong = 64;
    private const int TermsPerLine = 8;

    private static readonly IEqualityComparer<Expr> SameExpr = ReferenceEqualityComparer.Instance;

    private readonly Dictionary<int, string> _fires = [];
    private readonly Dictionary<int, string> _values = [];
    private readonly Dictionary<int, string> _outranked = [];
    private readonly Dictionary<(int Rule, int Outer), string> _holds = [];
    private readonly Dictionary<Expr, string> _shared = new(SameExpr);
    private readonly Dictionary<Expr, int> _uses = module
        .Rules.SelectMany(rule => rule.Conditions)
        .CountBy(Bare, SameExpr)
        .ToDictionary(SameExpr);
    private readonly CodeWriter _conditions = new(2);

    /// <summary>The signal that holds each register's next value.</summary>
    public Dictionary<Signal, string> Next { get; } = [];

    public CodeWriter Write()
    {
        var sums = new CodeWriter(2);
        var numbered = module.Rules.Index().ToList();
        var producers = numbered.ToLookup(rule => rule.Item.Target, rule => rule.Index);
        var consumers = numbered
            .SelectMany(rule => rule.Item.Consumed, (rule, signal) => (rule.Index, signal))
            .ToLookup(pair => pair.signal, pair => pair.Index);
        foreach (var register in module.Registers.Select(variable => variable.Signal))
            WriteSum(sums, register, [.. consumers[register]], [.. producers[register]]);
        // Only now is it known which wires the sums need.
        return new CodeWriter(2).Paragraph(WriteWires()).Paragraph(sums);
    }

    private static string Joined(IEnumerable<string> terms, string symbol) =>
        string.Join($"\n      {symbol} ", terms.Chunk(TermsPerLine).Select(line => string.Join($" {symbol} ", line)));

    private bool AlwaysFires(int rule) => module.Rules[rule] is { Conditions: [], Rival: null };

    private string Wire(Dictionary<int, string> wires, int rule, string role) =>
        wires.TryGetValue(rule, out var name) ? name : wires[rule] = names.Pool.Take($"rule{rule + 1}_{role}");

    private string Fires(int rule) => Wire(_fires, rule, "fires");

    // The wire for what is left of a rule's guard inside an 'if' that has its first conditions.
    private string Holds(int rule, int outer)
    {
        if (outer > 0 && !_holds.ContainsKey((rule, outer)))
            _holds[(rule, outer)] = names.Pool.Take($"rule{rule + 1}_holds");
        return outer == 0 ? Fires(rule) : _holds[(rule, outer)];
    }

    private string AnyHolds(List<int> rules, int outer) =>
        rules.Distinct().Select(rule => Holds(rule, outer)).ToList() is var all && all.Count == 1 ? all[0] : $"({Joined(all, "||")})";

    // Testing what all of a register's rules share only once keeps a slow comparison, such as a timer's, off the path of its data.
    private int SharedConditions(List<int> touching)
    {
        var guards = touching.Distinct().Select(rule => module.Rules[rule]).ToList();
        if (guards.Count < 2 || guards.Any(rule => rule.Rival is not null))
            return 0;
        var shared = guards.Min(rule => rule.Conditions.AsSpan().CommonPrefixLength(guards[0].Conditions.AsSpan(), SameExpr));
        return guards.All(rule => rule.Conditions.Length > shared) ? shared : 0;
    }

    private void WriteSum(CodeWriter code, Signal register, List<int> consumers, List<int> producers)
    {
        var (encoding, state) = (module.Encoding, expressions.Name(register));
        var next = Next[register] = names.Pool.Take($"next_{register.Name}");
        var sum = register.Type == encoding ? next : names.Pool.Take($"sum_{register.Name}");
        var alwaysCleared = module.ZeroReset || consumers.Any(AlwaysFires);
        var adding = producers.Where(rule => !expressions.IsZero(module.Rules[rule].Production)).ToList();
        List<int> touching = [.. consumers, .. producers];
        var outer = alwaysCleared || adding.Count == 0 ? 0 : SharedConditions([.. consumers, .. adding]);
        var opening = alwaysCleared && adding.Count > 0 && AlwaysFires(adding[0]) ? 1 : 0;
        var current = alwaysCleared ? "" : functions.Convert(state, register.Type, encoding);
        var start =
            opening == 1 ? Wire(_values, adding[0], "value")
            : alwaysCleared ? constants.Zero()
            : consumers.Count == 0 || outer > 0 ? current
            : $"{AnyHolds(consumers, 0)} ? {constants.Zero()} : {current}";

        code.Line(
            $"// The next {register.Name}: {(alwaysCleared ? "zero" : consumers.Count == 0 ? "its value" : "its value unless consumed")}, plus what is produced."
        );
        code.Line($"{Sv.Logic(encoding, sum)};");
        if (adding.Count == opening)
        {
            code.Line($"assign {sum} = {start};");
        }
        else
        {
            code.Open("always_comb begin").Line($"{sum} = {start};");
            if (outer > 0)
                code.Open($"if ({Joined(module.Rules[adding[0]].Conditions.Take(outer).Select(Condition), "&&")}) begin");
            if (outer > 0 && consumers.Count > 0)
                code.Line($"if ({Joined(consumers.Select(rule => Holds(rule, outer)), "||")}) {sum} = {constants.Zero()};");
            foreach (var (position, rule) in adding.Index().Skip(opening))
            {
                var replaces =
                    position < MostRulesToSelectAmong
                    && (alwaysCleared || consumers.Contains(rule))
                    && adding.Take(position).All(earlier => Exclusion.Between(module, earlier, rule));
                code.Line(
                    $"{(AlwaysFires(rule) ? "" : $"if ({Holds(rule, outer)}) ")}{sum} = {(replaces ? "" : $"{sum} + ")}{Wire(_values, rule, "value")};"
                );
            }
            if (outer > 0)
                code.Close("end");
            code.Close("end");
        }
        if (sum != next)
        {
            var stored = alwaysCleared || touching.Count > 0 ? functions.Convert(sum, encoding, register.Type) : state;
            var value =
                alwaysCleared || touching.Count == 0 || touching.Any(AlwaysFires)
                    ? stored
                    : $"{AnyHolds(touching, 0)} ? {stored} : {state}";
            code.Line($"wire {Sv.Range(register.Type)}{next} = {value};");
        }
        code.Line();
    }

    private CodeWriter WriteWires()
    {
        var (code, declarations, partial) = (new CodeWriter(2), new CodeWriter(2), _holds.ToLookup(wire => wire.Key.Rule));
        foreach (var (index, rule) in module.Rules.Index())
        {
            code.Line($"// Rule {index + 1}, {Sv.Comment($"{Path.GetFileName(rule.Span.Path)}:{rule.Span.Line}: {rule.Text}")}");
            if (_fires.TryGetValue(index, out var fires))
            {
                var terms = rule.Conditions.Select(Condition).ToList();
                if (rule.Rival is { } rival)
                {
                    terms.Add($"!{Outranked(index)}");
                    if (module.Rules[rival].Rival is not null)
                        code.Line($"assign {Outranked(index)} = {Fires(rival)} || {Outranked(rival)};");
                }
                declarations.Line($"logic {fires}{(_outranked.TryGetValue(index, out var outranked) ? $", {outranked}" : "")};");
                code.Line($"assign {fires} = {(terms.Count == 0 ? "1'b1" : Joined(terms, "&&"))};");
            }
            code.Lines(
                partial[index]
                    .Select(wire => $"wire {wire.Value} = {Joined(rule.Conditions.Skip(wire.Key.Outer).Select(Condition), "&&")};")
            );
            if (_values.TryGetValue(index, out var value))
                code.Line($"wire {Sv.Range(module.Encoding)}{value} = {expressions.Print(rule.Production)};");
            code.Line();
        }
        return new CodeWriter(2).Paragraph(_conditions).Paragraph(declarations).Paragraph(code);
    }

    // A later rule of the same state takes the FSM's variable.
    private string Outranked(int rule) =>
        module.Rules[rule].Rival is { } rival && module.Rules[rival].Rival is null ? Fires(rival) : Wire(_outranked, rule, "outranked");

    private static Expr Bare(Expr condition) => condition is Expr.Not not ? Bare(not.Operand) : condition;

    private string Condition(Expr condition) =>
        _uses[Bare(condition)] > 1 ? Shared(condition)
        : condition is Expr.Junction { IsAnd: false } ? expressions.Operand(condition)
        : expressions.Print(condition);

    private string Shared(Expr condition)
    {
        if (condition is Expr.Not not)
            return not.Operand is Expr.Not ? $"!({Shared(not.Operand)})" : $"!{Shared(not.Operand)}";
        if (!_shared.TryGetValue(condition, out var name))
        {
            var wanted = condition is Expr.Compare { Relation: Relation.Equal, Right: Expr.Constant { Name: { IsState: true } state } }
                ? $"in_{state.Name}"
                : $"if_line{condition.At.Span.Line}";
            _shared[condition] = name = names.Pool.Take(wanted);
            _conditions
                .Line($"// Condition, line {condition.At.Span.Line}: {Sv.Comment(condition.At.Text)}")
                .Line($"wire {name} = {expressions.Print(condition)};")
                .Line();
        }
        return name;
    }
}
