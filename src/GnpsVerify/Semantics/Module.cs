using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>One model file, checked, with every rule in the plain guarded form.</summary>
internal sealed class Module
{
    public required string Name { get; init; }

    public required string Description { get; init; }

    /// <summary>The file's full path.</summary>
    public required string Path { get; init; }

    public required SourceSpan Span { get; init; }

    public required Arithmetic Arithmetic { get; init; }

    /// <summary>The condition on which it takes a step, if it has one.</summary>
    public required Expr? Enable { get; init; }

    public required bool ZeroReset { get; init; }

    public required Clocking Clocking { get; init; }

    /// <summary>These two count only in the root, and then for the whole design.</summary>
    public required Setting<int>? CyclesPerStep { get; init; }
    public required Setting<bool>? Ram { get; init; }

    public required ImmutableArray<NamedConstant> Constants { get; init; }

    public required ImmutableArray<NamedList> Lists { get; init; }

    /// <summary>The constants that a repeat or a <c>${…}</c> used, and so shaped the model.</summary>
    public required IReadOnlySet<string> ShapingConstants { get; init; }

    public required ImmutableArray<Variable> Variables { get; init; }

    public required ImmutableArray<VariableGroup> Cells { get; init; }

    /// <summary>The data ports, in the order of the RTL.</summary>
    public required ImmutableArray<Port> Ports { get; init; }

    /// <summary>The variables that cells list as outputs, in that order.</summary>
    public required ImmutableArray<Variable> Outputs { get; init; }

    public required ImmutableArray<Instance> Instances { get; init; }

    /// <summary>What each wire, input variable, output port and instance input shows: a signal or a constant.</summary>
    public required IReadOnlyDictionary<Signal, Expr> Drivers { get; init; }

    public required ImmutableArray<Rule> Rules { get; init; }

    public required ImmutableArray<Fsm> Fsms { get; init; }

    public required Expectations Expectations { get; init; }

    /// <summary>Resolves a name in a condition written outside the file, as in a scenario.</summary>
    public required Func<Excerpt, Expr> Resolve { get; init; }

    /// <summary>Totals over this module and every instance below it.</summary>
    public required ModuleSize Size { get; init; }

    public NumberType Encoding => Arithmetic.Encoding;

    /// <summary>What <c>--set</c> can name.</summary>
    public IEnumerable<string> ConstantNames => Constants.Select(constant => constant.Name).Concat(Lists.Select(list => list.Name));

    /// <summary>The enable, and the conditions of the rules, each once.</summary>
    public IEnumerable<Expr> Conditions =>
        Rules.SelectMany(rule => rule.Conditions).Prepend(Enable).OfType<Expr>().Distinct<Expr>(ReferenceEqualityComparer.Instance);

    public string Stem => System.IO.Path.GetFileNameWithoutExtension(Path);

    public IEnumerable<Variable> Registers => Variables.Where(variable => variable.Signal.Kind == SignalKind.Register);
}

internal readonly record struct ModuleSize(long Rules, long Variables, long Instances, int Depth, long ExpandedParts = 0);

internal sealed record Setting<T>(T Value, SourceSpan Span);

internal sealed record Clocking(Signal Clock, Signal Reset, bool ActiveHigh, bool Synchronous);

internal enum SignalKind
{
    Clock,
    Reset,
    InputPort,
    OutputPort,
    Register,
    InputVariable,
    Wire,
    InstanceInput,
    InstanceOutput,
}

/// <summary>Something in a module that holds or carries a value. Two signals are the same only by identity.</summary>
internal sealed class Signal(string name, SignalKind kind, NumberType type, SourceSpan span)
{
    public string Name => name;

    public SignalKind Kind { get; private set; } = kind;

    public NumberType Type => type;

    public SourceSpan Span => span;

    /// <summary>Whether a variable is joined by name is known only once all rules are read.</summary>
    public void BecomeWire() => Kind = SignalKind.Wire;
}

/// <summary>A constant of the model or, with <paramref name="isState"/>, the number of an FSM's state.</summary>
internal sealed class NamedConstant(string name, Expr.Constant definition, bool isState = false)
{
    public string Name => name;

    public Expr.Constant Definition => definition;

    public bool IsState => isState;

    public Expr.Constant UsedAt(Excerpt at) => new(at, definition.Value, this);
}

internal sealed record NamedList(string Name, ImmutableArray<Expr.Constant> Entries)
{
    /// <exception cref="ArithmeticException">The index is outside the list.</exception>
    public Quantity At(double index) =>
        index >= 0 && index < Entries.Length
            ? Entries[(int)index].Value
            : throw new ArithmeticException(
                $"{Name} has no entry {RealText.SixDecimals(Math.Floor(index))}; its entries are 0 to {Entries.Length - 1}"
            );
}

/// <summary><paramref name="FeedsOthers"/> says that a later variable's initial value was computed from this one's.</summary>
internal sealed record Variable(Signal Signal, Expr.Constant Initial, bool FeedsOthers);

/// <summary>A cell of the model. It only groups variables, and has no effect on a step.</summary>
internal sealed record VariableGroup(string Name, IReadOnlyList<string> Variables);

internal sealed record Port(Signal Signal, string RtlName)
{
    public string Name => Signal.Name;

    public NumberType Type => Signal.Type;

    public bool IsInput => Signal.Kind == SignalKind.InputPort;
}

/// <summary>A port of an instance, with the signal that stands for it in the parent.</summary>
internal sealed record Pin(Port Port, Signal Signal);

/// <summary>An import, which has a <paramref name="Module"/>, or an external, which has a <paramref name="Header"/>.</summary>
internal sealed record Instance(
    string Name,
    SourceSpan Span,
    Module? Module,
    Header? Header,
    ImmutableArray<Pin> Pins,
    ImmutableArray<Parameter> Parameters
);

/// <summary>A parameter of an external: a <paramref name="Number"/> or a <paramref name="Text"/>.</summary>
internal sealed record Parameter(string Name, Expr.Constant? Number, string? Text)
{
    /// <summary>The form in which a number is passed. Without one, a whole number is a plain integer.</summary>
    public ParameterForm? Form { get; init; }
}

/// <summary>A real, or else an integer of this sign and width.</summary>
internal sealed record ParameterForm(bool IsReal, bool Signed = false, int Width = 0);

/// <summary>The description of someone else's RTL module. It needs all of its <paramref name="Sources"/>, or by default one of them.</summary>
internal sealed record Header(
    string Name,
    SourceSpan Span,
    ImmutableArray<string> Sources,
    bool SourcesAreDefault,
    ImmutableArray<Parameter> Parameters,
    ImmutableArray<Port> Ports
)
{
    public ImmutableArray<string> IncludeFolders { get; init; } = [];
    public IReadOnlyDictionary<string, string?> Defines { get; init; } = ImmutableDictionary<string, string?>.Empty;

    /// <summary>The RTL's own defaults, in Verilog. They are never passed, but give a value that is set its form.</summary>
    public IReadOnlyDictionary<string, string> Defaults { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>Inputs of the RTL that a model cannot drive.</summary>
    public ImmutableArray<string> TiedToZero { get; init; } = [];

    public List<string> ExistingSources => [.. Sources.Where(File.Exists).Take(SourcesAreDefault ? 1 : int.MaxValue)];
}

/// <summary>
/// A plain guarded rule; it fires when all of its <paramref name="Conditions"/> hold. A <paramref name="Rival"/> is the next rule
/// of the same state aimed at the FSM's variable: of such a chain, only the last whose guard holds fires.
/// </summary>
internal sealed record Rule(
    SourceSpan Span,
    string Text,
    ImmutableArray<Expr> Conditions,
    Expr Production,
    Signal Target,
    int? Rival = null,
    Transition? Transition = null
)
{
    public ImmutableArray<Signal> Read { get; } = [.. Production.Reads().Distinct()];

    public IEnumerable<Signal> Consumed => Read.Where(signal => signal.Kind is SignalKind.Register or SignalKind.InputVariable);
}

internal sealed record Transition(string Fsm, string? From, string To);

internal sealed record Fsm(string Name, Signal Variable, string Initial, ImmutableArray<FsmState> States);

internal sealed record FsmState(string Name, NamedConstant Number, Expr.Compare IsActive);
