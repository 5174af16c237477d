using GnpsVerify.Files;
using GnpsVerify.Lab;
using GnpsVerify.Loading;
using GnpsVerify.Numbers;
using GnpsVerify.Projects;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Support;

internal static class Samples
{
    public const string Scaler = """
        module:
          real_encoding: {kind: fixed_point, signed: true, width: 12, frac_bits: 2}
        cells: [{contents: [x = 0, y = 0, hits = 3], input: [x], output: [y]}]
        rules:
          - y * 0 + x * 0.75 -> y
          - x >= 5 | 1 -> hits

        """;

    /// <summary>Adds up its input, in eight bits.</summary>
    public const string Adder = """
        module: {real_encoding: {signed: false, width: 8, frac_bits: 0}}
        cells: [{contents: [d = 0, q = 0], input: [d], output: [q]}]
        rules: [q + d -> q]

        """;

    public const string RightAdding = "always @(posedge clk or posedge rst) if (rst) state_q <= 0; else state_q <= state_q + d;";

    /// <summary>RTL for <see cref="Adder"/>, whose body sets state_q.</summary>
    public static string AdderRtl(string body = RightAdding, string name = "model") =>
        $"module {name} (input wire clk, input wire rst, input wire [7:0] d, output wire [7:0] q);\nreg [7:0] state_q;\n{body}\nassign q = state_q;\nendmodule\n";

    /// <summary>Blinks slowly, in an encoding with fraction bits.</summary>
    public const string Blinker = """
        module:
          real_encoding: {signed: false, width: 40, frac_bits: 4}
          top_ports: [{name: led, dir: output}]
        constants: {DELAY: 5000000}
        cells: [{contents: [n = 1, led = 0], output: [led]}]
        rules: [n < DELAY | n + 1 -> n, n >= DELAY | n * 0 + 1 -> n, n >= DELAY | 1 - led -> led]

        """;

    /// <summary>Right RTL for <see cref="Blinker"/>, with none of the model's registers.</summary>
    public const string BlinkerRtl = """
        module model #(parameter DELAY = 5000000) (input wire clk, input wire rst, output reg led);
          reg [31:0] ticks;
          always @(posedge clk or posedge rst)
            if (rst) {ticks, led} <= {32'd1, 1'b0};
            else if (ticks >= DELAY) {ticks, led} <= {32'd1, !led};
            else ticks <= ticks + 1;
        endmodule
        """;

    public static string Example(string name) => Repository.PathOf($"hdl/{name}.yaml");

    public static Design LoadExample(string name, params (string Name, string Value)[] constants) =>
        DesignLoader.Load(Example(name), Purpose.Hardware, new LoadOptions { Constants = constants.ToDictionary() });

    /// <summary>A model with the input a, the output b, and these rules from line 3 on.</summary>
    public static string WithRules(params string[] rules) =>
        $"cells: [{{contents: [a = 0, b = 1], input: [a], output: [b]}}]\nrules:\n{string.Concat(rules.Select(rule => $"  - {rule}\n"))}";

    /// <summary>The text with a change, whose old part must be there.</summary>
    public static string With(this string text, string old, string replacement)
    {
        Assert.Contains(old, text);
        return text.Replace(old, replacement);
    }

    /// <summary>A file of the corpus of scripts/cross-check.</summary>
    public static string FromCorpus(string name) => File.ReadAllText(Path.Combine(CrossCheck.Folder, name));

    public static RunResult Is(this RunResult run, Verdict verdict)
    {
        Assert.True(run.Verdict == verdict, TextReport.Whole(run));
        return run;
    }

    /// <summary>The text with a few random cuts, copies and stray characters.</summary>
    public static string Mangle(string text, SplitMix random)
    {
        const string Strays = "[]{}:,-|>&*!#'\"$ \n\t0.9e+\\/()=_bx\u00e9";
        for (var edit = random.Below(4); edit >= 0 && text.Length > 0; edit--)
        {
            var (at, from) = (random.Below(text.Length), random.Below(text.Length));
            text = random.Below(8) switch
            {
                0 => text[..at],
                1 or 2 => text.Remove(at, Math.Min(1 + random.Below(12), text.Length - at)),
                3 or 4 => text.Insert(at, text.Substring(from, Math.Min(random.Below(30), text.Length - from))),
                _ => text.Insert(at, $"{Strays[random.Below(Strays.Length)]}"),
            };
        }
        return text;
    }

    public static List<string> YamlFilesIn(string folder) => new Workspace().FilesIn(folder, FileKinds.IsYaml);
}
