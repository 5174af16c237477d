using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;
using GnpsVerify.Tools.Inspection;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Harness;

/// <summary>Finds a design's ports, registers and externals in RTL that someone else wrote.</summary>
internal sealed class RtlBinder(
    Design design,
    RtlInstance rtl,
    IReadOnlyDictionary<Instance, RtlInstance> externals,
    RtlChoice choice,
    Action<Diagnostic> warn
)
{
    private readonly DiagnosticBag _messages = new();

    // For each signal of the top module, those that are assigned to it unchanged.
    private readonly ILookup<string, string> _copiedTo = rtl
        .Signals.SelectMany(signal => signal.Value.Copies, (signal, copy) => (copy, signal.Key))
        .ToLookup(pair => pair.copy, pair => pair.Key);

    public RtlHarness Bind(HdlSources sources, CheckedRtl identity)
    {
        var probes = SignalMap.Apply(design, choice.Map);
        var wanted = probes.Select(entry => entry.Probe).ToList();
        var ports = new PortBinding(rtl, _messages);
        var found = ports.Bind(wanted.Where(probe => probe.IsPort), choice.Ties).Concat(wanted.Where(probe => !probe.IsInRtl)).ToList();
        CheckExternals(wanted);

        var guesses = new RegisterGuesses(design, wanted);
        var skipped = new List<string>();
        foreach (var (sought, isMapped) in probes.Where(entry => entry.Probe.IsInside))
        {
            var (probe, fault) = Seek(sought);
            var mayLack = probe.Role == ProbeRole.Register && !isMapped;
            if (fault is null)
                found.Add(probe);
            else if (mayLack && Guess(sought, guesses) is { } guess)
                found.Add(guess);
            else if (mayLack)
                skipped.Add($"{probe.Name} ({fault})");
            else
                _messages.Error(
                    Code.RtlDisagrees.At(probe.Signal.Span),
                    $"cannot find '{probe.Name}' in the module '{rtl.Module}' at {rtl.Span}: {fault}",
                    PortMatch.IfRenamed
                );
        }
        _messages.ThrowOrWarn(warn);

        return new RtlHarness(design, rtl.Module, [], sources, [.. found.OrderBy(probe => probe.Role)])
        {
            Checked = identity with { Ties = choice.Ties.Count > 0 ? choice.Ties : null },
            Given = rtl,
            Ties = ports.Ties,
            HasDelays = rtl.Walk().Any(instance => instance.HasDelays),
            NotCompared = skipped,
            JumpObstacle =
                skipped.Count > 0 ? "not every register was found in the RTL"
                : design.Streams is [var import, ..] ? $"the handshake of '{import.Name}' cannot be loaded into given RTL"
                : ObstacleToLoading(found.FindAll(probe => probe.Role == ProbeRole.Register)),
        };
    }

    /// <summary>For the RTL as another tool reads it, of which nothing else is checked.</summary>
    public void RequireSameExternals(string tool)
    {
        CheckExternals([.. SignalMap.Apply(design, choice.Map).Select(entry => entry.Probe)]);
        if (_messages.HasErrors)
            throw new InputException([
                .. _messages.InOrder().Select(message => message with { Message = $"as {tool} reads the RTL, {message.Message}" }),
            ]);
    }

    /// <summary>The probe as the RTL has it, or why it does not.</summary>
    private (Probe Probe, string? Fault) Seek(Probe probe)
    {
        string? OfWidth(int width) =>
            width == probe.Type.Width || probe.Role == ProbeRole.TiedInput
                ? null
                : $"{probe.RtlPath} has {Printable.Count(width, "bit")}, not {probe.Type.Width}";
        if (rtl.FindSignal(probe.RtlPath) is { } signal)
        {
            probe = InItsType(probe, signal);
            return (probe, OfWidth(signal.Width));
        }
        var selects = RtlSelect.AllIn(probe.RtlPath);
        if (selects.Find(select => rtl.FindSignal(select.Name) is null) is { } missing)
            return (probe, $"there is no {missing.Name}");
        try
        {
            probe = probe with { Pieces = [.. selects.Select(select => select.In(rtl.FindSignal(select.Name)!))] };
            return (probe, OfWidth(probe.Pieces.Sum(piece => piece.Width)));
        }
        catch (InputException fault)
        {
            return (probe, fault.Diagnostics[0].Message);
        }
    }

    private Probe? Guess(Probe register, RegisterGuesses guesses)
    {
        var port = guesses.PortOf(register);
        var behindPort = port is null ? [] : _copiedTo[port];
        var candidates = choice.Guesses ? guesses.For(register, behindPort).Select(Seek) : [];
        return candidates.FirstOrDefault(guess => guess.Fault is null && IsLoadable(guess.Probe)).Probe;
    }

    private bool IsLoadable(Probe register) => register.SignalPaths.All(path => rtl.FindSignal(path)!.IsRegister);

    // Nobody has said that guessed registers are all the state there is, and a jump that left some out would fail right RTL.
    private string? ObstacleToLoading(List<Probe> registers)
    {
        if (registers.FindAll(register => !IsLoadable(register)) is [_, ..] unloadable)
            return $"{Printable.List(unloadable.Select(register => register.RtlPath), 3)} cannot be loaded, having no clocked assignment";
        if (!registers.Exists(register => register.IsGuess))
            return null;
        var loadedBits = registers
            .Where(register => register.Pieces.IsEmpty)
            .Select(register => (Path: register.RtlPath, register.Type.Width))
            .Concat(registers.SelectMany(register => register.Pieces, (_, piece) => (Path: piece.Select.Name, piece.Width)))
            .ToLookup(bits => bits.Path, bits => bits.Width);
        var others = StateIn(rtl, "").Where(state => loadedBits[state.Path].Sum() < state.Signal.Bits).Select(state => state.Path).ToList();
        return others.Count > 0 ? $"the RTL has state that the model lacks: {Printable.List(others, 3)}" : null;
    }

    private IEnumerable<(string Path, RtlSignal Signal)> StateIn(RtlInstance instance, string prefix) =>
        instance
            .Signals.Where(signal => signal.Value.MayHoldState)
            .Select(signal => (prefix + signal.Key, signal.Value))
            .Concat(
                instance
                    .Children.Where(child => externals.Keys.All(external => external.Header!.Name != child.Module))
                    .SelectMany(child => StateIn(child, $"{prefix}{child.Name}."))
            );

    // A register that is wired straight to its output port, or is that port, can only hold the port's type.
    private Probe InItsType(Probe probe, RtlSignal signal)
    {
        if (probe.ConvertingPort(design) is not { } port || port.Type.Width != signal.Width)
            return probe;
        var portName = design.Slots[probe.Index].Scope.Parent is null
            ? choice.Map.GetValueOrDefault(port.Name, port.RtlName)
            : port.RtlName;
        return signal.Copies.Append(probe.Path[^1]).Contains(portName) ? probe.InTypeOf(port, design) : probe;
    }

    // The model takes an external's outputs on trust, so it must be the very module, with the very parameters.
    private void CheckExternals(List<Probe> probes)
    {
        foreach (var (scope, instance) in design.Externals)
        {
            var pin = probes.Find(probe => probe.Name.StartsWith($"{scope.Prefix}{instance.Name}.", StringComparison.Ordinal));
            if (pin is null || rtl.FindInstance(string.Join('.', pin.Path[..^1])) is not { } actual)
                continue;
            if (actual.Module != instance.Header!.Name)
                _messages.Error(
                    Code.RtlDisagrees.At(instance.Span),
                    $"'{instance.Name}' is a '{instance.Header.Name}' here, and a '{actual.Module}' at {actual.Span}",
                    "Make the two agree."
                );
            PortMatch.CheckExternal(instance.Header, actual, _messages);
            if (actual.Module == instance.Header.Name)
                CompareParameters(instance, externals[instance], actual, instance.Name);
        }
    }

    // The instances within are compared too, since a defparam can reach them.
    private void CompareParameters(Instance instance, RtlInstance wanted, RtlInstance actual, string path)
    {
        foreach (var (ours, theirs) in Namesakes(wanted.Parameters, actual.Parameters, parameter => parameter.Name))
        {
            var written = path == instance.Name ? instance.Parameters.FirstOrDefault(parameter => parameter.Name == ours.Name) : null;
            string Message(string here, string there) =>
                $"the parameter {ours.Name} of '{path}' is {here} here, and {there} in the module at {rtl.Span}";

            var place = written?.Number?.At.Span ?? instance.Span;
            var asText = (written?.Text ?? ours.Symbol) is ['"', ..];
            if (!ours.HasValueOf(theirs))
                _messages.Error(
                    Code.RtlDisagrees.At(place),
                    Message((asText ? ours.Spelled : null) ?? ours.Value, (asText ? theirs.Spelled : null) ?? theirs.Value),
                    "Make the two agree."
                );
            else if (ours.Form != theirs.Form)
                _messages.Add(
                    new Diagnostic(
                        written?.Text is null ? Severity.Warning : Severity.Error,
                        Code.ParameterForm.At(place),
                        Message($"{ours.Value} ({ours.Form})", $"{theirs.Value} ({theirs.Form})"),
                        "An untyped parameter takes the sign and width of its value. Make the two agree."
                    )
                );
        }
        foreach (var (name, type) in wanted.Types.Where(type => actual.Types.GetValueOrDefault(type.Key, type.Value) != type.Value))
            _messages.Error(
                Code.RtlDisagrees.At(instance.Span),
                $"the type {name} of '{path}' is ({type}) here, and ({actual.Types[name]}) in the module at {rtl.Span}",
                "A model cannot set a type. Leave it at its default, or wrap the module."
            );
        if (!wanted.Parameters.Select(parameter => parameter.Value).SequenceEqual(actual.Parameters.Select(parameter => parameter.Value)))
            return;
        foreach (var (ours, theirs) in Namesakes(wanted.Children, actual.Children, child => child.Name))
            CompareParameters(instance, ours, theirs, $"{path}.{ours.Name}");
    }

    private static IEnumerable<(T, T)> Namesakes<T>(ImmutableArray<T> ours, ImmutableArray<T> theirs, Func<T, string> name) =>
        ours.Join(theirs, name, name, (one, other) => (one, other));
}
