using System.Text;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Editor;

/// <summary>A model's meaning as text that holds no name and no place, so that a change of layout or of names can be seen to keep it.</summary>
internal sealed class Meaning
{
    private readonly StringBuilder _text = new();
    private readonly Dictionary<Signal, int> _numbers = [];
    private readonly Dictionary<NamedList, string> _lists = [];

    public static string Of(IEnumerable<Module> modules)
    {
        var meaning = new Meaning();
        foreach (var module in modules)
            meaning.Add(module);
        return $"{meaning._text}";
    }

    private void Add(Module module)
    {
        Add(
            $"{module.Arithmetic} {module.ZeroReset} {module.Clocking.HasReset} {module.Clocking.ActiveHigh} {module.Clocking.Synchronous} {module.Clocking.ResetCycles} {module.CyclesPerStep?.Value} {module.AutoCycles is null} {module.Multipliers?.Value} {module.MultiplierBits?.Value} {module.Ram?.Value}",
            module.Enable
        );
        foreach (var variable in module.Variables)
            Add(Of(variable.Signal), variable.Initial);
        foreach (var signal in module.Ports.Select(port => port.Signal).Concat(module.PinSignals))
            Add(Of(signal));
        foreach (var (signal, driver) in module.Drivers)
            Add(Of(signal), driver);
        foreach (var parameter in module.Instances.SelectMany(instance => instance.Parameters))
            Add($"{parameter.Text}", parameter.Number);
        foreach (var instance in module.Instances)
            Add($"{instance.ChecksProperties}");
        foreach (var rule in module.Rules)
            Add($"{Of(rule.Target)} {rule.Rival} {rule.Assigns}", [.. rule.Conditions, rule.Production, rule.Element]);
        foreach (var range in module.Expectations.Environment)
            Add($"{Of(range.Port.Signal)} {range.Least} {range.Most}");
        if (module.Stream is { } stream)
            Add(string.Join(' ', stream.Signals.Select(Of)), stream.When);
        foreach (var condition in module.Expectations.CompareConditions)
            Add("compare", condition.When);
        foreach (var property in module.Expectations.Properties)
            Add($"{property.Kind} {property.FromStep} {property.Earliest} {property.Latest}", property.Condition, property.Trigger);
    }

    private void Add(string lead, params Expr?[] expressions) =>
        _text
            .Append(lead)
            .AppendJoin(' ', expressions.SelectMany(expression => expression?.Walk() ?? []).Select(Of).Prepend(""))
            .Append('\n');

    private string Of(Signal signal)
    {
        if (signal.Source is { } source)
            return $"{PreviousRow.Function}({Of(source)})";
        _numbers.TryAdd(signal, _numbers.Count);
        return $"{_numbers[signal]}:{signal.Kind}:{signal.Type}:{signal.Modes}";
    }

    private string Of(Expr part) =>
        part switch
        {
            Expr.Constant constant => $"{constant.Value}",
            Expr.Truth truth => $"{truth.Value}",
            Expr.Read read => Of(read.Signal),
            Expr.Operation operation => $"{operation.Operator}",
            Expr.Call call => $"{call.Function.Name}/{call.Arguments.Length}",
            Expr.Lookup lookup => _lists.GetOrAdd(lookup.List, () =>
                $"{lookup.List.Spelled(entry => $"{entry}").GetHashCode(StringComparison.Ordinal)}"
            ),
            Expr.Element element => $"{Of(element.Array.Elements[0])}[{element.Array.Elements.Length}]",
            Expr.Alias { Stored: { } wire } => Of(wire),
            Expr.Compare compare => $"{compare.Relation}",
            Expr.Junction junction => junction.IsAnd ? "and" : "or",
            _ => part.GetType().Name,
        };
}
