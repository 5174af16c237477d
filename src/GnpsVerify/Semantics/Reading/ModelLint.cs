using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Warns of what is legal and rarely meant.</summary>
internal static class ModelLint
{
    public static void Check(Module module, NameScope scope, HashSet<string> usedElsewhere, DiagnosticBag messages)
    {
        var conditions = module
            .Conditions.Concat(module.RowConditions)
            .Concat(module.Expectations.CompareConditions.Select(compared => compared.When));
        var consumed = module.Rules.SelectMany(rule => rule.Consumed).ToHashSet();
        var connections = module.Drivers.Where(pair => pair.Key.Kind != SignalKind.InputVariable).Select(pair => pair.Value);
        var read = conditions
            .Concat(connections)
            .Concat(module.Rules.Select(rule => rule.Element?.Index).OfType<Expr>())
            .SelectMany(expr => expr.Reads(), (_, signal) => signal.Present)
            .Concat(module.Rules.SelectMany(rule => rule.Read))
            .ToHashSet();
        var written = module.Rules.SelectMany(rule => rule.Targets).ToHashSet();
        var looseOutputs = module
            .Instances.SelectMany(instance => instance.Pins)
            .Where(pin => !pin.Port.IsInput && !read.Contains(pin.Signal))
            .ToLookup(pin => pin.Port.Name);

        var doubtful = messages.HasErrors ? WordsOnFaultyLines(scope, messages) : [];

        bool IsUsed(Signal signal) =>
            read.Contains(signal)
            || written.Contains(signal)
            || scope.UsedInInitialValues.Contains(signal.Name)
            || usedElsewhere.Contains(signal.Name)
            || ReadAsPort(signal);

        // An array is in use if any of its elements is.
        var used = module.Variables.Where(variable => IsUsed(variable.Signal)).Select(variable => variable.DeclaredName).ToHashSet();
        foreach (var variable in module.Variables.Where(variable => !doubtful.Contains(variable.DeclaredName)))
        {
            var (signal, name) = (variable.Signal, variable.DeclaredName);
            if (
                scope.Constants.ContainsKey(name)
                || scope.Lists.ContainsKey(name)
                || (scope.Aliases.ContainsKey(name) && !scope.ShownAliases.ContainsKey(name))
            )
                messages.Warning(
                    Code.HiddenVariable.At(signal.Span),
                    $"a constant or alias named '{name}' hides this variable",
                    "Rename one of them."
                );
            else if (!used.Contains(name))
                messages.Warning(
                    Code.UnusedVariable.At(signal.Span),
                    $"the variable '{name}' is unused",
                    "Use it in a rule, or remove it."
                );
            else if (signal.Kind == SignalKind.Register && !written.Contains(signal) && looseOutputs[signal.Name].ToList() is [var pin])
                messages.Warning(
                    Code.UnsetVariable.At(signal.Span),
                    $"nothing sets '{signal.Name}', and '{pin.Signal.Name}' is not connected",
                    $"Add '{signal.Name}: {signal.Name}' to its connections."
                );
        }
        foreach (var signal in module.Outputs.Where(output => !doubtful.Contains(output.DeclaredName)).Select(output => output.Signal))
        {
            if (!module.ZeroReset && signal.Kind == SignalKind.Register && written.Contains(signal) && !consumed.Contains(signal))
                messages.Warning(
                    Code.Accumulates.At(signal.Span),
                    $"the output '{signal.Name}' can only accumulate: no rule consumes it",
                    "To replace its value, write its rule with '=>'."
                );
        }
        var drained = module.Rules.Where(rule => !rule.Assigns).SelectMany(rule => rule.Read).ToHashSet();
        foreach (var variable in module.Variables.Where(variable => variable.Initial.Value.IsInfinite && drained.Contains(variable.Signal)))
            messages.Warning(
                Code.InfiniteStart.At(variable.Signal.Span),
                $"'{variable.Signal.Name}' starts infinite, and a production such as '{variable.Signal.Name} * 0' then has no value",
                "Write that rule with '=>', or start it from a large number."
            );

        CheckFactors(module, written, messages);
        foreach (var machine in module.Fsms)
            CheckEntries(module, machine, messages);
        foreach (var machine in module.Fsms.Where(_ => !module.ZeroReset))
            CheckConsumedState(module, machine.Variable, machine.States[0].Name, messages);

        foreach (var rule in module.Rules.Where(rule => rule.Target.Kind == SignalKind.InputVariable))
            messages.Warning(
                Code.WritesInput.At(rule.Span),
                $"this rule writes to the input '{rule.Target.Name}', which the next step overwrites",
                "Put another variable after the arrow."
            );

        bool ReadAsPort(Signal signal) =>
            signal.Kind == SignalKind.InputVariable && module.Drivers.TryGetValue(signal, out var port) && port.Reads().Any(read.Contains);
    }

    // A rule that could not be read may well be the one that uses a variable.
    private static HashSet<string> WordsOnFaultyLines(NameScope scope, DiagnosticBag messages) =>
        messages
            .InOrder()
            .Where(message => message is { Severity: Severity.Error, Span.Source: not null })
            .Select(message => message.Span!.Value)
            .Concat(scope.UsesOfBroken.Where(span => span.Source is not null))
            .DistinctBy(span => (span.Path, span.Line))
            .SelectMany(span => Regex.Split(span.Source!.Line((int)span.Line).ToString(), @"\W+"))
            .ToHashSet();

    // A token that one rule hands on is an idiom. A gain or an offset kept in a variable is a constant gone wrong.
    private static void CheckFactors(Module module, HashSet<Signal> written, DiagnosticBag messages)
    {
        var finite = module
            .Registers.Where(variable => variable.Initial.Value.Real != 0 && !written.Contains(variable.Signal))
            .Select(variable => variable.Signal)
            .ToHashSet();
        foreach (
            var rule in module.Rules.Where(rule => rule.Read.Any(signal => signal.Kind != SignalKind.Register || written.Contains(signal)))
        )
        {
            foreach (var signal in rule.Consumed.Where(finite.Remove))
                messages.Warning(
                    Code.NotRefilled.At(rule.Span),
                    $"this rule consumes '{signal.Name}', which no rule refills, so it is 0 from then on",
                    "If it should keep its value, write the rule with '=>', or declare it under 'constants'."
                );
        }
    }

    private static void CheckConsumedState(Module module, Signal variable, string firstState, DiagnosticBag messages)
    {
        var consumers = module.Rules.Where(rule => rule.Consumed.Contains(variable)).ToLookup(rule => rule.Target == variable);
        if (consumers[true].Any(rule => rule.Transition is null))
            return;
        foreach (var rule in consumers[false])
            messages.Warning(
                Code.ConsumesState.At(rule.Span),
                $"this production consumes '{variable.Name}', which sends the FSM to {firstState}",
                "Write the rule with '=>', test the state in a guard, or put a rule under each state."
            );
    }

    private static void CheckEntries(Module module, Fsm machine, DiagnosticBag messages)
    {
        var aimed = module.Rules.Where(rule => rule.Target == machine.Variable).ToList();
        // Any other way to set the variable might lead to any state, and so might two transitions at once.
        var keepsOrClears = aimed
            .Where(rule => rule.Transition is null)
            .All(rule => rule.Production is Expr.Read read && read.Signal == machine.Variable);
        if (
            machine.Variable.Kind != SignalKind.Register
            || !keepsOrClears
            || aimed.Count(rule => rule.Transition is not { From: not null }) > 1
        )
            return;
        var transitions = aimed
            .Select(rule => rule.Transition)
            .OfType<Transition>()
            .ToLookup(transition => transition.From, transition => transition.To);
        HashSet<string> entered = [machine.Initial, .. transitions[null]];
        if (module.ZeroReset || module.Rules.Any(rule => rule.Target != machine.Variable && rule.Consumed.Contains(machine.Variable)))
            entered.Add(machine.States[0].Name);
        entered = Graphs.Reached(entered, state => transitions[state]);
        var waived = module
            .Expectations.Waivers.Where(waiver => waiver is { Kind: WaiverKind.State, Instance: null })
            .Select(waiver => waiver.Subject);
        foreach (
            var state in machine.States.Where(state => !entered.Contains(state.Name) && !waived.Contains($"{machine.Name}.{state.Name}"))
        )
            messages.Warning(
                Code.UnreachableState.At(state.IsActive.At.Scalar.Span),
                $"no transition enters the state {state.Name} from a state that can be reached",
                $"Add a rule such as '{state.Name} -> {machine.Variable.Name}', or remove the state."
            );
    }
}
