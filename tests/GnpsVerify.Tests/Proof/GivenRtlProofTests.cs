using GnpsVerify.Harness;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Tools;

namespace GnpsVerify.Tests.Proof;

/// <summary>For tests that prove RTL of their own against <see cref="Adder"/>.</summary>
public abstract class GivenRtlProofTests : WorkspaceTests
{
    protected const string Edge = "always @(posedge clk or posedge rst) if (rst) state_q <= 0; else";

    // Random inputs do not find it, so only the proof can.
    protected const string Rare = "(state_q == 8'hA7 && d == 8'h5C)";

    private protected Task<RunResult> ProveAsync(string body, Toolbox? tools = null) =>
        TestFolder.ProveAsync(
            Work.Load(Adder),
            Work.Using(Work.Write("model.sv", AdderRtl(body))) with
            {
                Tools = tools ?? Toolbox.Default,
            }
        );

    private protected Task<RtlReadings> ReadAsync(string body) => ReadAsync(Work.Load(Adder), AdderRtl(body));

    private protected async Task<RtlReadings> ReadAsync(Design design, string rtl)
    {
        var choice = new RtlChoice { Files = [Work.Write("model.sv", rtl)] };
        return await new RtlReader(
            await RtlHarness.PrepareAsync(design, choice, Toolbox.Default, _ => { }, default),
            Toolbox.Default,
            default
        ).ReadAsync();
    }
}
