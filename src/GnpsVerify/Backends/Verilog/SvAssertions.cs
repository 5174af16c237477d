using GnpsVerify.Files;
using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Backends.Verilog;

/// <summary>Writes the end of a checker module: its immediate assertions, and the verdicts that it prints when a simulation ends.</summary>
internal sealed class SvAssertions(Design design, CheckerNetlist checker, CodeWriter code, NamePool names, Func<Net, string> print)
{
    private readonly string _clock = Sv.Name(checker.Module.Clocking.Clock);
    private readonly string _inReset = Sv.InReset(checker.Module.Clocking);
    private readonly string _edges = Sv.Edges(checker.Module.Clocking);
    private readonly string _row = Sv.Name(checker.Row);
    private readonly string _wasReset = names.Take("was_reset");
    private readonly string _anyFailed = names.Take("any_failed");
    private readonly string _steps = names.Take("steps");
    private readonly Dictionary<Net, string> _seen = [];
    private readonly Dictionary<Net, string> _firstRows = [];

    public void Write(IEnumerable<Property> leftOut)
    {
        var hasRow = WriteValidity();
        code.Line("`ifdef FORMAL");
        WriteForProofs(hasRow);
        code.Line("`else");
        WriteForSimulation(hasRow);
        WriteVerdicts(hasRow, leftOut);
        code.Line("`endif").Line();
    }

    private string WriteValidity()
    {
        if (!design.HasReset)
            return "1'b1";
        code.Line("// There is no row before the first reset.")
            .Line($"logic {_wasReset} = 1'b0;")
            .Line($"always @({_edges}) if ({_inReset}) {_wasReset} <= 1'b1;");
        if (design.Modules.Select(module => module.Clocking.Synchronous).Distinct().Count() == 1)
        {
            code.Line();
            return _wasReset;
        }

        var (clocked, hasRow) = (names.Take("reset_was_clocked"), names.Take("has_row"));
        code.Line("// A part of the design resets at once, and a part at the next clock edge. There is no row in between.")
            .Line($"logic {clocked} = 1'b0;")
            .Line($"always @(posedge {_clock}) {clocked} <= {_inReset};")
            .Line($"wire {hasRow} = {_wasReset} && ({_row} != 64'd0 || {clocked});")
            .Line();
        return hasRow;
    }

    private void WriteForProofs(string hasRow)
    {
        code.Open("always @* begin");
        if (checker.InEnvironment != Net.True)
            code.Line($"assume ({print(checker.InEnvironment)});");
        if (checker.SameConstants is { } same)
            code.Line($"assert ({Sv.Name(same)});");
        foreach (var (property, fails, met, _) in checker.Properties)
        {
            if (fails is null && property.Kind == PropertyKind.Eventually)
                code.Line("// No finite run breaks an 'eventually' without a window. This shows only that it can be met.");
            code.Line($"if ({hasRow}) {(fails is null ? $"cover ({Sv.Name(met!)})" : $"assert (!{Sv.Name(fails)})")};");
        }

        code.Close("end");
    }

    // A row is judged as it ends, at a clock edge or as reset begins. An x counts as a failure.
    private void WriteForSimulation(string hasRow)
    {
        foreach (
            var net in checker.Properties.SelectMany(nets => new[] { nets.Fails, nets.Met, nets.Starts, nets.Answers }).OfType<Net.Named>()
        )
        {
            (_seen[net], _firstRows[net]) = (names.Take($"{net.Name}_seen"), names.Take($"{net.Name}_row"));
            code.Line($"logic {_seen[net]} = 1'b0;").Line($"logic [63:0] {_firstRows[net]} = 64'd0;");
        }

        code.Line($"logic [63:0] {_steps} = 64'd0;")
            .Line()
            .Line("// Each row is judged as it ends, and each property reports its first failure.")
            .Open($"always @({_edges}) if ({hasRow}) begin");
        code.Line($"if (!({_inReset}){(checker.StepEnds is { } ends ? $" && {Sv.Name(ends)}" : "")}) {_steps} <= {_steps} + 64'd1;");
        foreach (var nets in checker.Properties)
        {
            var (property, fails, met, _) = nets;
            code.Lines(
                new[] { met, nets.Starts, nets.Answers }
                    .OfType<Net.Named>()
                    .Select(net => $"if (!{_seen[net]} && {IsSet(net)}) {Note(net)}")
            );
            if (fails is not null)
                code.Open($"if (!{_seen[fails]}) begin")
                    .Line($"if ({IsNotClear(fails)}) {Note(fails)}")
                    .Line(
                        $"assert ({Sv.Name(fails)} === 1'b0) else $error(\"the property %s fails at row %0d\", {Sv.Text(property.Id)}, {_row});"
                    )
                    .Close("end");
        }

        code.Close("end").Line();
    }

    private void WriteVerdicts(string hasRow, IEnumerable<Property> leftOut)
    {
        code.Line("// The last row has not ended, so it is judged here.").Line($"logic {_anyFailed} = 1'b0;").Open("final begin");
        if (design.HasReset)
            code.Line($"if (!{_wasReset}) $fatal(1, \"the checker never saw a reset, so it checked nothing\");");
        code.Line(
            $"if ({_steps} == 64'd0) $fatal(1, \"the design took no step after a reset; check the clock, and the polarity of the reset\");"
        );
        if (checker.SameConstants is { } same)
            code.Line(
                $"if ({Sv.Name(same)} !== 1'b1) $fatal(1, \"the design overrides a parameter that the properties use; generate the checker again with --set\");"
            );
        code.Line($"$display(\"%m checked %0d steps\", {_steps});");
        foreach (var nets in checker.Properties)
        {
            var cases = Cases(nets, hasRow).ToList();
            foreach (var (position, (condition, verdict, row)) in cases.Index())
            {
                var lead = $"{(position > 0 ? "else " : "")}{(condition is null ? "" : $"if ({condition}) ")}";
                var report = Report(nets.Property, verdict, row);
                code.Line(lead + (verdict == "fail" ? $"begin {report} {_anyFailed} = 1'b1; end" : report));
            }
        }

        code.Lines(leftOut.Select(property => Report(property, "not checked", null)));
        code.Line($"if ({_anyFailed}) $fatal(1, \"a property fails\");").Close("end");
    }

    // The first that applies is the verdict.
    private IEnumerable<(string? Condition, string Verdict, string? Row)> Cases(PropertyNets nets, string hasRow)
    {
        var (property, fails, met, open) = nets;
        if (property.Kind == PropertyKind.Cover)
            return
            [
                (_seen[met!], "covered", _firstRows[met!]),
                ($"{hasRow} && {IsSet(met!)}", "covered", _row),
                (null, "not covered", null),
            ];
        string Never(Net.Named net) => $"!({_seen[net]} || ({hasRow} && {IsSet(net)}))";
        var awaited = new List<string>();
        if (open is not null)
            awaited.Add($"({hasRow} && {IsNotClear(open)})");
        if (met is not null)
            awaited.Add(Never(met));
        var cases = new List<(string?, string, string?)>();
        if (fails is not null)
            cases.AddRange((_seen[fails], "fail", _firstRows[fails]), ($"{hasRow} && {IsNotClear(fails)}", "fail", _row));
        if (awaited.Count > 0)
            cases.Add((string.Join(" || ", awaited), property.IsStrict ? "fail" : "pending", _row));
        if (nets.Starts is { } starts)
            cases.Add((Never(starts), "pass, but its trigger never held", null));
        if (nets.Answers is { } answers)
            cases.Add((Never(answers), "pending, since a reset cut each trigger short", null));
        return [.. cases, (null, "pass", null)];
    }

    private static string Report(Property property, string verdict, string? row) =>
        $"$display(\"property %s: {verdict}{(row is null ? "" : " at row %0d")}\", {Sv.Text(property.Id)}{(row is null ? "" : $", {row}")});";

    private static string IsSet(Net.Named bit) => $"{Sv.Name(bit)} === 1'b1";

    private static string IsNotClear(Net.Named bit) => $"{Sv.Name(bit)} !== 1'b0";

    private string Note(Net.Named bit) => $"{{{_seen[bit]}, {_firstRows[bit]}}} <= {{1'b1, {_row}}};";
}
