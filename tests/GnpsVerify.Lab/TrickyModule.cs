using GnpsVerify.Numbers;

namespace GnpsVerify.Lab;

/// <summary>
/// A seeded module in one of the styles that tools misread. It adds x and k, and also 'off', which should be 0. In a wrong module
/// 'off' is not 0 under one rare condition: by the standard, on a simulator, or on the chip. A right one differs only in that fault.
/// </summary>
internal sealed class TrickyModule(int seed, bool isWrong)
{
    public const string Model = """
        module: {name: sum, arithmetic: exact, real_encoding: u16, types: {y: u17}, reset: {synchronous: true}}
        cells: [{contents: [x = 0, k = 0, y = 0], input: [x, k], output: [y]}]
        rules: [y * 0 + x + k -> y]
        """;

    public const string IncludeName = "part.vh";

    private readonly SplitMix _random = new(seed);

    public string Style { get; private set; } = "";

    public string Include { get; private set; } = "";

    public string Write()
    {
        Func<string>[] styles = [FieldSign, FieldWidth, Sign, Index, Index, Sensitivity, Macro, Assertion];
        var style = styles[seed % styles.Length];
        Style = style.Method.Name;
        // Under another name the register is not matched, and the proof is at the ports.
        var register = _random.OneIn(4) ? "total" : "state_y";
        var rare = Rare(register);
        return $"""
            module sum (input logic clk, rst, input logic [15:0] x, k, output logic [16:0] y);
            logic [16:0] {register};
            logic [16:0] off;
            wire rare = {rare};
            {style().Replace("REGISTER", register)}
            assign y = {register};
            {(Style == nameof(Assertion) ? "" : $"always @(posedge clk) {register} <= rst ? 17'd0 : x + k + off;")}
            endmodule

            """;
    }

    private string Pick(params string[] choices) => _random.Pick(choices);

    private string Either(string wrong, string right) => isWrong ? wrong : right;

    private int Word() => 1000 + _random.Below(60_000);

    private string Rare(string register) =>
        Pick(
            $"x == 16'd{Word()} && k == 16'd{Word()}",
            $"{{x, k}} == {{16'd{Word()}, 16'd{Word()}}}",
            $"{register} == 17'd{Word()} && x == 16'd{Word()}",
            $"~|({{x, k}} ^ 32'd{Word() * 30_000})"
        );

    // The highest bit of the field is set only by the sign.
    private string FieldSign()
    {
        var width = 4 + _random.Below(3);
        var sign = Either("signed", "");
        var value = Pick("fill", "fill + fill", Either("-3'sd1", "3'd7"), Either("$signed(3'b101)", "3'b101"), "pick(fill)");
        var field = Pick($"at +: {width}", $"at + {width - 1} -: {width}");
        var leak = $"mark[at + {width - 1}]";
        return $"""
            wire {sign} [2:0] fill = {Either("-3'sd2", "3'd3")};
            wire [2:0] at = k[2:0] ^ x[2:0];
            function {sign} [2:0] pick(input {sign} [2:0] v); pick = v; endfunction
            logic [15:0] mark;
            always @* begin
              mark = 0;
              if (rare) mark[{field}] = {value};
            end
            assign off = {leak};
            """;
    }

    // The carry of the sum is lost, since the field is no wider than its operands.
    private string FieldWidth() =>
        $$"""
            wire [3:0] half = 4'd{{8 + _random.Below(8)}};
            wire [1:0] at = x[1:0];
            logic [7:0] mark;
            always @* begin
              mark = 8'hff;
              if (rare) mark[at +: 4] = {{Either(Pick("(half + half) >> 1", "(half << 1) >> 1"), "half")}};
            end
            assign off = !mark[at + 3];
            """;

    // One unsigned operand makes the whole expression unsigned.
    private string Sign()
    {
        var three = Either("4'd3", "4'sd3");
        var test = Pick(
            $"minus > {three}",
            $"!(minus < {three})",
            $"{Either("minus[3:0]", "minus")} > 0",
            $"(rare ? minus : {three}) > 4'sd5",
            $"({Either("{minus}", "minus")} >>> 2) > 0",
            $"minus / {three} > 4'sd1"
        );
        return $"wire signed [3:0] minus = rare ? -4'sd{1 + _random.Below(4)} : 4'sd0;\nassign off = rare && {test};";
    }

    // Every word is 0, and an index outside gives x.
    private string Index()
    {
        var low = _random.OneIn(3) ? 2 : 0;
        var size = 2 + _random.Below(3);
        var outside = Pick($"{low + size}", $"{low + 8}", $"{low + 16}", "-1", $"{low - 4}");
        var type = outside[0] == '-' ? Pick("signed [3:0]", "signed [31:0]") : Pick("[4:0]", "[31:0]");
        var index = $"wire {type} at = rare ? {Either(outside, $"{low + size - 1}")} : {low} + x[0];";
        var range = Pick($"[{low}:{low + size - 1}]", $"[{low + size - 1}:{low}]");
        var declared = $"logic [16:0] r {range};";
        var zeros = string.Join(' ', Enumerable.Range(low, size).Select(word => $"r[{word}] = 0;"));
        var filled = Pick(
            $"initial begin {zeros} end",
            string.Concat(Enumerable.Range(low, size).Select(word => $"assign r[{word}] = k & ~k; "))
        );
        switch (_random.Below(6))
        {
            case 0:
                return $"{index}\nfunction automatic [16:0] word(input {type} n);\n{declared}\n{zeros}\nword = r[n];\nendfunction\nassign off = word(at);";
            case 1:
                Include = $"{declared}\n{filled}\n";
                return $"{index}\n`include \"{IncludeName}\"\nassign off = r[at];";
            case 2:
                Include = "assign off = r[at];\n";
                return $"{index}\n{declared}\n{filled}\n`include \"{IncludeName}\"";
            case 3:
                return $"{index}\n{declared}\n{filled}\n`define WORD(array, n) array[n]\nassign off = `WORD(r, at);";
            case 4:
                return $"{index}\nif (1) begin : inner\n{declared}\n{filled}\nassign off = r /* the word */ [at];\nend";
            default:
                return $"{index}\n{declared}\n{filled}\nassign off = r[\nat\n];";
        }
    }

    // The two sides are equal, unless one is late to see that 'rare' has changed.
    private string Sensitivity()
    {
        var function = $"function seen(input v, input r); seen = v ^ {Either("rare", "r")}; endfunction";
        var given = Either("1'b0", "rare");
        var late = Pick(
            $"{function}\nalways @* late = seen(x[0], {given});",
            $"{function}\nassign late = seen(x[0], {given});",
            $"{function}\nfunction outer(input v, input r); outer = seen(v, r); endfunction\nalways @(*) late = outer(x[0], {given});",
            $"wire [1:0] both = {{rare, x[0]}};\nalways @({Either("both[0]", "both")}) late = ^both;",
            $"task look; late = x[0] ^ rare; endtask\nalways @({Either("x", "x or rare")}) look;",
            $"logic [1:0] steps;\nalways @* begin steps[0] = x[0]; {Either("late = ^steps; steps[1] = rare;", "steps[1] = rare; late = ^steps;")} end"
        );
        return $"logic late;\n{late}\nassign off = late ^ x[0] ^ rare;";
    }

    private string Macro()
    {
        var fault = Either("rare", "1'b0");
        var tool = Pick("SYNTHESIS", "VERILATOR", "__ICARUS__", "YOSYS");
        return Pick(
            $"`{Pick("ifdef", "ifndef")} {tool}\nassign off = {fault};\n`else\nassign off = 0;\n`endif",
            $"`define NEVER(a) {Either("a || 1'b0", "(a || 1'b0)")}\nassign off = `NEVER(rare) && 1'b0;",
            $"always @* begin\noff = x & ~x;\n// {Pick("synopsys", "synthesis", "pragma")} translate_off\noff = {fault};\n// synopsys translate_on\nend"
        );
    }

    // By the standard an 'else' after "assert (...);" belongs to the 'if' before it.
    private string Assertion()
    {
        var label = Pick("", "fits: ");
        var stored = $"REGISTER <= {Either("17'd77777 ^ x", "x + k")};";
        var check = Pick(
            $"if (!rare) {label}assert (x <= 16'hffff);\nelse {stored}",
            $"if (!rare) {label}assert (x <= 16'hffff) else $error(\"too large; (x)\");\nelse {stored}",
            $"{label}assert (x <= 16'hffff) else begin $display(\"too large\"); $error; end\nif (rare) {stored}",
            Either($"assert (!rare) else {stored}", "assert (!rare || x > 0);"),
            $"if (!rare) begin {label}assert (x <= 16'hffff); end\nelse {stored}"
        );
        return $"always @(posedge clk)\nif (rst) REGISTER <= 0;\nelse begin\nREGISTER <= x + k;\n{check}\nend";
    }
}
