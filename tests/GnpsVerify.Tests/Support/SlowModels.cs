namespace GnpsVerify.Tests.Support;

/// <summary>A scheduled module with a stream, a RAM, a held alias and a register that no output shows, and a model that imports it.</summary>
internal static class SlowModels
{
    public const string StreamKey = "stream: {in: {valid: go, ready: free}, out: {valid: full, ready: take, when: y != 2}}";

    public const string Slow = $$"""
        module:
          arithmetic: {kind: exact, overflow: wrap}
          real_encoding: u8
          multipliers: 1
          cycles_per_step: 12
          ram: true
          {{StreamKey}}
        aliases: {gap: y - x}
        cells: [{contents: [x = 0, y = 1, total = 0, "seen[16] = 3"], input: [x], output: [y, gap]}]
        rules: ["x * y + x * seen[mod(y, 16)] + 1 => y", total + x => total, "y => seen[mod(x, 16)]"]

        """;

    /// <summary>It needs <see cref="Slow"/> in slow.yaml.</summary>
    public const string Top = """
        module: {arithmetic: {kind: exact, overflow: wrap}, real_encoding: u8, types: {go: u1, take: u1, free: u1}}
        imports: [{module: slow.yaml, as: s, connections: {x: x, go: go, take: take, free: free}}]
        cells: [{contents: [x = 0, go = 0, take = 0, free = 0, last = 0], input: [x, go, take], output: [free, last]}]
        rules: [s.full == 1 | s.y + s.gap => last]

        """;

    /// <summary>The same, with an external that delays each offer by a cycle. It needs <see cref="Delay"/> in delay.sv.</summary>
    public static readonly string TopWithExternal =
        Top.With("go: go,", "go: e.q,")
        + """
            externals:
              - as: e
                connections: {clk: top.clk, rst: top.rst, d: go}
                schema:
                  name: delay
                  ports:
                    - {name: clk, direction: input, width: 1}
                    - {name: rst, direction: input, width: 1}
                    - {name: d, direction: input, width: 1}
                    - {name: q, direction: output, width: 1}
            """;

    public const string Delay = "module delay (input wire clk, rst, d, output reg q); always @(posedge clk) q <= d && !rst; endmodule\n";
}
