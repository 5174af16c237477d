using System.Text;
using System.Text.RegularExpressions;
using CliWrap;
using GnpsVerify.Backends;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Netlist;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Solving;

/// <summary>Property-directed reachability by ABC. Yosys turns the system, written as plain Verilog, into the AIGER that ABC reads.</summary>
internal sealed partial class Pdr(TransitionSystem system)
{
    private const string Undecided = "UNDECIDED";

    /// <summary>Unsatisfiable if the bit can never be set; satisfiable with the step at which it can.</summary>
    public async Task<(Satisfiability Answer, int Step)> RunAsync(Word bad, Solver solver, Budget budget)
    {
        using var scratch = new ScratchFolder();
        var design = new YosysDesign("system", [new EmittedFile("system.v", Verilog(bad), "")], HdlSources.None);
        string[] script =
        [
            "proc",
            "opt_expr",
            "wreduce",
            "techmap",
            "opt_expr",
            "opt_clean",
            "aigmap",
            "opt_clean",
            "write_aiger -zinit system.aig",
        ];
        if (
            await budget.RunAsync(async token => (await Yosys.RunAsync(solver.Tools, scratch, design, script, token)).Result, solver.Cancel)
            is not { } written
        )
            return (Satisfiability.Unknown, 0);
        written.OrThrow();
        // Signal correspondence first merges registers that always agree, which settles most equivalences alone.
        var said = await AskAbcAsync("scorr; pdr", scratch, solver, budget);
        if (Asserted().Match(said) is { Success: true } match)
            return (Satisfiability.Satisfiable, int.Parse(match.Groups[1].Value));
        if (said.Contains("Property proved"))
            return (Satisfiability.Unsatisfiable, 0);
        if (!said.Contains(Undecided))
            throw new ToolException($"yosys-abc gave no usable answer: {Printable.Shortened(said, 400)}");
        // Where no register is left, the PDR of newer versions gives no answer.
        var isSettled = (await AskAbcAsync("scorr; dprove", scratch, solver, budget)).Contains("UNSATISFIABLE");
        return (isSettled ? Satisfiability.Unsatisfiable : Satisfiability.Unknown, 0);
    }

    private static async Task<string> AskAbcAsync(string commands, ScratchFolder scratch, Solver solver, Budget budget)
    {
        var output = new StringBuilder();
        var abc = solver.Tools.Call(Tool.Abc, scratch.Path, "-s", "-c", $"read system.aig; strash; {commands}") with
        {
            Output = PipeTarget.ToStringBuilder(output),
        };
        if (await budget.RunAsync(token => Toolbox.RunAsync(abc, token), solver.Cancel) is not { } result)
            return Undecided;
        result.OrThrow();
        return output.ToString();
    }

    [GeneratedRegex(@"was asserted in frame (\d+)")]
    private static partial Regex Asserted();

    private static string Term(Word word) =>
        $"{{{string.Join(", ", word.Runs().Select(run => run.Bits[0] is var (node, index) && node == 0 ? $"{run.Width}'b{run.Binary}"
        : run.IsRepeat ? $"{{{run.Width}{{n{node}[{index}]}}}}" : $"n{node}[{index + run.Width - 1}:{index}]"))}}}";

    private static string Operation(Node node)
    {
        var (a, b) = (Term(node.A!), node.B is null ? "" : Term(node.B));
        return node.Op switch
        {
            Op.Not => $"~{a}",
            Op.Ite => $"{a} ? {b} : {Term(node.C!)}",
            Op.Sra => $"$signed({a}) >>> {b}",
            Op.Sdiv or Op.Srem or Op.Slt => $"$signed({a}) {Symbol(node.Op)} $signed({b})",
            _ => $"{a} {Symbol(node.Op)} {b}",
        };
    }

    private static string Symbol(Op op) =>
        op switch
        {
            Op.And => "&",
            Op.Or => "|",
            Op.Xor => "^",
            Op.Add => "+",
            Op.Sub => "-",
            Op.Mul => "*",
            Op.Udiv or Op.Sdiv => "/",
            Op.Urem or Op.Srem => "%",
            Op.Sll => "<<",
            Op.Srl => ">>",
            Op.Eq => "==",
            _ => "<",
        };

    private string Verilog(Word bad)
    {
        var cone = system
            .Cone(bad)
            .ToLookup(id =>
                system.LatchOf(id) is not null ? "reg"
                : system.Circuit[id].Op == Op.Variable ? "input"
                : "wire"
            );
        string Declared(string kind, int id) => $"{kind} [{system.Circuit[id].Width - 1}:0] n{id}";
        string Start(Word initial) =>
            $"{initial.Width}'b{string.Concat(initial.Bits.Reverse().Select(bit => bit.IsConstant ? $"{bit.Index}" : "x"))}";
        return new CodeWriter()
            .Line($"module system(input clk, output bad{string.Concat(cone["input"].Select(id => $", {Declared("input", id)}"))});")
            .Lines(cone["reg"].Select(id => $"{Declared("reg", id)} = {Start(system.LatchOf(id)!.Initial)};"))
            .Lines(cone["wire"].Select(id => $"{Declared("wire", id)} = {Operation(system.Circuit[id])};"))
            .Lines(cone["reg"].Select(id => $"always @(posedge clk) n{id} <= {Term(system.LatchOf(id)!.Next)};"))
            .Lines(["reg assumed = 1;", $"always @(posedge clk) assumed <= assumed & {Term(system.Assumption)};"])
            .Line($"assign bad = assumed & {Term(system.Assumption)} & {Term(bad)};")
            .Line("endmodule")
            .ToString();
    }
}
