using GnpsVerify.Files;
using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Backends.Verilog;

/// <summary>Prints a module of the netlist as SystemVerilog.</summary>
internal sealed class SvModuleWriter(NetModule module)
{
    private const int PinsPerGuard = 4;

    private readonly CodeWriter _code = new();
    private readonly HashSet<Net> _declared = [.. module.Ports.Select(port => port.Net)];
    private readonly NamePool _names = new(module.Names);
    private readonly Dictionary<Net, string> _cuts = [];
    private readonly Dictionary<Net, string> _arrays = [];

    private SvExpressions Expressions =>
        field ??= new(KeepInWire, module is { IsWrittenOut: true, Stages: null } ? Selects.OfShiftedBits : Selects.OfOneBit)
        {
            NameOfArray = words => _arrays.GetOrAdd(words, () => DeclareArray(words)),
        };

    public static string Write(Design design, Module module)
    {
        if (module == design.Root && !design.IsScheduled)
            MultiplierLimit.Require(design);
        return new SvModuleWriter(ModuleLowering.Lower(design, module)).Write();
    }

    // A model may ask for a synchronous reset in one module and an asynchronous one in another.
    private static string ForBothResetStyles(string declaration) =>
        $"/* verilator lint_off SYNCASYNCNET */ {declaration} /* verilator lint_on SYNCASYNCNET */";

    private static string Default(NetParameter parameter) =>
        parameter.Value is { } value ? Sv.Literal(value) : RealText.WithPoint(parameter.Real);

    private static string Remarked(string code, string? remark) => remark is null ? code : $"{code}  // {Sv.Comment(remark)}";

    private static IEnumerable<NetFunction> CallsIn(Net net) => net is Net.Call call ? [call.Function] : net.Operands.SelectMany(CallsIn);

    /// <summary><paramref name="ending"/> adds to the module's end. It is given the names, and a way to print nets.</summary>
    public string Write(Action<CodeWriter, NamePool, Func<Net, string>>? ending = null)
    {
        _code.Lines(module.Remarks.Select(remark => $"// {Sv.Comment(remark)}")).Line("`default_nettype none").Line();
        WriteHeader();
        WritePinGuard();
        _code.Lines(
            module.Constants.Select(constant =>
                Remarked($"localparam {Sv.Logic(constant.Net)} = {Sv.Literal(constant.Value)};", constant.Remark)
            )
        );
        _code.EndParagraph();
        WriteFunctions();
        if (module.IsWrittenOut)
            _code
                .Line(
                    module.Stages is null
                        ? "// Wires that round or wrap drop bits on purpose."
                        : "// Not every bit of a stage is used by the next."
                )
                .Line("/* verilator lint_off UNUSEDSIGNAL */")
                .Line();
        foreach (var (remark, items) in module.Body)
        {
            if (remark is not null)
                _code.Line($"// {Sv.Comment(remark)}");
            foreach (var item in items)
                Write(item);
            _code.EndParagraph();
        }
        if (module.IsWrittenOut)
            _code.Line("/* verilator lint_on UNUSEDSIGNAL */").Line();
        ending?.Invoke(_code, _names, Print);
        return _code.Close("endmodule").Line().Line("`default_nettype wire").ToString();
    }

    private string Print(Net net) => Expressions.Print(net);

    private string Assigned(Net net) => Expressions.Assigned(net);

    private string KeepInWire(Net cut, string value)
    {
        if (_cuts.TryGetValue(cut, out var name))
            return name;
        var whole = cut.Operands.FirstOrDefault();
        name = _cuts[cut] = Sv.Name(_names.Take($"{(whole as Net.Named)?.Name ?? (whole as Net.Call)?.Function.Name ?? "value"}_cut"));
        _code.Line($"wire {Sv.Range(cut)}{name} = {value};");
        return name;
    }

    private string DeclareArray(Net.Words words)
    {
        var values = words.Operands.Select(Assigned).ToList();
        var name = Sv.Name(_names.Take(words.Name));
        _code
            .Line($"wire [{words.Width - 1}:0] {name} [0:{values.Count - 1}];")
            .Lines(values.Select((value, place) => $"assign {name}[{place}] = {value};"));
        return name;
    }

    // Icarus 11 complains of a select in always_comb, also within a function that is called there.
    private void WriteFunctions()
    {
        if (module.Functions.IsEmpty)
            return;
        var steps = module.Body.SelectMany(paragraph => paragraph.Items).OfType<NetItem.Process>().SelectMany(process => process.Steps);
        var inProcesses = steps.SelectMany(step => step.Nets).SelectMany(CallsIn).ToHashSet(ReferenceEqualityComparer.Instance);

        _code
            .Line("// Functions that round or wrap drop bits on purpose. Their names may also be in use in a module above.")
            .Line("/* verilator lint_off UNUSEDSIGNAL */ /* verilator lint_off VARHIDDEN */")
            .Line();
        foreach (var function in module.Functions)
            SvFunctionWriter.Write(function, _names, inProcesses.Contains(function) ? Selects.None : Selects.Any, _code);
        _code.Line("/* verilator lint_on UNUSEDSIGNAL */ /* verilator lint_on VARHIDDEN */").Line();
    }

    private void WriteHeader()
    {
        var parameters = module.Parameters.Select(parameter =>
            (
                $"parameter {(parameter.Value is null ? "real " : $"logic {Sv.Range(parameter.Value)}")}{Sv.Name(parameter.Name)} = {Default(parameter)}",
                (string?)(Sv.Comment(parameter.Remark) + (parameter.IsPinned ? "; pinned" : ""))
            )
        );
        if (module.Parameters.IsEmpty)
            _code.Open($"module {Sv.Name(module.Name)} (");
        else
            _code.Open($"module {Sv.Name(module.Name)} #(").Separated(parameters).Close().Open(") (");

        _code.Separated([
            ($"input  wire  {Print(module.Clocking.Clock)}", null),
            .. ResetPort(),
            .. module.Ports.Select(port =>
                ($"{(port.IsInput ? "input  wire " : "output logic")} {Sv.Range(port.Net)}{Print(port.Net)}", port.Remark)
            ),
        ]);
        _code.Close().Open(");").Line();
    }

    private (string, string?)[] ResetPort()
    {
        if (module.Clocking is not (_, { } reset, var activeHigh, var synchronous, var hasBothStyles))
            return [];
        var port = $"input  wire  {Print(reset)}";
        return
        [
            (
                hasBothStyles ? ForBothResetStyles(port) : port,
                $"active {(activeHigh ? "high" : "low")}, {(synchronous ? "synchronous" : "asynchronous")}"
            ),
        ];
    }

    private void WritePinGuard()
    {
        var changed = module
            .Parameters.Where(parameter => parameter.IsPinned)
            .Select(parameter => $"{Sv.Name(parameter.Name)} != {Default(parameter)}")
            .ToList();
        if (changed.Count == 0)
            return;

        _code.Line("// Pinned parameters are folded into other values. To change one, generate this file again with --set.");
        // The standard makes the keyword optional, and Quartus Lite is reported to need it.
        _code.Open("generate");
        foreach (var some in changed.Chunk(PinsPerGuard))
        {
            // Verilator resolves modules even in a branch not taken, and Icarus 11 has no $fatal at elaboration.
            _code
                .Open($"if ({string.Join(" || ", some)}) begin : {_names.Take("pinned")}")
                .Lines(["`ifdef VERILATOR", "$fatal(1, \"A pinned parameter was overridden.\");", "initial $fatal(1);"])
                .Lines(["`else", $"a_pinned_parameter_was_overridden {_names.Take("stop")} ();", "`endif"])
                .Close("end");
        }
        _code.Close("endgenerate").EndParagraph();
    }

    private void Write(NetItem item)
    {
        switch (item)
        {
            case NetItem.Declaration(var nets, var remark):
                _declared.UnionWith(nets);
                _code.Line(Remarked($"logic {Sv.Range(nets[0])}{string.Join(", ", nets.Select(Print))};", remark));
                break;
            case NetItem.Wire(var net, var value, var remark):
                _code.Line(
                    Remarked($"{(_declared.Contains(net) ? "assign " : $"wire {Sv.Range(net)}")}{Print(net)} = {Assigned(value)};", remark)
                );
                break;
            case NetItem.Process(var net, var steps):
                // It is written aside, since the wires that it needs must stand before it.
                _code.Lines($"{Block(new CodeWriter(), "always_comb", net, steps)}".TrimEnd().Split('\n'));
                break;
            case NetItem.InvertedReset(var net):
                _code.Line(ForBothResetStyles($"wire {Print(net)} = !{Print(module.Clocking.Reset!)};"));
                break;
            case NetItem.Instance(var kind, var name, var parameters, var pins):
                _code
                    .Open($"{Sv.Name(kind)} {Sv.Overrides(parameters)}{Sv.Name(name)} (")
                    .Separated(pins.Select(pin => ($".{Sv.Name(pin.Port)}({(pin.Net is null ? "'0" : Print(pin.Net))})", (string?)null)))
                    .Close(");");
                break;
            case NetItem.Registers registers:
                Write(registers);
                break;
            case NetItem.Addressed addressed:
                Write(addressed);
                break;
            case NetItem.Latched(var all, var enable):
                WriteClocked(enable, all.Select(latch => $"{Print(latch.Register)} <= {Print(latch.Value)};"));
                break;
            case NetItem.Memory memory:
                Write(memory);
                break;
            default:
                throw new System.Diagnostics.UnreachableException();
        }
    }

    private CodeWriter Block(CodeWriter code, string opening, Net.Named net, ImmutableArray<NetStep> steps)
    {
        code.Open($"{opening} begin");
        foreach (var step in steps)
        {
            if (step is NetStep.Set(var value))
                code.Line($"{Print(net)} = {Assigned(value)};");
            else if (step is NetStep.When(var condition, [NetStep.Set only]))
                code.Line($"if ({Print(condition)}) {Print(net)} = {Assigned(only.Value)};");
            else if (step is NetStep.When block)
                Block(code, $"if ({Print(block.Condition)})", net, block.Steps);
        }
        return code.Close("end");
    }

    private void WriteClocked(Net? enable, IEnumerable<string> assignments) =>
        _code
            .Open($"always_ff @(posedge {Print(module.Clocking.Clock)}) {(enable is null ? "" : $"if ({Print(enable)}) ")}begin")
            .Lines(assignments)
            .Close("end");

    // No word is used that was read as it was written, and no_rw_check spares the logic that Yosys would add for that.
    private void Write(NetItem.Memory memory)
    {
        var words = Print(memory.Words);
        _code.Line($"(* ram_style = \"block\", no_rw_check *) {Sv.Logic(memory.Words)} [0:{memory.Depth - 1}];");
        WriteClocked(
            memory.Enable,
            [
                $"{(memory.WriteEnable is { } writes ? $"if ({Print(writes)}) " : "")}{words}[{Print(memory.WriteAddress)}] <= {Print(memory.Written)};",
                $"{Print(memory.Read)} <= {words}[{Print(memory.ReadAddress)}];",
            ]
        );
    }

    private void Write(NetItem.Registers registers)
    {
        var clocking = module.Clocking with { Synchronous = registers.Synchronous ?? module.Clocking.Synchronous };
        WriteRegisters(clocking, registers.All.Select(register => (register.State, register.Initial)), registers.Enable, () =>
            _code.Lines(registers.All.Select(register => $"{Print(register.State)} <= {Assigned(register.Next)};"))
        );
    }

    private void Write(NetItem.Addressed addressed)
    {
        // The wires that these may need must stand before the block.
        var writes = addressed.Writes.Select(write => (Enable: Print(write.Enable), write.Address, Value: Assigned(write.Value))).ToList();
        WriteRegisters(module.Clocking, addressed.All.Select(word => (word.State, word.Initial)), addressed.Enable, () =>
        {
            foreach (var (enable, address, value) in writes)
            {
                var reachable = addressed.All.Where(word => ValueRange.Of(address.Type).Contains(word.Address));
                _code
                    .Open($"if ({enable}) case ({Print(address)})")
                    .Lines(reachable.Select(word => $"{Sv.Literal(address.Like(word.Address))}: {Print(word.State)} <= {value};"))
                    .Line("default: ;")
                    .Close("endcase");
            }
        });
    }

    private void WriteRegisters(NetClocking clocking, IEnumerable<(Net.Named State, Net Initial)> registers, Net? enable, Action writeStep)
    {
        if (clocking.Reset is null)
        {
            // The standard lets no other block set what an always_ff does.
            _code
                .Open("initial begin")
                .Lines(registers.Select(register => $"{Print(register.State)} = {Assigned(register.Initial)};"))
                .Close("end")
                .Open($"always @({Sv.Edges(clocking)}) {(enable is null ? "" : $"if ({Print(enable)}) ")}begin");
            writeStep();
            _code.Close("end");
            return;
        }

        _code
            .Open($"always_ff @({Sv.Edges(clocking)}) begin")
            .Open($"if ({Sv.InReset(clocking)}) begin")
            .Lines(registers.Select(register => $"{Print(register.State)} <= {Assigned(register.Initial)};"))
            .Close()
            .Open(enable is null ? "end else begin" : $"end else if ({Print(enable)}) begin");
        writeStep();
        _code.Close("end").Close("end");
    }
}
