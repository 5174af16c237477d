using GnpsVerify.Diagnostics;
using GnpsVerify.Lowering.Sharing;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>Lowers a scheduled design, with its imports, to one module of the netlist: a datapath, what it stores, and its handshake.</summary>
internal sealed class ScheduledLowering
{
    // Verilator 5.006 makes a table of a process with few inputs, and gets that wrong if the process sets many registers.
    private const int RegistersInAProcess = 16;

    private readonly Design _design;
    private readonly ScheduledStep _step;
    private readonly StepControl _control;
    private readonly Datapath _path;
    private readonly DatapathNets _nets;
    private readonly Dictionary<Word, int> _places;
    private readonly Dictionary<Signal, Net.Named> _ports = [];
    private readonly List<NetFunction> _functions = [];

    private ScheduledLowering(Design design)
    {
        _design = design;
        _step = new ScheduledStep(design);
        _control = new StepControl(design.CyclesPerStep, Names.Phase, Names.Pool);
        _path = _step.Step();
        _nets = new DatapathNets(_path, _control, Names.Pool, _functions);
        _places = _step.Results.Index().DistinctBy(result => result.Item).ToDictionary(result => result.Item, result => result.Index);
        foreach (var input in design.Inputs)
            _ports[input.Signal] = _step.Nets[input.Index];
    }

    private ScheduledNames Names => _step.Names;

    private Module Root => _design.Root;

    /// <exception cref="InputException">Its cycles are too few.</exception>
    public static NetModule Lower(Design design) => new ScheduledLowering(design).Lower();

    private NetModule Lower()
    {
        var rams = Names
            .Rams.Select(ram => new ScheduledRam(ram, _step.Positions.GetValueOrDefault(ram.Words), Names.Pool, _functions))
            .ToList();
        var outputs = _step.Outputs();
        var shown = new DatapathNets(outputs, _control, Names.Pool, _functions);
        var held = Names.Held.ToDictionary(
            pair => pair.Key,
            pair => new Net.Named(pair.Value, _design.Driven.First(output => output.Name == pair.Key).Signal.Type)
        );
        var full = new Net.Named(Names.Full, NumberType.Bit);
        var registers = _step.Effects.Registers.Select(register => (Net: _step.Nets[register.Slot.Index], register.Slot.Type));
        ImmutableArray<NetParagraph> body =
        [
            new NetParagraph(
                null,
                [
                    .. registers.Select(register => new NetItem.Declaration(
                        [register.Net],
                        register.Type.IsLogic ? null : $"{register.Type}"
                    )),
                    .. held.Values.Select(net => new NetItem.Declaration([net])),
                    .. rams.SelectMany(ram => ram.Declarations),
                ]
            ),
            _design.Stream is { } stream ? Handshake(stream, full) : Counter(),
            .. _nets.Paragraphs,
            .. rams.Select(RamParagraph),
            new NetParagraph(
                "The step takes effect.",
                [.. Stores(), .. HeldOutputs(held), .. _design.Stream is null ? [] : new[] { Filling(full) }]
            ),
            .. rams.Select(ram => ram.Views(_step.Nets)),
            .. shown.Paragraphs,
            new NetParagraph(
                null,
                [
                    .. _step.UnheldOutputs.Select((output, place) => new NetItem.Wire(Port(output.Signal), shown.Result(place))),
                    .. _step.Effects.Held.Select(pair => new NetItem.Wire(Port(pair.Output.Signal), held[pair.Output.Name])),
                ]
            ),
        ];
        var (clock, reset, activeHigh, synchronous) = Root.Clocking;
        var hasBothStyles = _design.Modules.DistinctBy(module => module.Clocking.Synchronous).Count() > 1;
        var clocking = new NetClocking(Port(clock), _design.HasReset ? Port(reset) : null, activeHigh, synchronous, hasBothStyles);
        var ports = Root
            .Ports.Select(port => port.Signal)
            .Concat(_design.Stream?.Signals ?? [])
            .Append(_design.StepDone?.Signal)
            .OfType<Signal>()
            .Distinct();
        var schedule = _design.CyclesPerStep == 1 ? [] : ScheduleTable.Rows(_path, _nets);
        var module = new NetModule(Root.Name, [.. ModuleRemarks.Of(_design, Root), .. RemarksOn(schedule)], clocking)
        {
            Parameters = new ModuleConstants(Root, Names.Own).Parameters(),
            Ports =
            [
                .. ports.Select(port => new NetPort(
                    Port(port),
                    port.Kind == SignalKind.InputPort,
                    port.Type.IsLogic ? null : $"{port.Type}"
                )),
            ],
            Constants = [],
            Functions = [.. _step.Functions.All, .. _functions],
            Body = body,
            Names = Names.Pool.Taken,
            Stages = _design.CyclesPerStep,
            Schedule = schedule,
            Units =
            [
                .. ScheduleTable.Units(_path, _nets, _design.Block),
                .. ScheduleTable.Units(outputs, shown, _design.Block).Select(InEveryCycle),
            ],
        };
        return module.WithWrittenOut(body);
    }

    private NetUnit InEveryCycle(NetUnit unit) => unit with { Cycles = [.. Enumerable.Range(0, _design.CyclesPerStep)] };

    private static IEnumerable<string> RemarksOn(ImmutableArray<NetScheduleRow> schedule) =>
        schedule.IsEmpty ? [] : ["The schedule of a step, by the value of step_phase:", .. ScheduleTable.Lines(schedule)];

    private Net.Named Port(Signal signal) => _ports.GetOrAdd(signal, () => new Net.Named(Names.Own[signal], signal.Type));

    private Net Result(Word word, bool signed = false) => _nets.Result(_places[word], signed);

    private Net AtEnd(Word enable) => enable.Equals(Word.True) ? _control.Ends : Net.All(_control.Ends, Result(enable));

    private NetParagraph Counter()
    {
        var done = Port(_design.StepDone!.Signal);
        return new NetParagraph(
            $"A step takes {_design.CyclesPerStep} clock cycles. The inputs are sampled on its first edge, and the registers change on its last.",
            [.. _control.Declarations, .. _control.Counting(null), new NetItem.Registers([(done, Net.False, _control.Ends)], null)]
        );
    }

    private NetParagraph Handshake(Handshake stream, Net.Named full)
    {
        var ready = stream.InReady is null ? new Net.Named(Names.Pool.Take("step_may_start"), NumberType.Bit) : Port(stream.InReady);
        var starts = new Net.Named(Names.Pool.Take("step_starts"), NumberType.Bit);
        Net[] hasRoom = stream.OutReady is null ? [] : [Net.Any(new Net.Not(full), Port(stream.OutReady))];
        Net[] isIdle = _design.CyclesPerStep == 1 ? [] : [_control.IsIn(0)];
        return new NetParagraph(
            $"Each transfer on {stream.InValid.Name} starts a step of {Printable.Count(_design.CyclesPerStep, "clock cycle")}.",
            [
                .. _control.Declarations,
                new NetItem.Declaration([full]),
                new NetItem.Wire(Port(stream.OutValid), full),
                new NetItem.Wire(ready, Net.All([.. isIdle, .. hasRoom])),
                new NetItem.Wire(starts, Net.All(Port(stream.InValid), ready)),
                .. _control.Counting(starts),
            ]
        );
    }

    private NetItem Filling(Net.Named full)
    {
        var waits = _design.Stream!.OutReady is { } ready ? Net.All(full, new Net.Not(Port(ready))) : Net.False;
        return new NetItem.Registers([(full, Net.False, new Net.Choose(_control.Ends, Result(_step.Effects.Gives), waits))], null);
    }

    private NetParagraph RamParagraph(ScheduledRam ram, int place)
    {
        var block = Names.Rams[place].Block;
        var (writes, value, address) = _step.Effects.Rams[place];
        var port = _nets.ReadPorts.TryGetValue(block.Name, out var used) ? used : default((Net, Net.Named)?);
        return ram.Paragraph(
            AtEnd(writes),
            address is null ? null : Result(address),
            Result(value),
            port,
            block.Scope.Module.Clocking.Synchronous
        );
    }

    private IEnumerable<NetItem> Stores() =>
        from register in _step.Effects.Registers
        let net = _step.Nets[register.Slot.Index]
        let row = (net, (Net)net.Like(register.Slot.Initial.Raw), Result(register.Store.Value, net.Signed))
        group row by (register.Store.Writes, register.Slot.Scope.Module.Clocking.Synchronous) into alike
        from some in alike.Chunk(RegistersInAProcess)
        select new NetItem.Registers([.. some], AtEnd(alike.Key.Writes)) { Synchronous = alike.Key.Synchronous };

    private IEnumerable<NetItem> HeldOutputs(Dictionary<string, Net.Named> held)
    {
        if (held.Count == 0)
            yield break;
        var circuit = new Circuit();
        var atReset = new ModelCircuit(circuit, _design, [.. _design.Slots.Select(ModelCircuit.Initial)], byReciprocal: true);
        (Net.Named, Net, Net) Row((OutgoingWire Output, Word Value) pair)
        {
            var net = held[pair.Output.Name];
            return (net, net.Like(atReset.Value(pair.Output.Value).Value!.Value), Result(pair.Value, net.Signed));
        }
        yield return new NetItem.Registers([.. _step.Effects.Held.Select(Row)], _control.Ends);
    }
}
