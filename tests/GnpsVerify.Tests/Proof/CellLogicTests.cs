using GnpsVerify.Harness;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Netlist;
using GnpsVerify.Tools;

namespace GnpsVerify.Tests.Proof;

/// <summary>A proof is only as good as our reading of Yosys's cells, so that is held against Icarus on every input.</summary>
public class CellLogicTests : WorkspaceTests
{
    private static readonly string[] Operators =
    [
        "+",
        "-",
        "*",
        "/",
        "%",
        "&",
        "|",
        "^",
        "~^",
        "<",
        "<=",
        ">",
        ">=",
        "==",
        "!=",
        "===",
        "!==",
        "&&",
        "||",
        "<<",
        ">>",
        "<<<",
        ">>>",
    ];

    private static readonly string[] Expressions =
    [
        .. Operators.SelectMany(symbol => new[] { $"a {symbol} b", $"sa {symbol} sb", $"sa {symbol} b", $"{{sb {symbol} sa}}" }),
        .. new[] { "-", "~", "!", "+", "&", "|", "^", "~^", "~&", "~|" }.SelectMany(symbol => new[] { $"{symbol}a", $"{symbol}sa" }),
        "a[b]",
        "a[sb]",
        "a[b +: 2]",
        "a[sb -: 3]",
        "a ** 3",
        "sa ** 2",
        "2 ** b",
        "b ? a : ~a",
        "rom[b]",
        "picked",
        "patched",
    ];

    [Fact]
    public async Task Each_cell_computes_what_Icarus_does_and_is_free_where_that_gives_x()
    {
        var outputs = Expressions.Select((_, index) => $"y{index}").ToList();
        var rtl = $$"""
            module model (input wire clk, rst, input wire [3:0] a, input wire [2:0] b, output wire [5:0] {{string.Join(", ", outputs)}});
              wire signed [3:0] sa = a;
              wire signed [2:0] sb = b;
              reg [5:0] rom [2:6];
              initial begin rom[2] = 9; rom[3] = 41; rom[5] = 63; rom[6] = 2; end
              reg [5:0] picked, patched;
              always @* case (b) 0: picked = a; 3, 5: picked = ~a; 6: picked = 7; default: picked = b; endcase
              always @* begin patched = 6'b101010; patched[b +: 2] = a[1:0]; end
              {{string.Concat(Expressions.Select((expression, index) => $"assign y{index} = {expression};\n"))}}
            endmodule
            """;
        var printed = await Work.SimulateAsync(
            $$"""
            {{rtl}}
            module bench; reg clk, rst; reg [3:0] a; reg [2:0] b; wire [5:0] {{string.Join(", ", outputs)}};
              model unit (.*);
              initial for (int i = 0; i < 128; i++) begin {a, b} = i; #1 $display("{{string.Concat(
                outputs.Select(_ => "%b ")
            )}}", {{string.Join(", ", outputs)}}); end
            endmodule
            """
        );
        var design = Work.Load(
            $"module: {{top_ports: [{{name: a, dir: input, width: 4}}, {{name: b, dir: input, width: 3}}, {string.Join(", ", outputs.Select(name => $"{{name: {name}, dir: output, width: 6}}"))}]}}\n"
                + $"cells: [{{contents: [{string.Join(", ", outputs.Select(name => $"{name} = 0"))}]}}]"
        );
        var harness = await RtlHarness.PrepareAsync(
            design,
            Work.Using(Work.Write("model.sv", rtl)).Rtl,
            Toolbox.Default,
            _ => { },
            default
        );
        var circuit = (await new RtlReader(harness, Toolbox.Default, default).ReadAsync()).Circuits[0];

        var rows = printed.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(128, rows.Length);
        foreach (var (input, row) in rows.Index())
        {
            var view = circuit.View([.. design.Slots.Select(slot => Word.Of(slot.Name == "a" ? input >> 3 : input, slot.Type.Width))]);
            var computed = view.Shown.Values.Select(word =>
                string.Concat(word.Bits.Reverse().Select(bit => bit.IsConstant ? $"{bit.Index}" : "x"))
            );
            Assert.Equal(
                Expressions.Zip(row.Split(' '), (text, bits) => $"{input}: {text} = {bits}"),
                Expressions.Zip(computed, (text, bits) => $"{input}: {text} = {bits}")
            );
        }
    }
}
