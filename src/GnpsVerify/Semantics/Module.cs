using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>One model file, checked, with every rule in the plain guarded form.</summary>
internal sealed class Module
{
    public required string Name { get; init; }

    /// <summary>For an import with other constants than its file has, the end of its name.</summary>
    public required string Variant { get; init; }

    public required string Description { get; init; }

    /// <summary>The file's full path.</summary>
    public required string Path { get; init; }

    public required SourceSpan Span { get; init; }

    public required Arithmetic Arithmetic { get; init; }

    /// <summary>The condition on which it takes a step, if it has one.</summary>
    public required Expr? Enable { get; init; }

    public required bool ZeroReset { get; init; }

    public required Clocking Clocking { get; set; }

    /// <summary>These count in the root and in a module with a stream, and then for all that lies below it.</summary>
    public required Setting<int>? CyclesPerStep { get; init; }

    /// <summary>The place of <c>cycles_per_step: auto</c>, if it has that.</summary>
    public required SourceSpan? AutoCycles { get; init; }
    public required Setting<int>? Multipliers { get; init; }
    public required Setting<BlockSize>? MultiplierBits { get; init; }
    public required Setting<bool>? Ram { get; init; }

    public required Handshake? Stream { get; init; }

    public required ImmutableArray<NamedConstant> Constants { get; init; }

    public required ImmutableArray<NamedList> Lists { get; init; }

    public required IReadOnlyDictionary<string, int> ArrayLengths { get; init; }

    public required ImmutableArray<Variable> Variables { get; init; }

    public required ImmutableArray<VariableGroup> Cells { get; init; }

    /// <summary>The data ports, in the order of the RTL.</summary>
    public required ImmutableArray<Port> Ports { get; init; }

    /// <summary>What an importer connects: the data ports, and then those of the handshake.</summary>
    public ImmutableArray<Port> PortsOfImport => [.. Ports, .. (Stream?.Signals ?? []).Select(signal => new Port(signal, signal.Name))];

    /// <summary>The variables that cells list as outputs, in that order.</summary>
    public required ImmutableArray<Variable> Outputs { get; init; }

    public required ImmutableArray<Instance> Instances { get; set; }

    /// <summary>What each wire, input variable, output port and instance input shows: a signal, a constant or an alias.</summary>
    public required IReadOnlyDictionary<Signal, Expr> Drivers { get; init; }

    public required ImmutableArray<Rule> Rules { get; init; }

    public required ImmutableArray<Fsm> Fsms { get; init; }

    public required Expectations Expectations { get; init; }

    /// <summary>Resolves a name in a condition written outside the file, as in a scenario.</summary>
    public required Func<Excerpt, Expr> Resolve { get; init; }

    public required ModuleSize Size { get; init; }

    public NumberType Encoding => Arithmetic.Encoding;

    /// <summary>What <c>--set</c> can name.</summary>
    public IEnumerable<string> ConstantNames =>
        Constants
            .Select(constant => constant.Name)
            .Concat(Lists.Select(list => list.Name))
            .Concat(Instances.SelectMany(instance => instance.Module?.ConstantNames ?? [], (instance, name) => $"{instance.Name}.{name}"));

    /// <summary>The enable, and the conditions of the rules, each once.</summary>
    public IEnumerable<Expr> Conditions =>
        Rules.SelectMany(rule => rule.Conditions).Prepend(Enable).OfType<Expr>().Distinct<Expr>(ReferenceEqualityComparer.Instance);

    /// <summary>Those that are judged on a row: its properties', and that of its stream.</summary>
    public IEnumerable<Expr> RowConditions => Expectations.Conditions.Append(Stream?.When).OfType<Expr>();

    /// <summary>What it computes: the <see cref="Conditions"/>, the productions, the indexes of targets, and the aliases that it shows.</summary>
    public IEnumerable<Expr> Expressions =>
        Conditions.Concat(Rules.SelectMany(rule => rule.Values)).Concat(Shown.Select(shown => shown.Alias));

    /// <summary>The aliases that are outputs, each with the wire between it and its port.</summary>
    public IEnumerable<(Signal Wire, Expr.Alias Alias)> Shown =>
        Drivers.Where(driver => driver.Value is Expr.Alias).Select(driver => (driver.Key, (Expr.Alias)driver.Value));

    public IEnumerable<Signal> PinSignals => Instances.SelectMany(instance => instance.Pins, (_, pin) => pin.Signal);

    public string Stem => System.IO.Path.GetFileNameWithoutExtension(Path) + Variant;

    public IEnumerable<Variable> Registers => Variables.Where(variable => variable.Signal.Kind == SignalKind.Register);

    /// <summary>A copy that has the very same signals and rules.</summary>
    public Module With(Clocking clocking)
    {
        var copy = (Module)MemberwiseClone();
        copy.Clocking = clocking;
        return copy;
    }

    /// <inheritdoc cref="With(Clocking)"/>
    public Module With(IEnumerable<Instance> instances)
    {
        var copy = (Module)MemberwiseClone();
        copy.Instances = [.. instances];
        return copy;
    }

    /// <summary>The initial values of the input variables, by name.</summary>
    public Dictionary<string, Quantity> InitialInputs() =>
        Variables
            .Where(variable => variable.Signal.Kind == SignalKind.InputVariable)
            .ToDictionary(variable => variable.Signal.Name, variable => variable.Initial.Value);

    /// <summary>The same for its imports, by their pins.</summary>
    public Dictionary<Signal, Quantity> InitialInputsOfImports()
    {
        var initial = new Dictionary<Signal, Quantity>();
        foreach (var import in Instances.Where(instance => instance.Module is not null))
        {
            var byName = import.Module!.InitialInputs();
            foreach (var (port, pin) in import.Pins.Where(pin => pin.Port.IsInput))
                initial[pin] = byName.GetValueOrDefault(port.Name);
        }
        return initial;
    }
}

internal sealed record Setting<T>(T Value, SourceSpan Span);

/// <summary>The bits of the two factors that a multiplier block takes.</summary>
internal sealed record BlockSize(int Wider, int Narrower)
{
    public const int FewestBits = 4;
    public const int MostBits = 64;

    public static readonly BlockSize Default = new(16, 16);

    /// <summary>The blocks that a product of factors of these widths takes.</summary>
    public int CountFor(int one, int other) => Math.Min(Tiles(one, other), Tiles(other, one));

    private int Tiles(int one, int other) => (one + Wider - 1) / Wider * ((other + Narrower - 1) / Narrower);
}

internal sealed record Clocking(Signal Clock, Signal Reset, bool ActiveHigh, bool Synchronous)
{
    /// <summary>The name of the reset under <c>kind: none</c>. No text of a model can name it.</summary>
    public const string PowerUp = "(power-up)";

    public bool HasReset => Reset.Name != PowerUp;

    /// <summary>The clock edges that each reset lasts at least, if the model says. Nothing is compared until they have passed.</summary>
    public int? ResetCycles { get; init; }

    /// <summary>The clock, and the reset if there is one.</summary>
    public Signal[] Signals => HasReset ? [Clock, Reset] : [Clock];
}

/// <summary>A constant of the model or, with <paramref name="isState"/>, the number of an FSM's state.</summary>
internal sealed class NamedConstant(string name, Expr.Constant definition, bool isState = false)
{
    public string Name => name;

    public Expr.Constant Definition => definition;

    public bool IsState => isState;

    /// <summary>The model's shape depends on it, as through the range of a repeat or the length of an array. The RTL cannot override it.</summary>
    public bool IsShaping { get; set; }

    public Expr.Constant UsedAt(Excerpt at) => new(at, definition.Value, this);
}

/// <summary><paramref name="FeedsOthers"/> says that a later variable's initial value was computed from this one's.</summary>
internal sealed record Variable(Signal Signal, Expr.Constant Initial, bool FeedsOthers)
{
    /// <summary>The name of the array that it is an element of.</summary>
    public string? Array { get; init; }

    public string DeclaredName => Array ?? Signal.Name;
}

/// <summary>A cell of the model. It only groups variables, and has no effect on a step.</summary>
internal sealed record VariableGroup(string Name, List<string> Variables);

internal sealed record Port(Signal Signal, string RtlName)
{
    public string Name => Signal.Name;

    public NumberType Type => Signal.Type;

    public bool IsInput => Signal.Kind == SignalKind.InputPort;
}
