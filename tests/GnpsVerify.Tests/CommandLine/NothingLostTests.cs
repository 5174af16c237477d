using CliWrap.Buffered;
using GnpsVerify.Files;

namespace GnpsVerify.Tests.CommandLine;

public class NothingLostTests : WorkspaceTests
{
    public NothingLostTests()
    {
        Work.Write("model.yaml", Adder + "imports: [{module: part.model}]");
        Work.Write("part.model", "cells: [{contents: [z = 0]}]");
        Work.Write("spare.yaml", Adder);
        Work.Write("mine.sv", AdderRtl());
        Work.Write("spare.v", AdderRtl());
        Work.Write("in.txt", "d\n1\n");
        Work.Write("spare.csv", "d\n1\n");
        Work.Write("files.list", "mine.sv\n");
        Work.Write("dump.vcd", "$var reg 1 ! a $end $enddefinitions $end #0 1!\n");
        File.CreateSymbolicLink(Work["link.out"], "spare.yaml");
        Directory.CreateSymbolicLink(Work["here"], ".");
    }

    [Theory]
    [InlineData(2, "model.yaml --vcd spare.yaml")]
    [InlineData(2, "model.yaml --vcd link.out")]
    [InlineData(2, "model.yaml --html spare.v")]
    [InlineData(2, "model.yaml --junit spare.csv")]
    [InlineData(2, "model.yaml --cycles 5 --json part.model")]
    [InlineData(2, "model.yaml --cycles 5 --vcd here/part.model")]
    [InlineData(2, "model.yaml --input in.txt --json hard.txt")]
    [InlineData(2, "absent.yaml --input in.txt --json in.txt")]
    [InlineData(2, "prove model.yaml -f files.list --vcd files.list")]
    [InlineData(2, "compare model.yaml dump.vcd --json dump.vcd")]
    [InlineData(2, "wave dump.vcd --json here/dump.vcd")]
    [InlineData(2, "header mine.sv -o mine.sv")]
    [InlineData(2, "header mine.sv -o spare.yaml")]
    [InlineData(2, "hierarchy -f files.list --json files.list")]
    [InlineData(2, "synth model.yaml --json model.yaml")]
    [InlineData(2, "report dump.vcd --junit dump.vcd")]
    [InlineData(1, "sim model.yaml in.txt hard.txt")]
    [InlineData(1, "sim model.yaml in.txt spare.yaml")]
    [Trait("Speed", "slow")]
    public async Task An_output_never_replaces_an_input_a_model_RTL_or_a_table(int exitCode, string arguments)
    {
        await Work.Command("ln", "in.txt", "hard.txt").ExecuteBufferedAsync();
        var before = Contents();
        Assert.Contains("would overwrite", await Work.ExpectAsync(exitCode, arguments.Split(' ')));
        Assert.Equal(before, Contents());
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Two_outputs_cannot_share_a_file_but_a_report_or_a_header_can_be_written_again()
    {
        Assert.Contains("--json and --html would both write", await Work.ExpectAsync(2, "model.yaml", "--json", "r", "--html", "here/r"));
        for (var turn = 0; turn < 2; turn++)
        {
            await Work.ExpectAsync(0, "model.yaml", "--cycles", "5", "--json", "r", "--junit", "/dev/null", "--html", "/dev/null");
            await Work.ExpectAsync(0, "header", "mine.sv", "-o", "mine.header.yaml");
        }
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Transform_keeps_what_it_did_not_write_and_replaces_what_it_did()
    {
        string[] transform = ["transform", "spare.yaml", "-t", "verilog"];
        Work.Write("spare.sv", "mine");
        Assert.Contains("kept as 'spare.sv.bak'", await Work.ExpectAsync(0, transform));
        Work.Write("spare.yaml", Scaler);
        Assert.Empty(await Work.ExpectAsync(0, transform));
        File.AppendAllText(Work["spare.sv"], "// my change");
        Assert.Contains("kept as 'spare.sv.bak2'", await Work.ExpectAsync(0, transform));
        Assert.Equal("mine", File.ReadAllText(Work["spare.sv.bak"]));
        Assert.EndsWith("// my change", File.ReadAllText(Work["spare.sv.bak2"]));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Transform_does_not_write_over_an_externals_RTL_and_leaves_given_RTL_in_place()
    {
        Work.Write("mine.yaml", Adder + "externals: [{as: u, schema: {name: model, sources: mine.sv}}]");
        Assert.Contains("would overwrite 'mine.sv'", await Work.ExpectAsync(1, "transform", "mine.yaml", "-t", "verilog"));
        Assert.False(File.Exists(Work[WrittenFiles.ListName]));
        await Work.ExpectAsync(0, "transform", "spare.yaml", "-t", "testbench", "--rtl", "mine.sv", "-o", ".");
        Assert.Equal(AdderRtl(), File.ReadAllText(Work["mine.sv"]));
    }

    private List<string> Contents() =>
        [.. Directory.GetFiles(Work.Path).Order(StringComparer.Ordinal).Select(file => $"{file}: {File.ReadAllText(file)}")];
}
