using GnpsVerify.Files;
using GnpsVerify.Netlist;

namespace GnpsVerify.Backends.Verilog;

/// <summary>Prints a transition system as plain Verilog, for Yosys to make AIGER of.</summary>
internal static class SystemWriter
{
    /// <summary>A module 'system' whose output is set when <paramref name="bad"/> is, in a run that has kept to the assumption.</summary>
    public static string Write(TransitionSystem system, Word bad)
    {
        string KindOf(int id) =>
            system.LatchOf(id) is not null ? "reg"
            : system.Circuit[id].Op == Op.Variable ? "input"
            : "wire";
        string Declared(int id) => $"{KindOf(id)} [{system.Circuit[id].Width - 1}:0] n{id}";

        var cone = system.Cone(bad).ToLookup(KindOf);
        return new CodeWriter()
            .Line($"module system(input clk, output bad{string.Concat(cone["input"].Select(id => $", {Declared(id)}"))});")
            .Lines(cone["reg"].Select(id => $"{Declared(id)} = {Start(system.LatchOf(id)!.Initial)};"))
            .Lines(cone["wire"].Select(id => $"{Declared(id)} = {Operation(system.Circuit[id])};"))
            .Lines(cone["reg"].Select(id => $"always @(posedge clk) n{id} <= {Term(system.LatchOf(id)!.Next)};"))
            .Lines(["reg assumed = 1;", $"always @(posedge clk) assumed <= assumed & {Term(system.Assumption)};"])
            .Line($"assign bad = assumed & {Term(system.Assumption)} & {Term(bad)};")
            .Line("endmodule")
            .ToString();
    }

    private static string Start(Word initial) =>
        $"{initial.Width}'b{string.Concat(initial.Bits.Reverse().Select(bit => bit.IsConstant ? $"{bit.Index}" : "x"))}";

    private static string Term(Word word) => $"{{{string.Join(", ", word.Runs().Select(Run))}}}";

    private static string Run(Word run)
    {
        var (node, index) = run.Bits[0];
        if (run.Bits[0].IsConstant)
            return $"{run.Width}'b{run.Binary}";
        return run.IsRepeat ? $"{{{run.Width}{{n{node}[{index}]}}}}" : $"n{node}[{index + run.Width - 1}:{index}]";
    }

    private static string Operation(Node node)
    {
        var (a, b) = (Term(node.A!), node.B is null ? "" : Term(node.B));
        return node.Op switch
        {
            Op.Not => $"~{a}",
            Op.And => $"{a} & {b}",
            Op.Or => $"{a} | {b}",
            Op.Xor => $"{a} ^ {b}",
            Op.Add => $"{a} + {b}",
            Op.Sub => $"{a} - {b}",
            Op.Mul => $"{a} * {b}",
            Op.Udiv => $"{a} / {b}",
            Op.Urem => $"{a} % {b}",
            Op.Sdiv => $"$signed({a}) / $signed({b})",
            Op.Srem => $"$signed({a}) % $signed({b})",
            Op.Sll => $"{a} << {b}",
            Op.Srl => $"{a} >> {b}",
            Op.Sra => $"$signed({a}) >>> {b}",
            Op.Eq => $"{a} == {b}",
            Op.Ult => $"{a} < {b}",
            Op.Slt => $"$signed({a}) < $signed({b})",
            Op.Ite => $"{a} ? {b} : {Term(node.C!)}",
            Op.Variable => throw new ArgumentException("A variable is no operation."),
        };
    }
}
