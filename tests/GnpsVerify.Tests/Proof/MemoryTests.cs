using GnpsVerify.Harness;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Netlist;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Proof;

public class MemoryTests : GivenRtlProofTests
{
    [Theory]
    [InlineData("4:7", "{1'b1, d[1:0]}", Verdict.Pass)]
    [InlineData("3:8", "4'd4 + d[1:0]", Verdict.Pass)]
    [InlineData("4:7", $"{{!{Rare}, d[1:0]}}", Verdict.Fail)]
    [InlineData("4:7", $"{{{Rare}, 1'b1, d[1:0]}}", Verdict.Fail)]
    [Trait("Speed", "slow")]
    internal async Task A_memory_that_starts_above_zero_is_read_from_there(string range, string address, Verdict verdict) =>
        (
            await ProveAsync(
                $"reg [7:0] m [{range}]; initial begin m[4] = 0; m[5] = 1; m[6] = 2; m[7] = 3; end "
                    + $"{Edge} state_q <= state_q + {{d[7:2], 2'b0}} + m[{address}];"
            )
        ).Is(verdict);

    [Fact]
    public async Task Cycles_at_constant_addresses_add_nothing_for_the_other_words()
    {
        var readings = await ReadAsync(
            "reg [7:0] rom [0:255], ram [0:255]; integer i; initial for (i = 0; i < 256; i = i + 1) rom[i] = 255 - i; "
                + $"always @(posedge clk) if (d[0]) ram[d] <= rom[d]; {Edge} state_q <= ram[d - 8'd1];"
        );
        var rtl = readings.Circuits[0];
        RtlView After(int input, RtlView? before) =>
            rtl.View([.. rtl.Design.Slots.Select(slot => Word.Of(slot.Kind == SlotKind.Input ? input : 0, slot.Type.Width))], before?.Next);

        var written = After(7, null);
        var nodes = rtl.Circuit.Count;
        var read = After(8, written);
        Assert.Equal(248, After(8, read).Shown.Single(shown => shown.Key.Role == ProbeRole.Output).Value.Value);
        Assert.InRange(rtl.Circuit.Count - nodes, 0, 20);
        var ram = rtl.Memories["ram"];
        Assert.Same(((NextState)written.Next).WordsOf(ram).Values, ((NextState)read.Next).WordsOf(ram).Values);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_list_of_thousands_of_entries_is_proved()
    {
        var entries = string.Join(", ", Enumerable.Range(0, 3000).Select(index => index * index % 251));
        var design = Work.Load(
            $"module: {{arithmetic: exact, real_encoding: u12}}\nconstants: {{SQUARES: [{entries}]}}\n" + WithRules("SQUARES[a] => b")
        );
        (await TestFolder.ProveAsync(design)).Is(Verdict.Pass);
    }
}
