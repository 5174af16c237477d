using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Harness;

public class TiedInputTests : WorkspaceTests
{
    [Fact]
    public async Task A_run_compares_every_bit_of_an_input_that_the_header_ties_to_zero()
    {
        (await TestFolder.VerifyAsync(Load(), Connecting("'0"))).Is(Verdict.Pass);
        var run = (await TestFolder.VerifyAsync(Load(), Connecting("{d[0], 127'd0}"))).Is(Verdict.Fail);
        Assert.Equal("u.key", run.Mismatch!.Signal);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task So_does_a_proof()
    {
        (await TestFolder.ProveAsync(Load(), Connecting("128'd0"))).Is(Verdict.Pass);
        var proof = (await TestFolder.ProveAsync(Load(), Connecting("{state_q == 8'hA7 && d == 8'h5C, 127'd0}"))).Is(Verdict.Fail);
        Assert.Equal("u.key", proof.Mismatch!.Signal);
    }

    private Design Load()
    {
        Work.Write("core.sv", "module core (input [127:0] key, output o); assign o = ^key; endmodule");
        return Work.Load(Adder + "externals: [{as: u, schema: {name: core, ports: [{name: o, dir: output}], tied_to_zero: [key]}}]");
    }

    private RunSettings Connecting(string key) =>
        Work.Using(Work.Write("model.sv", AdderRtl($"{RightAdding} core u (.key({key}), .o());")));
}
